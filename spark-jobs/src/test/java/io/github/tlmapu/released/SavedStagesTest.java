package io.github.tlmapu.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.tlmapu.internal.model.file.DictionaryJson;
import io.github.tlmapu.internal.model.file.ModelWriter;
import io.github.tlmapu.ml.TlmaPuModel;
import io.github.tlmapu.testing.DatedLoans;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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
    Dataset<Row> rows = Loans.draw(1, 500).frame(shop.folder());
    assertThat(refitted("v1", rows)).containsExactly(expected("v1"), within(1e-8));
  }

  @Test
  void version2WithCurvesCodesAndDatesDoesToo() {
    Dataset<Row> rows =
        DatedLoans.draw(1, 800, 30)
            .withCell(0, "a", "-999")
            .withCell(1, "b", "unknown")
            .frame(shop.folder());

    double[] refitted = refitted("v2", rows);
    // The first loan has a code, which its source once read as a very low value.
    assertThat(refitted[0]).isBetween(0.1, 0.25);
    assertThat(Arrays.copyOfRange(refitted, 1, 5))
        .containsExactly(Arrays.copyOfRange(expected("v2"), 1, 5), within(1e-3));
  }

  @Test
  void version3WithFormulasReasonsAuditsAndAPrivateSourceDoesToo() throws IOException {
    Loans book = Loans.draw(1, 500);
    assertThat(refitted("v3", book.frame(shop.folder())))
        .containsExactly(expected("v3"), within(1e-6));
    Path saved = Samples.RESOURCES.resolve("formats/v3");
    assertThat(Arrays.copyOf(shop.probabilities(saved.resolve("model.json"), book), 5))
        .containsExactly(expected("v3"), within(1e-12));
    for (String name : List.of("model.json", "private.json")) {
      assertThat(new ObjectMapper().readTree(ModelWriter.bytes(Samples.model(saved.resolve(name)))))
          .isEqualTo(Samples.json(saved.resolve(name)));
    }
    assertThat(
            DictionaryJson.parse("dictionary", Samples.bytes(saved.resolve("dictionary.json")))
                .entries())
        .hasSize(3);
  }

  @Test
  void version4WithItsReportAndItsFurtherColumnsDoesToo() {
    Dataset<Row> rows = DatedLoans.draw(1, 800, 40).with("age", i -> i % 12).frame(shop.folder());
    assertThat(refitted("v4", rows)).containsExactly(expected("v4"), within(1e-3));

    Path saved = Samples.RESOURCES.resolve("formats/v4");
    PipelineModel fitted = PipelineModel.load(saved.resolve("fitted").toString());
    assertThat(((TlmaPuModel) fitted.stages()[0]).report()).contains("What was borrowed");
    List<Row> scored = fitted.transform(rows).takeAsList(5);
    for (String column : List.of("points", "probability_next_6")) {
      assertThat(
              scored.stream()
                  .mapToDouble(
                      row -> Objects.requireNonNullElse(row.<Double>getAs(column), Double.NaN))
                  .toArray())
          .containsExactly(Samples.numbers(saved.resolve("expected.csv"), column), within(1e-8));
    }
  }

  private static double[] expected(String version) {
    return Samples.numbers(
        Samples.RESOURCES.resolve("formats/" + version + "/expected.csv"), "probability");
  }

  /** Checks the fitted pipeline, and gives the probabilities of the unfitted one. */
  private static double[] refitted(String version, Dataset<Row> rows) {
    Path saved = Samples.RESOURCES.resolve("formats/" + version);
    assertThat(probabilities(PipelineModel.load(saved.resolve("fitted").toString()), rows))
        .containsExactly(expected(version), within(1e-8));
    return probabilities(Pipeline.load(saved.resolve("unfitted").toString()).fit(rows), rows);
  }

  private static double[] probabilities(PipelineModel model, Dataset<Row> rows) {
    assertThat(((TlmaPuModel) model.stages()[model.stages().length - 1]).getThreshold())
        .isEqualTo(0.4);
    return model.transform(rows).takeAsList(5).stream()
        .mapToDouble(row -> row.<Vector>getAs("probability").apply(1))
        .toArray();
  }
}
