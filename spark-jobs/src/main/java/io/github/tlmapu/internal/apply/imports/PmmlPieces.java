package io.github.tlmapu.internal.apply.imports;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.CurveTerm;
import io.github.tlmapu.internal.model.DecimalMark;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.MissingWords;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** The sum that a PMML model takes, as pieces that each depend on one input. */
final class PmmlPieces {
  private static final int MOST_CONSTANTS = 3000;
  private static final double FARTHEST = 1e30;
  private static final List<String> CONSTANTS =
      List.of("value", "orig", "leftMargin", "rightMargin", "lowValue", "highValue");
  private static final String UNSEEN = "\0unseen";

  private final PmmlDocument document;
  private final PmmlFields fields;
  private final Map<String, Input> inputs = new LinkedHashMap<>();
  private double intercept;

  /** Gives NaN where the model gives no score. */
  interface Piece extends ToDoubleFunction<PmmlEvaluator> {}

  private record Input(List<Piece> pieces, Set<Element> elements) {}

  PmmlPieces(PmmlDocument document, PmmlFields fields) {
    this.document = document;
    this.fields = fields;
  }

  void add(double constant) {
    intercept += constant;
  }

  /** {@code field} is what it reads, if {@code element} does not say. */
  void add(String name, Element element, @Nullable String field, Piece piece) {
    Set<String> used = new TreeSet<>();
    Set<Element> elements = new LinkedHashSet<>();
    fields.follow(element, used, elements, 0);
    Stream.ofNullable(field).forEach(own -> fields.follow(own, used, elements, 0));
    if (used.size() > 1) {
      throw Imported.interaction(document.file(), name + " of " + String.join(" and ", used));
    }
    if (used.isEmpty()) {
      add(piece.applyAsDouble(new PmmlEvaluator(document, fields, null)));
    }
    for (String input : used) {
      Input own =
          inputs.computeIfAbsent(
              input, absent -> new Input(new ArrayList<>(), new LinkedHashSet<>()));
      own.pieces().add(piece);
      own.elements().addAll(elements);
    }
  }

  /** The values that the inputs declare to be missing. */
  CellRules rules() {
    return CellRules.declared(
        MissingWords.NONE,
        inputs.keySet().stream()
            .collect(
                Collectors.toMap(
                    name -> name,
                    name ->
                        MissingWords.of(fields.values(name, "missing"))
                            .keeping(
                                word ->
                                    isCategorical(name) || !MissingWords.DEFAULT.contains(word)))),
        null);
  }

  AdditiveModel model(Progress progress) {
    List<Term> terms = new ArrayList<>();
    List<String> silent = new ArrayList<>();
    double shift = 0;
    for (Map.Entry<String, Input> input : inputs.entrySet()) {
      String name = input.getKey();
      ToDoubleFunction<@Nullable Object> sum =
          value -> {
            PmmlEvaluator evaluator = new PmmlEvaluator(document, fields, value);
            return input.getValue().pieces().stream()
                .mapToDouble(piece -> piece.applyAsDouble(evaluator))
                .sum();
          };
      List<String> constants = constants(name, input.getValue().elements());
      double missing = sum.applyAsDouble(null);
      silent.addAll(Double.isNaN(missing) ? List.of(name) : List.of());
      if (isCategorical(name)) {
        terms.add(levels(name, sum, constants, missing));
        continue;
      }
      List<Term> shape =
          ProbedShape.of(
                  name,
                  sum::applyAsDouble,
                  DoubleStream.concat(
                          numbers(constants), shiftedPlaces(name, input.getValue().elements()))
                      .toArray(),
                  missing)
              .orElseThrow(
                  () ->
                      document.unsupported(
                          "a function of "
                              + Wording.quote(name)
                              + " that is not made of straight pieces"));
      CurveTerm rest = (CurveTerm) shape.get(shape.size() - 1);
      if (shape.size() == 2 && rest.knots().length == 1 && rest.special().isEmpty()) {
        shift += rest.values()[0];
        terms.add(
            new NumberTerm(
                shape.get(0).feature(),
                ((NumberTerm) shape.get(0)).coefficient(),
                rest.missing().value() - rest.values()[0]));
      } else {
        terms.addAll(shape);
      }
    }
    Imported.warnOfMissing(silent, progress);
    return new AdditiveModel(intercept + shift, terms);
  }

  private static DoubleStream numbers(List<String> constants) {
    return constants.stream()
        .mapToDouble(DecimalMark.POINT::read)
        .filter(x -> Math.abs(x) < FARTHEST);
  }

  /**
   * Where ranges are of a derived field, such as a scaled one, the inputs at which it reaches and
   * passes their ends.
   */
  private DoubleStream shiftedPlaces(String name, Set<Element> elements) {
    return elements.stream()
        .filter(
            element ->
                element.getLocalName().matches("Discretize|NormContinuous|SimplePredicate")
                    && fields.definition(element.getAttribute("field")).isPresent())
        .flatMapToDouble(
            element -> {
              DoubleUnaryOperator field =
                  x ->
                      document.number(
                          Objects.requireNonNullElse(
                              new PmmlEvaluator(document, fields, x)
                                  .field(element.getAttribute("field")),
                              Double.NaN));
              return numbers(
                      constants(name, PmmlDocument.within(element).collect(Collectors.toSet())))
                  .flatMap(
                      end ->
                          DoubleStream.of(
                              turn(x -> field.applyAsDouble(x) < end),
                              turn(x -> field.applyAsDouble(x) <= end)));
            })
        .filter(x -> Math.abs(x) < FARTHEST);
  }

  /** The first number at which a test gives another answer, by bisection. */
  private static double turn(DoublePredicate test) {
    double low = -FARTHEST;
    double high = FARTHEST;
    boolean first = test.test(low);
    for (double middle = 0;
        middle > low && middle < high && high - low > 1e-95;
        middle = low / 2 + high / 2) {
      if (test.test(middle) == first) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private boolean isCategorical(String name) {
    return !fields.input(name).getAttribute("optype").equals("continuous");
  }

  private LevelTerm levels(
      String name, ToDoubleFunction<@Nullable Object> sum, List<String> constants, double missing) {
    boolean numbers =
        fields.input(name).getAttribute("dataType").matches("integer|float|double|boolean");
    double unseen = sum.applyAsDouble(numbers ? "1.0e99" : UNSEEN);
    double other = Double.isNaN(unseen) ? 0 : unseen;
    List<String> valid = fields.values(name, "valid");
    Map<String, LevelTerm.Level> levels = new HashMap<>();
    for (String level : valid.isEmpty() ? constants : valid) {
      double value =
          numbers && !MissingWords.isCode(MatchKeys.level(level))
              ? Double.NaN
              : sum.applyAsDouble(level);
      if (!Double.isNaN(value)
          && !MatchKeys.level(level).isEmpty()
          && (value != other || !valid.isEmpty())) {
        if (valid.stream()
            .anyMatch(twin -> !twin.equals(level) && PmmlEvaluator.same(twin, level))) {
          throw document.unsupported(
              "two levels of "
                  + Wording.quote(name)
                  + " that differ only in spelling, such as "
                  + Wording.quote(level));
        }
        levels.putIfAbsent(MatchKeys.level(level), new LevelTerm.Level(level, value));
      }
    }
    if (!Double.isNaN(missing) && missing != other) {
      levels.put("", new LevelTerm.Level("", missing));
    }
    return new LevelTerm(
        new Feature(name, Feature.Type.CATEGORICAL),
        levels,
        other,
        valid.isEmpty() && !Double.isNaN(unseen));
  }

  /** Everything that the input might be compared with. */
  private List<String> constants(String name, Set<Element> elements) {
    List<String> constants =
        elements.stream()
            .flatMap(
                element ->
                    Stream.concat(
                        CONSTANTS.stream()
                            .flatMap(
                                key -> Stream.ofNullable(PmmlDocument.attribute(element, key))),
                        element.getLocalName().equals("Array")
                            ? PmmlEvaluator.items(element).stream()
                            : PmmlDocument.children(element).isEmpty()
                                ? Stream.of(element.getTextContent())
                                : Stream.empty()))
            .distinct()
            .toList();
    if (constants.size() > MOST_CONSTANTS) {
      throw document.unsupported(
          "more than " + Wording.count(MOST_CONSTANTS) + " values for " + Wording.quote(name));
    }
    return constants;
  }
}
