package io.github.tlmapu.internal.apply.validation;

import io.github.tlmapu.internal.base.Vec;
import java.util.function.DoubleUnaryOperator;

/** A figure and its 95% interval. Any of them is NaN where the rows cannot give it. */
public record Estimate(double value, double low, double high) {
  /** Student's t, for the jackknife's groups. */
  private static final double REACH = 2.01;

  static Estimate around(double value, double error) {
    return new Estimate(value, value - REACH * error, value + REACH * error);
  }

  /** An estimate of a share can pass 0 or 1 by chance. */
  static Estimate ofShare(double value, double error) {
    return around(value, error).map(share -> Math.max(0, Math.min(1, share)));
  }

  /** On the scale of log odds, which suits a share near either end. */
  static Estimate ofOdds(double value, double error) {
    if (!(value > 0 && value < 1)) {
      return ofShare(value, error);
    }
    Estimate odds = around(Vec.logit(value), error / value / (1 - value)).map(Vec::sigmoid);
    return new Estimate(value, odds.low, odds.high);
  }

  /** Wilson's interval, as if so many loans had been seen. */
  static Estimate ofRate(double rate, double loans) {
    double pull = REACH * REACH / loans;
    double reach = Math.sqrt(pull * rate * (1 - rate) + pull * pull / 4);
    return new Estimate(
        rate,
        Math.max(0, (rate + pull / 2 - reach) / (1 + pull)),
        Math.min(1, (rate + pull / 2 + reach) / (1 + pull)));
  }

  /** By a rising function. */
  public Estimate map(DoubleUnaryOperator function) {
    return new Estimate(
        function.applyAsDouble(value), function.applyAsDouble(low), function.applyAsDouble(high));
  }

  public boolean holds(double other) {
    return other >= low && other <= high;
  }

  public Estimate widened(double factor) {
    return map(end -> value + factor * (end - value));
  }
}
