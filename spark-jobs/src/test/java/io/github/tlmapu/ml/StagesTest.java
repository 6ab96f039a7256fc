package io.github.tlmapu.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;

class StagesTest extends InWorkshop {
  private static final Loans TARGET = Loans.draw(1, 500);
  private static final Loans SOURCE = Loans.draw(2, 800);

  private static <S extends LabelParams<S>> S pu(S stage) {
    return stage.setLabelCol("flag").setLabels("pu").setPrior(0.33).setSampling("single-sample");
  }

  private static DomainEstimator source() {
    return new DomainEstimator()
        .setLabelCol("y")
        .setLabels("binary")
        .setNumericCols("a", "b")
        .setCategoricalCols("grade");
  }

  private static double[] probabilities(Dataset<Row> scored) {
    return scored.select("probability").collectAsList().stream()
        .mapToDouble(row -> row.<Vector>getAs(0).apply(1))
        .toArray();
  }

  @Test
  void stagesAndCommandsGiveTheSameModelAndShareItsFile() {
    Path out =
        shop.run(
            Loans.FEATURES
                + "target = target, domains { target { "
                + shop.data(TARGET)
                + ", "
                + Loans.PU
                + " }, s { "
                + shop.data(SOURCE)
                + ", "
                + Loans.BINARY
                + " } }");
    double[] expected = shop.probabilities(out.resolve("model.json"), TARGET);
    Dataset<Row> target = TARGET.frame(shop.folder());
    Supplier<TransferEstimator> transfer =
        () -> pu(new TransferEstimator()).setNumericCols("a", "b").setCategoricalCols("grade");
    TlmaPuModel fromRows =
        transfer.get().addSource("s", source(), SOURCE.frame(shop.folder())).fit(target);
    TlmaPuModel fromFile =
        transfer
            .get()
            .addSource("s", TlmaPuModel.readModelFile(out.resolve("domains/s.json").toString()))
            .fit(target);
    assertThat(probabilities(fromRows.transform(target))).containsExactly(expected, within(1e-12));
    assertThat(probabilities(fromFile.transform(target))).containsExactly(expected, within(1e-12));
    assertThat(fromRows.weights()).containsOnlyKeys("target", "s");
    Path written = shop.fresh(".json");
    fromRows.writeModelFile(written.toString());
    assertThat(shop.probabilities(written, TARGET)).containsExactly(expected, within(1e-12));
  }

  @Test
  void followsMllibsConventions() {
    Dataset<Row> rows = SOURCE.frame(shop.folder());
    DomainEstimator estimator = source().setThreshold(0.3).setPredictionCol("call");
    TlmaPuModel model = estimator.fit(rows);
    Dataset<Row> scored = model.transform(rows);
    assertThat(scored.schema()).isEqualTo(estimator.transformSchema(rows.schema()));
    assertThat(model.parent()).isSameAs(estimator);
    assertThat(estimator.explainParams())
        .contains("prior: the share of positives", "l1Rule", "threshold");
    assertThat(estimator.copy(new ParamMap().put(estimator.l1().w(0.2))).getL1()).isEqualTo(0.2);
    assertThat(model.copy(ParamMap.empty()).getThreshold()).isEqualTo(0.3);
    double[] q = probabilities(scored);
    assertThat(scored.filter("call = 1").count())
        .isEqualTo(Arrays.stream(q).filter(p -> p >= 0.3).count());
    double auc =
        Samples.auc(
            q, IntStream.range(0, q.length).mapToDouble(i -> SOURCE.number(i, "y")).toArray());
    assertThat(new BinaryClassificationEvaluator().setLabelCol("y").setNumBins(0).evaluate(scored))
        .isCloseTo(auc, within(1e-12));
    assertThat(new PuEvaluator().setLabelCol("y").setLabels("binary").evaluate(scored))
        .isCloseTo(auc, within(1e-12));
    assertThat(
            new PuEvaluator()
                .setLabelCol("y")
                .setLabels("binary")
                .setMetricName("log-loss")
                .evaluate(scored))
        .isCloseTo(model.file().fit().loss(), within(1e-8));
    assertThatThrownBy(() -> estimator.setPrior(5)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> estimator.transformSchema(rows.drop("b").schema()))
        .hasMessageContaining("no column 'b'");
    assertThatThrownBy(() -> estimator.fit(rows.withColumn("y", functions.lit(2))))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("'2'");
  }

  @Test
  @Thorough
  void tunesInsideAPipelineAndSaves() throws IOException {
    VectorAssembler assembler =
        new VectorAssembler().setInputCols(new String[] {"a", "b"}).setOutputCol("features");
    Dataset<Row> target = TARGET.frame(shop.folder());
    TransferEstimator transfer =
        pu(new TransferEstimator())
            .addSource(
                "s",
                new DomainEstimator().setLabelCol("y").setLabels("binary"),
                assembler.transform(SOURCE.frame(shop.folder())));
    Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {assembler, transfer});
    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(pipeline)
            .setEvaluator(pu(new PuEvaluator()))
            .setNumFolds(2)
            .setEstimatorParamMaps(
                new ParamGridBuilder().addGrid(transfer.l1(), new double[] {0, 0.05}).build())
            .fit(target);
    assertThat(Arrays.stream(tuned.avgMetrics()))
        .hasSize(2)
        .allMatch(auc -> auc > 0.7)
        .doesNotHaveDuplicates();
    Path saved = shop.fresh("");
    tuned.save(saved.toString());
    CrossValidatorModel loaded = CrossValidatorModel.load(saved.toString());
    assertThat(probabilities(loaded.transform(target)))
        .containsExactly(probabilities(tuned.transform(target)));
    assertThat(probabilities(((PipelineModel) loaded.getEstimator().fit(target)).transform(target)))
        .containsExactly(probabilities(pipeline.fit(target).transform(target)), within(1e-12));
  }
}
