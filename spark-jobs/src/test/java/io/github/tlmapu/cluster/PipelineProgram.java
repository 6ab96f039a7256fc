package io.github.tlmapu.cluster;

import io.github.tlmapu.ml.DomainEstimator;
import io.github.tlmapu.ml.PuEvaluator;
import io.github.tlmapu.ml.TransferEstimator;
import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A user's program: saves a pipeline fitted to a table, then prints what each of some saved
 * pipelines predicts.
 */
public final class PipelineProgram {
  private PipelineProgram() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> rows =
        spark.read().option("header", true).option("inferSchema", true).csv(args[0]);
    VectorAssembler assembler =
        new VectorAssembler().setInputCols(new String[] {"a", "b"}).setOutputCol("features");
    TransferEstimator transfer =
        new TransferEstimator()
            .setFeaturesCol("features")
            .setCategoricalCols("grade")
            .setThreshold(0.4)
            .setLabelCol("flag")
            .setLabels("pu")
            .setPrior(0.33)
            .setSampling("single-sample")
            .addSource(
                "source",
                new DomainEstimator().setLabelCol("y").setLabels("binary"),
                assembler.transform(rows));
    new Pipeline().setStages(new PipelineStage[] {assembler, transfer}).fit(rows).save(args[1]);
    for (int k = 1; k < args.length; k++) {
      Dataset<Row> scored = PipelineModel.load(args[k]).transform(rows);
      System.out.println(scored.first().<Vector>getAs("probability").apply(1));
      System.out.println(new PuEvaluator().setLabelCol("y").setLabels("binary").evaluate(scored));
    }
    spark.stop();
  }
}
