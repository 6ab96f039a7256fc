package io.github.tlmapu.internal.edge.command.measuring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunReportTest extends InWorkshop {
  private String job(Loans loans, String labels, String more) {
    return Loans.FEATURES
        + "target = t, domains.t { "
        + shop.data(loans)
        + ", "
        + labels
        + " }\n"
        + more;
  }

  private static double[] ofGrades(Path out, String column) {
    Path bins = out.resolve("feature-bins.csv");
    List<String> names = Samples.column(bins, "bin");
    return Stream.of("A", "B", "C")
        .mapToDouble(grade -> Samples.numbers(bins, column)[names.indexOf(grade)])
        .toArray();
  }

  @Test
  void binsHaveTheTextbookFigures() {
    Loans loans = Loans.draw(1, 6000);
    Path out = shop.run(job(loans, Loans.BINARY, ""));
    Path hidden = shop.run(job(loans, Loans.PU, ""));
    double defaults = IntStream.range(0, 6000).mapToDouble(i -> loans.number(i, "y")).sum();
    double information = 0;
    for (int k = 0; k < 3; k++) {
      String grade = "ABC".substring(k, k + 1);
      int[] rows = Vec.where(6000, i -> loans.cell(i, "grade").equals(grade));
      double bad = Arrays.stream(rows).mapToDouble(i -> loans.number(i, "y")).sum();
      double gap = (rows.length - bad) / (6000 - defaults) - bad / defaults;
      double evidence = Math.log((rows.length - bad) / bad * defaults / (6000 - defaults));
      information += gap * evidence;
      assertThat(ofGrades(out, "loans")[k]).isEqualTo(rows.length);
      assertThat(ofGrades(out, "default_rate")[k]).isCloseTo(bad / rows.length, within(1e-12));
      assertThat(ofGrades(out, "weight_of_evidence")[k]).isCloseTo(evidence, within(1e-12));
      assertThat(bad / rows.length)
          .isBetween(
              ofGrades(hidden, "default_rate_low")[k], ofGrades(hidden, "default_rate_high")[k]);
      assertThat(ofGrades(hidden, "weight_of_evidence")[k]).isCloseTo(evidence, within(0.12));
    }
    assertThat(Vec.sum(ofGrades(out, "information_value"))).isCloseTo(information, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"stabilised", "adapted"})
  @Thorough
  void theDeployedModelsIntervalsHoldTheTrueEffects(String method) {
    int held = 0;
    double width = 0;
    for (int seed = 0; seed < 20; seed++) {
      Path out =
          shop.run(
              job(
                  Loans.draw(seed, 600),
                  Loans.BINARY,
                  "method = "
                      + method
                      + ", domains.s { "
                      + shop.data(Loans.draw(100 + seed, 2000))
                      + ", "
                      + Loans.BINARY
                      + " }"));
      for (int k : new int[] {0, 2}) {
        double low = ofGrades(out, "effect_low")[k];
        double high = ofGrades(out, "effect_high")[k];
        held += low <= 0.4 * (k - 1) && 0.4 * (k - 1) <= high ? 1 : 0;
        width += (high - low) / 40;
      }
    }
    assertThat(held).isGreaterThanOrEqualTo(35);
    // The target alone would give about 0.6, and all the loans together 0.29.
    assertThat(width).isBetween(0.25, 0.5);
  }

  @Test
  void aRerunIsNoNewModel() throws IOException {
    Loans loans = Loans.draw(1, 500);
    Path out = shop.run(job(loans, Loans.PU, ""));
    Path again = shop.run(job(loans.shuffled(), Loans.PU, "")).resolve("model.json");
    Samples.write(
        again, Samples.text(again).replaceFirst("\"created\": \"[0-9]+", "\"created\": \"2020"));
    JsonNode summary = Samples.json(out.resolve("summary.json"));
    JsonNode inspected =
        new ObjectMapper().readTree(Outcome.of("inspect", again, "--json").succeeded().out());
    assertThat(summary.get("model_sha256").asText())
        .isEqualTo(Hashing.sha256(Samples.bytes(out.resolve("model.json"))))
        .isNotEqualTo(inspected.get("model_sha256").asText());
    assertThat(inspected.get("model_fingerprint")).isEqualTo(summary.get("model_fingerprint"));
    assertThat(inspected.at("/data/positives")).isEqualTo(summary.at("/data/positives"));
    assertThat(summary.at("/verdicts/transfer/status").asText()).isEqualTo("neutral");
    Path history = shop.fresh("");
    Path table = loans.write(shop.fresh(".csv"));
    Stream.of(out.resolve("model.json"), again)
        .forEach(model -> shop.score(model, table, "--history", history));
    Path page = shop.fresh("");
    assertThat(Outcome.of("monitor", history, "--out", page).succeeded().out())
        .contains("Nothing needs attention");
    assertThat(Samples.text(page.resolve("monitor.html"))).contains("Of 3 features, none moved");
    shop.score(
        shop.run(job(loans.where(i -> i > 0), Loans.PU, "")).resolve("model.json"),
        table,
        "--history",
        history);
    assertThat(Outcome.of("monitor", history, "--out", page).succeeded().out())
        .contains("The model changed");
  }

  @Test
  void nothingIsPublishedBelowTheGate() {
    Loans loans = Loans.draw(1, 500);
    Path job =
        shop.job(job(loans, Loans.BINARY, "min-gini = 0.3, score { " + shop.data(loans) + " }"));
    Path out = shop.fresh("");
    Outcome.of("run", job, "--out", out).succeeded();
    String before =
        Samples.text(out.resolve("summary.json"))
            + Samples.text(out.resolve("scores.csv.record.json"));
    assertThat(Samples.json(out.resolve("summary.json")).at("/verdicts/gate/status").asText())
        .isEqualTo("good");
    Outcome.of("run", job, "--out", out, "--min-gini", 0.9, "--set", "l2=1")
        .refused(4, "Nothing was published", "at least 0.9");
    assertThat(
            Samples.text(out.resolve("summary.json"))
                + Samples.text(out.resolve("scores.csv.record.json")))
        .isEqualTo(before);
  }

  @Test
  void warningsOfOneKindAreOneTable() {
    List<String> names = List.of("p", "q", "r", "s", "t");
    Loans book = Loans.draw(1, 500);
    Loans later = book;
    for (String name : names) {
      book = book.with(name, i -> Hashing.uniform(name.charAt(0), i));
      later = later.with(name, i -> Hashing.uniform(name.charAt(0), i) / 2);
    }
    Path out = shop.fresh("");
    Outcome run =
        Outcome.of(
                "run",
                shop.job(
                    job(
                        book,
                        Loans.BINARY,
                        "features.numeric = [a, p, q, r, s, t], score { "
                            + shop.data(later)
                            + " }")),
                "--out",
                out)
            .succeeded();
    assertThat(run.err()).containsOnlyOnce("has drifted").contains("The same goes for 4 more");
    assertThat(Samples.text(out.resolve("report.html")))
        .containsOnlyOnce("has drifted")
        .contains(names.stream().map(name -> "&#39;" + name + "&#39;").toList());
    assertThat(Samples.json(out.resolve("summary.json")).get("warnings"))
        .filteredOn(one -> one.asText().contains("has drifted"))
        .hasSize(5);
  }

  @Test
  void aHoldOutCountsByTheJobsWeights() {
    Function<Loans, Loans> sampled =
        loans -> loans.with("w", i -> loans.number(i, "y") == 1 ? 1 : 4);
    Loans later = sampled.apply(Loans.draw(2, 1000));
    double defaults = IntStream.range(0, 1000).mapToDouble(i -> later.number(i, "y")).sum();
    Path out =
        shop.run(
            job(
                sampled.apply(Loans.draw(1, 1000)),
                Loans.BINARY,
                "weight = w, score { " + shop.data(later) + ", truth.column = y }"));
    assertThat(Samples.json(out.resolve("summary.json")).at("/hold_out/actual").asDouble())
        .isCloseTo(defaults / (4000 - 3 * defaults), within(1e-9));
    // With true labels, another prior moves only the intercept.
    assertThat(Samples.text(out.resolve("report.html")).replaceAll("\\s*(<[^>]*>\\s*)+", "|"))
        .containsPattern("\\|2\\|[0-9.]+\\|[0-9.]+\\|1.000\\|1.000\\|(1.000|0.9[89][0-9])\\|");
  }
}
