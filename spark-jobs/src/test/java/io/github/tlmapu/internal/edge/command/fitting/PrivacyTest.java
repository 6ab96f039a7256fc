package io.github.tlmapu.internal.edge.command.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Parallel;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.PiecewiseLine;
import io.github.tlmapu.internal.model.CurveTerm;
import io.github.tlmapu.internal.model.file.FitEnding;
import io.github.tlmapu.ml.DomainEstimator;
import io.github.tlmapu.ml.TransferEstimator;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.MixedBook;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The noise cannot be seeded, so these use budgets and books at which it cannot change a verdict.
 */
class PrivacyTest extends InWorkshop {
  private static final Loans TARGET = MixedBook.draw(1, 600);
  private static final Loans TEST = MixedBook.draw(3, 3000);

  private Path dictionary() {
    return dictionary(MixedBook.FEATURES, TARGET);
  }

  private Path dictionary(String features, Loans book) {
    Path file = shop.fresh(".json");
    Outcome.of(
            "dictionary",
            shop.job(features + "domains.public { " + shop.data(book.without("y")) + " }"),
            "--domain",
            "public",
            "--out",
            file)
        .succeeded();
    return file;
  }

  private static String privacy(Path dictionary, double epsilon) {
    return ", privacy { epsilon = "
        + epsilon
        + ", dictionary = "
        + ConfigUtil.quoteString(dictionary.toString())
        + " }";
  }

  private double auc(Path model) {
    return Samples.auc(
        shop.probabilities(model, TEST),
        IntStream.range(0, 3000).mapToDouble(i -> TEST.number(i, "y")).toArray());
  }

  @ParameterizedTest
  @EnumSource(MixedBook.class)
  void withLittleNoiseEveryKindOfBookIsFittedNearlyAsInTheOpen(MixedBook kind) {
    Loans book =
        MixedBook.draw(2, 6000).with("w", i -> 1 + i % 3).repeated(i -> i % 10 == 0 ? 3 : 1);
    String domain =
        shop.data(book)
            + ", weight = w, derive.balance = \"balance + 1\", seasoning.as-of = \"2025-12-31\", "
            + kind.keys;
    Path open = shop.fit(MixedBook.FEATURES, domain);
    Path hidden =
        shop.fit(
            MixedBook.FEATURES, domain + privacy(dictionary(), 500) + ", privacy.max-weight = 3");
    assertThat(auc(hidden)).isGreaterThan(auc(open) - 0.035);
    assertThat(Vec.sum(shop.probabilities(hidden, TEST)) / Vec.sum(shop.probabilities(open, TEST)))
        .isBetween(0.87, 1.13);
    assertThat(Samples.json(hidden).at("/fit/prior").asDouble())
        .isCloseTo(Samples.json(open).at("/fit/prior").asDouble(), within(0.02));
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "stabilised", "adapted"})
  void aPrivateFileIsAnOrdinarySourceThatStatesItsGuarantee(String method) {
    Path dictionary = dictionary();
    Path out =
        shop.run(
            "target = t, method = "
                + method
                + "\n"
                + MixedBook.FEATURES
                + "domains.t { "
                + shop.data(TARGET)
                + ", "
                + MixedBook.PU.keys
                + " }\ndomains.s { "
                + shop.data(MixedBook.draw(2, 6000))
                + ", "
                + Loans.BINARY
                + privacy(dictionary, 8)
                + " }");
    String hash = Hashing.sha256(Samples.bytes(dictionary));
    assertThat(auc(out.resolve("model.json"))).isGreaterThan(0.82);
    assertThat(Samples.text(out.resolve("report.html")))
        .contains("Private sources", hash)
        .doesNotContain("NaN");
    assertThat(Outcome.of("inspect", out.resolve("domains/s.json")).succeeded().out())
        .contains("epsilon 8", "for one loan", hash);
    assertThat(Samples.text(out.resolve("errors.csv"))).doesNotContain("\ns,");
    assertThat(Samples.json(out.resolve("model.json")).at("/fit/privacy").isMissingNode()).isTrue();
  }

  @Test
  void theRowsChangeNothingOfAFileButItsNumbers() {
    String keys = ", " + MixedBook.PU.keys + privacy(dictionary(), 1);
    Loans plain = MixedBook.draw(2, 200);
    Set<String> shapes = new HashSet<>();
    for (Loans book :
        List.of(
            plain,
            plain.with("flag", i -> 0),
            plain.with("flag", i -> 1),
            plain.where(i -> i < 3),
            plain.withCell(5, "a", "oops"),
            plain.with("grade", i -> "secret").with("a", i -> 1e90))) {
      Path folder = shop.fresh("");
      assertThat(
              shop.tryFit(MixedBook.FEATURES, shop.data(book) + keys, folder.resolve("m.json"))
                  .succeeded()
                  .err())
          .contains("a second one like this would bring 'd' to epsilon 1.4");
      assertThat(Samples.names(folder)).containsExactly("m.json");
      // Noisy sums also choose which knots and flags are kept, and how the fit ended.
      shapes.add(
          Samples.text(folder.resolve("m.json"))
              .replaceAll("\\b-?[0-9.]+(E-?[0-9]+)?|true|false|converged|stalled|[^\\w\"]", ""));
    }
    assertThat(shapes)
        .hasSize(1)
        .first()
        .asString()
        .doesNotContain("loss", "mostly_unknown", "secret");
    assertThat(shop.probabilities(shop.fit(MixedBook.FEATURES, shop.data(plain) + keys), plain))
        .isNotEqualTo(
            shop.probabilities(shop.fit(MixedBook.FEATURES, shop.data(plain) + keys), plain));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "l1 = cv|l1",
        "weight = balance|max-weight",
        "features.options.a.direction = rising|direction",
        "split-by = grade|split-by",
        "features.numeric = [y2]|'y2'",
        "features.categorical = [a]|'a'",
        "half-life = 6, seasoning.opened = opened|as-of",
        "privacy.delta = 0.5|delta",
        "privacy.epsilom = 1|epsilon"
      })
  void whatCannotBeCoveredIsRefusedByName(String keys, String name) {
    shop.tryFit(
            MixedBook.FEATURES,
            shop.data(TARGET) + ", " + Loans.BINARY + privacy(dictionary(), 1) + ", " + keys)
        .refused(2, name);
  }

  @Test
  void aLedgerAllowsWhatFitsEvenWhenFitsRunAtOnce() {
    Path dictionary = dictionary();
    Path ledger = shop.fresh("").resolve("ledger.json");
    Path job =
        shop.job(
            MixedBook.FEATURES + "domains.d { " + shop.data(TARGET) + ", " + Loans.BINARY + " }");
    Function<Path, Outcome> fit =
        model ->
            Outcome.of(
                "fit",
                job,
                "--domain",
                "d",
                "--epsilon",
                1,
                "--dictionary",
                dictionary,
                "--ledger",
                ledger,
                "--total-epsilon",
                2,
                "--out",
                model);
    List<Path> models = Stream.generate(() -> shop.fresh(".json")).limit(6).toList();
    assertThat(Parallel.map(models, 6, fit))
        .extracting(Outcome::status)
        .containsExactlyInAnyOrder(0, 0, 0, 4, 4, 4);
    assertThat(Samples.json(ledger).findValuesAsText("model_sha256"))
        .containsExactlyInAnyOrderElementsOf(
            models.stream()
                .filter(Files::exists)
                .map(model -> Hashing.sha256(Samples.bytes(model)))
                .toList());
    Samples.write(ledger, Samples.text(ledger).substring(0, 50));
    fit.apply(shop.fresh(".json")).refused(3, "damaged");
  }

  @Test
  void aPartnerDraftsItsJobFromTheDictionaryOrUsesTheStage() {
    Path dictionary = dictionary();
    Loans theirs =
        MixedBook.draw(2, 4000)
            .without("flag")
            .without("some")
            .without("status")
            .without("closed")
            .with("extra", i -> i % 7);
    String draft =
        Outcome.of("init", theirs.write(shop.fresh(".csv")), "--label", "y", "--like", dictionary)
            .succeeded()
            .out();
    assertThat(draft).doesNotContain("extra");
    Path model = shop.fresh(".json");
    Outcome.of("fit", shop.job(draft), "--domain", "book", "--epsilon", 50, "--out", model)
        .succeeded();
    assertThat(auc(model)).isGreaterThan(0.77);
    new DomainEstimator()
        .setLabels("binary")
        .setLabelCol("y")
        .setIdCol("id")
        .setCurveCols("a", "months")
        .setNumericCols("b")
        .setEpsilon(50)
        .setDelta(1e-7)
        .setDictionary(dictionary.toString())
        .fit(theirs.frame(shop.folder()))
        .writeModelFile(model.toString());
    assertThat(Samples.json(model).at("/fit/privacy/delta").asDouble()).isEqualTo(1e-7);
    assertThat(auc(model)).isGreaterThan(0.78);
  }

  private Outcome tryPrivately(String text, String keys) {
    return shop.tryFit(
        MixedBook.FEATURES,
        shop.data(Samples.write(shop.fresh(".csv"), text))
            + ", "
            + keys
            + privacy(dictionary(), 100));
  }

  @Test
  void aJobThatLeanedOnAGuessIsToldWhatToDeclare() {
    String semicolons = TARGET.csv().replace(',', ';').replace('.', ',');
    tryPrivately(semicolons, Loans.BINARY).refused(2, "decimal = comma");
    tryPrivately(semicolons, Loans.BINARY + ", decimal = point")
        .refused(3, "most of its loans", "`decimal`");
    assertThat(
            tryPrivately("Our book\n\n" + semicolons, Loans.BINARY + ", decimal = comma")
                .succeeded()
                .err())
        .doesNotContain("rejected");
    String dayFirst = TARGET.csv().replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", "$3/$2/$1");
    String seasoned = MixedBook.SEASONED.keys + ", seasoning.as-of = \"2025-12-31\"";
    tryPrivately(dayFirst, seasoned).refused(3, "seasoning.date-format");
    assertThat(
            tryPrivately(dayFirst, seasoned + ", seasoning.date-format = \"dd/MM/yyyy\"")
                .succeeded()
                .err())
        .doesNotContain("rejected");
    tryPrivately(TARGET.csv(), Loans.BINARY + ", where = \"grade LIKE 'A%'\"")
        .refused(2, "where", "formula");
    assertThat(tryPrivately(TARGET.with("id", i -> "").csv(), Loans.BINARY).succeeded().err())
        .contains("The id 'id' is blank in 600 of 600 rows");
  }

  @Test
  void whereKeepsTheRowsOfWhichItHoldsAndIgnoresTheOthersFlaws() {
    Loans book =
        TARGET.with("y", i -> TARGET.cell(i, "grade").equals("A") ? TARGET.cell(i, "y") : "other");
    Path model = shop.fresh(".json");
    assertThat(
            shop.tryFit(
                    MixedBook.FEATURES,
                    shop.data(book)
                        + ", "
                        + Loans.BINARY
                        + ", derive.best = \"grade = 'A'\", where = \"best = 1\""
                        + privacy(dictionary(), 1000),
                    model)
                .succeeded()
                .err())
        .doesNotContain("rejected");
    assertThat(Samples.json(model).at("/fit/rows").asInt())
        .isCloseTo(book.where(i -> book.cell(i, "grade").equals("A")).rows().size(), within(2));
  }

  @Test
  void aPartnerFarFromTheDictionaryKeepsItsCurveAndTheTargetIsTold() {
    Loans far = Loans.draw(2, 6000);
    Loans shifted = far.with("a", i -> far.number(i, "a") + 3.5);
    Loans ours = Loans.draw(1, 600);
    Path dictionary = shop.fresh(".json");
    String top = "features.curve = [a, b]\n";
    String target = "domains.t { " + shop.data(ours) + ", " + Loans.BINARY + " }\n";
    Outcome.of("dictionary", shop.job(top + target), "--domain", "t", "--out", dictionary)
        .succeeded();
    Loans near = far.with("a", i -> far.number(i, "a") + 2);
    Path model = shop.fit(top, shop.data(near) + ", " + Loans.BINARY + privacy(dictionary, 1000));
    CurveTerm curve = Samples.model(model).model().curves().get(0);
    assertThat(curve.height(1.5) - curve.height(0.5)).isBetween(0.6, 2.4);
    assertThat(Samples.model(model).fit().ending()).isEqualTo(FitEnding.CONVERGED);
    Outcome run =
        shop.tryRun(
            top
                + "target = t\n"
                + target
                + "domains.s { "
                + shop.data(shifted.withCell(3, "b", "Account Holder"))
                + ", "
                + Loans.BINARY
                + privacy(dictionary, 8)
                + " }");
    assertThat(run.succeeded().err())
        .contains("Source 's' does not reach most of the target's values of 'a'", "Account Holder");
  }

  /** The dictionary has heaps at the high values, of which the partner has too few for one. */
  @ParameterizedTest
  @ValueSource(strings = {"paper", "stabilised", "adapted"})
  void aHeapThatAPartnerLacksStaysOnItsCurve(String method) {
    Loans ours = Loans.draw(1, 600);
    Loans theirs = Loans.draw(2, 6000);
    String top = "features.curve = [a], features.options.a.special = [-7]\n";
    Path dictionary = dictionary(top, ours.with("a", i -> i % 30));
    Function<Loans, String> inSteps =
        book ->
            shop.data(book.with("a", i -> Math.max(0, Math.rint(7 + 3 * book.number(i, "a")))))
                + ", "
                + Loans.BINARY;
    Path out =
        shop.run(
            top
                + "target = t, method = %s, domains.t { %s }\ndomains.s { %s }"
                    .formatted(
                        method,
                        inSteps.apply(ours),
                        inSteps.apply(theirs) + privacy(dictionary, 1000)));
    assertThat(Samples.json(out.resolve("domains/s.json")).at("/terms/0/special_as_average"))
        .extracting(JsonNode::asText)
        .containsExactly("-7");
    PiecewiseLine curve = Samples.model(out.resolve("model.json")).model().curves().get(0).line();
    for (int rare = 15; rare < 19; rare++) {
      assertThat(curve.at(rare)).isCloseTo(curve.at(rare + 1e-6), within(1e-4));
    }
  }

  /** A private fit to a steep line in whole numbers, with a step at 12. */
  private PiecewiseLine steepCurve(double step) {
    Random random = new Random(3);
    Loans spread = Loans.draw(2, 6000).with("a", i -> i % 30);
    IntToDoubleFunction risk = i -> Vec.sigmoid(-4 + 0.15 * (i % 30) + (i % 30 == 12 ? step : 0));
    Loans book = spread.with("y", i -> random.nextDouble() < risk.applyAsDouble(i) ? 1 : 0);
    String top = "features.curve = [a]\n";
    Path model =
        shop.fit(
            top, shop.data(book) + ", " + Loans.BINARY + privacy(dictionary(top, spread), 1000));
    return Samples.model(model).model().curves().get(0).line();
  }

  @Test
  void aSteepCurveHasAStepOnlyWhereItsLoansDo() {
    PiecewiseLine smooth = steepCurve(0);
    for (int x = 0; x < 30; x++) {
      assertThat(smooth.at(x)).isCloseTo(smooth.at(x + 1e-6), within(0.03));
    }
    PiecewiseLine stepped = steepCurve(1.5);
    assertThat(stepped.at(12) - (stepped.at(11) + stepped.at(13)) / 2).isCloseTo(1.5, within(0.3));
  }

  /** A flag is rare in the dictionary's book, and its savings are never zero. */
  @Test
  void aLineHasItsSlopeThoughLoansLieFarBeyondTheDictionary() {
    Random random = new Random(4);
    Loans ours =
        Loans.draw(1, 1000)
            .with("a", i -> i % 100 == 0 ? 1 : 0)
            .with("b", i -> Math.exp(8 + random.nextGaussian() / 2));
    Loans theirs =
        Loans.draw(2, 30_000)
            .with("a", i -> i % 12 == 0 ? 1 : 0)
            .with("b", i -> i % 13 == 0 ? 0 : Math.exp(8 + random.nextGaussian() / 2));
    IntToDoubleFunction risk =
        i -> Vec.sigmoid(-1 + theirs.number(i, "a") - 0.1 * Math.log1p(theirs.number(i, "b")));
    String book =
        shop.data(theirs.with("y", i -> random.nextDouble() < risk.applyAsDouble(i) ? 1 : 0))
            + ", "
            + Loans.BINARY;
    String top = "features { numeric = [a], log = [b] }\n";
    JsonNode model = Samples.json(shop.fit(top, book + privacy(dictionary(top, ours), 1000)));
    assertThat(model.at("/terms/0/coefficient").asDouble()).isCloseTo(1, within(0.1));
    assertThat(model.at("/terms/1/coefficient").asDouble()).isCloseTo(-0.1, within(0.03));
  }

  @ParameterizedTest
  @CsvSource({"0, false, false", "2, true, false", "50, false, true"})
  void aPartnerIsToldOfTheLoansBeyondACurvesEnds(double shift, boolean told, boolean idle) {
    String top = "features.curve = [a]\n";
    Loans book = Loans.draw(2, 2000);
    String said =
        shop.tryFit(
                top,
                shop.data(book.with("a", i -> book.number(i, "a") + shift))
                    + ", "
                    + Loans.BINARY
                    + privacy(dictionary(top, Loans.draw(1, 600)), 1000))
            .succeeded()
            .err();
    assertThat(said.contains("beyond the dictionary's knots for 'a'")).isEqualTo(told);
    assertThat(said.contains("'a' adds nothing")).isEqualTo(idle);
  }

  @ParameterizedTest
  @CsvSource({"2025-12-31, false", "2025-12-08, true"})
  void aPartnerIsToldThatAPartOfAMonthCountsAsWhole(String day, boolean told) {
    String keys = MixedBook.SEASONED.keys + ", seasoning.as-of = " + ConfigUtil.quoteString(day);
    assertThat(tryPrivately(TARGET.csv(), keys).succeeded().err().contains("as a whole one"))
        .isEqualTo(told);
  }

  @Test
  void noOutputOfARunQuotesAPrivateSource() {
    Path out =
        shop.run(
            "target = t\n"
                + MixedBook.FEATURES
                + "domains.t { "
                + shop.data(TARGET)
                + ", "
                + Loans.BINARY
                + " }\ndomains.s { "
                + shop.data(MixedBook.draw(2, 1234).withCell(3, "b", "Account Holder"))
                + ", "
                + Loans.BINARY
                + privacy(dictionary(), 1)
                + " }");
    assertThat(
            Samples.names(out).stream()
                .filter(name -> name.contains("."))
                .map(name -> Samples.text(out.resolve(name))))
        .isNotEmpty()
        .noneMatch(text -> text.contains("Account Holder") || text.contains("rows read"));
  }

  @Test
  void aPrivateDraftIsTheSameWhateverTheRowsHold() {
    Path dictionary = dictionary();
    Path table = shop.fresh(".csv");
    List<Outcome> drafts =
        Stream.of(TARGET, MixedBook.draw(5, 300).withCell(1, "status", "Estate of Account Holder"))
            .map(
                book ->
                    Outcome.of("init", book.write(table), "--label", "status", "--like", dictionary)
                        .succeeded())
            .toList();
    assertThat(drafts.get(1).out()).isEqualTo(drafts.get(0).out()).doesNotContain("Charged Off");
    assertThat(drafts.get(1).err()).contains("Charged Off", "Estate of Account Holder");
  }

  @Test
  void savingAStageSpendsNoSecondRelease() throws IOException {
    Path ledger = shop.fresh(".json");
    Dataset<Row> rows = TARGET.frame(shop.folder());
    DomainEstimator source =
        new DomainEstimator()
            .setLabels("binary")
            .setLabelCol("y")
            .setCurveCols("a")
            .setEpsilon(1)
            .setDictionary(dictionary().toString())
            .setLedger(ledger.toString());
    TransferEstimator transfer =
        new TransferEstimator()
            .setLabels("binary")
            .setLabelCol("y")
            .setCurveCols("a")
            .addSource("s", source, rows);
    transfer.copy(ParamMap.empty()).fit(rows);
    transfer.save(shop.fresh("").toString());
    assertThat(Samples.json(ledger).get("releases")).hasSize(1);
  }

  @Test
  void aCodeThatTheDictionaryLacksIsRefused() {
    shop.tryFit(
            MixedBook.FEATURES.replace("999", "888"),
            shop.data(TARGET) + ", " + Loans.BINARY + privacy(dictionary(), 1))
        .refused(2, "lacks its special code 888");
  }

  @Test
  void aLineKeepsTheBooksOwnLevelOrAddsNothing() {
    Loans book = MixedBook.draw(2, 4000);
    Path dictionary = dictionary();
    for (double shift : new double[] {0.8, 50}) {
      Loans moved =
          book.with("b", i -> book.cell(i, "b").isEmpty() ? "" : book.number(i, "b") + shift);
      Path model = shop.fresh(".json");
      String said =
          shop.tryFit(
                  MixedBook.FEATURES,
                  shop.data(moved) + ", " + Loans.BINARY + privacy(dictionary, 1000),
                  model)
              .succeeded()
              .err();
      assertThat(said.contains("'b' adds nothing")).isEqualTo(shift > 1);
      assertThat(Vec.sum(shop.probabilities(model, moved)))
          .isCloseTo(
              IntStream.range(0, 4000).mapToDouble(i -> book.number(i, "y")).sum(),
              withinPercentage(10));
    }
  }

  @Test
  void aSlipInAnotherTableSpendsNoRelease() {
    Path ledger = shop.fresh(".json");
    shop.tryRun(
            "target = t\n%sdomains.t { %s, %s }\ndomains.s { %s, %s%s, privacy.ledger = %s }"
                .formatted(
                    MixedBook.FEATURES,
                    shop.data(TARGET.withCell(0, "a", "oops")),
                    Loans.BINARY,
                    shop.data(TEST),
                    Loans.BINARY,
                    privacy(dictionary(), 1),
                    ConfigUtil.quoteString(ledger.toString())))
        .refused(3, "oops");
    assertThat(ledger).doesNotExist();
  }
}
