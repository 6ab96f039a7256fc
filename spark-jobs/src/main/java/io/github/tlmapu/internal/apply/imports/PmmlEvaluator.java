package io.github.tlmapu.internal.apply.imports;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.DecimalMark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * Evaluates PMML's expressions and predicates for one value of the single input on which they
 * depend. Null is a missing value.
 */
final class PmmlEvaluator {
  private static final Pattern ITEM = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|(\\S++)");

  private final PmmlDocument document;
  private final PmmlFields fields;
  private final @Nullable Object input;
  private final Map<String, Optional<Object>> known = new HashMap<>();

  /**
   * Whether this is the body of one of the file's own functions, which may call no other, so that
   * the work is bounded.
   */
  private boolean isCall;

  PmmlEvaluator(PmmlDocument document, PmmlFields fields, @Nullable Object input) {
    this.document = document;
    this.fields = fields;
    this.input = input;
  }

  static List<String> items(Element array) {
    return ITEM.matcher(array.getTextContent())
        .results()
        .map(item -> item.group(1) == null ? item.group(2) : item.group(1).replace("\\\"", "\""))
        .toList();
  }

  static boolean same(Object one, Object other) {
    return one instanceof Double number
        ? number == DecimalMark.POINT.read(other.toString())
            || MatchKeys.level(one.toString()).equals(MatchKeys.level(other.toString()))
        : MatchKeys.level(one.toString()).equals(MatchKeys.level(other.toString()));
  }

  @Nullable Object field(String name) {
    Optional<Object> value = known.get(name);
    if (value == null) {
      Optional<Element> definition = fields.definition(name);
      value =
          Optional.ofNullable(
              definition.isPresent() ? value(definition.get()) : fields.prepared(name, input));
      known.put(name, value);
    }
    return value.orElse(null);
  }

  @Nullable Object value(Element expression) {
    String kind = expression.getLocalName();
    if (kind.equals("Constant")) {
      return expression.getAttribute("missing").equals("true") ? null : expression.getTextContent();
    }
    if (kind.equals("Apply")) {
      Object result =
          applied(expression.getAttribute("function"), PmmlDocument.children(expression));
      return result != null
          ? result
          : PmmlDocument.attribute(
              expression,
              expression.hasAttribute("mapMissingTo") ? "mapMissingTo" : "defaultValue");
    }
    Object x =
        field(
            (kind.equals("MapValues") ? document.first(expression) : expression)
                .getAttribute("field"));
    if (x == null) {
      return PmmlDocument.attribute(expression, "mapMissingTo");
    }
    return switch (kind) {
      case "FieldRef" -> x;
      case "NormDiscrete" -> same(x, expression.getAttribute("value")) ? 1.0 : 0.0;
      case "NormContinuous" -> normalised(expression, document.number(x));
      case "Discretize" ->
          PmmlDocument.at(expression, "DiscretizeBin").stream()
              .filter(bin -> holds(document.first(bin), document.number(x)))
              .findFirst()
              .map(bin -> bin.getAttribute("binValue"))
              .orElse(PmmlDocument.attribute(expression, "defaultValue"));
      case "MapValues" ->
          PmmlDocument.at(expression, "InlineTable", "row").stream()
              .filter(row -> same(x, cell(row, document.first(expression).getAttribute("column"))))
              .findFirst()
              .map(row -> cell(row, expression.getAttribute("outputColumn")))
              .orElse(PmmlDocument.attribute(expression, "defaultValue"));
      default -> throw document.unsupported("a " + kind);
    };
  }

  /** An unknown result counts as false. */
  boolean isTrue(Element predicate) {
    String operator =
        predicate.getAttribute(predicate.hasAttribute("operator") ? "operator" : "booleanOperator");
    return switch (predicate.getLocalName()) {
      case "True" -> true;
      case "False" -> false;
      case "SimplePredicate", "SimpleSetPredicate" ->
          Boolean.TRUE.equals(
              compared(
                  operator,
                  field(predicate.getAttribute("field")),
                  predicate.hasAttribute("operator")
                      ? List.of(predicate.getAttribute("value"))
                      : List.copyOf(items(document.first(predicate)))));
      default ->
          switch (operator) {
            case "and" -> PmmlDocument.children(predicate).stream().allMatch(this::isTrue);
            case "or" -> PmmlDocument.children(predicate).stream().anyMatch(this::isTrue);
            default -> throw document.unsupported("a " + predicate.getLocalName() + " " + operator);
          };
    };
  }

  private @Nullable Object applied(String function, List<Element> arguments) {
    if (arguments.isEmpty()) {
      throw document.unsupported("the function " + function + " of nothing");
    }
    Optional<Element> defined = fields.function(function).filter(own -> !isCall);
    if (defined.isPresent()) {
      return called(defined.get(), arguments);
    }
    Object first = value(arguments.get(0));
    if (function.equals("if")) {
      int branch = Boolean.TRUE.equals(first) ? 1 : 2;
      return first == null || branch >= arguments.size() ? null : value(arguments.get(branch));
    }
    List<Object> rest =
        arguments.stream().skip(1).flatMap(argument -> Stream.ofNullable(value(argument))).toList();
    if (!function.endsWith("Missing") && (first == null || rest.size() < arguments.size() - 1)) {
      return null;
    }
    DoubleSupplier a = () -> document.number(requireNonNull(first));
    DoubleSupplier b = () -> document.number(rest.isEmpty() ? "" : rest.get(0));
    DoubleStream all =
        Stream.concat(Stream.ofNullable(first), rest.stream()).mapToDouble(document::number);
    return switch (function) {
      case "+", "sum" -> all.sum();
      case "-" -> a.getAsDouble() - b.getAsDouble();
      case "*" -> a.getAsDouble() * b.getAsDouble();
      case "/" -> a.getAsDouble() / b.getAsDouble();
      case "min" -> all.min().orElseThrow();
      case "max" -> all.max().orElseThrow();
      case "abs" -> Math.abs(a.getAsDouble());
      case "ln" -> Math.log(a.getAsDouble());
      case "ln1p", "x-ln1p" -> Math.log1p(a.getAsDouble());
      case "and" -> all.allMatch(flag -> flag == 1);
      case "or" -> all.anyMatch(flag -> flag == 1);
      case "not" -> a.getAsDouble() == 0;
      case "lowercase", "uppercase", "trimBlanks" -> first;
      default -> compared(function, first, rest);
    };
  }

  private @Nullable Object called(Element function, List<Element> arguments) {
    List<Element> parameters = PmmlDocument.at(function, "ParameterField");
    List<Element> parts = PmmlDocument.children(function);
    if (parameters.size() != arguments.size()
        || PmmlDocument.within(function)
            .anyMatch(
                part ->
                    part.hasAttribute("field")
                        && parameters.stream()
                            .noneMatch(
                                own ->
                                    own.getAttribute("name").equals(part.getAttribute("field"))))) {
      throw document.unsupported(
          "a function "
              + Wording.quote(function.getAttribute("name"))
              + " that does not match its arguments");
    }
    PmmlEvaluator body = new PmmlEvaluator(document, fields, null);
    body.isCall = true;
    IntStream.range(0, arguments.size())
        .forEach(
            k ->
                body.known.put(
                    parameters.get(k).getAttribute("name"),
                    Optional.ofNullable(value(arguments.get(k)))));
    return body.value(parts.get(parts.size() - 1));
  }

  private @Nullable Boolean compared(String operator, @Nullable Object x, List<Object> others) {
    if (operator.equals("isMissing") || operator.equals("isNotMissing")) {
      return (x == null) == operator.equals("isMissing");
    }
    DoubleSupplier gap =
        () ->
            document.number(requireNonNull(x))
                - document.number(others.isEmpty() ? "" : others.get(0));
    return x == null
        ? null
        : switch (operator) {
          case "equal", "isIn" -> others.stream().anyMatch(other -> same(x, other));
          case "notEqual", "isNotIn" -> others.stream().noneMatch(other -> same(x, other));
          case "lessThan" -> gap.getAsDouble() < 0;
          case "lessOrEqual" -> gap.getAsDouble() <= 0;
          case "greaterThan" -> gap.getAsDouble() > 0;
          case "greaterOrEqual" -> gap.getAsDouble() >= 0;
          default -> throw document.unsupported("the function " + Wording.quote(operator));
        };
  }

  private @Nullable Object normalised(Element line, double x) {
    double[] from =
        PmmlDocument.children(line).stream()
            .mapToDouble(point -> document.number(point, "orig"))
            .toArray();
    double[] to =
        PmmlDocument.children(line).stream()
            .mapToDouble(point -> document.number(point, "norm"))
            .toArray();
    if (from.length < 2) {
      throw document.unsupported("a NormContinuous of under two points");
    }
    int right = Math.max(1, Math.min(from.length - 1, Vec.firstAtLeast(from, x)));
    boolean outside = x < from[0] || x > from[from.length - 1];
    return switch (outside ? line.getAttribute("outliers") : "") {
      case "asMissingValues" -> PmmlDocument.attribute(line, "mapMissingTo");
      case "asExtremeValues" -> to[x < from[0] ? 0 : to.length - 1];
      default ->
          to[right - 1]
              + (to[right] - to[right - 1])
                  * ((x - from[right - 1]) / (from[right] - from[right - 1]));
    };
  }

  private boolean holds(Element interval, double x) {
    double left =
        interval.hasAttribute("leftMargin")
            ? document.number(interval, "leftMargin")
            : Double.NEGATIVE_INFINITY;
    double right =
        interval.hasAttribute("rightMargin")
            ? document.number(interval, "rightMargin")
            : Double.POSITIVE_INFINITY;
    return (x > left || (x == left && interval.getAttribute("closure").startsWith("closed")))
        && (x < right || (x == right && interval.getAttribute("closure").endsWith("Closed")));
  }

  private String cell(Element row, String column) {
    return PmmlDocument.children(row).stream()
        .filter(cell -> cell.getTagName().equals(column))
        .findFirst()
        .orElseThrow(() -> document.unsupported("a row with no " + column))
        .getTextContent();
  }
}
