package io.github.tlmapu.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.tlmapu.testing.DatedLoans;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Samples;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/**
 * Stages saved in each format. Later releases must still open them, so they are never regenerated.
 */
class SavedStagesTest extends InWorkshop {
  @Test
  void version1PredictsAndFitsAsItDid() {
    check("v1", Loans.draw(1, 500).frame(shop.folder()));
  }

  @Test
  void version2WithCurvesCodesAndDatesDoesToo() {
    Dataset<Row> rows =
        DatedLoans.draw(1, 800, 30)
            .withCell(0, "a", "-999")
            .withCell(1, "b", "unknown")
            .frame(shop.folder());

    check("v2", rows);
  }

  private static void check(String version, Dataset<Row> rows) {
    Path saved = Samples.RESOURCES.resolve("formats/" + version);
    double[] expected = Samples.numbers(saved.resolve("expected.csv"), "probability");
    for (PipelineModel model :
        List.of(
            PipelineModel.load(saved.resolve("fitted").toString()),
            Pipeline.load(saved.resolve("unfitted").toString()).fit(rows))) {
      assertThat(
              model.transform(rows).takeAsList(expected.length).stream()
                  .mapToDouble(row -> row.<Vector>getAs("probability").apply(1))
                  .toArray())
          .containsExactly(expected, within(1e-8));
      assertThat(((TlmaPuModel) model.stages()[model.stages().length - 1]).getThreshold())
          .isEqualTo(0.4);
    }
  }
}
