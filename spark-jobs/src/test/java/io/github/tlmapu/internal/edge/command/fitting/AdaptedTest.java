package io.github.tlmapu.internal.edge.command.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.ml.TlmaPuModel;
import io.github.tlmapu.ml.TransferEstimator;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.MixedBook;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.SmallBook;
import io.github.tlmapu.testing.Thorough;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptedTest extends InWorkshop {
  private static final Path GOLDEN = Samples.RESOURCES.resolve("golden-lenders");
  private static final String TOP = "target = t, method = adapted, id = id\n";
  private static final Loans TARGET = Loans.draw(1, 400);
  private static final Loans SOURCE = Loans.draw(2, 1500);
  private static final Loans TEST = Loans.draw(3, 3000);

  private String source() {
    return "\ndomains.s { " + shop.data(SOURCE) + ", " + Loans.BINARY + " }\n";
  }

  private static double[] column(Loans loans, String name) {
    return IntStream.range(0, loans.rows().size())
        .mapToDouble(i -> loans.number(i, name))
        .toArray();
  }

  private double auc(Path out, Loans loans) {
    return Samples.auc(shop.probabilities(out.resolve("model.json"), loans), column(loans, "y"));
  }

  @ParameterizedTest
  @CsvSource({
    "job,false",
    "job,true",
    "day-one,false",
    "day-one,true",
    "audited,false",
    "audited,true"
  })
  void matchesTheIndependentImplementation(String job, boolean distributed) {
    Path out = shop.fresh("");
    Supplier<Outcome> run = () -> Outcome.of("run", GOLDEN.resolve(job + ".conf"), "--out", out);
    (distributed ? LocalSpark.distributed(run) : run.get()).succeeded();
    JsonNode expected = Samples.json(GOLDEN.resolve("expected.json")).get(job);
    JsonNode model = Samples.json(out.resolve("model.json"));
    for (String weights : List.of("sources", "candidates")) {
      expected
          .get(weights)
          .properties()
          .forEach(
              one ->
                  assertThat(model.get("adapted").get(weights).get(one.getKey()).asDouble())
                      .isCloseTo(one.getValue().asDouble(), within(1e-3)));
    }
    assertThat(model.get("weights").valueStream().mapToDouble(JsonNode::asDouble).sum())
        .isCloseTo(1, within(1e-9));
    assertThat(Samples.numbers(out.resolve("scores.csv"), "probability"))
        .containsExactly(
            expected.get("probabilities").valueStream().mapToDouble(JsonNode::asDouble).toArray(),
            within(1e-4));
    assertThat(Samples.text(out.resolve("report.html")))
        .contains("What was borrowed", "&#39;abroad&#39;");
  }

  /**
   * Weights, repeated ids, codes, gaps, dates, directions, l1, derived columns and an imported
   * source, all at once.
   */
  @ParameterizedTest
  @EnumSource(MixedBook.class)
  @Thorough
  void everyKindOfBookGivesOneModelHoweverItIsLaidOut(MixedBook kind) {
    int seed = kind.name().length();
    Loans target =
        MixedBook.draw(seed, 500)
            .repeated(i -> i % 10 == 0 && kind != MixedBook.SEASONED ? 2 : 1)
            .with("w", i -> 1 + i % 3)
            .with("balance", i -> 1000 + 37 * i % 900);
    Loans far = MixedBook.draw(seed + 1, 900);
    Path imported = shop.fresh(".json");
    Outcome.of(
            "export",
            "--model",
            shop.fit("features.numeric = [b]", shop.data(far) + ", " + Loans.BINARY),
            "--to",
            "pmml",
            "--out",
            imported + ".pmml")
        .succeeded();
    Outcome.of("import", "--from", "pmml", imported + ".pmml", "--out", imported).succeeded();
    String sources =
        "\ndomains.far { "
            + shop.data(far)
            + ", "
            + Loans.BINARY
            + ", derive.a = \"a + 40\", features.curve = [a, months] }\ndomains.near { "
            + shop.data(MixedBook.draw(seed + 2, 900))
            + ", "
            + Loans.BINARY
            + " }\ndomains.card.model = "
            + ConfigUtil.quoteString(imported.toString());
    Function<Loans, Path> run =
        rows ->
            shop.run(
                    "target = t, method = adapted, l1 = "
                        + (seed % 2) * 0.002
                        + "\n"
                        + MixedBook.FEATURES
                        + "features.options.a.direction = rising\ndomains.t { "
                        + shop.data(rows)
                        + ", weight = w, derive.balance = \"balance / 100\", "
                        + kind.keys
                        + " }"
                        + sources)
                .resolve("model.json");
    Path model = run.apply(target);
    Loans test = MixedBook.draw(seed + 3, 1500);
    double[] scores = shop.probabilities(model, test);
    Supplier<Path> shuffled = () -> run.apply(target.shuffled());
    boolean onSpark = kind == MixedBook.PU || kind == MixedBook.SEASONED;
    assertThat(
            shop.probabilities(onSpark ? LocalSpark.distributed(shuffled) : shuffled.get(), test))
        .containsExactly(scores, within(1e-5));
    assertThat(Samples.auc(scores, column(test, "y"))).isGreaterThan(0.8);
    assertThat(
            Samples.model(model).model().curves().stream()
                .filter(curve -> curve.feature().name().equals("a"))
                .findFirst()
                .orElseThrow()
                .values())
        .isSorted();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 4, 5})
  void aTargetMayHaveAnyNumberOfKnownDefaults(int known) {
    List<Integer> found =
        IntStream.range(0, 400)
            .filter(i -> TARGET.number(i, "y") == 1)
            .limit(known)
            .boxed()
            .toList();
    Path out =
        shop.run(
            TOP
                + Loans.FEATURES
                + "domains.t { "
                + shop.data(TARGET.with("flag", i -> found.contains(i) ? 1 : 0))
                + ", "
                + Loans.PU
                + " }"
                + source());
    assertThat(auc(out, TEST)).isGreaterThan(0.79);
    assertThat(Vec.sum(shop.probabilities(out.resolve("model.json"), TARGET)) / 400)
        .isCloseTo(0.33, within(1e-6));
  }

  @Test
  void dayOneNeedsNoLabelColumnAndSaysWhatItCouldNotCheck() {
    Loans bare = TARGET.without("y").without("flag");
    String target = "domains.t { " + shop.data(bare) + ", prior = 0.33 }";
    Path out =
        shop.run(
            TOP
                + Loans.FEATURES
                + target
                + source()
                + "score { "
                + shop.data(TEST)
                + ", reasons = 1, hidden = true, max-psi = 0.25 }");
    assertThat(Samples.text(out.resolve("report.html")))
        .contains("could not be checked", "about 20 known defaults")
        .doesNotContain("NaN");
    assertThat(Samples.column(out.resolve("scores.csv"), "reason_1")).contains("a", "b");
    double[] expected = shop.probabilities(out.resolve("model.json"), bare);
    String inherited =
        Loans.FEATURES
            + "label.column = y\n"
            + target.replace("prior", "labels = pu, sampling = single-sample, prior")
            + source();
    assertThat(shop.tryRun(TOP + inherited).succeeded().err()).contains("no label column 'y'");
    shop.tryRun("target = t\n" + inherited).refused(3, "no column 'y'");
    shop.tryRun(TOP + Loans.FEATURES + target).refused(3, "positive");
    shop.tryRun(TOP + Loans.FEATURES + target.replace(", prior = 0.33", "") + source())
        .refused(2, "Missing prior");
    TlmaPuModel staged =
        new TransferEstimator()
            .setMethod("adapted")
            .setLabels("pu")
            .setSampling("single-sample")
            .setPrior(0.33)
            .setNumericCols("a", "b")
            .setCategoricalCols("grade")
            .addSource("s", TlmaPuModel.readModelFile(out.resolve("domains/s.json").toString()))
            .fit(bare.frame(shop.folder()));
    Path written = shop.fresh(".json");
    staged.writeModelFile(written.toString());
    assertThat(shop.probabilities(written, bare)).containsExactly(expected, within(1e-9));
    assertThat(
            auc(
                shop.run(
                    TOP
                        + Loans.FEATURES
                        + "domains.t { "
                        + shop.data(TARGET)
                        + ", "
                        + Loans.PU
                        + " }\ndomains.first.model = "
                        + ConfigUtil.quoteString(written.toString())),
                TEST))
        .isGreaterThan(0.79);
  }

  @Test
  void aFeatureThatOnlyTheTargetHasIsKeptAndAWrongOneOverruled() {
    Loans large = Loans.draw(4, 2500);
    String job =
        "target = t, features.numeric = [a, b]\ndomains.t { "
            + shop.data(large)
            + ", "
            + Loans.BINARY
            + " }\ndomains.s { "
            + shop.data(SOURCE.with("b", i -> -SOURCE.number(i, "b")))
            + ", "
            + Loans.BINARY
            + ", features { numeric = [b], categorical = [grade] } }\n"
            + "domains.other { "
            + shop.data(SOURCE.with("c", i -> i))
            + ", "
            + Loans.BINARY
            + ", features.numeric = [c] }\n";
    Path out = shop.fresh("");
    assertThat(
            Outcome.of("run", shop.job(job + "method = adapted"), "--out", out).succeeded().out())
        .contains("overruled them on 'b'");
    assertThat(auc(out, TEST)).isGreaterThan(0.79);
    assertThat(Samples.json(out.resolve("model.json")).at("/weights/other").asDouble(1)).isZero();
    assertThat(shop.tryRun(job).succeeded().err())
        .contains("Try method = adapted", "shares no feature");
  }

  @Test
  void aLargePartnerWithNoSignalDoesLittleHarm() {
    Path out = shop.fresh("");
    Outcome.of(
            "evaluate",
            new SmallBook(shop, "big-partner-swamps-target").file("job.conf"),
            "--out",
            out)
        .succeeded();
    Function<String, Double> auc =
        method ->
            Samples.text(out.resolve("replications.csv"))
                .lines()
                .map(line -> line.split(","))
                .filter(row -> row[1].equals(method) && row[2].equals("auc"))
                .mapToDouble(row -> Double.parseDouble(row[3]))
                .average()
                .orElseThrow();
    assertThat(auc.apply("adapted")).isGreaterThan(auc.apply("single-pu") - 0.015);
  }

  /** The score knows a and the grade, and the features add b. */
  private static Loans scored(Loans loans) {
    IntToDoubleFunction eta =
        i -> -1.3 + 1.1 * loans.number(i, "a") + 0.35 * (loans.cell(i, "grade").charAt(0) - 'A');
    return loans
        .with("old_pd", i -> Vec.sigmoid(eta.applyAsDouble(i)))
        .with("old_odds", eta::applyAsDouble)
        .with("old_points", i -> 600 - 20 * (eta.applyAsDouble(i) + Math.log(50)) / Math.log(2));
  }

  @Test
  void aScoreThatTheTargetHasIsASourceInAnyOfItsForms() {
    Loans test = scored(TEST);
    BiFunction<Loans, String, String> job =
        (book, keys) ->
            TOP
                + "features.curve = [a, b]\ndomains.t { "
                + shop.data(scored(book))
                + ", "
                + Loans.PU
                + " }\ndomains.old { "
                + keys
                + " }";
    String probability = "column = old_pd, holds = probability";
    double incumbent = Samples.auc(column(test, "old_pd"), column(test, "y"));
    assertThat(
            IntStream.range(10, 16)
                .mapToDouble(
                    seed -> auc(shop.run(job.apply(Loans.draw(seed, 60), probability)), test))
                .average()
                .orElseThrow())
        .isGreaterThan(incumbent - 0.01);
    Loans book = Loans.draw(5, 900);
    Path out = shop.run(job.apply(book, probability));
    assertThat(auc(out, test)).isGreaterThan(incumbent + 0.02);
    for (String keys :
        List.of(
            "column = old_odds, holds = log-odds",
            "column = old_points, holds = points, points { base = 600, odds = 50, double = 20 }")) {
      assertThat(shop.probabilities(shop.run(job.apply(book, keys)).resolve("model.json"), test))
          .containsExactly(shop.probabilities(out.resolve("model.json"), test), within(1e-3));
    }
    shop.tryRun(job.apply(book, "column = old_points, holds = probability"))
        .refused(3, "old_points", "outside 0 to 1");
    shop.tryRun(job.apply(book, "column = old, holds = probability")).refused(3, "no column 'old'");

    Path measured = shop.fresh("");
    Function<String, Outcome> validate =
        name ->
            Outcome.of(
                "validate",
                "--model",
                out.resolve("model.json"),
                "--input",
                test.write(shop.fresh(".csv")),
                "--label",
                "y",
                "--against-column",
                name,
                "--holds",
                "probability",
                "--out",
                measured);
    assertThat(validate.apply("old_pd").succeeded().out())
        .contains(Wording.fixed(2 * incumbent - 1, 3));
    validate.apply("old_points").refused(3, "no probability");
  }

  @Test
  void aHoldOutGivesTheTrueGainFromItsOwnColumnOrAnotherTable() {
    String job =
        TOP
            + Loans.FEATURES
            + "domains.t { "
            + shop.data(TARGET)
            + ", "
            + Loans.PU
            + " }"
            + source();
    Path out = shop.fresh("");
    String own =
        Outcome.of(
                "run",
                shop.job(job + "score { " + shop.data(TEST) + ", truth.column = y }"),
                "--out",
                out)
            .succeeded()
            .out()
            .lines()
            .findFirst()
            .orElseThrow();
    assertThat(own)
        .contains("3,000 held-out loans", "Gini: " + Wording.fixed(2 * auc(out, TEST) - 1, 3));
    String flagsOnly =
        job
            + "label { positive = [1], negative = [] }, domains.s.label.negative = [0]\ndomains.t { "
            + shop.data(TARGET.with("flag", i -> TARGET.number(i, "flag") == 1 ? "1" : ""))
            + " }\nscore { "
            + shop.data(TEST)
            + ", truth.column = y }";
    assertThat(shop.tryRun(flagsOnly).succeeded().out()).startsWith(own);
    Function<Loans, Outcome> apart =
        outcomes ->
            shop.tryRun(
                job
                    + "score { "
                    + shop.data(TEST.without("y"))
                    + ", truth { column = y, "
                    + shop.data(outcomes)
                    + " } }");
    assertThat(apart.apply(TEST.shuffled()).succeeded().out()).startsWith(own);
    apart.apply(TEST.where(i -> i > 0)).refused(3, "no outcome for id 'L3-0'");
    assertThat(
            shop.tryRun(job + "score { " + shop.data(TARGET) + ", truth.column = y }")
                .succeeded()
                .err())
        .contains("they were not held out");
  }
}
