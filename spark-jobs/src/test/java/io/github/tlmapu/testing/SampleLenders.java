package io.github.tlmapu.testing;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws data-samples/lenders: three books with one idea of risk, in their own columns, units and
 * markets.
 */
public final class SampleLenders {
  private SampleLenders() {}

  /** A borrower, in standard units. */
  private record Borrower(
      double price, double earnings, int arrears, boolean rents, double tenure, double luck) {
    static List<Borrower> draw(long seed, int count) {
      Random random = new Random(seed);
      return Stream.generate(
              () ->
                  new Borrower(
                      random.nextGaussian(),
                      random.nextGaussian(),
                      (int) (-0.7 * Math.log(random.nextDouble())),
                      random.nextBoolean(),
                      random.nextGaussian(),
                      random.nextDouble()))
          .limit(count)
          .toList();
    }

    boolean defaults(double base, double ofTenure) {
      return luck
          < Vec.sigmoid(
              base
                  + 0.6 * price
                  - 0.45 * earnings
                  + 0.5 * Math.min(arrears, 3)
                  + (rents ? 0.4 : 0)
                  - ofTenure * tenure);
    }

    long income(double median) {
      return 10 * Math.round(median * Math.exp(0.45 * earnings) / 10);
    }
  }

  /** By file name. */
  public static Map<String, String> files() {
    return Map.of(
        "bank.csv",
            table(
                "loan_id,int_rate,annual_inc,delinq_2yrs,home_ownership,gender,total_pymnt,loan_status",
                1,
                2500,
                (one, i) ->
                    List.of(
                        "B" + i,
                        Wording.fixed(11 + 2.5 * one.price(), 2) + "%",
                        one.income(60_000),
                        one.arrears(),
                        one.rents() ? "RENT" : "OWN",
                        i % 2 == 0 ? "female" : "male",
                        one.defaults(-2.6, 0) ? 2000 + i : 11_000 + i,
                        one.defaults(-2.6, 0) ? "Charged Off" : "Fully Paid")),
        "kredit.csv",
            table(
                    "Vertrag,Zinssatz,Monatseinkommen,Wohnen,Ausfall",
                    2,
                    2000,
                    (one, i) ->
                        List.of(
                            "K" + i,
                            Wording.fixed(0.08 + 0.015 * one.price(), 4),
                            one.income(3800),
                            one.rents() ? "Mieter" : "Eigentümer",
                            one.defaults(-3, 0) ? 1 : 0))
                .replace(',', ';')
                .replace('.', ','),
        "startup.csv",
            startup(
                "flagged", 3, 300, (one, i) -> one.defaults(-2.1, 0.5) && i % 2 == 0 ? "1" : ""),
        "later.csv",
            startup("defaulted", 4, 2000, (one, i) -> one.defaults(-2.1, 0.5) ? "1" : "0"));
  }

  private static String startup(
      String label, int seed, int count, BiFunction<Borrower, Integer, String> outcome) {
    return table(
        "account_id,apr,monthly_income,missed_payments,housing,months_in_job," + label,
        seed,
        count,
        (one, i) ->
            List.of(
                "S" + (10_000 * seed + i),
                Wording.fixed(42 + 7 * one.price(), 1),
                one.income(3000),
                one.arrears(),
                one.rents() ? "tenant" : "owner",
                Math.round(30 * Math.exp(0.8 * one.tenure())),
                outcome.apply(one, i)));
  }

  private static String table(
      String header, long seed, int count, BiFunction<Borrower, Integer, List<Object>> row) {
    List<Borrower> borrowers = Borrower.draw(seed, count);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                row.apply(borrowers.get(i), i).stream()
                    .map(Object::toString)
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining("", header + "\n", ""));
  }

  public static void main(String[] folder) {
    files().forEach((name, text) -> Samples.write(Path.of(folder[0], name), text));
  }
}
