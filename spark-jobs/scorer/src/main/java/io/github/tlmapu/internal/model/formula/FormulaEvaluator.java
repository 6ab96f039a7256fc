package io.github.tlmapu.internal.model.formula;

import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.kernel.PiecewiseLine;
import io.github.tlmapu.internal.model.cell.AnyValue;
import io.github.tlmapu.internal.model.cell.BadCell;
import io.github.tlmapu.internal.model.cell.CellForm;
import io.github.tlmapu.internal.model.cell.DateCells;
import io.github.tlmapu.internal.model.cell.LevelCell;
import io.github.tlmapu.internal.model.cell.VectorCell;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns typed formulas into functions of a row. Batches, filters and single loans all come through
 * here, and differ only in what a row is.
 *
 * @param <R> a row
 */
public record FormulaEvaluator<R>(Columns<R> columns) {
  private static final int MOST_REMEMBERED = 1000;

  /** How the value of each column is found in a row. */
  public interface Columns<R> {
    /** For any form that a double holds. NaN is a missing value. */
    ToDoubleFunction<R> number(Formula.Column column);

    Text<R> level(Formula.Column column);

    /** No derived column has a vector among its inputs, so only a scorer needs this. */
    default Function<R, VectorCell> vector(Formula.Column column) {
      throw new IllegalStateException(column.name());
    }
  }

  /** A level, or null if it is missing. */
  public interface Text<R> {
    @Nullable LevelCell of(R row);
  }

  /** A number, or a date as {@link DateCells} holds it. NaN is a missing value. */
  public ToDoubleFunction<R> number(Formula formula) {
    if (formula instanceof Formula.Column column) {
      return columns.number(column);
    }
    if (formula instanceof Formula.Literal literal) {
      double value =
          literal.type() == Formula.Type.DATE
              ? DateCells.ofDay(literal.number())
              : literal.number();
      return row -> value;
    }
    if (formula instanceof Formula.Call call) {
      return call(call);
    }
    if (formula instanceof Formula.Curve curve) {
      PiecewiseLine line =
          new PiecewiseLine(curve.knots(), curve.values(), curve.special(), curve.missing());
      return unary(curve, line::at);
    }
    if (formula instanceof Formula.Lookup lookup) {
      return lookup(lookup);
    }
    return formula instanceof Formula.DotProduct product ? dotProduct(product) : row -> Double.NaN;
  }

  /** A number becomes the level that spells it. */
  public Text<R> text(Formula formula) {
    if (formula.type() == Formula.Type.NUMBER) {
      return spelt(number(formula));
    }
    if (formula instanceof Formula.Column column) {
      return columns.level(column);
    }
    if (!(formula instanceof Formula.Call call)) {
      LevelCell level =
          formula instanceof Formula.Literal literal ? LevelCell.of(literal.text()) : null;
      return row -> level;
    }
    List<Formula> arguments = call.arguments();
    Text<R> chosen = text(arguments.get(arguments.size() - 1));
    for (int k = arguments.size() - 2; k >= 0; k--) {
      Text<R> own = text(arguments.get(k));
      Text<R> otherwise = chosen;
      if (call.operation() == Operation.CASE) {
        ToDoubleFunction<R> condition = number(arguments.get(--k));
        chosen = row -> (condition.applyAsDouble(row) == 1 ? own : otherwise).of(row);
      } else {
        chosen =
            row -> {
              LevelCell level = own.of(row);
              return level == null ? otherwise.of(row) : level;
            };
      }
    }
    return chosen;
  }

  private Text<R> spelt(ToDoubleFunction<R> number) {
    Map<Double, LevelCell> known = new ConcurrentHashMap<>();
    return row -> {
      double x = number.applyAsDouble(row) + 0.0;
      if (known.size() > MOST_REMEMBERED) {
        known.clear();
      }
      return Double.isFinite(x)
          ? known.computeIfAbsent(x, value -> LevelCell.of(Wording.exact(value)))
          : null;
    };
  }

  private ToDoubleFunction<R> call(Formula.Call call) {
    return switch (call.operation()) {
      case ADD -> folded(call, (a, b) -> a + b);
      case SUBTRACT -> folded(call, (a, b) -> a - b);
      case MULTIPLY -> folded(call, (a, b) -> a * b);
      case DIVIDE -> folded(call, (a, b) -> b == 0 ? Double.NaN : a / b);
      case ABS -> unary(call, Math::abs);
      case LN -> unary(call, x -> x > 0 ? Math.log(x) : Double.NaN);
      case SIGNED_LOG -> unary(call, Vec::signedLog);
      case FLOOR -> unary(call, Math::floor);
      case MONTHS_BETWEEN ->
          folded(call, known(call, (to, from) -> Day.fractionalMonths((int) from, (int) to)));
      case WHOLE_MONTHS_BETWEEN ->
          folded(call, known(call, (to, from) -> Day.monthsByDayOfMonth((int) from, (int) to)));
      case LESS -> folded(call, known(call, (a, b) -> a < b ? 1 : 0));
      case IN -> among(call);
      case IS_NULL -> unary(call, x -> Double.isNaN(x) ? 1 : 0);
      case NOT -> unary(call, x -> 1 - x);
      case AND -> folded(call, (a, b) -> a == 0 || b == 0 ? 0 : a * b);
      case OR -> folded(call, FormulaEvaluator::or);
      case CASE -> choice(call.arguments());
      case COALESCE -> folded(call, (a, b) -> Double.isNaN(a) ? b : a);
      case LEAST, GREATEST -> extreme(call);
      case DATE, SHARE -> throw new IllegalStateException("Typing removes " + call.operation());
    };
  }

  private ToDoubleFunction<R> unary(Formula formula, DoubleUnaryOperator function) {
    ToDoubleFunction<R> x = number(formula.arguments().get(0));
    return row -> function.applyAsDouble(x.applyAsDouble(row));
  }

  private ToDoubleFunction<R> folded(Formula.Call call, DoubleBinaryOperator step) {
    return call.arguments().stream()
        .map(this::number)
        .reduce((a, b) -> row -> step.applyAsDouble(a.applyAsDouble(row), b.applyAsDouble(row)))
        .orElseThrow();
  }

  private ToDoubleFunction<R> choice(List<Formula> arguments) {
    List<ToDoubleFunction<R>> parts = arguments.stream().map(this::number).toList();
    return row -> {
      int k = 0;
      while (k < parts.size() - 1 && parts.get(k).applyAsDouble(row) != 1) {
        k += 2;
      }
      return parts.get(Math.min(k + 1, parts.size() - 1)).applyAsDouble(row);
    };
  }

  private ToDoubleFunction<R> extreme(Formula.Call call) {
    double sign = call.operation() == Operation.LEAST ? 1 : -1;
    DoubleBinaryOperator beyond = known(call, (a, b) -> sign * (a - b));
    return folded(call, (a, b) -> Double.isNaN(a) || beyond.applyAsDouble(a, b) > 0 ? b : a);
  }

  private ToDoubleFunction<R> among(Formula.Call call) {
    List<ToDoubleFunction<R>> parts = call.arguments().stream().map(this::number).toList();
    DoubleBinaryOperator equal = known(call, (a, b) -> a == b ? 1 : 0);
    return row -> {
      double x = parts.get(0).applyAsDouble(row);
      double found = 0;
      for (int k = 1; k < parts.size() && found != 1; k++) {
        found = or(found, equal.applyAsDouble(x, parts.get(k).applyAsDouble(row)));
      }
      return found;
    };
  }

  private static double or(double a, double b) {
    return a == 1 || b == 1 ? 1 : a + b;
  }

  /**
   * A function of two of the call's arguments, which is missing if either is. It is given dates as
   * their {@link Day}.
   */
  private static DoubleBinaryOperator known(Formula.Call call, DoubleBinaryOperator function) {
    String column = call.columns().stream().map(Formula.Column::name).findFirst().orElse("");
    DoubleBinaryOperator ofDates =
        (a, b) -> function.applyAsDouble(DateCells.day(column, a), DateCells.day(column, b));
    DoubleBinaryOperator ofKnown =
        switch (call.arguments().get(0).type()) {
          case DATE -> ofDates;
          case ANY ->
              (a, b) -> {
                if (AnyValue.isDate(a) && AnyValue.isDate(b)) {
                  return ofDates.applyAsDouble(AnyValue.date(a), AnyValue.date(b));
                }
                requireComparable(call, a, b);
                return function.applyAsDouble(a, b);
              };
          case NUMBER, TEXT -> function;
        };
    return (a, b) -> Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : ofKnown.applyAsDouble(a, b);
  }

  /** A word equals only itself, and has no order. */
  private static void requireComparable(Formula.Call call, double a, double b) {
    boolean word = AnyValue.isWord(a) || AnyValue.isWord(b);
    if (word ? call.operation() != Operation.IN : AnyValue.isDate(a) || AnyValue.isDate(b)) {
      throw new BadCell(
          call.columns().stream()
              .map(Formula.Column::name)
              .distinct()
              .collect(Collectors.joining(", ")),
          word ? "a word" : "a date",
          word
              ? "stands where a formula needs numbers or dates to put in order. Correct it, or add it to the `missing` words"
              : "is compared with a number in a formula. If both columns hold dates, write date(...) around one of them");
    }
  }

  private ToDoubleFunction<R> lookup(Formula.Lookup lookup) {
    Text<R> input = text(lookup.input());
    Map<String, Double> values = new HashMap<>(lookup.values());
    boolean twins = values.keySet().stream().anyMatch(key -> key.indexOf('\0') >= 0);
    Double other = lookup.other();
    return row -> {
      LevelCell level = input.of(row);
      if (level == null) {
        return lookup.missing();
      }
      Double value = values.getOrDefault(level.key(), other);
      return twins
          ? values.getOrDefault(LevelCell.twin(level.key(), level.spelling()), value)
          : value;
    };
  }

  private ToDoubleFunction<R> dotProduct(Formula.DotProduct product) {
    double[] coefficients = product.coefficients();
    double[] missing = product.missing();
    if (!(product.input() instanceof Formula.Column column && column.form() == CellForm.VECTOR)) {
      return unary(product, x -> Double.isNaN(x) ? missing[0] : coefficients[0] * x);
    }
    Function<R, VectorCell> input = columns.vector(column);
    return row -> {
      VectorCell vector = input.apply(row);
      VectorCell.requireSize(column.name(), vector.size(), coefficients.length);
      double sum = 0;
      for (int k = 0; k < vector.indices().length; k++) {
        int j = vector.indices()[k];
        sum += Double.isNaN(vector.values()[k]) ? missing[j] : coefficients[j] * vector.values()[k];
      }
      return sum;
    };
  }
}
