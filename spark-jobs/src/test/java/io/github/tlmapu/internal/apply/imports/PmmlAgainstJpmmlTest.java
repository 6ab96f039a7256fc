package io.github.tlmapu.internal.apply.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.score.RowModel;
import io.github.tlmapu.testing.Jpmml;
import io.github.tlmapu.testing.Thorough;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jpmml.evaluator.LoadingModelEvaluatorBuilder;
import org.junit.jupiter.api.Test;

class PmmlAgainstJpmmlTest {
  private static final ScoreOptions.Points SCALE = new ScoreOptions.Points(600, 50, 20);
  private static final int DOCUMENTS = Integer.getInteger("pmml.documents", 200);

  /**
   * Wherever JPMML gives a score: at each edge and beside it, at invalid values, in gaps and at
   * unseen levels.
   */
  @Test
  @Thorough
  void generatedDocumentsScoreAsInJpmml() throws Exception {
    int compared = 0;
    int refused = 0;
    List<String> wrong = new ArrayList<>();
    for (int seed = 0; seed < DOCUMENTS; seed++) {
      RandomPmml drawn = new RandomPmml(seed);
      String text = drawn.document();
      RowModel ours;
      try {
        ours =
            new RowModel(
                new PmmlImport("m.pmml", null, drawn.isScorecard ? SCALE : null)
                    .read(text.getBytes(UTF_8), CheckSample.NONE, new Progress(line -> {}))
                    .model()
                    .file("m.pmml", null, ModelFile.Import.NONE));
      } catch (Refusal tangled) {
        assertThat(tangled.reason()).containsAnyOf("a condition on a sum of logarithms", "'OWN'");
        refused++;
        continue;
      }
      Jpmml engine =
          new Jpmml(
              new LoadingModelEvaluatorBuilder()
                  .load(new ByteArrayInputStream(text.getBytes(UTF_8)))
                  .build());
      for (Map<String, String> loan : loans(drawn.type.equals("integer"))) {
        double theirs = eta(engine, loan, drawn.isScorecard);
        double eta = ours.eta(t -> loan.get(ours.columns().get(t).name()));
        double tolerance =
            text.contains("'ln") || text.contains("'log")
                ? 2e-4
                : drawn.type.equals("float") ? 1e-5 : 1e-8;
        compared += Double.isNaN(theirs) ? 0 : 1;
        if (Math.abs(eta - theirs) > tolerance * Math.max(1, Math.abs(theirs))) {
          wrong.add(seed + ": " + loan + " gives " + eta + " and not " + theirs + " in " + text);
          break;
        }
      }
    }
    assertThat(wrong).isEmpty();
    assertThat(refused).isLessThan(DOCUMENTS / 10);
    assertThat(compared).isGreaterThan(20 * DOCUMENTS);
  }

  /** NaN where it gives no score, or one too near 0 or 1 to tell the log odds from. */
  private static double eta(Jpmml engine, Map<String, String> loan, boolean ofPoints) {
    try {
      double result = engine.probability(loan);
      return ofPoints
          ? (result - SCALE.at(0)) / (SCALE.at(1) - SCALE.at(0))
          : Math.abs(Vec.logit(result)) < 15 ? Vec.logit(result) : Double.NaN;
    } catch (RuntimeException noScore) {
      return Double.NaN;
    }
  }

  private static List<Map<String, String>> loans(boolean whole) {
    List<String> numbers =
        Stream.concat(
                RandomPmml.EDGES.stream(),
                Stream.of("-9", "999", "-200", "30", "84", "144", "3000"))
            .map(Double::parseDouble)
            .flatMap(
                x ->
                    whole
                        ? Stream.of(-1, 0, 1).map(step -> String.valueOf(Math.round(x) + step))
                        : Stream.of(-1e-3, 0.0, 1e-3).map(step -> String.valueOf(x + step)))
            .toList();
    List<String> levels =
        Stream.concat(RandomPmml.LEVELS.stream(), Stream.of("unseen", "bad", null)).toList();
    List<Map<String, String>> loans = new ArrayList<>();
    for (int k = 0; k < 2 * numbers.size() + levels.size(); k++) {
      Map<String, String> loan = new HashMap<>();
      loan.put("x", k < 2 * numbers.size() ? numbers.get(k / 2) : null);
      loan.put("g", levels.get(k % levels.size()));
      loans.add(loan);
    }
    return loans;
  }
}
