package io.github.tlmapu.internal.apply.report;

import io.github.tlmapu.internal.model.derive.Formula;
import io.github.tlmapu.internal.model.derive.Operation;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A formula for people, in the SQL that a job file takes. */
public final class FormulaText {
  private FormulaText() {}

  public static String of(Formula formula) {
    if (formula instanceof Formula.Column column) {
      return column.name().matches("[A-Za-z_]\\w*") ? column.name() : "`" + column.name() + "`";
    }
    if (formula instanceof Formula.Literal literal) {
      return literal.text().isEmpty()
          ? "NULL"
          : literal.type() == Formula.Type.NUMBER
              ? literal.text()
              : (literal.type() == Formula.Type.DATE ? "DATE '" : "'")
                  + literal.text().replace("'", "''")
                  + "'";
    }
    Formula.Call call = (Formula.Call) formula;
    List<String> all =
        call.arguments().stream()
            .map(
                one ->
                    one instanceof Formula.Call inner && !isFunction(inner)
                        ? "(" + of(one) + ")"
                        : of(one))
            .toList();
    return switch (call.operation()) {
      case ADD -> String.join(" + ", all);
      case SUBTRACT -> String.join(" - ", all);
      case MULTIPLY -> String.join(" * ", all);
      case DIVIDE -> String.join(" / ", all);
      case LESS -> String.join(" < ", all);
      case AND, OR -> String.join(" " + call.operation().name() + " ", all);
      case IN -> all.get(0) + " IN (" + String.join(", ", all.subList(1, all.size())) + ")";
      case IS_NULL -> all.get(0) + " IS NULL";
      case NOT -> "NOT " + all.get(0);
      case CASE ->
          IntStream.range(0, all.size() / 2)
              .mapToObj(k -> " WHEN " + all.get(2 * k) + " THEN " + all.get(2 * k + 1))
              .collect(Collectors.joining("", "CASE", " ELSE " + all.get(all.size() - 1) + " END"));
      case ABS, LN, MONTHS_BETWEEN, COALESCE, LEAST, GREATEST ->
          call.operation().name().toLowerCase(Locale.ROOT) + "(" + String.join(", ", all) + ")";
    };
  }

  private static boolean isFunction(Formula.Call call) {
    return Set.of(
            Operation.ABS,
            Operation.LN,
            Operation.MONTHS_BETWEEN,
            Operation.COALESCE,
            Operation.LEAST,
            Operation.GREATEST)
        .contains(call.operation());
  }
}
