package io.github.tlmapu.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;

/** One of the small synthetic books among the test resources, each with its job file. */
public record SmallBook(Workshop shop, String name) {
  /** What a run said, and where it wrote. */
  public record Run(Outcome outcome, Path folder) {
    public Path model() {
      return folder.resolve("model.json");
    }

    public Path scores() {
      return folder.resolve("scores.csv");
    }

    public double[] probabilities() {
      return Samples.numbers(scores(), "probability");
    }

    public JsonNode record() {
      return Samples.json(folder.resolve("scores.csv.record.json"));
    }
  }

  public Path file(String file) {
    return Samples.RESOURCES.resolve("books").resolve(name).resolve(file);
  }

  /** {@code settings} are KEY=VALUE. */
  public Run attempt(String command, String... settings) {
    Path out = shop.fresh("");
    Stream<Object> sets = Stream.of(settings).flatMap(setting -> Stream.of("--set", setting));
    return new Run(
        Outcome.of(
            Stream.concat(Stream.of(command, file("job.conf"), "--out", out), sets).toArray()),
        out);
  }

  public Run run(String... settings) {
    Run run = attempt("run", settings);
    run.outcome().succeeded();
    return run;
  }
}
