package io.github.tlmapu.testing;

import java.util.Random;
import java.util.function.IntPredicate;

/**
 * A seeded book with every kind of term and of labels, and with codes, gaps, round amounts and rare
 * levels.
 */
public enum MixedBook {
  BINARY("labels = binary, label.column = y"),
  DOWN_SAMPLED("labels = binary, label.column = y, prior = 0.1"),
  PU("labels = pu, prior = 0.2, sampling = single-sample, label.column = flag"),
  CASE_CONTROL("labels = pu, prior = 0.2, sampling = case-control, label.column = flag"),
  SEMI("labels = semi, prior = 0.2, sampling = single-sample, label.column = some"),
  SEASONED(
      "labels = seasoned, label { column = status, positive = [Charged Off], negative = [Fully Paid], open = [Current] }, "
          + "seasoning { opened = opened, closed = closed, horizon = 24 }");

  public static final String FEATURES =
      """
      id = id
      features { curve = [a, months, term], numeric = [b], log = [balance], categorical = [grade] }
      features.options.months.special = [-7, 999]
      """;

  public final String keys;

  MixedBook(String keys) {
    this.keys = keys;
  }

  public static Loans draw(long seed, int count) {
    Loans dated = DatedLoans.draw(seed, count, 60);
    Random random = new Random(~seed);
    IntPredicate bad = i -> dated.cell(i, "y").equals("1");
    return dated
        .with(
            "months",
            i ->
                i % 9 == 0
                    ? "-7"
                    : i % 150 == 1
                        ? "999"
                        : i % 11 == 0 ? "" : "" + random.nextInt(bad.test(i) ? 40 : 70))
        .with("term", i -> 12 * (1 + random.nextInt(bad.test(i) ? 5 : 4)))
        .with(
            "grade",
            i ->
                i % 100 == 0
                    ? "rare"
                    : i % 13 == 0 ? "" : "ABC".charAt(random.nextInt(bad.test(i) ? 2 : 3)))
        .with("b", i -> i % 17 == 0 ? "" : dated.cell(i, "b"))
        .with("flag", i -> bad.test(i) && random.nextBoolean() ? 1 : 0)
        .with("some", i -> random.nextBoolean() ? dated.cell(i, "y") : "");
  }
}
