package io.github.tlmapu.internal.edge.draft;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Lists;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.summary.LevelCounts;
import io.github.tlmapu.internal.model.labels.Labelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The parts of a draft that say what became of the loans.
 *
 * @param derived the formulas of the job
 * @param blocks the {@code label} block, and any {@code seasoning}
 * @param domain lines for the domain's block
 * @param doubts what to warn of
 */
record LabelDraft(List<String> derived, String blocks, List<String> domain, List<String> doubts) {
  private static final String OUTCOME = "loan_outcome";
  private static final String CLOSED = "loan_closed";

  private static final List<String> NO_PRIOR =
      List.of(
          "# With no prior, the model ranks and gives no probability. For one, give the share of all such loans that default.",
          "prior = " + Labelling.UNKNOWN);

  static final LabelDraft DAY_ONE =
      new LabelDraft(
          List.of(),
          "",
          Lists.concat(
              List.of("# The book has no outcomes yet, so its partners give the ranking."),
              NO_PRIOR),
          List.of());

  /** {@code horizons} are those of the partners. */
  static LabelDraft seasoned(
      LabelGuess label,
      DateGuess dates,
      IntStream horizons,
      Optional<SampledColumn> term,
      Optional<SaleGuess> sale) {
    int longest =
        dates.horizon(dates.states(label), i -> sale.map(left -> left.day(i)).orElse(Double.NaN));
    int horizon = horizons.filter(theirs -> theirs <= longest).max().orElse(longest);
    String closed = dates.closings().size() > 1 ? CLOSED : dates.closings().get(0).name();
    List<String> closings = dates.closings().stream().map(SampledColumn::inFormulas).toList();
    List<String> derived = new ArrayList<>();
    if (label.isDate()) {
      derived.add(
          formula(
              OUTCOME,
              "CASE WHEN %s IS NOT NULL THEN 1%s END"
                  .formatted(
                      closings.get(0),
                      closings.size() > 1
                          ? " WHEN " + closings.get(1) + " IS NOT NULL THEN 0"
                          : "")));
    }
    if (closings.size() > 1) {
      derived.add(formula(CLOSED, "coalesce(" + String.join(", ", closings) + ")"));
    }
    List<String> seasoning =
        new ArrayList<>(
            List.of(
                "opened = " + JobSyntax.word(dates.opened().name()),
                "closed = " + JobSyntax.word(closed),
                "horizon = "
                    + horizon
                    + (horizon < longest
                        ? "  # A partner's. This book alone could have " + longest + "."
                        : "")));
    dates
        .period()
        .ifPresent(
            period ->
                seasoning.add(
                    "period = "
                        + JobSyntax.word(period.name())
                        + "  # A loan has its features from its earliest row, and its outcome from its latest."));
    seasoning.add(
        term.map(
                months ->
                    "term = "
                        + JobSyntax.word(months.name())
                        + "  # Check that it is in months, as it was granted. Forecasts stop there.")
            .orElse(
                "# Give term, as months or a column, for forecasts to stop when a loan runs out."));

    Optional<String> leaving =
        sale.flatMap(left -> left.formula(closed).map(sql -> formula(left.name(), sql)));
    leaving.ifPresent(derived::add);
    sale.ifPresent(
        left ->
            seasoning.add(
                "last-seen = "
                    + JobSyntax.word(left.name())
                    + "  # Check that such a loan left the book on this day, as by a sale."));
    dates
        .format(leaving.isPresent() || closings.size() > 1)
        .ifPresent(format -> seasoning.add("date-format = " + JobSyntax.word(format)));

    return new LabelDraft(
        derived,
        block(label)
            + gaps(Stream.concat(dates.columns(), sale.stream().flatMap(SaleGuess::columns)))
            + "# The outcome is default within so many months of opening. Check the dates and the horizon.\n"
            + JobSyntax.block("seasoning", seasoning),
        List.of(
            "# The dates give the prior, and say which loans are too young to have shown their outcome.",
            "labels = seasoned"),
        label.doubts());
  }

  /** {@code counts} are of the label's values in the whole table. */
  static LabelDraft undated(LabelGuess label, List<LevelCounts.Count> counts, long allRows) {
    ToLongFunction<Standing> loans =
        standing ->
            counts.stream()
                .filter(value -> label.values().get(value.spelling()) == standing)
                .mapToLong(LevelCounts.Count::rows)
                .sum();
    long rows = allRows - loans.applyAsLong(Standing.DECLINED);
    long defaults = loans.applyAsLong(Standing.DEFAULTED);
    long repaid = loans.applyAsLong(Standing.REPAID);
    List<String> derived =
        label.isDate()
            ? List.of(
                formula(
                    OUTCOME,
                    "CASE WHEN " + label.column().inFormulas() + " IS NULL THEN 0 ELSE 1 END"))
            : List.of();
    if (!label.isDate() && (repaid == 0 || label.marksFindings())) {
      return new LabelDraft(
          derived,
          block(label),
          Lists.concat(
              List.of(
                  "# pu: some defaults are flagged, and no other loan is known to be good.",
                  "# Use binary if every outcome is known, or semi if some of each kind are.",
                  "labels = pu",
                  "",
                  "# This takes the table to be one book, in which some of the defaults were found. If the flagged rows were",
                  "# gathered apart and added to a sample of other loans, write case-control, which needs a prior.",
                  "sampling = single-sample",
                  "",
                  "# Here %s of %s rows are flagged, a share of %s."
                      .formatted(
                          Wording.count(defaults),
                          Wording.count(rows),
                          Wording.brief((double) defaults / rows))),
              NO_PRIOR),
          label.doubts());
    }
    boolean complete = label.isDate() || defaults + repaid == rows;
    String doubt =
        complete
            ? "Every loan that has not defaulted is taken to be good. If some defaults are still to come or to be found, the probabilities will be too low: use labels = pu with a prior, or labels = seasoned with dates."
            : "The prior is the default rate of the "
                + Wording.count(defaults + repaid, "loan")
                + " with an outcome, which is too high where defaults come sooner than repayments. Correct it, or use labels = seasoned with dates.";
    List<String> domain = new ArrayList<>();
    Stream.of(doubt.split("(?<=\\.) ")).forEach(sentence -> domain.add("# " + sentence));
    domain.add(complete ? "labels = binary" : "labels = semi");
    if (!complete) {
      domain.add("sampling = single-sample");
      domain.add("prior = " + Wording.brief((double) defaults / (defaults + repaid)));
    }
    return new LabelDraft(
        derived,
        block(label) + gaps(Stream.of(label.column()).filter(column -> label.isDate())),
        domain,
        Lists.concat(label.doubts(), List.of(doubt)));
  }

  boolean ranksOnly() {
    return domain.containsAll(NO_PRIOR);
  }

  private static String block(LabelGuess label) {
    if (label.isDate()) {
      return JobSyntax.block("label", List.of("column = " + OUTCOME));
    }
    List<String> lines =
        new ArrayList<>(label.doubts().stream().map(doubt -> "# " + doubt).toList());
    lines.add("column = " + JobSyntax.word(label.column().name()));
    lines.add("positive = " + JobSyntax.list(label.having(Standing.DEFAULTED)));
    lines.add("negative = " + JobSyntax.list(label.having(Standing.REPAID)));
    List<String> open =
        label.having(Standing.RUNNING, Standing.LATE, Standing.SOLD, Standing.UNKNOWN);
    lines.addAll(open.isEmpty() ? List.of() : List.of("open = " + JobSyntax.list(open)));
    List<String> declined = label.having(Standing.DECLINED);
    lines.addAll(
        declined.isEmpty() ? List.of() : List.of("declined = " + JobSyntax.list(declined)));
    return JobSyntax.block("label", lines);
  }

  /** The words that stand for no date in these columns. */
  private static String gaps(Stream<SampledColumn> dates) {
    return dates
        .filter(date -> !date.unreadable().isEmpty())
        .map(
            date ->
                "features.options.%s.missing = %s  # These are no dates. Check that each means a gap.\n\n"
                    .formatted(JobSyntax.word(date.name()), JobSyntax.list(date.unreadable())))
        .distinct()
        .collect(Collectors.joining());
  }

  private static String formula(String name, String sql) {
    return name + " = " + ConfigUtil.quoteString(sql);
  }
}
