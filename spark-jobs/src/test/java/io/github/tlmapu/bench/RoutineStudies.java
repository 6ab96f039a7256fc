package io.github.tlmapu.bench;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Workshop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Uneven audits and the next year's defaults, on the Lending Club table. See docs/accuracy.md. */
record RoutineStudies(Workshop shop, Path file) {
  private static final String FEATURES =
      "features { curve = [loan_amnt, term, int_rate, dti, delinq_2yrs, inq_last_6mths, open_acc, pub_rec, revol_util, total_acc, annual_inc], categorical = [purpose, home_ownership] }\n";
  private static final List<String> SOURCES =
      List.of("NY", "FL", "TX", "NJ", "IL", "PA", "GA", "VA", "MA");

  /** California is the target, and the next nine states are its sources. */
  void audits(int draws) throws IOException {
    Loans all = LenderStudy.read(file);
    Loans state = all.where(i -> all.cell(i, "addr_state").equals("CA"));
    double median =
        IntStream.range(0, state.rows().size())
            .mapToDouble(i -> state.number(i, "loan_amnt"))
            .sorted()
            .toArray()[state.rows().size() / 2];
    double prior =
        IntStream.range(0, state.rows().size())
            .mapToDouble(i -> state.number(i, "default"))
            .average()
            .orElseThrow();
    String sources =
        FEATURES
            + "target = us, method = adapted\n"
            + SOURCES.stream()
                .map(
                    name ->
                        "domains."
                            + name
                            + ".model = "
                            + ConfigUtil.quoteString(
                                shop.fit(
                                        FEATURES,
                                        shop.data(file)
                                            + ", labels = binary, label.column = default, where = \"addr_state = '"
                                            + name
                                            + "'\"")
                                    .toString())
                            + "\n")
                .collect(Collectors.joining());
    for (double[] chances : List.of(new double[] {0.1, 0.9}, new double[] {0.5, 0.5})) {
      Map<String, double[]> means = new LinkedHashMap<>();
      int warned = 0;
      for (int seed = 0; seed < draws; seed++) {
        Random random = new Random(seed);
        List<Integer> order =
            random.ints(0, state.rows().size()).distinct().limit(2000).boxed().toList();
        Loans chanced =
            state.with("chance", i -> chances[state.number(i, "loan_amnt") > median ? 1 : 0]);
        Loans book =
            chanced.with(
                "flag",
                i ->
                    chanced.number(i, "default") == 1
                            && random.nextDouble() < chanced.number(i, "chance")
                        ? 1
                        : 0);
        BiFunction<Integer, String, String> job =
            (loans, keys) ->
                sources
                    + "domains.us { "
                    + shop.data(book.where(Set.copyOf(order.subList(0, loans))::contains))
                    + ", labels = pu, sampling = single-sample, prior = "
                    + prior
                    + ", label.column = flag"
                    + keys
                    + " }\n";
        warned += shop.tryRun(job.apply(2000, "")).succeeded().err().contains("lean on") ? 1 : 0;
        Set<Integer> used = Set.copyOf(order);
        Loans test = book.where(i -> !used.contains(i));
        double[] outcomes =
            IntStream.range(0, test.rows().size())
                .mapToDouble(i -> test.number(i, "default"))
                .toArray();
        int[] large =
            IntStream.range(0, outcomes.length)
                .filter(i -> test.number(i, "loan_amnt") > median)
                .toArray();
        for (String keys :
            List.of("", ", label.chance = chance", ", label.depends-on = [loan_amnt]")) {
          double[] scores =
              shop.probabilities(shop.run(job.apply(1000, keys)).resolve("model.json"), test);
          Vec.add(
              means.computeIfAbsent(keys, absent -> new double[2]),
              1.0 / draws,
              new double[] {
                Samples.auc(scores, outcomes),
                Vec.sum(Vec.pick(scores, large)) / Vec.sum(Vec.pick(outcomes, large))
              });
        }
      }
      System.out.println(
          "Audits " + Arrays.toString(chances) + ": warned in " + warned + " of " + draws);
      means.forEach(
          (keys, figures) ->
              System.out.println(
                  "| "
                      + keys
                      + " | "
                      + Wording.fixed(figures[0], 4)
                      + " | "
                      + Wording.fixed(figures[1], 2)
                      + " |"));
    }
  }

  /** The whole book as it stood on each day, against the defaults of the year that followed. */
  void nextYear() {
    for (LocalDate day :
        List.of(LocalDate.of(2011, 1, 1), LocalDate.of(2011, 7, 1), LocalDate.of(2012, 1, 1))) {
      Path out = shop.fresh("");
      Outcome run =
          Outcome.of(
                  "run",
                  shop.job(
                      FEATURES
                          + "target = us, label.column = default, seasoning { opened = issue_d, closed = closed_d, horizon = 36, as-of = \""
                          + day
                          + "\" }\ndomains.us { "
                          + shop.data(file)
                          + ", labels = seasoned }\n"
                          + "score { "
                          + shop.data(file)
                          + ", next = 12, keep = [default, closed_d], where = \"issue_d <= '"
                          + day
                          + "'\" }"),
                  "--out",
                  out)
              .succeeded();
      double[] next = Samples.numbers(out.resolve("scores.csv"), "probability_next_12");
      double[] scores = Samples.numbers(out.resolve("scores.csv"), "probability");
      double[] outcomes = Samples.numbers(out.resolve("scores.csv"), "default");
      List<String> closed = Samples.column(out.resolve("scores.csv"), "closed_d");
      int[] open =
          IntStream.range(0, next.length)
              .filter(i -> !Double.isNaN(next[i]))
              .boxed()
              .sorted(Comparator.comparingDouble(i -> scores[i]))
              .mapToInt(i -> i)
              .toArray();
      Function<int[], String> compared =
          rows ->
              Math.round(Vec.sum(Vec.pick(next, rows)))
                  + " v "
                  + Arrays.stream(rows)
                      .filter(
                          i ->
                              outcomes[i] == 1
                                  && !LocalDate.parse(closed.get(i)).isAfter(day.plusYears(1)))
                      .count();
      System.out.println(
          "| "
              + day
              + " | "
              + open.length
              + " | "
              + compared.apply(open)
              + " | "
              + IntStream.range(0, 10)
                  .mapToObj(
                      k ->
                          compared.apply(
                              Arrays.copyOfRange(
                                  open, k * open.length / 10, (k + 1) * open.length / 10)))
                  .collect(Collectors.joining(" | "))
              + " |");
      run.err().lines().filter(line -> line.contains("vintages")).forEach(System.out::println);
    }
  }
}
