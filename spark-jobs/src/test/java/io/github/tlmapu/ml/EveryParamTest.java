package io.github.tlmapu.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.MixedBook;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each Param of a stage does what its key in a job file does. */
class EveryParamTest extends InWorkshop {
  private static final Loans BOOK =
      MixedBook.draw(1, 400).with("w", i -> 1 + i % 3).with("fold", i -> i % 3);
  private static final String FEATURES =
      "features { curve = [a], numeric = [b], log = [balance], categorical = [grade] }\n";

  private static Arguments each(String keys, UnaryOperator<DomainEstimator> params) {
    return Arguments.of(keys, params);
  }

  static Stream<Arguments> settings() {
    return Stream.of(
        each("weight = w", stage -> stage.setWeightCol("w")),
        each(
            "half-life = 12, seasoning.opened = opened",
            stage -> stage.setHalfLife(12).setOpenedCol("opened")),
        each(
            "shrinkage = fixed, method = paper",
            stage -> stage.setShrinkage("fixed").setMethod("paper")),
        each(
            "l1 = 0.01, l2 = 0.2, intercept = false",
            stage -> stage.setL1(0.01).setL2(0.2).setFitIntercept(false)),
        each(
            "l1 = cv, l1-rule = one-se, fold-column = fold",
            stage -> stage.setChooseL1(true).setL1Rule("one-se").setFoldCol("fold")),
        each(
            "l1 = cv, folds = 3, seed = 9, id = id",
            stage -> stage.setChooseL1(true).setNumFolds(3).setSeed(9).setIdCol("id")),
        each(
            "missing = [0.5], features.options.a.direction = falling",
            stage -> stage.setMissingValues("0.5").setFeatureOptions("a.direction = falling")),
        each(
            "domains.d { labels = pu, prior = 0.3, sampling = case-control }",
            stage -> stage.setLabels("pu").setPrior(0.3).setSampling("case-control")),
        each(
            "domains.d.labels = seasoned, label { column = status, positive = [Charged Off], negative = [Fully Paid], open = [Current] }, "
                + "seasoning { opened = opened, closed = closed, horizon = 24, as-of = \"2025-06-30\", date-format = yyyy-MM-dd, term = term, first-seen = 2021-06-30, last-seen = closed }",
            stage ->
                stage
                    .setLabels("seasoned")
                    .setLabelCol("status")
                    .setPositiveLabels("Charged Off")
                    .setNegativeLabels("Fully Paid")
                    .setOpenLabels("Current")
                    .setOpenedCol("opened")
                    .setClosedCol("closed")
                    .setHorizon(24)
                    .setAsOf("2025-06-30")
                    .setDateFormat("yyyy-MM-dd")
                    .setTerm("term")
                    .setFirstSeen("2021-06-30")
                    .setLastSeenCol("closed")));
  }

  @ParameterizedTest
  @MethodSource("settings")
  @Thorough
  void agreesWithTheJobFile(String keys, UnaryOperator<DomainEstimator> params) {
    Dataset<Row> rows = BOOK.frame(shop.folder());
    Supplier<DomainEstimator> plain =
        () ->
            new DomainEstimator()
                .setCurveCols("a")
                .setNumericCols("b")
                .setLogCols("balance")
                .setCategoricalCols("grade")
                .setLabelCol("y")
                .setLabels("binary");
    Function<DomainEstimator, double[]> fitted =
        stage ->
            stage.fit(rows).transform(rows).collectAsList().stream()
                .mapToDouble(row -> row.<Vector>getAs("probability").apply(1))
                .toArray();
    Path model = shop.fresh(".json");
    Outcome.of(
            "fit",
            shop.job(
                FEATURES
                    + "label.column = y, domains.d { labels = binary, "
                    + shop.data(BOOK)
                    + " }\n"
                    + keys),
            "--domain",
            "d",
            "--out",
            model)
        .succeeded();
    double[] probabilities = fitted.apply(params.apply(plain.get()));
    assertThat(probabilities)
        .containsExactly(
            Samples.numbers(
                shop.score(model, BOOK.write(shop.fresh(".csv")), "--allow-unfamiliar"),
                "probability"),
            within(1e-7));
    assertThat(Vec.largest(Vec.plus(probabilities, -1, fitted.apply(plain.get()))))
        .isGreaterThan(1e-4);
  }
}
