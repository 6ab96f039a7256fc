package io.github.tlmapu.bench;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Workshop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The design of {@link Accuracy} with nine private sources, under {@code adapted}. See
 * docs/accuracy.md.
 */
record PrivacyStudy(Accuracy design) {
  private static final int TARGET_LOANS = 500;

  /** Each source keeps at most {@code most} loans. An epsilon of 0 stands for open sources. */
  void run(List<Double> epsilons, int most, int draws) throws IOException {
    Workshop shop = design.shop();
    Loans all = LenderStudy.read(design.file());
    List<Loans> states =
        design.states().stream()
            .map(name -> all.where(i -> all.cell(i, design.column()).equals(name)))
            .toList();
    String top =
        "features { "
            + design.curves()
            + " }, label.column = seen, method = adapted, target = us\n";
    Map<String, List<Double>> aucs = new LinkedHashMap<>();
    for (int replication = 0; replication < draws * states.size(); replication++) {
      Random random = new Random(replication);
      Loans own = states.get(replication % states.size());
      Set<Integer> chosen = chosen(own, TARGET_LOANS, random);
      Loans test = own.where(i -> !chosen.contains(i));
      String target =
          top + "domains.us { " + labelled(own.where(chosen::contains), 0, random) + " }\n";
      Path dictionary = shop.fresh(".json");
      Outcome.of("dictionary", shop.job(target), "--domain", "us", "--out", dictionary).succeeded();
      List<String> sources = new ArrayList<>();
      for (int k = 1; k < states.size(); k++) {
        Loans state = states.get((replication + k) % states.size());
        sources.add(
            "domains.s"
                + k
                + " { "
                + labelled(state.where(chosen(state, most, random)::contains), k, random));
      }
      double[] outcomes =
          IntStream.range(0, test.rows().size())
              .mapToDouble(i -> test.number(i, "default"))
              .toArray();
      for (double epsilon : epsilons) {
        String privacy =
            epsilon == 0
                ? ""
                : ", privacy { epsilon = "
                    + epsilon
                    + ", dictionary = "
                    + ConfigUtil.quoteString(dictionary.toString())
                    + " }";
        Path out =
            shop.run(
                target
                    + sources.stream()
                        .map(source -> source + privacy + " }\n")
                        .collect(Collectors.joining()));
        aucs.computeIfAbsent(
                epsilon == 0 ? "open" : "epsilon " + epsilon, absent -> new ArrayList<>())
            .add(Samples.auc(shop.probabilities(out.resolve("model.json"), test), outcomes));
        if (epsilon == 0) {
          aucs.computeIfAbsent("alone", absent -> new ArrayList<>())
              .add(Samples.auc(shop.probabilities(out.resolve("domains/us.json"), test), outcomes));
        }
      }
    }
    aucs.forEach(
        (name, each) ->
            System.out.println(
                "| "
                    + most
                    + " | "
                    + name
                    + " | "
                    + Wording.fixed(
                        each.stream().mapToDouble(auc -> auc).average().orElseThrow(), 4)
                    + " |"));
  }

  private static Set<Integer> chosen(Loans book, int most, Random random) {
    return random
        .ints(0, book.rows().size())
        .distinct()
        .limit(Math.min(most, book.rows().size()))
        .boxed()
        .collect(Collectors.toSet());
  }

  /** PU, binary and semi in turn, with half of what can be hidden shown. */
  private String labelled(Loans book, int turn, Random random) {
    double prior =
        IntStream.range(0, book.rows().size())
            .mapToDouble(i -> book.number(i, "default"))
            .average()
            .orElseThrow();
    Loans seen =
        book.with(
            "seen",
            i ->
                turn % 3 == 1
                        || (random.nextBoolean()
                            && (turn % 3 == 2 || book.number(i, "default") == 1))
                    ? book.cell(i, "default")
                    : "");
    return design.shop().data(seen)
        + (turn % 3 == 1
            ? ", labels = binary"
            : ", sampling = single-sample, prior = "
                + prior
                + ", labels = "
                + (turn % 3 == 0 ? "pu" : "semi"));
  }
}
