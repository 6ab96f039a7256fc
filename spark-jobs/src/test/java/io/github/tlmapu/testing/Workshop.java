package io.github.tlmapu.testing;

import com.typesafe.config.ConfigUtil;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;

/** A folder in which a test writes jobs and runs commands. */
public record Workshop(Path folder) {
  public Path fresh(String suffix) {
    return folder.resolve(UUID.randomUUID() + suffix);
  }

  public Path job(String text) {
    return Samples.write(fresh(".conf"), text);
  }

  /** The key that makes a domain of this table. */
  public String data(Loans loans) {
    return data(loans.write(fresh(".csv")));
  }

  public String data(Path path) {
    return "data = " + ConfigUtil.quoteString(path.toString());
  }

  public Outcome tryFit(String top, String domain, Path model) {
    return Outcome.of(
        "fit", job(top + "\ndomains.d { " + domain + " }"), "--domain", "d", "--out", model);
  }

  public Outcome tryFit(String top, String domain) {
    return tryFit(top, domain, fresh(".json"));
  }

  /** The model file. */
  public Path fit(String top, String domain) {
    Path model = fresh(".json");
    tryFit(top, domain, model).succeeded();
    return model;
  }

  public Outcome tryRun(String job) {
    return Outcome.of("run", job(job), "--out", fresh(""));
  }

  /** The output folder. */
  public Path run(String job) {
    Path out = fresh("");
    Outcome.of("run", job(job), "--out", out).succeeded();
    return out;
  }

  public Outcome tryScore(Path model, Path input, Path output, Object... more) {
    return Outcome.of(
        Stream.concat(
                Stream.of("score", "--model", model, "--input", input, "--output", output),
                Stream.of(more))
            .toArray());
  }

  /** The scores' file. */
  public Path score(Path model, Path input, Object... more) {
    Path output = fresh(".csv");
    tryScore(model, input, output, more).succeeded();
    return output;
  }

  public double[] probabilities(Path model, Loans loans) {
    return Samples.numbers(score(model, loans.write(fresh(".csv"))), "probability");
  }
}
