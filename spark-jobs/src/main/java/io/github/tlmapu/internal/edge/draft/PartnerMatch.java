package io.github.tlmapu.internal.edge.draft;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Lists;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Which of a table's columns are a partner's features. A wrong pairing is worse than none, so a
 * doubtful one is only suggested.
 *
 * @param lacking the partner's features for which nothing was found
 */
record PartnerMatch(List<Pairing> taken, List<Pairing> suggested, List<String> lacking) {

  static final double ALIKE = 0.1;
  static final double UNLIKE = 0.5;

  /**
   * Partners may know one column by different names. A name has one meaning, which the first to
   * find it gives.
   */
  static PartnerMatch of(List<Partner> partners, List<ColumnGuess> columns) {
    List<PartnerMatch> each =
        partners.stream()
            .map(
                partner ->
                    partner instanceof Partner.Known known
                        ? of(known, columns)
                        : PublicMatch.of(columns))
            .toList();
    Set<String> named = new HashSet<>();
    Predicate<Pairing> isNew = one -> named.add(MatchKeys.name(one.feature().name()));
    return new PartnerMatch(
        each.stream().flatMap(match -> match.taken.stream()).filter(isNew).toList(),
        each.stream().flatMap(match -> match.suggested.stream()).filter(isNew).toList(),
        each.stream()
            .flatMap(match -> match.lacking.stream())
            .filter(name -> named.add(MatchKeys.name(name)))
            .toList());
  }

  private static PartnerMatch of(Partner.Known partner, List<ColumnGuess> columns) {
    Map<String, Term> terms = new LinkedHashMap<>();
    partner
        .model()
        .terms()
        .forEach(term -> terms.putIfAbsent(MatchKeys.name(term.feature().name()), term));
    List<Pairing> open =
        terms.values().stream()
            .flatMap(
                term ->
                    columns.stream()
                        .filter(column -> column.type().isPresent())
                        .flatMap(column -> Pairing.of(term, partner.shares(), column).stream()))
            .sorted(Comparator.comparing(Pairing::basis).thenComparingDouble(Pairing::gap))
            .collect(Collectors.toCollection(ArrayList::new));
    List<Pairing> taken = new ArrayList<>();
    List<Pairing> suggested = new ArrayList<>();
    while (!open.isEmpty()) {
      Pairing best = open.remove(0);
      Predicate<Pairing> rival =
          other ->
              other.feature().equals(best.feature())
                  || other.column().name().equals(best.column().name());
      boolean clear =
          open.stream().filter(rival).noneMatch(other -> other.gap() < best.gap() + 2 * ALIKE);
      boolean sure =
          switch (best.basis()) {
            case SAME_NAME -> true;
            case USUAL_NAME -> best.isPlausible();
            case SIMILAR_NAME -> best.gap() < UNLIKE;
            case RELATED_NAME -> false;
            case DISTRIBUTION ->
                best.gap() < ALIKE
                    && clear
                    && (best.feature().isCategorical()
                        || Concept.saysNothing(best.column().column().words()));
          };
      if (sure || best.basis() != Pairing.Basis.DISTRIBUTION || best.gap() < 2 * ALIKE) {
        (sure ? taken : suggested).add(best);
        open.removeIf(sure ? rival : other -> other.feature().equals(best.feature()));
      }
    }
    for (Pairing one : Lists.concat(taken, suggested)) {
      terms.remove(MatchKeys.name(one.feature().name()));
    }
    return new PartnerMatch(
        taken, suggested, terms.values().stream().map(term -> term.feature().name()).toList());
  }

  /** The pairing that was taken for a column, if any was. */
  Optional<Pairing> takenFor(ColumnGuess guess) {
    return taken.stream().filter(one -> one.column().name().equals(guess.name())).findFirst();
  }

  /** Lines for the {@code derive} block. */
  List<String> lines(List<ColumnGuess> columns) {
    List<String> lines = new ArrayList<>();
    taken.forEach(
        one ->
            lines.add(
                one.isPlain()
                    ? "# " + Wording.quote(one.column().name()) + " is used as it is. " + check(one)
                    : line(one)));
    suggested.forEach(one -> lines.add("# " + line(one) + " Too doubtful to use unchecked."));
    for (String name : lacking) {
      // A source reads any column that has its feature's name, whether or not the job lists it.
      boolean barred =
          columns.stream()
              .filter(column -> MatchKeys.name(column.name()).equals(MatchKeys.name(name)))
              .anyMatch(column -> LeakScreen.isLeak(column) || column.isProtected());
      lines.add(
          barred
              ? JobSyntax.word(name)
                  + " = \"NULL\"  # It is left out below, and this keeps it from the partner's model too."
              : "# No column was found for the partner's " + Wording.quote(name) + ".");
    }
    return lines;
  }

  private static String line(Pairing one) {

    return JobSyntax.word(one.feature().name())
        + " = "
        + ConfigUtil.quoteString(one.formula())
        + "  # "
        + check(one);
  }

  private static String check(Pairing one) {
    return "CHECK: by "
        + Wording.spelling(one.basis()).replace('-', ' ')
        + "; "
        + one.check()
        + ".";
  }
}
