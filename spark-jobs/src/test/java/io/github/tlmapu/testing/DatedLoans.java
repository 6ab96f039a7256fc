package io.github.tlmapu.testing;

import io.github.tlmapu.internal.base.Vec;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Seeded running books, with the columns id, a, b, opened, closed, status, balance and y (whether
 * the loan defaults within the horizon).
 */
public final class DatedLoans {
  public static final int HORIZON = 24;
  public static final LocalDate TODAY = LocalDate.of(2025, 12, 31);
  public static final String TOP =
      """
      id = id, features.numeric = [a, b]
      label { column = status, positive = [Charged Off], negative = [Fully Paid], open = [Current] }
      seasoning { opened = opened, closed = closed, as-of = "2025-12-31", horizon = 24 }
      """;
  public static final String SEASONED = "labels = seasoned";

  private DatedLoans() {}

  /** Opened evenly over so many months before today. */
  public static Loans draw(long seed, int count, int months) {
    return draw(seed, count, months, age -> 1.0);
  }

  /** {@code slope} is the coefficient of a, by the loan's age today. */
  public static Loans draw(long seed, int count, int months, IntToDoubleFunction slope) {
    Random random = new Random(seed);
    return new Loans(
        List.of("id", "a", "b", "opened", "closed", "status", "balance", "y"),
        IntStream.range(0, count)
            .mapToObj(
                i -> {
                  double a = Math.round(random.nextGaussian() * 100) / 100.0;
                  double b = Math.round(random.nextGaussian() * 100) / 100.0;
                  int age = random.nextInt(months);
                  LocalDate opened = TODAY.minusMonths(age).withDayOfMonth(1 + random.nextInt(28));
                  boolean defaults =
                      random.nextDouble()
                          < Vec.sigmoid(-1.8 + slope.applyAsDouble(age) * a - 0.6 * b);
                  int lived =
                      defaults
                          ? 2 + random.nextInt(10) + random.nextInt(14)
                          : 1 + random.nextInt(48);
                  boolean closed = lived <= age;
                  return List.of(
                      "L" + seed + "-" + i,
                      "" + a,
                      "" + b,
                      opened.toString(),
                      closed ? opened.plusMonths(lived).toString() : "",
                      !closed ? "Current" : defaults ? "Charged Off" : "Fully Paid",
                      "" + (1000 + 100 * random.nextInt(200)),
                      defaults ? "1" : "0");
                })
            .toList());
  }

  /** The loans of a book that had opened before a day, and had not closed by it. */
  public static IntPredicate runningOn(Loans book, String day) {
    return i ->
        book.cell(i, "opened").compareTo(day) < 0
            && (book.cell(i, "closed").isEmpty() || book.cell(i, "closed").compareTo(day) > 0);
  }
}
