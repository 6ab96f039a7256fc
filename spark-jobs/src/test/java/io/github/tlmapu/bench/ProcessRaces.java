package io.github.tlmapu.bench;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.testing.Processes;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.SparkHome;
import io.github.tlmapu.testing.Workshop;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The rows that time a whole process, as a user would start it. */
record ProcessRaces(SparkRaces warm, Workshop shop) {
  private static final String HEAP = "8g";

  private static Supplier<Race.Result> ours(Object... args) {
    return SparkRaces.done(
        Processes.output(Processes.words(SparkHome.SUBMIT, Processes.words(args)), Map.of()));
  }

  /** With the JVM options and Spark settings that submit.sh gives us. */
  private static Supplier<Race.Result> peer(Path jar, String heap, Object... args) {
    Path conf = Samples.ROOT.resolve("conf");
    return SparkRaces.done(
        Processes.run(
                SparkHome.spark4()
                    .java(
                        "-Xmx" + heap,
                        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                            .filter(flag -> flag.startsWith("-XX:"))
                            .toList(),
                        "-Dlog4j2.configurationFile=" + conf.resolve("log4j2.properties"),
                        "org.apache.spark.deploy.SparkSubmit",
                        "--properties-file",
                        conf.resolve("spark-defaults.conf"),
                        "--class",
                        Peers.class.getName(),
                        jar,
                        Processes.words(args)))
            .succeeded());
  }

  private List<String> fit(Path table, Path model) {
    return Processes.words(
        "fit",
        shop.job(
            Generated.FEATURES
                + "method = paper, domains.d { "
                + shop.data(table)
                + ", "
                + SparkRaces.BINARY
                + " }"),
        "--domain",
        "d",
        "--out",
        model);
  }

  void fit(String format, double target, Path table) throws Exception {
    Path jar = SparkHome.testJar(shop);
    new Race("`./submit.sh fit` 4M x 50 of " + format + " as a process, v an MLlib job", 1, 0)
        .run(
            target,
            () -> ours("--driver-memory", HEAP, fit(table, shop.fresh(".json"))),
            () -> peer(jar, HEAP, "mllib", table));
  }

  void installed() throws Exception {
    String home = System.getenv("PYSPARK_HOME");
    if (home == null) {
      Benchmark.note("PYSPARK_HOME is not set, so the rows of a real installation are skipped.");
      return;
    }
    for (Path table : List.of(warm.data().csv(4_000_000), warm.data().dense(4_000_000, 0.8, 1))) {
      List<String> command =
          Processes.words(
              SparkHome.SUBMIT, "--driver-memory", HEAP, fit(table, shop.fresh(".json")));
      new Race(
              "That fit of " + table.getFileName() + " under PySpark's spark-submit, v without it",
              3,
              0)
          .run(
              -1.2,
              () -> SparkRaces.done(Processes.output(command, Map.of("SPARK_HOME", home))),
              () -> SparkRaces.done(Processes.output(command, Map.of())));
    }
  }

  void sample() throws Exception {
    Path jar = SparkHome.testJar(shop);
    new Race("The sample job as a process, v a job that counts one CSV", 3, 0)
        .run(
            -2,
            () -> ours("run", Samples.LENDING_JOB, "--out", shop.fresh("")),
            () -> peer(jar, "2g", "count", Samples.LENDING.resolve("portfolio.csv")));
  }

  void spill() {
    Path table = warm.data().dense(4_000_000, 0.8, 1);
    Path roomy = shop.fresh(".json");
    Path tight = shop.fresh(".json");
    ours("--driver-memory", HEAP, fit(table, roomy));
    long start = System.nanoTime();
    ours("--driver-memory", "1g", fit(table, tight));
    Benchmark.note(
        "4M x 50 (1.6 GB) fits in a 1 GB heap in "
            + Wording.fixed((System.nanoTime() - start) / 1e9, 0)
            + " s; its coefficients differ from those in "
            + HEAP
            + " by at most "
            + Wording.brief(
                Vec.largest(Vec.plus(Samples.coefficients(roomy), -1, Samples.coefficients(tight))))
            + ".");
  }

  /** With the executor in a process of its own, so that the heap is the driver's alone. */
  void driverMemory() {
    for (long rows : new long[] {400_000, 4_000_000}) {
      Path job = shop.job(warm.scalingJob(warm.data().dense(rows, 0.8, 1)));
      String out =
          Processes.run(
                  SparkHome.spark4()
                      .sparkSubmit(
                          "--master",
                          "local-cluster[1,2,6144]",
                          "--conf",
                          "spark.executor.memory=6g",
                          "--driver-java-options",
                          "-XX:+UseSerialGC",
                          "--jars",
                          SparkHome.JAR,
                          "--class",
                          DriverHeap.class.getName(),
                          SparkHome.testJar(shop),
                          "run",
                          job,
                          "--out",
                          shop.fresh("")))
              .succeeded()
              .out();
      Benchmark.note(
          "During `run` on "
              + Wording.count(rows)
              + " rows, the driver's live heap peaks at "
              + out.lines().reduce((first, last) -> last).orElseThrow()
              + " MB.");
    }
  }
}
