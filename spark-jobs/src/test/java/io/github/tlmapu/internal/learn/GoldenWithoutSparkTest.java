package io.github.tlmapu.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.testing.OnThreads;
import io.github.tlmapu.testing.Samples;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The independent implementations' results again, quickly enough to be run for every mutant. */
class GoldenWithoutSparkTest {
  private static final Path REGIONS = Samples.RESOURCES.resolve("golden");
  private static final Path BOOKS = Samples.RESOURCES.resolve("golden-books");
  private static final Path LENDERS = Samples.RESOURCES.resolve("golden-lenders");

  private static JsonNode expected(Path folder, String name) {
    return Samples.json(folder.resolve("expected.json")).get(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "lasso", "stabilised"})
  void regionsOfOneLender(String job) {
    ModelFile model = OnThreads.of(REGIONS.resolve(job + ".conf"), Map.of()).run();
    JsonNode expected = expected(REGIONS, job);
    assertThat(Arrays.copyOf(OnThreads.probabilities(model, REGIONS.resolve("target.csv")), 5))
        .containsExactly(
            OnThreads.numbers(expected.get("first_target_probabilities")), within(1e-4));
    model
        .averaging()
        .weights()
        .forEach(
            (name, weight) ->
                assertThat(weight)
                    .isCloseTo(expected.get("weights").get(name).asDouble(), within(1e-3)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"known", "flagged", "dated"})
  void booksWithCurves(String domain) {
    ModelFile model =
        OnThreads.of(BOOKS.resolve(domain.equals("dated") ? "dated.conf" : "job.conf"), Map.of())
            .fit(domain);
    JsonNode expected = expected(BOOKS, domain);
    assertThat(OnThreads.probabilities(model, BOOKS.resolve("probes.csv")))
        .containsExactly(OnThreads.numbers(expected.get("probabilities")), within(1e-5));
    assertThat(model.fit().information())
        .isCloseTo(expected.get("information").asDouble(), within(1e-3));
  }

  @Test
  void learnedShrinkage() {
    ModelFile model =
        OnThreads.of(BOOKS.resolve("job.conf"), Map.of("shrinkage", "learned")).fit("known");
    assertThat(OnThreads.probabilities(model, BOOKS.resolve("known.csv")))
        .containsExactly(Samples.numbers(BOOKS.resolve("mgcv.csv"), "settled"), within(0.002));
  }

  @ParameterizedTest
  @ValueSource(strings = {"job", "day-one", "audited"})
  void differentLenders(String job) {
    ModelFile model = OnThreads.of(LENDERS.resolve(job + ".conf"), Map.of()).run();
    assertThat(OnThreads.probabilities(model, LENDERS.resolve("probes.csv")))
        .containsExactly(
            OnThreads.numbers(expected(LENDERS, job).get("probabilities")), within(1e-4));
  }
}
