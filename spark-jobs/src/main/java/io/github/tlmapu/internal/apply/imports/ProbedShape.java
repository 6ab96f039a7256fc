package io.github.tlmapu.internal.apply.imports;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.CurveTerm;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the terms that equal a function of one number, given the places where it may bend or jump.
 */
final class ProbedShape {
  private static final double TOLERANCE = 1e-9;

  /** Knots must lie further apart than the doubles next to zero do. */
  private static final double LEAST_GAP = 1e-90;

  private ProbedShape() {}

  /**
   * Empty if no line, logarithm or curve, nor a sum of them, agrees with it between those places.
   * The function gives NaN where it has no value.
   */
  static Optional<List<Term>> of(
      String name, DoubleUnaryOperator function, double[] places, double missing) {
    double[] breaks =
        DoubleStream.concat(DoubleStream.of(0), Arrays.stream(places))
            .map(x -> x + 0.0)
            .sorted()
            .distinct()
            .toArray();
    double reach = 16 * (1 + Vec.largest(breaks));
    double[] probes =
        IntStream.rangeClosed(0, breaks.length)
            .boxed()
            .flatMapToDouble(
                k -> {
                  double left = k == 0 ? -1000 * reach : breaks[k - 1];
                  double right = k == breaks.length ? 1000 * reach : breaks[k];
                  return DoubleStream.of(0, 1e-5, 0.0013, 0.37, 0.81, 0.9987, 1 - 1e-5)
                      .map(share -> left + share * (right - left));
                })
            .filter(x -> !Double.isNaN(function.applyAsDouble(x)))
            .toArray();
    double rise = function.applyAsDouble(2 * reach) - function.applyAsDouble(reach);
    for (Feature.Type type : List.of(Feature.Type.NUMERIC, Feature.Type.LOG)) {
      NumberTerm line =
          new NumberTerm(
              new Feature(name, type),
              Double.isNaN(rise)
                  ? 0
                  : rise
                      / (type == Feature.Type.LOG
                          ? Feature.signedLog(2 * reach) - Feature.signedLog(reach)
                          : reach),
              0);
      CurveTerm rest =
          curve(name, x -> function.applyAsDouble(x) - line.contribution(x), breaks, missing);
      // The logarithm of 1 + x is ours wherever x is not negative.
      if (Arrays.stream(probes)
          .filter(x -> x >= 0 || type != Feature.Type.LOG)
          .allMatch(
              x -> near(function.applyAsDouble(x), rest.line().at(x) + line.contribution(x)))) {
        return Optional.of(
            line.coefficient() == 0
                ? List.of(rest)
                : List.of(
                    line,
                    type == Feature.Type.LOG
                        ? curve(
                            name,
                            x ->
                                function.applyAsDouble(Math.abs(x))
                                    - line.contribution(Math.abs(x)),
                            breaks,
                            missing)
                        : rest));
      }
    }
    return Optional.empty();
  }

  /**
   * With no more knots than it needs. Where the function has no value, the curve goes on from where
   * it has.
   */
  private static CurveTerm curve(
      String name, DoubleUnaryOperator function, double[] breaks, double missing) {
    TreeMap<Double, Double> heights = new TreeMap<>();
    Map<Double, CurveTerm.Point> special = new HashMap<>();
    for (double x : breaks) {
      double gap = Math.max(LEAST_GAP, x > 0 ? x - Math.nextDown(x) : Math.nextUp(x) - x);
      double before = Math.min(x - gap, Math.nextDown(x));
      double after = Math.max(x + gap, Math.nextUp(x));
      double at = function.applyAsDouble(x);
      double left = function.applyAsDouble(before);
      double right = function.applyAsDouble(after);
      if (near(left, right) && !near(at, left) && !Double.isNaN(at)) {
        special.put(x, new CurveTerm.Point(at, true));
        at = left;
      }
      heights.put(x, at);
      heights.putAll(near(left, at) ? Map.of() : Map.of(before, left));
      heights.putAll(near(right, at) ? Map.of() : Map.of(after, right));
    }
    heights.values().removeIf(height -> !Double.isFinite(height));
    for (double x : List.copyOf(heights.keySet())) {
      Map.Entry<Double, Double> left = heights.lowerEntry(x);
      Map.Entry<Double, Double> right = heights.higherEntry(x);
      double without =
          left == null
              ? (right == null ? Double.NaN : right.getValue())
              : right == null
                  ? left.getValue()
                  : CurveTerm.interpolate(
                      new double[] {left.getKey(), right.getKey()},
                      new double[] {left.getValue(), right.getValue()},
                      x);
      if (Math.abs(without - requireNonNull(heights.get(x))) < TOLERANCE / 1000) {
        heights.remove(x);
      }
    }
    heights.putAll(heights.isEmpty() ? Map.of(0.0, 0.0) : Map.of());
    double[] knots = heights.keySet().stream().mapToDouble(x -> x).toArray();
    double[] values = heights.values().stream().mapToDouble(y -> y).toArray();
    double atZero = CurveTerm.interpolate(knots, values, 0);
    return new CurveTerm(
        new Feature(name, Feature.Type.CURVE),
        knots,
        values,
        new CurveTerm.Point(Double.isNaN(missing) ? atZero : missing, !Double.isNaN(missing)),
        special,
        Vec.sum(values) / values.length);
  }

  private static boolean near(double one, double other) {
    return Math.abs(one - other) <= TOLERANCE * Math.max(1, Math.abs(one));
  }
}
