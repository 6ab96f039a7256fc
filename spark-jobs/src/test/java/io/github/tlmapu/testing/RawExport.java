package io.github.tlmapu.testing;

import io.github.tlmapu.internal.base.Wording;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A seeded export of a running book, in which many columns were filled in after the loan was made.
 */
public final class RawExport {
  /** Known when the loan is made, though some names suggest otherwise. */
  public static final List<String> HONEST =
      List.of(
          "loan_amnt",
          "term",
          "int_rate",
          "installment",
          "annual_inc",
          "fico_range_low",
          "chargeoff_within_12_mths",
          "CurrentDelinquencies",
          "verification_status",
          "branch_id",
          "age");

  /** Known later. Those of the form x1 say nothing in their names. */
  public static final List<String> LATER =
      List.of(
          "total_pymnt",
          "recoveries",
          "out_prncp",
          "last_fico_range_high",
          "LoanMonthsSinceOrigination",
          "x1",
          "x2",
          "x3",
          "x4",
          "x5",
          "x6",
          "x7",
          "x8");

  private RawExport() {}

  /** With {@code noise} more columns that say nothing. */
  public static Loans draw(long seed, int count, int noise) {
    Loans dated = DatedLoans.draw(seed, count, 72);
    Random random = new Random(~seed);
    IntPredicate bad = i -> dated.cell(i, "status").equals("Charged Off");
    IntPredicate open = i -> dated.cell(i, "status").equals("Current");
    IntToDoubleFunction amount = i -> dated.number(i, "balance");
    IntToDoubleFunction age =
        i -> ChronoUnit.MONTHS.between(LocalDate.parse(dated.cell(i, "opened")), DatedLoans.TODAY);
    IntToDoubleFunction lived =
        i ->
            open.test(i)
                ? age.applyAsDouble(i)
                : ChronoUnit.MONTHS.between(
                    LocalDate.parse(dated.cell(i, "opened")),
                    LocalDate.parse(dated.cell(i, "closed")));
    IntToDoubleFunction repaid =
        i ->
            Math.round(
                amount.applyAsDouble(i)
                    * (bad.test(i) || open.test(i) ? 0.4 + lived.applyAsDouble(i) / 100 : 1));
    Map<String, IntFunction<Object>> columns = new LinkedHashMap<>();
    columns.put("LoanNumber", i -> 100_000 + 7 * i);
    columns.put("issue_d", i -> dated.cell(i, "opened"));
    columns.put("last_pymnt_d", i -> open.test(i) ? "2025-12-01" : dated.cell(i, "closed"));
    columns.put("ChargeOffDate", i -> bad.test(i) ? dated.cell(i, "closed") : "");
    columns.put("RepaidDate", i -> bad.test(i) ? "" : dated.cell(i, "closed"));
    columns.put(
        "loan_status",
        i ->
            i % 500 == 7 && open.test(i)
                ? "Cancelled"
                : bad.test(i)
                    ? i % 9 == 0 ? "DEFAULTED" : "charged_off"
                    : open.test(i) ? i % 9 == 0 ? "Late (31-120 days)" : "Current" : "Completed");
    columns.put("loan_amnt", i -> amount.applyAsDouble(i));
    columns.put("funded_amnt", i -> amount.applyAsDouble(i) - (i % 50 == 0 ? 25 : 0));
    columns.put("term", i -> random.nextBoolean() ? "36 months" : "60 months");
    columns.put("int_rate", i -> Wording.fixed(13 + 3 * dated.number(i, "a"), 2) + "%");
    columns.put(
        "installment", i -> Math.round(amount.applyAsDouble(i) / (28 + 10 * random.nextDouble())));
    columns.put(
        "annual_inc",
        i ->
            i % 40 == 0
                ? "undisclosed"
                : Math.round(50_000 * Math.exp(0.4 * dated.number(i, "b"))));
    columns.put(
        "fico_range_low",
        i -> Math.round(700 - 20 * dated.number(i, "a") + 20 * random.nextGaussian()));
    columns.put("chargeoff_within_12_mths", i -> random.nextInt(30) == 0 ? 1 : 0);
    columns.put("CurrentDelinquencies", i -> random.nextInt(bad.test(i) ? 4 : 3));
    columns.put("verification_status", i -> random.nextBoolean() ? "Verified" : "Not Verified");
    columns.put("branch_id", i -> 200 + random.nextInt(12));
    columns.put("age", i -> 20 + random.nextInt(50));
    columns.put("Gender", i -> random.nextInt(2));
    columns.put("household", i -> random.nextBoolean() ? "Married" : "Single");
    columns.put("total_pymnt", i -> 1.1 * repaid.applyAsDouble(i));
    columns.put("recoveries", i -> bad.test(i) && i % 2 == 0 ? random.nextInt(900) : 0);
    columns.put(
        "out_prncp", i -> open.test(i) ? amount.applyAsDouble(i) - repaid.applyAsDouble(i) : 0);
    columns.put(
        "last_fico_range_high",
        i -> Math.round((bad.test(i) ? 600 : 690) + 60 * random.nextGaussian()));
    columns.put("LoanMonthsSinceOrigination", age::applyAsDouble);
    columns.put("x1", repaid::applyAsDouble);
    columns.put("x2", i -> bad.test(i) && i % 4 == 0 ? random.nextInt(900) : "");
    columns.put("x3", i -> bad.test(i) && i % 5 == 0 ? "Y" : "N");
    columns.put("x4", i -> open.test(i) ? 1 + random.nextInt(5000) : 0);
    columns.put("x5", i -> age.applyAsDouble(i) + random.nextInt(3));
    columns.put("x6", lived::applyAsDouble);
    columns.put("x7", i -> Math.round((bad.test(i) ? 0 : 210) + 100 * random.nextGaussian()));
    columns.put("x8", i -> bad.test(i) && i % 3 == 0 ? random.nextInt(900) : 0);
    IntStream.range(0, noise)
        .forEach(
            k ->
                columns.put(
                    "attr_" + k,
                    i -> k % 3 == 0 && random.nextBoolean() ? "" : random.nextInt(3 + 20 * k)));
    return new Loans(
        List.copyOf(columns.keySet()),
        IntStream.range(0, count)
            .mapToObj(i -> columns.values().stream().map(cell -> cell.apply(i).toString()).toList())
            .toList());
  }
}
