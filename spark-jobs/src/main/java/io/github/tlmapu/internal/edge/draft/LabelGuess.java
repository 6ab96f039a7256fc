package io.github.tlmapu.internal.edge.draft;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.summary.LevelCounts;
import io.github.tlmapu.internal.model.labels.LabelState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What the label's column says of each loan.
 *
 * @param values the standing of each value, by its spelling; empty if the column is the date of
 *     default
 * @param doubts what its owner must check
 */
record LabelGuess(SampledColumn column, Map<String, Standing> values, List<String> doubts) {
  private static final int MOST_VALUES = 30;
  private static final Set<String> YES = Set.of("1", "yes", "y", "t", "ja", "oui", "si");
  private static final Set<String> NO = Set.of("0", "no", "n", "f", "nein", "non");
  private static final Pattern NOT_GOOD = Words.anyOf("not …(re)?paid|unpaid|delinq*|dlq*");
  private static final Pattern FOUND =
      Words.anyOf("flag*|known|found|detected|audit*|reported|confirmed|suspect*|pu");

  /** Nobody knows of all the fraud in a book. */
  private static final Pattern FRAUD = Words.anyOf("fraud*|scam*|betrug*");

  /** {@code counts} are of the whole table, the commonest first. */
  static LabelGuess of(SampledColumn column, List<LevelCounts.Count> counts, String table) {
    if (column.kind() == SampledColumn.Kind.DATE) {
      return new LabelGuess(column, Map.of(), List.of());
    }
    String name = Wording.quote(column.name());
    if (counts.isEmpty() || counts.size() > MOST_VALUES) {
      throw Refusal.data(
          "Cannot use column %s of %s as the label: it has %s. Name the column that marks the defaults.",
          name, table, Wording.count(counts.size(), "value"));
    }
    Map<String, Standing> values = new LinkedHashMap<>();
    counts.forEach(value -> values.put(value.spelling(), Standing.of(value.spelling())));
    List<String> doubts = new ArrayList<>();
    List<LevelCounts.Count> ofLoans =
        counts.stream().filter(value -> values.get(value.spelling()) != Standing.DECLINED).toList();
    boolean flags =
        ofLoans.stream().allMatch(value -> YES.contains(value.key()) || NO.contains(value.key()));
    Standing named = column.words().has(NOT_GOOD) ? Standing.DEFAULTED : Standing.of(column.name());
    if (flags
        && (named == Standing.DEFAULTED || named == Standing.REPAID)
        && !(column.words().each().contains("good") && column.words().each().contains("bad"))) {
      for (LevelCounts.Count value : ofLoans) {
        boolean bad = YES.contains(value.key()) == (named == Standing.DEFAULTED);
        values.put(value.spelling(), bad ? Standing.DEFAULTED : Standing.REPAID);
      }
    } else if (!values.containsValue(Standing.DEFAULTED)) {
      List<String> late = having(values, Standing.LATE);
      List<String> unknown = having(values, Standing.UNKNOWN);
      if (late.isEmpty() && unknown.isEmpty()) {
        throw Refusal.data(
            "Cannot use column %s of %s as the label: none of %s marks a default. "
                + "Name another column, or for a book with no default yet, give --like a partner's model and no --label.",
            name, table, Wording.list(values.keySet()));
      }
      List<String> taken = late.isEmpty() ? List.of(unknown.get(unknown.size() - 1)) : late;
      boolean pair = ofLoans.size() == 2 && (flags || column.kind() == SampledColumn.Kind.NUMBER);
      values.replaceAll(
          (value, standing) ->
              taken.contains(value)
                  ? Standing.DEFAULTED
                  : pair && standing != Standing.DECLINED ? Standing.REPAID : standing);
      doubts.add(
          "No value of %s plainly marks a default, so %s is taken for one. Check that it is."
              .formatted(
                  name,
                  late.isEmpty()
                      ? "the rarest, " + Wording.list(taken) + ","
                      : Wording.list(taken)));
    }
    if (values.containsValue(Standing.UNKNOWN)) {
      doubts.add(
          "The meaning of %s in %s is not known, and is taken as no outcome yet. Move each to label.positive or label.negative if it is one."
              .formatted(Wording.list(having(values, Standing.UNKNOWN)), name));
    }
    if (values.containsValue(Standing.SOLD)) {
      doubts.add(
          "Loans marked %s are taken to have left the book with no outcome. They count as still open unless seasoning.last-seen gives the day on which they left. If they were sold as bad debts, move them to label.positive."
              .formatted(Wording.list(having(values, Standing.SOLD))));
    }
    if (values.containsValue(Standing.DECLINED)) {
      doubts.add(
          "Applicants marked %s never had a loan, and are left out of the fit. The default rate of the accepted is too low for all applicants."
              .formatted(Wording.list(having(values, Standing.DECLINED))));
    }
    return new LabelGuess(column, values, doubts);
  }

  boolean isDate() {
    return values.isEmpty();
  }

  /** Whether its name says that the flagged loans are only those that were found. */
  boolean marksFindings() {
    return (column.words().has(FRAUD)
            || (column.words().has(FOUND) && Standing.of(column.name()) == Standing.UNKNOWN))
        && values.keySet().stream().allMatch(value -> Standing.of(value) == Standing.UNKNOWN);
  }

  List<String> having(Standing... standings) {
    return having(values, standings);
  }

  /** The {@link LabelState} of each sampled row. */
  byte[] states() {
    Map<String, Standing> byKey = new HashMap<>();
    values.forEach((spelling, standing) -> byKey.put(MatchKeys.level(spelling), standing));
    return LabelState.each(
        column.rows(),
        i -> {
          Standing standing =
              isDate()
                  ? Double.isNaN(column.values()[i]) ? Standing.REPAID : Standing.DEFAULTED
                  : byKey.getOrDefault(column.keys().get(i), Standing.UNKNOWN);
          return standing == Standing.DEFAULTED
              ? LabelState.POSITIVE
              : standing == Standing.REPAID || (!isDate() && !values.containsValue(Standing.REPAID))
                  ? LabelState.NEGATIVE
                  : LabelState.UNLABELLED;
        });
  }

  private static List<String> having(Map<String, Standing> values, Standing... standings) {
    return values.keySet().stream()
        .filter(value -> List.of(standings).contains(values.get(value)))
        .toList();
  }
}
