package io.github.tlmapu.internal.apply.imports;

import io.github.tlmapu.internal.base.Hashing;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Seeded PMML documents that combine all that the import implements, on the inputs x (a number) and
 * g (levels).
 */
final class RandomPmml {
  static final List<String> EDGES = List.of("-3", "0", "0.1", "1", "2.5", "7", "12", "40");
  static final List<String> LEVELS = List.of("A", "b c", "Own", "9");

  private final Random random;
  private final StringBuilder derived = new StringBuilder();
  private int fields;
  final String type;
  final boolean isScorecard;

  RandomPmml(long seed) {
    random = new Random(Hashing.mix(0, seed));
    type = one("double", "double", "float", "integer");
    isScorecard = random.nextInt(3) == 0;
  }

  String document() {
    String body = isScorecard ? characteristics() : tables();
    String model = isScorecard ? "Scorecard" : "RegressionModel";
    return """
        <PMML xmlns="http://www.dmg.org/PMML-4_4" version="4.4"><Header/><DataDictionary>
        <DataField name="y" optype="%s" dataType="%s"/>
        <DataField name="x" optype="continuous" dataType="%s">%s</DataField>
        <DataField name="g" optype="categorical" dataType="string">%s</DataField></DataDictionary>
        <%s %s><MiningSchema><MiningField name="y" usageType="target"/><MiningField name="x" %s/><MiningField name="g" %s/></MiningSchema>
        <Output><OutputField name="probability" dataType="double" %s/></Output>
        <LocalTransformations>%s</LocalTransformations>%s</%s></PMML>
        """
        .formatted(
            isScorecard ? "continuous" : "categorical",
            isScorecard ? "double" : "string",
            type,
            one("", "", interval())
                + one("", "<Value value='999' property='invalid'/>")
                + one("", "<Value value='-9' property='missing'/>"),
            one(
                    "",
                    LEVELS.stream()
                        .map(level -> "<Value value='" + level + "'/>")
                        .collect(Collectors.joining()))
                + one("", "<Value value='bad' property='invalid'/>"),
            model,
            isScorecard
                ? "functionName='regression' useReasonCodes='false' initialScore='480'"
                : "functionName='classification' normalizationMethod='logit'",
            treatments("12")
                + one(
                    "",
                    "",
                    " outliers='asExtremeValues' lowValue='0' highValue='12'",
                    " outliers='asMissingValues' lowValue='-3' highValue='7'"),
            treatments("Own"),
            isScorecard ? "feature='predictedValue'" : "feature='probability' value='1'",
            derived,
            body,
            model);
  }

  private String treatments(String replacement) {
    return one("", " missingValueReplacement='" + replacement + "'")
        + one(
            "",
            " invalidValueTreatment='asMissing'",
            " invalidValueTreatment='asIs'",
            " invalidValueTreatment='asValue' invalidValueReplacement='" + replacement + "'");
  }

  private String tables() {
    return "<RegressionTable intercept='-1' targetCategory='1'>"
        + several(
            3,
            () ->
                "<NumericPredictor name='"
                    + field(random.nextInt(4) == 0 ? ofLevels() : number(3))
                    + "' coefficient='"
                    + one("0.03", "-0.05", "0.11")
                    + "'/>")
        + LEVELS.stream()
            .filter(level -> random.nextInt(3) == 0)
            .map(
                level ->
                    "<CategoricalPredictor name='g' value='"
                        + level
                        + "' coefficient='"
                        + one("0.4", "-0.7")
                        + "'/>")
            .collect(Collectors.joining())
        + "</RegressionTable><RegressionTable intercept='0' targetCategory='0'/>";
  }

  private String characteristics() {
    return "<Characteristics>"
        + several(
            3,
            () -> {
              boolean ofNumber = random.nextBoolean();
              return "<Characteristic>"
                  + several(
                      4,
                      () ->
                          "<Attribute partialScore='"
                              + random.nextInt(40)
                              + "'>"
                              + predicate(ofNumber, 2)
                              + "</Attribute>")
                  + one(
                      "",
                      "<Attribute partialScore='3'><True/></Attribute>",
                      "<Attribute><True/><ComplexPartialScore>"
                          + (ofNumber ? number(1) : ofLevels())
                          + "</ComplexPartialScore></Attribute>")
                  + "</Characteristic>";
            })
        + "</Characteristics>";
  }

  private String predicate(boolean ofNumber, int depth) {
    String field = ofNumber ? (random.nextInt(4) == 0 ? field(number(1)) : "x") : "g";
    return switch (random.nextInt(depth > 0 ? 5 : 4)) {
      case 0 ->
          "<SimplePredicate field='"
              + field
              + "' operator='"
              + one("isMissing", "isNotMissing")
              + "'/>";
      case 1 ->
          "<SimpleSetPredicate field='"
              + field
              + "' booleanOperator='"
              + one("isIn", "isNotIn")
              + "'>"
              + (ofNumber
                  ? "<Array type='real'>1 7</Array>"
                  : "<Array type='string'>A \"b c\"</Array>")
              + "</SimpleSetPredicate>";
      case 2, 3 ->
          "<SimplePredicate field='"
              + field
              + "' operator='"
              + (ofNumber ? comparison() : one("equal", "notEqual"))
              + "' value='"
              + (ofNumber ? edge() : level())
              + "'/>";
      default ->
          "<CompoundPredicate booleanOperator='"
              + one("and", "or", "xor", "surrogate")
              + "'>"
              + predicate(ofNumber, depth - 1)
              + predicate(ofNumber, depth - 1)
              + "</CompoundPredicate>";
    };
  }

  private String number(int depth) {
    if (depth == 0) {
      return "<FieldRef field='x'" + maybe("mapMissingTo") + "/>";
    }
    String inner = number(depth - 1 - (depth > 1 ? random.nextInt(2) : 0));
    return switch (random.nextInt(11)) {
      case 0 -> apply(one("+", "-", "*"), inner, constant());
      case 1 -> apply("/", inner, "<Constant dataType='double'>12</Constant>");
      case 2 -> apply(one("min", "max"), inner, constant());
      case 3 -> apply("abs", inner);
      case 4 -> apply("if", condition(inner), number(depth - 1), one(constant(), ""));
      case 5 -> apply(one("sum", "+"), inner, number(0));
      case 6 -> apply(one("ln", "ln1p", "log10"), "<FieldRef field='x'/>");
      case 7 ->
          "<NormContinuous field='"
              + field(inner)
              + "' outliers='"
              + one("asIs", "asExtremeValues", "asMissingValues")
              + "'"
              + maybe("mapMissingTo")
              + "><LinearNorm orig='0' norm='1'/><LinearNorm orig='2.5' norm='-4'/><LinearNorm orig='12' norm='6'/></NormContinuous>";
      case 8 ->
          "<Discretize dataType='double' field='"
              + field(inner)
              + "'"
              + maybe("mapMissingTo")
              + maybe("defaultValue")
              + ">"
              + "<DiscretizeBin binValue='5'><Interval closure='"
              + one("openOpen", "openClosed")
              + "' rightMargin='0.1'/></DiscretizeBin>"
              + "<DiscretizeBin binValue='-8'>"
              + interval()
              + "</DiscretizeBin></Discretize>";
      case 9 -> apply("threshold", inner, constant());
      default -> inner;
    };
  }

  private String condition(String inner) {
    return switch (random.nextInt(5)) {
      case 0 -> apply("isMissing", inner);
      case 1 -> apply(one("isIn", "isNotIn"), inner, constant(), constant());
      case 2 ->
          apply(
              one("and", "or"),
              apply(comparison(), inner, constant()),
              apply("not", apply(comparison(), number(0), constant())));
      default -> apply(comparison(), inner, constant());
    };
  }

  private String ofLevels() {
    return switch (random.nextInt(3)) {
      case 0 -> "<NormDiscrete field='g' value='" + level() + "'" + maybe("mapMissingTo") + "/>";
      case 1 ->
          "<MapValues dataType='double' outputColumn='to'"
              + maybe("mapMissingTo")
              + maybe("defaultValue")
              + "><FieldColumnPair field='g' column='from'/><InlineTable>"
              + "<row><from xmlns=''>A</from><to xmlns=''>9</to></row><row><from xmlns=''>Own</from><to xmlns=''>-6</to></row></InlineTable></MapValues>";
      default ->
          apply(
              "if",
              apply(
                  "equal",
                  apply("uppercase", apply("trimBlanks", "<FieldRef field='g'/>")),
                  "<Constant dataType='string'>OWN</Constant>"),
              constant(),
              constant());
    };
  }

  private String apply(String function, String... arguments) {
    boolean numeric = function.matches("[-+*/]|abs|if|min|max");
    return "<Apply function='"
        + function
        + "'"
        + (numeric && random.nextInt(3) == 0 ? maybe("mapMissingTo") + maybe("defaultValue") : "")
        + ">"
        + String.join("", arguments)
        + "</Apply>";
  }

  private String field(String expression) {
    derived.append(
        "<DerivedField name='d"
            + ++fields
            + "' optype='continuous' dataType='double'>"
            + expression
            + "</DerivedField>");
    return "d" + fields;
  }

  private String interval() {
    return "<Interval closure='"
        + one("openOpen", "openClosed", "closedOpen", "closedClosed")
        + "' leftMargin='1' rightMargin='"
        + one("7", "40")
        + "'/>";
  }

  private String constant() {
    return "<Constant dataType='double'>" + EDGES.get(random.nextInt(EDGES.size())) + "</Constant>";
  }

  private String edge() {
    return type.equals("integer")
        ? one("0", "1", "7", "12")
        : EDGES.get(random.nextInt(EDGES.size()));
  }

  private String comparison() {
    return one("equal", "notEqual", "lessThan", "lessOrEqual", "greaterThan", "greaterOrEqual");
  }

  private String level() {
    return LEVELS.get(random.nextInt(LEVELS.size()));
  }

  private String maybe(String attribute) {
    return one("", " " + attribute + "='" + (1 + random.nextInt(9)) + "'");
  }

  private String several(int most, Supplier<String> part) {
    return Stream.generate(part).limit(1 + random.nextInt(most)).collect(Collectors.joining());
  }

  private String one(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
