package io.github.tlmapu.bench;

import io.github.tlmapu.internal.base.Vec;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What a Spark user would otherwise write, and the objective by which both sides are judged. */
public final class Peers {
  private Peers() {}

  /** As a whole process: {@code count FILE} or {@code mllib TABLE}. */
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    System.out.println(
        args[0].equals("count")
            ? spark.read().option("header", true).csv(args[1]).count()
            : mllib(
                    args[1].endsWith(".csv")
                        ? spark
                            .read()
                            .option("header", true)
                            .schema(
                                "id long, "
                                    + String.join(" double, ", Generated.COLUMNS)
                                    + " double, label int")
                            .csv(args[1])
                        : spark.read().parquet(args[1]),
                    0)
                .intercept());
    spark.stop();
  }

  static Dataset<Row> assembled(Dataset<Row> table) {
    return (List.of(table.columns()).contains("features")
            ? table
            : new VectorAssembler()
                .setInputCols(Generated.COLUMNS)
                .setOutputCol("features")
                .transform(table))
        .select("label", "features");
  }

  static LogisticRegressionModel mllib(Dataset<Row> table, double l1) {
    return new LogisticRegression().setRegParam(l1).setElasticNetParam(1).fit(assembled(table));
  }

  /**
   * Mean loss plus l1 times the standardised coefficients, computed with none of the product's
   * code.
   */
  static double objective(Dataset<Row> table, double intercept, double[] coefficients, double l1) {
    int width = coefficients.length;
    double[] sums =
        assembled(table)
            .javaRDD()
            .treeAggregate(
                new double[2 * width + 2],
                (total, row) -> {
                  SparseVector x = row.<Vector>getAs(1).toSparse();
                  double eta = intercept;
                  for (int k = 0; k < x.indices().length; k++) {
                    eta += coefficients[x.indices()[k]] * x.values()[k];
                    total[x.indices()[k]] += x.values()[k];
                    total[width + x.indices()[k]] += x.values()[k] * x.values()[k];
                  }
                  total[2 * width] += Math.log1p(Math.exp(row.getInt(0) == 1 ? -eta : eta));
                  total[2 * width + 1]++;
                  return total;
                },
                (a, b) -> Vec.plus(a, 1, b));
    double n = sums[2 * width + 1];
    return sums[2 * width] / n
        + l1
            * IntStream.range(0, width)
                .mapToDouble(
                    j ->
                        Math.abs(coefficients[j])
                            * Math.sqrt(
                                Math.max(0, sums[width + j] / n - Math.pow(sums[j] / n, 2))))
                .sum();
  }
}
