package io.github.tlmapu.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.tlmapu.scoring.LoanScorer;
import io.github.tlmapu.testing.Jpmml;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Processes;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Workshop;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One application at a time, under JMH: {@link LoanScorer}, and JPMML on our export. */
@State(Scope.Thread)
public class OneApplication {
  private static final int APPLICATIONS = 1024;

  private final List<Map<String, Double>> applications = new ArrayList<>();
  private LoanScorer scorer;
  private Jpmml engine;
  private int next;

  /** The harness is generated here, so that the build needs no annotation processor. */
  static void race(Generated data, Workshop shop) throws IOException {
    Path model =
        shop.fit(
            Generated.CURVES, shop.data(data.dense(30_000, 0.8, 11)) + ", " + SparkRaces.BINARY);
    Outcome.of("export", "--model", model, "--to", "pmml", "--out", model + ".pmml").succeeded();
    // JPMML throws and catches an exception for each missing word of each number, so it is timed
    // without them.
    Samples.write(
        Path.of(model + ".pmml"),
        Samples.text(Path.of(model + ".pmml"))
            .replaceAll("<Value [^>]*property=\"missing\"/>", ""));
    Path classes = Files.createDirectories(shop.fresh(""));
    Path results = shop.fresh(".json");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-processor",
                    "org.openjdk.jmh.generators.BenchmarkProcessor",
                    "-d",
                    classes.toString(),
                    "src/test/java/io/github/tlmapu/bench/OneApplication.java"))
        .isZero();
    Processes.output(
        Processes.words(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Dmodel=" + model,
            "-cp",
            classes + File.pathSeparator + System.getProperty("java.class.path"),
            "org.openjdk.jmh.Main",
            "-f",
            1,
            "-wi",
            5,
            "-w",
            1,
            "-i",
            5,
            "-r",
            1,
            "-bm",
            "avgt",
            "-tu",
            "us",
            "-rf",
            "json",
            "-rff",
            results),
        Map.of());
    JsonNode times = Samples.json(results);
    Race.print(
        "`LoanScorer` on 50 curves, v JPMML, in microseconds",
        20,
        new Race.Times(
            times.at("/0/primaryMetric/score").asDouble(),
            times.at("/1/primaryMetric/score").asDouble()),
        Race.Result.NONE,
        Race.Result.NONE);
  }

  @Setup
  public void load() throws Exception {
    scorer = LoanScorer.load(Path.of(System.getProperty("model")));
    engine = Jpmml.load(Path.of(System.getProperty("model") + ".pmml"));
    Random random = new Random(1);
    while (applications.size() < APPLICATIONS) {
      Map<String, Double> application =
          Stream.of(Generated.COLUMNS)
              .collect(Collectors.toMap(name -> name, name -> random.nextGaussian()));
      assertThat(scorer.probability(application))
          .isCloseTo(engine.probability(application), within(1e-9));
      applications.add(application);
    }
  }

  @org.openjdk.jmh.annotations.Benchmark
  public double ours() {
    return scorer.probability(applications.get(next++ & (APPLICATIONS - 1)));
  }

  @org.openjdk.jmh.annotations.Benchmark
  public double peer() {
    return engine.probability(applications.get(next++ & (APPLICATIONS - 1)));
  }
}
