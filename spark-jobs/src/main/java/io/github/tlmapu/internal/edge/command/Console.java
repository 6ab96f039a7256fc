package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Scope;
import io.github.tlmapu.internal.edge.files.Address;
import io.github.tlmapu.internal.edge.files.Places;
import io.github.tlmapu.internal.edge.job.Job;
import io.github.tlmapu.internal.edge.job.JobReader;
import io.github.tlmapu.internal.edge.job.Secrets;
import io.github.tlmapu.internal.edge.read.TableReader;
import io.github.tlmapu.internal.edge.spark.Sessions;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/**
 * What one command works with: its streams, its files, and Spark, which starts only when it is
 * needed.
 */
final class Console implements AutoCloseable {
  /**
   * Set by submit.sh in cluster mode, where the driver runs in another folder, or on another
   * machine.
   */
  private static final String WORKING_FOLDER = "spark.tlmapu.workingFolder";

  private static final String JOB_TEXT = "spark.tlmapu.jobTextSecret";

  private final PrintWriter out;
  private final PrintWriter err;
  private final Secrets secrets = new Secrets();
  private final Progress progress = new Progress(this::complain);
  private final Scope scope = new Scope();
  private @Nullable Places places;
  private @Nullable SparkContext spark;
  private @Nullable TableReader reader;

  Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  void print(String text) {
    out.print(text);
    out.flush();
  }

  void complain(String text) {
    err.println(secrets.redact(text));
    err.flush();
  }

  Secrets secrets() {
    return secrets;
  }

  Progress progress() {
    return progress;
  }

  /** The warnings so far, fit for a report. */
  List<String> warnings() {
    return progress.warnings().stream().map(secrets::redact).toList();
  }

  Scope scope() {
    return scope;
  }

  synchronized Places places() {
    if (places == null) {
      places = new Places(Sessions.hadoopSettings());
    }
    return places;
  }

  synchronized SparkContext spark() {
    if (spark == null) {
      spark = Sessions.open(scope);
    }
    return spark;
  }

  /**
   * Spark chooses its catalog when SQL first starts, so a command that names a table must say so
   * before that.
   */
  void openCatalogFor(List<Address> tables) {
    if (tables.stream().anyMatch(address -> address.table() != null)) {
      Sessions.openCatalog(spark());
    }
  }

  synchronized TableReader reader() {
    if (reader == null) {
      reader = new TableReader(spark(), places(), scope);
    }
    return reader;
  }

  /** A path from the command line. One with no scheme is on Hadoop's default file system. */
  Path path(String text) {
    Path qualified = places().qualify(Places.path(text));
    return "file".equals(qualified.toUri().getScheme()) ? places().qualify(local(text)) : qualified;
  }

  private static Path local(String text) {
    return new Path(
        new Path(new File(System.getProperty(WORKING_FOLDER, "")).getAbsoluteFile().toURI()),
        Places.path(text));
  }

  Job job(String text, Map<String, String> overrides) {
    Path nearby = local(text);
    if (System.getProperty(JOB_TEXT + 0) != null) {
      return JobReader.read(places(), nearby, shippedJob(), overrides, secrets);
    }
    Optional<Path> file =
        Stream.of(nearby, path(text))
            .filter(path -> places().status(path).filter(FileStatus::isFile).isPresent())
            .findFirst()
            .or(() -> Sessions.distributed(this::spark, Places.path(text).getName()));
    if (file.isEmpty()) {
      throw Refusal.usage(
          "Cannot read job file "
              + Words.printable(text)
              + ": there is no such file. Correct the path.");
    }
    byte[] bytes = places().head(file.get(), JobReader.MOST_BYTES + 1);
    return JobReader.read(places(), places().qualify(file.get()), bytes, overrides, secrets);
  }

  /** It comes gzipped and in numbered pieces, as one argument of a process is limited to 128 KB. */
  private static byte[] shippedJob() {
    String text =
        IntStream.iterate(0, k -> k + 1)
            .mapToObj(k -> System.getProperty(JOB_TEXT + k))
            .takeWhile(Objects::nonNull)
            .collect(Collectors.joining());
    try (InputStream in =
        new GZIPInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(text)))) {
      return in.readNBytes(JobReader.MOST_BYTES + 1);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the job file that submit.sh sent", e);
    }
  }

  @Override
  public void close() {
    scope.close();
  }
}
