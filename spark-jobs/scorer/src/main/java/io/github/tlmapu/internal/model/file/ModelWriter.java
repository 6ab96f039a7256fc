package io.github.tlmapu.internal.model.file;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.ReasonText;
import io.github.tlmapu.internal.model.labels.Audits;
import io.github.tlmapu.internal.model.labels.Chance;
import io.github.tlmapu.internal.model.labels.LabelCounts;
import io.github.tlmapu.internal.model.labels.Labelling;
import io.github.tlmapu.internal.model.labels.Scale;
import io.github.tlmapu.internal.model.labels.Timing;
import io.github.tlmapu.internal.model.labels.Watch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes a model file. */
public final class ModelWriter {
  private ModelWriter() {}

  public static byte[] bytes(ModelFile file) {
    ObjectNode root =
        Json.object()
            .put("format", ModelFile.FORMAT)
            .put("version", file.version())
            .put("intercept", file.model().intercept());
    ArrayNode terms = root.putArray("terms");
    file.model().terms().forEach(term -> terms.add(TermJson.write(term)));
    if (!file.rules().equals(CellRules.NONE)) {
      write(file.rules(), root.putObject("reading"));
    }
    if (file.averaging() != null) {
      ObjectNode weights = root.putObject("weights");
      file.averaging().weights().forEach(weights::put);
      root.put("cv", file.averaging().cv());
      if (!file.averaging().candidates().isEmpty()) {
        ObjectNode adapted = root.putObject("adapted");
        file.averaging().sources().forEach(adapted.putObject("sources")::put);
        file.averaging().candidates().forEach(adapted.putObject("candidates")::put);
      }
    }
    if (file.fit() != null) {
      write(file.fit(), root.putObject("fit"));
    }
    if (file.profile() != null) {
      ObjectNode profile = root.putObject("profile");
      ArrayNode features = profile.putArray("terms");
      for (int t = 0; t < terms.size(); t++) {
        write(
            file.profile().terms().get(t),
            features.addObject().put("feature", file.model().terms().get(t).feature().name()));
      }
      write(file.profile().score(), profile.putObject("score"));
    }
    if (file.imported().checkedRows() > 0) {
      root.put("checked_rows", file.imported().checkedRows());
    }
    new TreeMap<>(file.imported().averages())
        .forEach((column, mean) -> root.withObjectProperty("averages").put(column, mean));
    ModelFile.Provenance made = file.provenance();
    if (made != null) {
      root.putObject("provenance")
          .put("release", made.release())
          .put("created", made.created())
          .put("method", made.method())
          .put("folds", made.folds())
          .put("seed", made.seed());
    }
    return Json.bytes(root);
  }

  private static void write(CellRules rules, ObjectNode node) {
    rules.missing().sorted().forEach(node.putArray("missing")::add);
    ObjectNode columns = node.putObject("missing_by_column");
    rules
        .missingByColumn()
        .forEach((column, words) -> words.sorted().forEach(columns.putArray(column)::add));
    if (!rules.recipe().isEmpty()) {
      RecipeJson.write(rules.recipe(), node.putObject("derive"));
    }
    for (Map.Entry<String, ReasonText> reason : rules.reasons().entrySet()) {
      ObjectNode item = node.withObjectProperty("reasons").putObject(reason.getKey());
      item.put("text", reason.getValue().usual());
      reason.getValue().byValue().forEach(item.putObject("values")::put);
    }
    if (rules.decimal() != null) {
      node.put("decimal", Wording.spelling(rules.decimal()));
    }
  }

  private static void write(FitRecord fit, ObjectNode node) {
    node.put("domain", fit.domain())
        .put("labels", Wording.spelling(fit.labelling().labels()))
        .put("sampling", Wording.spelling(fit.labelling().sampling()))
        .put("prior", fit.labelling().prior());
    if (fit.labelling().scale() instanceof Scale.Percentiles ranks) {
      ObjectNode item = node.put("prior", Labelling.UNKNOWN).putObject("percentiles");
      Json.putNumbers(Json.putNumbers(item, "log_odds", ranks.logOdds()), "shares", ranks.shares());
    }
    ObjectNode label = node.putObject("label").put("column", fit.label().column());
    fit.label().positive().forEach(label.putArray("positive")::add);
    fit.label().negative().forEach(label.putArray("negative")::add);
    if (!fit.label().open().isEmpty()) {
      fit.label().open().forEach(label.putArray("open")::add);
    }
    fit.label().declined().forEach(word -> label.withArrayProperty("declined").add(word));
    if (fit.labelling().mechanism() instanceof Audits audits) {
      ObjectNode chances =
          node.putObject("audits")
              .put("good_base", audits.goodBase())
              .put("good_slope", audits.goodSlope())
              .put("efficiency", audits.efficiency());
      if (fit.label().chance() instanceof Chance.Learned learned) {
        ArrayNode terms = chances.put("intercept", learned.logOdds().intercept()).putArray("terms");
        learned.logOdds().terms().forEach(term -> terms.add(TermJson.write(term)));
      } else {
        chances.put("column", fit.label().chance().columns().get(0).name());
      }
    }
    LabelCounts.Weighted weighted = fit.counts().weighted();
    if (weighted != null) {
      node.putObject("weighted")
          .put("positive", weighted.positive())
          .put("negative", weighted.negative())
          .put("unlabelled", weighted.unlabelled())
          .put("effective_rows", weighted.effectiveRows());
    }
    Timing timing = fit.labelling().timing();
    if (timing != null) {
      Json.putNumbers(node.put("horizon", timing.horizon()), "timing", timing.defaulted());
      Json.putNumbers(
          node.putObject("seasoning")
              .put("opened", fit.dates().opened())
              .put("closed", fit.dates().closed())
              .put("as_of", Objects.toString(fit.dates().asOf(), null))
              .put("date_format", fit.dates().dateFormat())
              .put("supported", timing.supported())
              .put("prior_error", timing.priorError()),
          "repaid",
          timing.repaid());
      if (timing.monthSeen() < 1) {
        node.withObjectProperty("seasoning").put("month_seen", timing.monthSeen());
      }
      if (timing.seenAtMonthEnd() != timing.monthSeen()) {
        node.withObjectProperty("seasoning").put("month_end_seen", timing.seenAtMonthEnd());
      }
      Watch watch = fit.dates().watch();
      new TreeMap<>(
              Map.of(
                  "period",
                  Objects.toString(fit.dates().period(), ""),
                  "term",
                  watch.term(),
                  "first_seen",
                  watch.firstSeen(),
                  "last_seen",
                  watch.lastSeen()))
          .entrySet().stream()
              .filter(given -> !given.getValue().isEmpty())
              .forEach(
                  given ->
                      node.withObjectProperty("seasoning").put(given.getKey(), given.getValue()));
    }
    node.put("rows", fit.counts().rows())
        .put("positive", fit.counts().positive())
        .put("negative", fit.counts().negative())
        .put("unlabelled", fit.counts().unlabelled())
        .put("l1", fit.l1())
        .put("l2", fit.l2())
        .put("loss", fit.loss())
        .put("information", fit.information())
        .put("converged", fit.ending() == FitEnding.CONVERGED)
        .put("ending", Wording.spelling(fit.ending()))
        .put("passes", fit.passes());
    Guarantee privacy = fit.privacy();
    if (privacy != null) {
      node.remove(List.of("loss", "converged"));
      node.putObject("privacy")
          .put("epsilon", privacy.epsilon())
          .put("delta", privacy.delta())
          .put("unit", Wording.spelling(privacy.unit()))
          .put("dictionary_sha256", privacy.dictionary());
    }
    for (KnotShares curve : fit.shares()) {
      ObjectNode item =
          node.withArrayProperty("knot_shares").addObject().put("feature", curve.column());
      Json.putNumbers(Json.putNumbers(item, "knots", curve.knots()), "shares", curve.shares());
    }
    Optional.ofNullable(fit.rates())
        .ifPresent(rates -> RatesJson.write(rates, node.putObject("rates")));
    fit.wholeNumbers().forEach(column -> node.withArrayProperty("whole_numbers").add(column));
    fit.covariances().write(node);
    BookPrint print = fit.print();
    if (print != null) {
      // One text, which a list would spread over thousands of lines.
      ArrayNode features =
          node.putObject("print")
              .put(
                  "cells",
                  Arrays.stream(print.cells())
                      .mapToObj(Long::toString)
                      .collect(Collectors.joining(" ")))
              .putArray("features");
      print
          .features()
          .forEach(
              feature ->
                  features
                      .addObject()
                      .put("feature", feature.name())
                      .put("type", Wording.spelling(feature.type())));
    }
    if (fit.mostlyUnknown() != null) {
      fit.mostlyUnknown().forEach(node.putArray("mostly_unknown")::add);
    }
  }

  private static void write(BinShares distribution, ObjectNode node) {
    Json.putNumbers(node, "edges", distribution.edges());
    distribution.levels().forEach(node.putArray("levels")::add);
    Json.putNumbers(node, "shares", distribution.shares());
    node.put("mean", distribution.mean());
  }
}
