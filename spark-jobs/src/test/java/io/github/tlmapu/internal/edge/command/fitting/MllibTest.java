package io.github.tlmapu.internal.edge.command.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Binary fits against MLlib's, run to a tight tolerance. */
class MllibTest extends InWorkshop {
  private static double[] mllib(Dataset<Row> rows, double l1, double l2, boolean intercept) {
    LogisticRegressionModel model =
        new LogisticRegression()
            .setRegParam(l1 + l2)
            .setElasticNetParam(l1 == 0 ? 0 : l1 / (l1 + l2))
            .setFitIntercept(intercept)
            .setTol(1e-13)
            .setMaxIter(500)
            .fit(rows);
    return DoubleStream.concat(
            DoubleStream.of(model.intercept()), Arrays.stream(model.coefficients().toArray()))
        .toArray();
  }

  /** MLlib's deviations divide by n - 1. */
  private static String penalties(double l1, double l2, int rows) {
    return "l1 = "
        + l1 * Math.sqrt(rows / (rows - 1.0))
        + ", l2 = "
        + l2 * rows / (rows - 1.0)
        + "\n";
  }

  @ParameterizedTest
  @CsvSource({"0,0,true", "0.03,0,true", "0,0.1,true", "0.02,0.05,false"})
  void columnsAndDenseVectors(double l1, double l2, boolean intercept) {
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(new String[] {"a", "b", "c"})
            .setOutputCol("features")
            .transform(Loans.draw(1, 600).with("c", i -> i % 5 + 1).frame(shop.folder()))
            .withColumnRenamed("y", "label");
    Path table = shop.fresh(".parquet");
    rows.write().parquet(table.toString());
    double[] expected = mllib(rows, l1, l2, intercept);
    for (String features : List.of("features.numeric = [a, b, c]", "features.vector = features")) {
      double[] actual =
          Samples.coefficients(
              shop.fit(
                  penalties(l1, l2, 600) + features + ", intercept = " + intercept,
                  shop.data(table) + ", labels = binary, label.column = label"));
      assertThat(actual).containsExactly(expected, within(1e-5));
      assertThat(actual[3] == 0).isEqualTo(expected[3] == 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.01,0", "0,0.05"})
  @Thorough
  void wideSparseVectorsFromLibsvmAndParquet(double l1, double l2) {
    Random random = new Random(2);
    Path file =
        Samples.write(
            shop.fresh(".libsvm"),
            Stream.generate(
                    () -> {
                      int[] indices =
                          IntStream.concat(
                                  IntStream.of(1 + random.nextInt(4)), random.ints(6, 5, 601))
                              .distinct()
                              .sorted()
                              .toArray();
                      return (random.nextDouble() < 0.2 * indices[0] ? "1" : "0")
                          + Arrays.stream(indices)
                              .mapToObj(j -> " " + j + ":" + (1 + random.nextInt(3)))
                              .collect(Collectors.joining())
                          + "\n";
                    })
                .limit(1500)
                .collect(Collectors.joining()));
    Dataset<Row> rows = LocalSpark.session().read().format("libsvm").load(file.toString());
    Path table = shop.fresh(".parquet");
    rows.write().parquet(table.toString());
    double[] expected = mllib(rows, l1, l2, true);
    for (Path data : List.of(file, table)) {
      Path model =
          shop.fit(
              penalties(l1, l2, 1500) + "features.vector = features",
              shop.data(data) + ", labels = binary, label.column = label");
      assertThat(Samples.coefficients(model)).containsExactly(expected, within(1e-4));
      assertThat(Samples.numbers(shop.score(model, file), "probability"))
          .containsExactly(Samples.numbers(shop.score(model, table), "probability"), within(1e-14));
    }
  }

  @Test
  void thousandsOfLevelsEachGetTheirOwnRate() {
    Loans loans =
        Loans.draw(1, 24_000)
            .with("zip", i -> "z" + i % 2000)
            .with("y", i -> i / 2000 <= i % 2000 % 10 ? 1 : 0);
    Path model =
        shop.fit(
            "method = paper, features.categorical = [zip]", shop.data(loans) + ", " + Loans.BINARY);
    assertThat(shop.probabilities(model, loans))
        .containsExactly(
            IntStream.range(0, 24_000).mapToDouble(i -> (i % 10 + 1) / 12.0).toArray(),
            within(1e-5));
  }
}
