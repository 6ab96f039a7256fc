package io.github.tlmapu.internal.edge.command.measuring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudiesTest extends InWorkshop {
  private static Map<String, Double> means(Path out) {
    Map<String, Double> means = new HashMap<>();
    Samples.text(out.resolve("summary.csv"))
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .forEach(
            row ->
                means.put(
                    row[0] + " " + row[1] + (row.length > 5 ? " " + row[5] : ""),
                    Double.parseDouble(row[2])));
    return means;
  }

  private Path evaluate(String job) {
    Path out = shop.fresh("");
    Outcome.of("evaluate", shop.job(Loans.FEATURES + "target = t, id = id\n" + job), "--out", out)
        .succeeded();
    return out;
  }

  /** The expected values are an independent implementation's, over 100 replications. */
  @ParameterizedTest
  @CsvSource({
    "1,0.896,0.904,0.889,0.904",
    "2,0.898,0.909,0.856,0.907",
    "3,0.956,0.963,0.899,0.962"
  })
  @Thorough
  void simulationsAgreeWithTheIndependentImplementation(
      int number, double single, double oracle, double equal, double paper) {
    Path out = shop.fresh("");
    Outcome.of(
            "simulate",
            "--case",
            number,
            "--rows",
            800,
            "--labelled",
            0.3,
            "--replications",
            20,
            "--out",
            out)
        .succeeded();
    assertThat(Samples.text(out.resolve("summary.csv")))
        .startsWith("method,metric,mean,median,se\n");
    Map<String, Double> means = means(out);
    assertThat(
            Stream.of("single-pu", "oracle", "paper")
                .mapToDouble(method -> means.get(method + " auc"))
                .toArray())
        .containsExactly(new double[] {single, oracle, paper}, within(0.015));
    // One source that runs away can swamp an equal average, which makes it three times as noisy.
    assertThat(means.get("equal-weighted auc")).isCloseTo(equal, within(0.04));
    assertThat(means.get("paper auc_adj")).isCloseTo(means.get("paper auc"), within(0.03));
    assertThat(means.get("paper rkl")).isPositive().isLessThan(means.get("single-pu rkl"));
    assertThat(means)
        .containsKeys(
            "trans-lasso auc",
            "stabilised uninformative_weight",
            "paper acc",
            "paper tpr",
            "paper fpr");
  }

  @Test
  void theKlRatioAndTheWeightOnUnlikeSourcesFallWithSize() {
    Path out = shop.fresh("");
    Outcome.of("simulate", "--case", 1, "--rows", "200,3200", "--replications", 8, "--out", out)
        .succeeded();
    Map<String, Double> means = means(out);
    assertThat(means.get("paper kl_ratio 3200")).isBetween(1.0, means.get("paper kl_ratio 200"));
    assertThat(means.get("paper uninformative_weight 3200"))
        .isLessThan(means.get("paper uninformative_weight 200"));
    assertThat(Samples.text(out.resolve("report.html")))
        .contains("KL ratio", "Weight on unlike sources");
  }

  @Test
  void aWideSimulationRepeatsUnderItsSeed() {
    Supplier<String> run =
        () -> {
          Path out = shop.fresh("");
          Outcome.of(
                  "simulate",
                  "--case",
                  2,
                  "--rows",
                  200,
                  "--target-rows",
                  100,
                  "--features",
                  300,
                  "--l1",
                  0.03,
                  "--perturbation",
                  0.2,
                  "--replications",
                  2,
                  "--out",
                  out)
              .succeeded();
          return Samples.text(out.resolve("replications.csv"));
        };
    assertThat(run.get()).contains("2,stabilised,auc,").isEqualTo(run.get());
    Outcome.of("simulate", "--case", 4, "--out", shop.fresh("")).refused(2, "--case");
  }

  @Test
  void evaluationUsesTrueOutcomesFromAColumnOrATable() {
    Loans target = Loans.draw(1, 500);
    String domains =
        "evaluate.replications = 4\ndomains { t { "
            + shop.data(target)
            + ", "
            + Loans.PU
            + " }, s { "
            + shop.data(Loans.draw(2, 800))
            + ", "
            + Loans.BINARY
            + " } }\n";
    Path out = evaluate(domains + "evaluate.truth.column = y");
    Map<String, Double> means = means(out);
    assertThat(means)
        .containsKeys(
            "oracle auc",
            "trans-lasso ks",
            "paper brier",
            "equal-weighted outcome_log_loss",
            "single-pu log_loss");
    assertThat(means.get("stabilised auc"))
        .isGreaterThan(0.75)
        .isCloseTo(means.get("stabilised auc_adj"), within(0.08));
    assertThat(Samples.text(out.resolve("differences.csv"))).contains("stabilised,single-pu,auc,");
    assertThat(
            means(
                evaluate(
                    domains
                        + "evaluate.truth { column = y, "
                        + shop.data(target.shuffled())
                        + " }")))
        .isEqualTo(means);
    assertThat(means(evaluate(domains)))
        .containsEntry("paper auc_adj", means.get("paper auc_adj"))
        .doesNotContainKeys("paper auc", "oracle auc_adj");
  }

  @Test
  @Thorough
  void hidingLabelsOnTheClusterGivesWhatOneTaskDoes() {
    Path source = shop.fit(Loans.FEATURES, shop.data(Loans.draw(2, 800)) + ", " + Loans.BINARY);
    String job =
        "evaluate { replications = 1, train-rows = 300, hide { t { labels = pu, share = 0.5 }, s.labels = semi } }\ndomains { t { "
            + shop.data(Loans.draw(1, 600))
            + ", "
            + Loans.BINARY
            + " }, s { "
            + shop.data(Loans.draw(3, 400))
            + ", "
            + Loans.BINARY
            + " }, m.model = "
            + ConfigUtil.quoteString(source.toString())
            + " }";
    Map<String, Double> local = means(evaluate(job));
    assertThat(local).containsKey("oracle auc").doesNotContainKey("trans-lasso auc");
    means(LocalSpark.distributed(() -> evaluate(job)))
        .forEach(
            (name, mean) -> assertThat(mean).as(name).isCloseTo(local.get(name), within(1e-7)));
  }

  @Test
  void nothingIsLearntFromTestRows() {
    Random random = new Random(1);
    Loans noise = Loans.draw(1, 300);
    for (int j = 0; j < 60; j++) {
      noise = noise.with("n" + j, i -> random.nextGaussian());
    }
    String features =
        IntStream.range(0, 60)
            .mapToObj(j -> "n" + j)
            .collect(Collectors.joining(", ", "features.numeric = [", "]"));
    // On its own rows, a fit of this much noise has an AUC near 0.8.
    assertThat(
            means(
                    evaluate(
                        "evaluate.replications = 10, domains.t { "
                            + shop.data(noise)
                            + ", "
                            + Loans.BINARY
                            + ", "
                            + features
                            + " }"))
                .get("stabilised auc"))
        .isBetween(0.38, 0.62);
  }
}
