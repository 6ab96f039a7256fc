package io.github.tlmapu.internal.edge.draft;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.apply.inspect.FormulaText;
import io.github.tlmapu.internal.base.Lists;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.learn.transfer.SourceLeaks;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.file.Dictionary;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The job for a private fit. A job's settings are published, so it is drafted from the header and
 * the dictionary, and is given no row.
 */
record PrivateDraft(Partner.OfDictionary partner, List<String> columns, Optional<String> label) {
  private static final Pattern ID_NAME =
      Words.anyOf("^((loan|account|contract|listing) )?(id|number|no|nr|key)$");

  /** {@code reading} are the lines that say where the table is and how it is written. */
  String write(List<String> reading) {
    List<String> derived = new ArrayList<>();
    Map<Feature.Type, List<String>> listed = new EnumMap<>(Feature.Type.class);
    for (Dictionary.Entry entry : partner.dictionary().entries()) {
      Feature feature = entry.feature();
      Optional<String> same =
          columns.stream()
              .filter(column -> Words.of(column).joined().equals(Words.of(feature.name()).joined()))
              .findFirst();
      if (same.isEmpty()) {
        derived.add(
            "# "
                + formula(feature, likeliest(feature).orElse("..."))
                + "  # Check it and its units, then list it under features."
                + Wording.spelling(feature.type())
                + ".");
      } else {
        listed.computeIfAbsent(feature.type(), type -> new ArrayList<>()).add(feature.name());
        same.filter(column -> !feature.isOn(column))
            .ifPresent(column -> derived.add(formula(feature, FormulaText.name(column))));
      }
    }
    List<String> book =
        Lists.concat(
            reading,
            List.of(
                "# binary takes every loan that has not defaulted to be good. If some defaults are still to come or to be found,",
                "# use seasoned with dates, or pu or semi with a prior. A prior is published, so round it coarsely.",
                "labels = binary",
                "privacy { epsilon = 1, dictionary = "
                    + JobSyntax.word(partner.location())
                    + " }"));
    return "# A job for a private fit: `fit --domain book`. All that is written here is taken as public, so none of it comes from the rows.\n"
        + named(ID_NAME)
            .map(id -> "id = " + JobSyntax.word(id))
            .orElse("# id = ...  # Without it, one row is protected and not one loan.")
        + "\n\n"
        + JobSyntax.block("derive", derived)
        + JobSyntax.block(
            "features",
            listed.entrySet().stream()
                .map(one -> Wording.spelling(one.getKey()) + " = " + JobSyntax.list(one.getValue()))
                .toList())
        + JobSyntax.block(
            "label",
            List.of(
                label
                    .or(() -> named(JobDraft.LABEL_NAME))
                    .map(column -> "column = " + JobSyntax.word(column))
                    .orElse("# column = ..."),
                "# Unless 1 marks a default and 0 a good loan, list the values from your system's own list of statuses.",
                "# positive = [...]",
                "# negative = [...]",
                "# open = [...]"))
        + JobSyntax.block(
            "domains", List.of(JobSyntax.block(SourceLeaks.DRAFTED_NAME, book).strip()));
  }

  private static String formula(Feature feature, String sql) {
    return JobSyntax.word(feature.name()) + " = " + ConfigUtil.quoteString(sql);
  }

  private Optional<String> named(Pattern name) {
    return columns.stream().filter(column -> Words.of(column).has(name)).findFirst();
  }

  private Optional<String> likeliest(Feature feature) {
    Optional<Concept> concept = Concept.of(Words.of(feature.name()));
    return columns.stream()
        .filter(column -> concept.isPresent() && concept.equals(Concept.of(Words.of(column))))
        .findFirst()
        .map(FormulaText::name);
  }
}
