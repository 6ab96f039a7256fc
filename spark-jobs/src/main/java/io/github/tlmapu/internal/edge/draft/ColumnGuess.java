package io.github.tlmapu.internal.edge.draft;

import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What {@code init} makes of one column.
 *
 * @param type empty if it is left out
 * @param remarks why, or what to check
 */
record ColumnGuess(SampledColumn column, Optional<Feature.Type> type, List<String> remarks) {
  static final String WARNING = "WARNING: ";
  private static final String FORBIDDEN =
      "it is a protected trait, which most countries forbid a lender to use";
  private static final int MOST_CODES = 5;
  private static final int MOST_LEVELS = 200;

  /** Such a value is a code however few loans have it. */
  private static final Pattern NINES = Pattern.compile("-?(99+[6-9]?|888+|777+)(\\.9+)?|-[1-9]");

  private static final String ID = "(id|key|uuid|guid|no|nr|num|number|ref|reference)";
  private static final Pattern LOAN_ID =
      Words.anyOf(
          "^(id|uid|uuid)$|(loan|account|acct|contract|agreement|facility|listing|application|unique|kredit|vertrags?) "
              + ID
              + "$|^id (loan|contract)$");
  private static final Pattern BORROWER_ID =
      Words.anyOf("(member|customer|cust|client|borrower|obligor|user|party) " + ID + "$");
  private static final Pattern ID_NAME = Words.anyOf(ID + "$|^id");
  private static final Pattern CODE_NAME =
      Words.anyOf(
          "(id|code|cd|key)$|zip*|post code|postal*|pin code|plz|naics|sic|fips|category|^(…)?(branch|dealer|supplier|agent|office|store|product|region|district|state|channel|purpose|sector|industry|type)( "
              + ID
              + ")?$");
  private static final Pattern PROTECTED =
      Words.anyOf(
          "sex|gender|(is )?(fe)?male|race|racial|ethnic*|religio*|marital*|married|marriage|(civil|family|personal) status|national(ity| origin)|citizen*|foreign worker|(country|place) of birth|disabilit*|disabled|pregnan*|sexual*|caste|geschlecht|familienstand|sexo|estado civil|sexe");
  private static final Pattern PROTECTED_LEVEL =
      Words.anyOf("female|married|divorced|widow*|hispanic|muslim|catholic");
  private static final Pattern AGE =
      Words.anyOf(
          "^((borrower|applicant|customer|client|person) )?(age|alter|edad)( (in )?(years|yrs|band|group|at…))?$|birth*|dob");

  static ColumnGuess of(SampledColumn column) {
    if (column.kind() == SampledColumn.Kind.VECTOR) {
      return new ColumnGuess(column, Optional.of(Feature.Type.VECTOR), List.of());
    }
    Words words = column.words();
    boolean code =
        column.kind() == SampledColumn.Kind.TEXT
            || (words.has(CODE_NAME)
                && Arrays.stream(column.known()).allMatch(x -> x == Math.rint(x)));
    ColumnGuess kept =
        new ColumnGuess(
            column, Optional.of(code ? Feature.Type.CATEGORICAL : Feature.Type.CURVE), List.of());
    if (column.distinct() == 0
        || (column.distinct() == 1
            && Math.min(column.present(), column.rows() - column.present())
                < LevelTerm.FEWEST_ROWS)) {
      return kept.leftOut(column.present() == 0 ? "it is empty" : "it is constant");
    }
    if (column.kind() == SampledColumn.Kind.DATE) {
      return kept.leftOut("it is a date");
    }
    if (isIdLike(column)) {
      return kept.leftOut("it looks like an id");
    }
    if (words.has(PROTECTED)
        || (code
            && column.distinct() <= 12
            && column.levels(i -> true).stream()
                .anyMatch(level -> Words.of(level).has(PROTECTED_LEVEL)))) {
      return kept.leftOut(FORBIDDEN);
    }
    if (code
        && column.distinct()
            > Math.max(
                SampledColumn.FEW_VALUES,
                Math.min(MOST_LEVELS, column.rows() / LevelTerm.FEWEST_ROWS))) {
      return kept.leftOut(
          "it has " + Wording.count(column.distinct()) + " levels, too many for these rows");
    }
    if (words.has(AGE)) {
      return kept.remarking(WARNING + "the law limits how a lender may use age");
    }
    return column.distinct() == 1
        ? new ColumnGuess(column, Optional.of(Feature.Type.CATEGORICAL), List.of())
        : code && column.kind() == SampledColumn.Kind.NUMBER
            ? kept.remarking("taken as a code, not a quantity")
            : kept;
  }

  /** The column that tells loans apart. In a panel, its values repeat. */
  static Optional<SampledColumn> id(List<SampledColumn> columns) {
    List<SampledColumn> ids =
        columns.stream()
            .filter(
                column ->
                    column.kind() != SampledColumn.Kind.DATE
                        && column.present() == column.rows()
                        && column.rows() > 0
                        && isIdLike(column))
            .toList();
    return Stream.concat(
            ids.stream().filter(column -> column.words().has(LOAN_ID)),
            ids.stream()
                .filter(column -> column.distinct() == column.rows())
                .sorted(Comparator.comparing(column -> !column.words().has(ID_NAME))))
        .findFirst()
        .or(() -> ids.stream().filter(column -> column.words().has(BORROWER_ID)).findFirst());
  }

  String name() {
    return column.name();
  }

  ColumnGuess leftOut(String reason) {
    return new ColumnGuess(column, Optional.empty(), List.of(reason));
  }

  ColumnGuess remarking(String remark) {
    return new ColumnGuess(
        column, type, Stream.concat(remarks.stream(), Stream.of(remark)).toList());
  }

  boolean isProtected() {
    return remarks.contains(FORBIDDEN);
  }

  boolean is(Feature.Type other) {
    return type.equals(Optional.of(other));
  }

  /** The values of a curve that look like codes. */
  List<Double> special() {
    return is(Feature.Type.CURVE) ? codes(column.known()) : List.of();
  }

  private static boolean isIdLike(SampledColumn column) {
    double[] known = column.known();
    DoubleSummaryStatistics range = Arrays.stream(known).summaryStatistics();
    boolean counter =
        column.distinct() == column.rows()
            && Arrays.stream(known).allMatch(x -> x == Math.rint(x))
            && (range.getMax() - range.getMin() < 3.0 * column.distinct()
                || IntStream.range(1, known.length).allMatch(i -> known[i] > known[i - 1]));
    return ((column.words().has(LOAN_ID) || column.words().has(BORROWER_ID))
            && column.distinct() > Math.min(SampledColumn.FEW_VALUES, column.rows() / 20))
        || (column.distinct() > 0.9 * column.present()
            && (column.words().has(ID_NAME)
                || column.kind() == SampledColumn.Kind.TEXT
                || counter));
  }

  /**
   * Spikes at either end that stand far from the other values, or below zero where none of those
   * do.
   */
  private static List<Double> codes(double[] known) {
    TreeMap<Double, Long> counts =
        Arrays.stream(known)
            .mapToObj(x -> x + 0.0)
            .collect(Collectors.groupingBy(x -> x, TreeMap::new, Collectors.counting()));
    List<Double> codes = new ArrayList<>();
    for (NavigableMap<Double, Long> fromEnd : List.of(counts.descendingMap(), counts)) {
      List<Double> values = List.copyOf(fromEnd.keySet());
      int spikes =
          (int)
              fromEnd.entrySet().stream()
                  .limit(Math.min(MOST_CODES, Math.max(0, values.size() - MOST_CODES)))
                  .takeWhile(
                      value ->
                          value.getValue() >= LevelTerm.FEWEST_ROWS
                              || NINES.matcher(Wording.exact(value.getKey())).matches())
                  .count();
      int found =
          IntStream.rangeClosed(1, spikes)
              .filter(
                  k -> {
                    double nearest = values.get(k);
                    double gap = Math.abs(values.get(k - 1) - nearest);
                    double bulk = Math.abs(values.get(k + (values.size() - k) * 9 / 10) - nearest);
                    return gap > bulk * (values.size() > SampledColumn.FEW_VALUES ? 0.5 : 1)
                        || (values.get(k - 1) < -1
                            && nearest >= 0
                            && gap > 2 * (values.get(k + 1) - nearest))
                        || (k == 1 && values.get(0) == -1 && nearest >= 0 && values.size() > 20);
                  })
              .max()
              .orElse(0);
      codes.addAll(values.subList(0, found));
      values.subList(0, found).forEach(counts::remove);
    }
    return codes.stream().sorted().toList();
  }
}
