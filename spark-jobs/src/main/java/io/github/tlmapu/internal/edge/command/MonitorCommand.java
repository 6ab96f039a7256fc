package io.github.tlmapu.internal.edge.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.tlmapu.internal.apply.monitor.History;
import io.github.tlmapu.internal.apply.monitor.Night;
import io.github.tlmapu.internal.apply.report.MonitorReport;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.ProtectedInputs;
import io.github.tlmapu.internal.edge.files.Publication;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code monitor}: many nights' records, on one page. */
@Command(
    name = "monitor",
    description = "Shows the records of many scoring runs, and what needs attention.",
    footerHeading = "%nExample:%n",
    footer = "  " + MonitorCommand.EXAMPLE)
final class MonitorCommand implements Runnable {
  static final String EXAMPLE = "./submit.sh monitor out/history --out out/monitor";

  private final CommandContext console;

  @Parameters(
      paramLabel = "RECORDS",
      arity = "1..*",
      description = "Records, or folders or globs of them. In a folder, every .json file is read.")
  private List<String> records = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for monitor.html and monitor.csv.")
  private String out = "";

  MonitorCommand(CommandContext console) {
    this.console = console;
  }

  @Override
  public void run() {
    List<Night> nights = new ArrayList<>();
    Map<String, String> unread = new TreeMap<>();
    List<Path> files = records.stream().map(console::path).flatMap(this::files).distinct().toList();
    for (Path file : files) {
      try {
        nights.add(
            Night.parse(
                HadoopFiles.show(file), console.hadoopFiles().head(file, Night.MOST_BYTES)));
      } catch (Refusal | UncheckedIOException failure) {
        unread.put(HadoopFiles.show(file), String.valueOf(failure.getMessage()));
        console
            .progress()
            .warn(
                "Cannot read "
                    + Wording.printable(HadoopFiles.show(file))
                    + ": "
                    + failure.getMessage()
                    + ".");
      }
    }
    if (nights.isEmpty()) {
      throw Refusal.data(
          "Cannot monitor "
              + Wording.list(records)
              + ": there is no record of a scoring run there. Give the folder that `score --history` fills.");
    }
    History history = new History(nights, unread);
    MonitorReport report = new MonitorReport(history);
    Path page = new Path(console.path(out), "monitor.html");
    Path table = new Path(console.path(out), "monitor.csv");
    try (Publication publication =
        new Publication(new ProtectedInputs(console.hadoopFiles(), files))) {
      publication.write(page, report.html());
      publication.write(table, history.csv().getBytes(UTF_8));
      publication.commit();
    }
    console.print(
        report.text()
            + "\nPage:  "
            + HadoopFiles.show(page)
            + "\nTable: "
            + HadoopFiles.show(table)
            + "\n");
  }

  private Stream<Path> files(Path given) {
    List<FileStatus> found = console.hadoopFiles().matches(given);
    if (found.isEmpty()) {
      throw Refusal.data(
          "Cannot read "
              + HadoopFiles.show(given)
              + ": there is no such file or folder. Correct the path.");
    }
    return found.stream()
        .flatMap(one -> one.isDirectory() ? within(one) : Stream.of(one.getPath()));
  }

  private Stream<Path> within(FileStatus folder) {
    return console.hadoopFiles().children(folder.getPath()).stream()
        .filter(child -> !child.getPath().getName().startsWith("."))
        .flatMap(
            child ->
                child.isDirectory()
                    ? within(child)
                    : Stream.of(child.getPath()).filter(file -> file.getName().endsWith(".json")));
  }
}
