package io.github.tlmapu.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
 * Stages saved by the first release. Later ones must still open them, so they are never
 * regenerated.
 */
class SavedStagesTest extends InWorkshop {
  private static final Path VERSION_1 = Samples.RESOURCES.resolve("formats/v1");

  @Test
  void version1PredictsAndFitsAsItDid() {
    Dataset<Row> rows = Loans.draw(1, 500).frame(shop.folder());
    double[] expected = Samples.numbers(VERSION_1.resolve("expected.csv"), "probability");
    for (PipelineModel model :
        List.of(
            PipelineModel.load(VERSION_1.resolve("fitted").toString()),
            Pipeline.load(VERSION_1.resolve("unfitted").toString()).fit(rows))) {
      assertThat(
              model.transform(rows).takeAsList(expected.length).stream()
                  .mapToDouble(row -> row.<Vector>getAs("probability").apply(1))
                  .toArray())
          .containsExactly(expected, within(1e-8));
      assertThat(((TlmaPuModel) model.stages()[1]).getThreshold()).isEqualTo(0.4);
    }
  }
}
