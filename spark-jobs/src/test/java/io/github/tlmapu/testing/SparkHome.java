package io.github.tlmapu.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Spark installation made from Maven's jars, which is all that the tests can fetch. */
public record SparkHome(Path folder, String scala) {
  public static final Path JAR = Samples.ROOT.resolve("spark-jobs/target/tlma-pu.jar");
  public static final Path SUBMIT = Samples.ROOT.resolve("submit.sh");
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /**
   * Maven's jars come with no spark-submit. This one asks Spark's launcher for a command, and runs
   * it.
   */
  private static final String SPARK_SUBMIT =
      """
      #!/usr/bin/env bash
      words=()
      while IFS= read -r -d '' word; do words+=("$word"); done < <(
        "$JAVA_HOME/bin/java" -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main org.apache.spark.deploy.SparkSubmit "$@" | tail -c +3)
      exec "${words[@]}"
      """;

  public static SparkHome spark4() {
    return fetch("4.3.0", "2.13", "2.13.18", "2.21.2");
  }

  public static SparkHome spark3() {
    return fetch("3.5.10", "2.12", "2.12.18", "2.15.2");
  }

  private static SparkHome fetch(String version, String scala, String library, String jackson) {
    Path folder = Path.of("target", "spark-" + version).toAbsolutePath();
    if (!Files.exists(folder.resolve("RELEASE"))) {
      Processes.output(
          Processes.words(
              "mvn",
              "--batch-mode",
              "--quiet",
              "-f",
              Samples.ROOT.resolve("conf/spark-runtime/pom.xml"),
              "dependency:copy-dependencies",
              "-DoutputDirectory=" + folder.resolve("jars"),
              "-Dspark.version=" + version,
              "-Dscala.binary.version=" + scala,
              "-Dscala.version=" + library,
              "-Djackson.version=" + jackson),
          Map.of());
      assertThat(
              Samples.write(folder.resolve("bin/spark-submit"), SPARK_SUBMIT)
                  .toFile()
                  .setExecutable(true))
          .isTrue();
      Samples.write(
          folder.resolve("conf/spark-defaults.conf"),
          "spark.ui.enabled false\nspark.driver.host 127.0.0.1\n");
      Samples.write(folder.resolve("RELEASE"), version);
    }
    return new SparkHome(folder, scala);
  }

  /**
   * The jars of a profile of the connectors' pom, less those that this Spark has in any version.
   */
  public List<Path> connector(String profile) {
    Path jars = Path.of("target", "connector-" + profile).toAbsolutePath();
    if (!Files.exists(jars.resolve("fetched"))) {
      Processes.output(
          Processes.words(
              "mvn",
              "--batch-mode",
              "--quiet",
              "-f",
              "src/test/stores/pom.xml",
              "-P" + profile,
              "dependency:copy-dependencies",
              "-DoutputDirectory=" + jars),
          Map.of());
      Samples.write(jars.resolve("fetched"), "");
    }
    UnaryOperator<String> artifact = name -> name.replaceFirst("-[0-9]+\\.[0-9][^_]*$", "");
    Set<String> own =
        Samples.names(folder.resolve("jars")).stream().map(artifact).collect(Collectors.toSet());
    // Two unrelated libraries are called annotations.
    return Samples.names(jars).stream()
        .filter(
            name ->
                name.endsWith(".jar")
                    && (name.startsWith("annotations") || !own.contains(artifact.apply(name))))
        .map(jars::resolve)
        .toList();
  }

  /** An installation of its own, with the connector among its jars. */
  public SparkHome with(String profile) throws IOException {
    Path copy = Path.of(folder + "-" + profile);
    if (!Files.exists(copy.resolve("RELEASE"))) {
      Files.createDirectories(copy.resolve("jars"));
      for (Path jar :
          Stream.concat(
                  Samples.names(folder.resolve("jars")).stream()
                      .map(folder.resolve("jars")::resolve),
                  connector(profile).stream())
              .toList()) {
        if (!Files.exists(copy.resolve("jars").resolve(jar.getFileName()))) {
          Files.createLink(copy.resolve("jars").resolve(jar.getFileName()), jar);
        }
      }
      for (String file : List.of("bin/spark-submit", "conf/spark-defaults.conf", "RELEASE")) {
        assertThat(
                Samples.write(copy.resolve(file), Samples.bytes(folder.resolve(file)))
                    .toFile()
                    .setExecutable(true))
            .isTrue();
      }
    }
    return new SparkHome(copy, scala);
  }

  /** The tests' own classes, for a program that Spark is to run. */
  public static Path testJar(Workshop shop) {
    Path jar = Samples.write(shop.fresh(".jar"), "");
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "cf",
                    jar.toString(),
                    "-C",
                    "target/test-classes",
                    "io"))
        .isZero();
    return jar;
  }

  public Map<String, String> environment() {
    return Map.of(
        "SPARK_HOME",
        folder.toString(),
        "SPARK_SCALA_VERSION",
        scala,
        "SPARK_LOCAL_IP",
        "127.0.0.1",
        "JAVA_HOME",
        System.getProperty("java.home"));
  }

  /** Plain spark-submit. */
  public ProcessBuilder sparkSubmit(Object... args) {
    return Processes.builder(
        Processes.words(folder.resolve("bin/spark-submit"), Processes.words(args)), environment());
  }

  /** Our script, with SPARK_HOME set to this. */
  public ProcessBuilder script(Object... args) {
    return Processes.builder(Processes.words(SUBMIT, Processes.words(args)), environment());
  }

  /** A JVM on these jars. */
  public ProcessBuilder java(Object... args) {
    return Processes.builder(
        Processes.words(
            JAVA,
            "@" + Samples.ROOT.resolve("conf/java-options"),
            "-cp",
            folder.resolve("jars/*"),
            Processes.words(args)),
        environment());
  }
}
