package io.github.tlmapu.internal.report;

import io.github.tlmapu.internal.likelihood.Counts;
import io.github.tlmapu.internal.model.Distribution;
import io.github.tlmapu.internal.model.FitRecord;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.ModelFile;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Profile;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.VectorTerm;
import io.github.tlmapu.internal.support.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model file for people: everything that its owner would be sharing. */
public final class ModelText {
  private ModelText() {}

  public static String of(ModelFile file) {
    List<String> parts = new ArrayList<>();
    if (file.fit() != null) {
      parts.add(fit(file.fit(), file.averaging() != null));
    }
    parts.add(
        "The log odds are the intercept plus one contribution for each feature.\n"
            + Columns.of(
                List.of("term", "type", "coefficient", "if missing or unknown"),
                Stream.concat(
                    Stream.of(List.of("(intercept)", "", number(file.model().intercept()), "")),
                    file.model().terms().stream().flatMap(ModelText::rows)),
                2));
    if (file.averaging() != null) {
      parts.add(
          Columns.of(
              List.of("domain", "weight"),
              file.averaging().weights().entrySet().stream()
                  .map(entry -> List.of(entry.getKey(), Words.fixed(entry.getValue(), 4))),
              1));
    }
    Profile profile = file.profile();
    if (profile != null) {
      int terms = file.model().terms().size();
      parts.add(
          "A profile of the target, for drift.\n"
              + Columns.of(
                  List.of("of", "bins", "shares, with missing last", "mean"),
                  IntStream.rangeClosed(0, terms)
                      .mapToObj(
                          t ->
                              bins(
                                  t < terms
                                      ? file.model().terms().get(t).feature().name()
                                      : "(score)",
                                  profile.at(t))),
                  3));
    }
    ModelFile.Provenance made = file.provenance();
    if (made != null) {
      parts.add(
          Words.printable(
                  "Made by tlma-pu "
                      + made.release()
                      + " at "
                      + made.created()
                      + ": method "
                      + made.method()
                      + ", "
                      + made.folds()
                      + " folds, seed "
                      + made.seed()
                      + ".")
              + "\n");
    }
    return String.join("\n", parts);
  }

  private static String fit(FitRecord fit, boolean averaged) {

    Counts counts = fit.counts();
    return Columns.of(
        List.of(averaged ? "Averaged model for" : "Model of", fit.domain()),
        Stream.of(
            List.of("labels", fit.labelling().describe()),
            List.of(
                "label column",
                fit.label().column()
                    + ": positive "
                    + Words.list(fit.label().positive())
                    + ", negative "
                    + Words.list(fit.label().negative())),
            List.of(
                "rows",
                Words.count(counts.rows())
                    + ": "
                    + Words.count(counts.positive())
                    + " positive, "
                    + Words.count(counts.negative())
                    + " negative, "
                    + Words.count(counts.unlabelled())
                    + " unlabelled"),
            List.of("penalties", "l1 " + Words.brief(fit.l1()) + ", l2 " + Words.brief(fit.l2())),
            List.of(averaged ? "held-out loss" : "loss", number(fit.loss())),
            List.of("information", number(fit.information())),
            List.of(
                "ending",
                Words.spelling(fit.ending()) + " after " + Words.count(fit.passes()) + " passes")),
        2);
  }

  private static Stream<List<String>> rows(Term term) {
    String name = term.feature().name();
    String type = Words.spelling(term.feature().type());
    if (term instanceof LevelTerm levels) {
      return Stream.concat(
          Stream.of(List.of(name, type, "", number(levels.other()))),
          levels.levels().values().stream()
              .map(level -> List.of("  " + level.spelling(), "", number(level.value()), "")));
    }
    if (term instanceof VectorTerm vector) {
      return Stream.concat(
          Stream.of(List.of(name, type + " of " + vector.size(), "", "")),
          Arrays.stream(vector.usedEntries())
              .mapToObj(
                  j ->
                      List.of(
                          "  [" + j + "]",
                          "",
                          number(vector.coefficients()[j]),
                          number(vector.missing()[j]))));
    }
    return Stream.of(
        List.of(name, type, number(((NumberTerm) term).coefficient()), number(term.whenUnknown())));
  }

  private static List<String> bins(String name, Distribution distribution) {
    String bins =
        distribution.levels().isEmpty()
            ? Arrays.stream(distribution.edges())
                .mapToObj(Words::brief)
                .collect(Collectors.joining(" | "))
            : String.join(" | ", distribution.levels()) + " | (other)";
    return List.of(
        name,
        bins,
        Arrays.stream(distribution.shares())
            .mapToObj(share -> Words.fixed(share, 2))
            .collect(Collectors.joining(" ")),
        number(distribution.mean()));
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.6g", value);
  }
}
