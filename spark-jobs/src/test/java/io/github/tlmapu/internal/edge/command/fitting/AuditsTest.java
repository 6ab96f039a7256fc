package io.github.tlmapu.internal.edge.command.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.MixedBook;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuditsTest extends InWorkshop {
  private static final String TOP =
      "target = t, id = id, features { curve = [a, b, size], categorical = [grade] }\n";
  private static final String PU = "labels = pu, sampling = single-sample, label.column = flag";
  private static final Loans TEST = audited(99, 4000, 0.5, 0.5);

  /**
   * Size says nothing of risk. Audits find these shares of the small loans' outcomes and of the
   * large ones'.
   */
  private static Loans audited(long seed, int count, double ofSmall, double ofLarge) {
    Random random = new Random(~seed);
    Loans sized =
        Loans.draw(seed, count)
            .with("size", i -> Math.round(9000 * Math.exp(random.nextGaussian() / 2)));
    Loans chanced = sized.with("chance", i -> sized.number(i, "size") > 9000 ? ofLarge : ofSmall);
    Loans seen =
        chanced.with(
            "seen",
            i -> random.nextDouble() < chanced.number(i, "chance") ? chanced.cell(i, "y") : "");
    return seen.with("flag", i -> seen.cell(i, "seen").equals("1") ? 1 : 0)
        .with(
            "some",
            i ->
                seen.cell(i, "seen").equals("1")
                    ? "1"
                    : seen.cell(i, "y").equals("0") && random.nextInt(3) == 0 ? "0" : "");
  }

  private String job(Loans target, String keys) {
    return TOP
        + "domains.t { "
        + shop.data(target)
        + ", "
        + keys
        + " }\ndomains.s { "
        + shop.data(audited(50, 4000, 1, 1))
        + ", "
        + Loans.BINARY
        + " }\n";
  }

  /** Predicted over actual defaults, among the large test loans. */
  private double excess(Path model) {
    Loans large = TEST.where(i -> TEST.number(i, "size") > 9000);
    return Vec.sum(shop.probabilities(model, large))
        / IntStream.range(0, large.rows().size()).mapToDouble(i -> large.number(i, "y")).sum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "stabilised", "adapted"})
  void givenOrLearnedChancesUndoWhatUnevenAuditsDo(String method) {
    Loans book = audited(1, 3000, 0.15, 0.9);
    String top = "method = " + method + "\n";
    Path plain = shop.fresh("");
    assertThat(
            Outcome.of("run", shop.job(top + job(book, PU + ", prior = 0.33")), "--out", plain)
                .succeeded()
                .err())
        .contains("lean on 'size'", "riskier here", "audited more");
    assertThat(excess(plain.resolve("model.json"))).isGreaterThan(1.3);
    assertThat(Samples.text(plain.resolve("report.html"))).doesNotContain("Yes, as far as");
    Path given = shop.run(top + job(book, PU + ", label.chance = chance"));
    assertThat(excess(given.resolve("model.json"))).isBetween(0.88, 1.12);
    assertThat(Samples.json(given.resolve("model.json")).at("/fit/prior").asDouble())
        .isCloseTo(
            IntStream.range(0, 3000)
                .mapToDouble(i -> book.number(i, "flag") / book.number(i, "chance"))
                .average()
                .orElseThrow(),
            within(1e-12));
    Path learned = shop.run(top + job(book, PU + ", prior = 0.33, label.depends-on = [size]"));
    assertThat(excess(learned.resolve("model.json"))).isBetween(0.88, 1.12);
    assertThat(Samples.text(learned.resolve("report.html")))
        .contains("Chance by size", "This assumes", "leave out the error of the learned chance");
  }

  @Test
  void fairAuditsDrawNoWarningAndOneBookCannotTell() {
    assertThat(
            shop.tryRun(job(audited(2, 2000, 0.5, 0.5), PU + ", prior = 0.33")).succeeded().err())
        .doesNotContain("lean on");
    String alone =
        TOP + "domains.t { " + shop.data(audited(1, 600, 0.15, 0.9)) + ", prior = 0.33, " + PU;
    assertThat(Samples.text(shop.run(alone + " }").resolve("report.html")))
        .contains("With no source, this cannot be checked");
    shop.tryRun(alone + ", label.depends-on = [size] }").refused(2, "Add a source");
  }

  @ParameterizedTest
  @ValueSource(strings = {"seen", "some"})
  void semiLabelsAreRightWhetherOrNotGoodLoansFollowTheAudits(String column) {
    assertThat(
            excess(
                shop.fit(
                    "features.numeric = [a, b, size]",
                    shop.data(audited(3, 6000, 0.15, 0.9))
                        + ", labels = semi, label { column = "
                        + column
                        + ", chance = chance }")))
        .isBetween(0.92, 1.08);
  }

  @Test
  @Thorough
  void oneChanceForAllIsPlainPuWithWeightsRepeatedIdsAndGaps() {
    Loans book =
        MixedBook.draw(4, 800)
            .repeated(i -> i % 10 == 0 ? 2 : 1)
            .with("w", i -> 1 + i % 3)
            .with("b", i -> i % 17 == 0 ? "" : i % 7);
    IntToDoubleFunction weight = i -> book.number(i, "w");
    double shown =
        IntStream.range(0, 880)
                .mapToDouble(i -> weight.applyAsDouble(i) * book.number(i, "flag"))
                .sum()
            / IntStream.range(0, 880).mapToDouble(weight).sum()
            / 0.2;
    Function<String, double[]> scores =
        keys ->
            shop.probabilities(
                shop.run(
                        "target = t, method = adapted\n"
                            + MixedBook.FEATURES
                            + "domains.t { "
                            + shop.data(book.with("chance", i -> shown))
                            + ", weight = w, "
                            + PU
                            + ", "
                            + keys
                            + " }\ndomains.s { "
                            + shop.data(MixedBook.draw(5, 900))
                            + ", "
                            + Loans.BINARY
                            + " }")
                    .resolve("model.json"),
                book);
    double[] plain = scores.apply("prior = 0.2");
    assertThat(Vec.largest(Vec.plus(scores.apply("label.chance = chance"), -1, plain)))
        .isLessThan(1e-6);
    assertThat(
            LocalSpark.distributed(
                () -> scores.apply("label.chance = half, derive.half = \"chance * 2 / 2\"")))
        .containsExactly(plain, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "1.2,is not a chance",
    "-0.1,is not a chance",
    ",is not a chance",
    "0,could not have been known"
  })
  void aChanceThatCannotBeIsABadRow(String chance, String problem) {
    shop.tryFit(
            Loans.FEATURES,
            shop.data(
                    audited(1, 300, 0.5, 0.5)
                        .withCell(7, "flag", "1")
                        .withCell(7, "chance", Objects.toString(chance, "")))
                + ", "
                + PU
                + ", label.chance = chance")
        .refused(3, "'chance'", problem);
  }

  @Test
  void chancesNeedLabelsThatHideWithinOneBook() {
    String data = shop.data(audited(1, 300, 0, 0.5)) + ", label.chance = chance, ";
    shop.tryFit(Loans.FEATURES, data + Loans.BINARY).refused(2, "label.chance", "single-sample");
    shop.tryFit(Loans.FEATURES, data + PU).refused(3, "chance of 0", "Give a prior");
    shop.tryRun("label.chance = chance\n" + job(audited(1, 300, 0.3, 0.6), PU)).succeeded();
  }

  @Test
  void hiddenDefaultsAndValidationUseTheChances() {
    Loans book = audited(6, 4000, 0.15, 0.9);
    Path table = book.write(shop.fresh(".csv"));
    Path given = shop.run(job(book, PU + ", label.chance = chance")).resolve("model.json");
    Path scores = shop.score(given, table, "--hidden");
    double[] q = Samples.numbers(scores, "probability");
    double[] hidden = Samples.numbers(scores, "hidden_probability");
    IntStream.range(0, 50)
        .filter(i -> book.number(i, "flag") == 0)
        .forEach(
            i ->
                assertThat(hidden[i])
                    .isCloseTo(
                        q[i]
                            * (1 - book.number(i, "chance"))
                            / (1 - q[i] * book.number(i, "chance")),
                        within(1e-12)));
    // Size is no feature here, so it is read for the audits alone.
    Path learned =
        shop.run(
                job(book, PU + ", prior = 0.33, label.depends-on = [size]").replace(", size]", "]"))
            .resolve("model.json");
    assertThat(
            Arrays.stream(
                    Samples.numbers(shop.score(learned, table, "--hidden"), "hidden_probability"))
                .filter(Double::isFinite)
                .sum())
        .isCloseTo(
            IntStream.range(0, 4000)
                .mapToDouble(i -> book.number(i, "y") - book.number(i, "flag"))
                .sum(),
            Percentage.withPercentage(10));
    Function<List<String>, Double> gini =
        flags -> {
          Path out = shop.fresh("");
          Outcome.of(
                  Stream.concat(
                          Stream.of("validate", "--model", learned, "--input", table, "--out", out),
                          flags.stream())
                      .toArray())
              .succeeded();
          return Samples.json(out.resolve("metrics.json")).get("gini").asDouble();
        };
    double truth = gini.apply(List.of("--label", "y"));
    assertThat(gini.apply(List.of("--label", "flag", "--labels", "pu", "--chance", "chance")))
        .isCloseTo(truth, within(0.08));
    assertThat(
            gini.apply(
                List.of(
                    "--label",
                    "flag",
                    "--labels",
                    "pu",
                    "--prior",
                    "0.33",
                    "--depends-on",
                    "size")))
        .isCloseTo(truth, within(0.08));
    Outcome.of(
            "evaluate",
            shop.job(job(book, PU + ", prior = 0.33, label.depends-on = [size, grade]")),
            "--replications",
            2,
            "--out",
            shop.fresh(""))
        .succeeded();
  }

  @Test
  void aDrawnSampleOfAuditsRecoversTheTrueModel() {
    Loans book = audited(7, 20_000, 0.15, 0.9);
    Path misled =
        shop.fit("features.numeric = [a, b, size]", shop.data(book) + ", prior = 0.33, " + PU);
    Path table = book.write(shop.fresh(".csv"));
    Path drawn = shop.score(misled, table, "--audit-sample", 6000);
    double[] chances = Samples.numbers(drawn, "audit_chance");
    double[] audits = Samples.numbers(drawn, "audit");
    assertThat(Vec.sum(audits)).isEqualTo(6000);
    assertThat(Vec.sum(chances)).isCloseTo(6000, within(1e-4));
    assertThat(Arrays.stream(chances).min().orElseThrow()).isGreaterThan(0.1);
    assertThat(
            Samples.numbers(
                LocalSpark.with(
                    () -> shop.score(misled, table, "--audit-sample", 6000),
                    "spark.tlmapu.sliceBytes",
                    "200000"),
                "audit"))
        .isEqualTo(audits);
    Loans next =
        book.with("chance", i -> chances[i])
            .with("flag", i -> audits[i] == 1 ? book.cell(i, "y") : "");
    for (String labels : List.of("pu", "semi")) {
      Path refitted =
          shop.fit(
              Loans.FEATURES.replace("b]", "b, size]"),
              shop.data(next)
                  + ", labels = "
                  + labels
                  + ", label { column = flag, chance = chance }");
      double[] coefficients = Samples.coefficients(refitted);
      assertThat(coefficients[1]).isCloseTo(1.2, within(0.15));
      assertThat(coefficients[2]).isCloseTo(-0.7, within(0.12));
      assertThat(excess(refitted)).isBetween(0.93, 1.07);
    }
    assertThat(excess(misled)).isGreaterThan(1.3);
  }
}
