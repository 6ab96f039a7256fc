package io.github.tlmapu.internal.learn.fit;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Keys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.data.table.Splitter;
import io.github.tlmapu.internal.data.table.Summary;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes a domain of each value of a split table that can be fitted, and warns of the rest. */
final class SplitDomains {
  private SplitDomains() {}

  static List<Domain> of(
      Book book,
      List<Feature> features,
      Map<String, Summary> summaries,
      @Nullable String target,
      Settings settings,
      Progress progress) {
    String prefix = book.spec().name() + Splitter.SEPARATOR;
    String column = requireNonNull(book.splitBy());
    for (Map.Entry<String, DomainSpec> given : book.byValue().entrySet()) {
      if (!summaries.containsKey(prefix + given.getKey())) {
        progress.warn(
            "Settings are given for "
                + Words.quote(given.getValue().name())
                + ", but no row has that "
                + Words.quote(column)
                + ".");
      }
    }
    List<Domain> domains = new ArrayList<>();
    for (Map.Entry<String, Summary> entry : summaries.entrySet()) {
      String tag = entry.getKey();
      Summary summary = entry.getValue();
      if (tag.equals(prefix)) {
        progress.warn(
            Words.count(summary.rows(), "row")
                + " with an empty "
                + Words.quote(column)
                + " are left out.");
      } else if (tag.startsWith(prefix)) {
        String key = tag.substring(prefix.length());
        String name = summary.levels(column).levels().get(0).spelling();
        DomainSpec spec =
            book.byValue().getOrDefault(key, book.spec()).withName(name).withFeatures(features);
        Domain domain =
            new Domain(tag, spec, summary, target != null && key.equals(Keys.level(target)));
        Optional<String> obstacle =
            domain.isTarget()
                ? Optional.empty()
                : tooSmall(domain).or(() -> domain.obstacle(settings));
        obstacle.ifPresentOrElse(
            reason -> progress.warn(Words.quote(name) + " is left out: " + reason + "."),
            () -> domains.add(domain));
      }
    }
    return domains;
  }

  /** A model of a handful of rows would describe those rows, not their population. */
  private static Optional<String> tooSmall(Domain domain) {
    long rows = domain.summary().rows();
    return rows < 2 * LevelTerm.FEWEST_ROWS
        ? Optional.of(
            "it has only " + Words.count(rows, "row") + ", and needs " + 2 * LevelTerm.FEWEST_ROWS)
        : Optional.empty();
  }
}
