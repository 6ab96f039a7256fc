package io.github.tlmapu.internal.apply.imports;

import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * A logistic regression or a scorecard from PMML.
 *
 * @param positive the class that is a default, if the user has said
 * @param points a scorecard's scale, likewise
 */
public record PmmlImport(
    String file, @Nullable String positive, ScoreOptions.@Nullable Points points) {
  /** The model, and what it takes to be missing. */
  public record Result(AdditiveModel model, CellRules rules) {}

  public Result read(byte[] bytes, Progress progress) {
    PmmlDocument document = PmmlDocument.parse(file, bytes);
    List<Element> models =
        PmmlDocument.children(document.root()).stream()
            .filter(element -> element.hasAttribute("functionName"))
            .toList();
    if (models.size() != 1) {
      throw document.unsupported(Wording.count(models.size(), "model"));
    }
    Element model = models.get(0);
    if (PmmlDocument.at(model, "Targets", "Target").stream()
        .anyMatch(
            target ->
                Stream.of("rescaleFactor", "rescaleConstant", "min", "max")
                    .anyMatch(target::hasAttribute))) {
      throw document.unsupported("a rescaled target");
    }
    if (points != null && !model.getLocalName().equals("Scorecard")) {
      throw Refusal.usage("Invalid --points: " + file + " is not a scorecard. Remove it.");
    }
    PmmlFields fields = new PmmlFields(document, model);
    PmmlPieces pieces = new PmmlPieces(document, fields);
    UnaryOperator<AdditiveModel> toDefault =
        switch (model.getLocalName()) {
          case "RegressionModel" -> regression(document, model, pieces, progress);
          case "GeneralRegressionModel" -> general(document, model, fields, pieces, progress);
          case "Scorecard" -> scorecard(document, model, pieces);
          default -> throw document.unsupported("a " + model.getLocalName());
        };
    return new Result(toDefault.apply(pieces.model(progress)), pieces.rules());
  }

  private UnaryOperator<AdditiveModel> regression(
      PmmlDocument document, Element model, PmmlPieces pieces, Progress progress) {
    List<Element> tables = PmmlDocument.at(model, "RegressionTable");
    String link = model.getAttribute("normalizationMethod");
    if (!link.matches("logit|softmax") || tables.isEmpty() || tables.size() > 2) {
      throw document.unsupported(
          "a regression with "
              + Wording.count(tables.size(), "table")
              + " and the link "
              + Wording.quote(link));
    }
    // Under logit, the last class takes what the first leaves, whatever its table holds.
    for (int k = 0; k < (link.equals("logit") ? 1 : tables.size()); k++) {
      double sign = k == 0 ? 1 : -1;
      pieces.add(sign * document.number(tables.get(k), "intercept"));
      for (Element predictor : PmmlDocument.children(tables.get(k))) {
        if (predictor.getLocalName().equals("PredictorTerm")) {
          throw Imported.interaction(
              file,
              PmmlDocument.children(predictor).stream()
                  .map(part -> part.getAttribute("field"))
                  .collect(Collectors.joining(":")));
        }
        add(
            document,
            pieces,
            predictor,
            predictor.getAttribute("name"),
            sign * document.number(predictor, "coefficient"),
            predictor.getLocalName().equals("CategoricalPredictor"),
            "exponent");
      }
    }
    List<String> classes =
        tables.stream()
            .flatMap(table -> Stream.ofNullable(PmmlDocument.attribute(table, "targetCategory")))
            .toList();
    return towardDefault(
        classes.isEmpty() ? "1" : classes.get(0),
        classes.size() == 2 ? classes : List.of("0", "1"),
        progress);
  }

  private UnaryOperator<AdditiveModel> general(
      PmmlDocument document,
      Element model,
      PmmlFields fields,
      PmmlPieces pieces,
      Progress progress) {
    List<Element> estimates = PmmlDocument.at(model, "ParamMatrix", "PCell");
    List<String> modelled =
        estimates.stream()
            .flatMap(cell -> Stream.ofNullable(PmmlDocument.attribute(cell, "targetCategory")))
            .distinct()
            .toList();
    if (!(model.getAttribute("linkFunction").equals("logit")
            || model.getAttribute("modelType").equals("multinomialLogistic"))
        || modelled.size() > 1
        || model.hasAttribute("offsetVariable")
        || !PmmlDocument.at(model, "FactorList", "Predictor", "Matrix").isEmpty()) {
      throw document.unsupported(
          "a regression that is not logistic in two classes, or that has an offset or contrasts");
    }
    Set<String> factors =
        PmmlDocument.at(model, "FactorList", "Predictor").stream()
            .map(factor -> factor.getAttribute("name"))
            .collect(Collectors.toSet());
    Map<String, List<Element>> cells =
        PmmlDocument.at(model, "PPMatrix", "PPCell").stream()
            .collect(Collectors.groupingBy(cell -> cell.getAttribute("parameterName")));
    pieces.add(model.hasAttribute("offsetValue") ? document.number(model, "offsetValue") : 0);
    for (Element estimate : estimates) {
      List<Element> own = cells.getOrDefault(estimate.getAttribute("parameterName"), List.of());
      if (own.size() > 1) {
        throw Imported.interaction(
            file,
            own.stream()
                .map(cell -> cell.getAttribute("predictorName"))
                .collect(Collectors.joining(":")));
      }
      pieces.add(own.isEmpty() ? document.number(estimate, "beta") : 0);
      own.forEach(
          cell ->
              add(
                  document,
                  pieces,
                  cell,
                  cell.getAttribute("predictorName"),
                  document.number(estimate, "beta"),
                  factors.contains(cell.getAttribute("predictorName")),
                  "value"));
    }
    List<String> classes = fields.classes().size() == 2 ? fields.classes() : List.of("0", "1");
    String unnamed =
        model.hasAttribute("targetReferenceCategory")
                && PmmlEvaluator.same(classes.get(1), model.getAttribute("targetReferenceCategory"))
            ? classes.get(0)
            : classes.get(1);
    return towardDefault(modelled.isEmpty() ? unnamed : modelled.get(0), classes, progress);
  }

  private static void add(
      PmmlDocument document,
      PmmlPieces pieces,
      Element predictor,
      String field,
      double coefficient,
      boolean isLevel,
      String exponent) {
    if (!isLevel && predictor.hasAttribute(exponent) && document.number(predictor, exponent) != 1) {
      throw document.unsupported("a power of " + Wording.quote(field));
    }
    pieces.add(
        field,
        predictor,
        field,
        evaluator -> {
          Object value = evaluator.field(field);
          return value == null
              ? Double.NaN
              : coefficient
                  * (isLevel
                      ? (PmmlEvaluator.same(value, predictor.getAttribute("value")) ? 1 : 0)
                      : document.number(value));
        });
  }

  private UnaryOperator<AdditiveModel> scorecard(
      PmmlDocument document, Element model, PmmlPieces pieces) {
    if (points == null) {
      throw Refusal.usage(
          "Missing --points: "
              + file
              + " is a scorecard, whose points mean nothing without their scale. Give the base score, its good-to-bad odds and the points that double them, as in 600,50,20.");
    }
    pieces.add(model.hasAttribute("initialScore") ? document.number(model, "initialScore") : 0);
    for (Element characteristic : PmmlDocument.at(model, "Characteristics", "Characteristic")) {
      pieces.add(
          characteristic.getAttribute("name"),
          characteristic,
          null,
          evaluator ->
              PmmlDocument.at(characteristic, "Attribute").stream()
                  .filter(attribute -> evaluator.isTrue(document.first(attribute)))
                  .findFirst()
                  .map(
                      attribute ->
                          PmmlDocument.at(attribute, "ComplexPartialScore").stream()
                              .findFirst()
                              .map(
                                  score ->
                                      Objects.requireNonNullElse(
                                          evaluator.value(document.first(score)), Double.NaN))
                              .orElse(attribute.getAttribute("partialScore")))
                  .map(document::number)
                  .orElse(Double.NaN));
    }
    double perEta = points.at(1) - points.at(0);
    double atEvens = points.at(0);
    return card -> Imported.scaled(card, 1 / perEta, -atEvens / perEta);
  }

  private UnaryOperator<AdditiveModel> towardDefault(
      String modelled, List<String> classes, Progress progress) {
    boolean plain =
        classes.stream().map(MatchKeys::level).sorted().toList().equals(List.of("0", "1"));
    String chosen = positive == null && plain ? "1" : positive;
    if (chosen == null || classes.stream().noneMatch(one -> PmmlEvaluator.same(one, chosen))) {
      throw Refusal.usage(
          (chosen == null ? "Missing --positive" : "Invalid --positive " + Wording.quote(chosen))
              + ": the classes of "
              + file
              + " are "
              + Wording.list(classes)
              + ". Say which is a default.");
    }
    progress.say("Taking class " + Wording.quote(chosen) + " as a default.");
    return model -> Imported.scaled(model, PmmlEvaluator.same(modelled, chosen) ? 1 : -1, 0);
  }
}
