package io.github.tlmapu.internal.edge.command;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.apply.report.TerminalTable;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.ProtectedInputs;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.job.Job;
import io.github.tlmapu.internal.edge.job.Settings;
import io.github.tlmapu.internal.edge.spark.SparkLimits;
import io.github.tlmapu.internal.learn.fit.Domain;
import io.github.tlmapu.internal.learn.fit.DomainFit;
import io.github.tlmapu.internal.learn.fit.DomainTable;
import io.github.tlmapu.internal.learn.fit.Fitter;
import io.github.tlmapu.internal.learn.fit.JobSettings;
import io.github.tlmapu.internal.learn.fit.LoadedDomains;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.file.ModelWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fit}: one domain, where its data lives. */
@Command(
    name = "fit",
    description = "Fits one domain. The model file is all that its owner shares.",
    footerHeading = "%nExample:%n",
    footer = "  " + FitCommand.EXAMPLE)
final class FitCommand implements Runnable {
  static final String EXAMPLE =
      "./submit.sh fit conf/lending.conf --domain california --out out/california.json";

  private final CommandContext console;

  @Mixin private JobArguments arguments = new JobArguments();

  @Option(
      names = "--domain",
      paramLabel = "NAME",
      required = true,
      description = "A domain of the job, or a value of its split-by column.")
  private String name = "";

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "The model file to write.")
  private String out = "";

  private final SettingFlags privacy = new SettingFlags(Settings.OF_PRIVACY);

  FitCommand(CommandContext console) {
    this.console = console;
  }

  /** With the flags that the settings declare. */
  CommandLine commandLine() {
    return privacy.on(this);
  }

  @Override
  public void run() {
    Map<String, String> keys = new HashMap<>();
    privacy
        .values()
        .forEach(
            (setting, value) ->
                keys.put(
                    ConfigUtil.joinPath("domains", name) + "." + setting.key(),
                    setting.value().label().equals("FILE")
                        ? HadoopFiles.show(console.path(value.toString()))
                        : value.toString()));
    Job job = arguments.read(console, keys);
    Path file = console.path(out);
    List<Job.DataDomain> tables = tables(job);
    try (Publication publication =
        new Publication(new ProtectedInputs(console.hadoopFiles(), job.inputs()))) {
      publication.check(file, false);
      JobSettings settings = SparkLimits.apply(console.spark(), job.settings());
      console.progress().say("Fitting " + Wording.quote(name));
      for (Job.DataDomain table :
          tables.stream().filter(one -> one.privacy().isPresent()).toList()) {
        ModelFile released =
            table
                .privacy()
                .orElseThrow()
                .release(
                    console.hadoopFiles(),
                    JobData.domainTable(console, table),
                    settings,
                    console.progress());
        publication.write(file, ModelWriter.bytes(released));
        publication.commit();
        console.print(
            Wording.printable(
                    "Differentially private: "
                        + requireNonNull(requireNonNull(released.fit()).privacy()).describe())
                + ".\nSend only this file, and none of the messages above.\nModel: "
                + HadoopFiles.show(file)
                + "\n");
        return;
      }
      boolean strict = job.target() == null || job.target().equals(name);
      List<DomainTable> opened =
          tables.stream().map(table -> JobData.domainTable(console, table)).toList();
      LoadedDomains loaded =
          LoadedDomains.load(
              LoadedDomains.Request.withoutTarget(
                  opened,
                  strict,
                  () ->
                      job.models().values().stream()
                          .filter(path -> console.hadoopFiles().status(path).isPresent())
                          .flatMap(
                              path -> Stream.ofNullable(console.hadoopFiles().model(path).fit()))
                          .toList()),
              settings,
              console.scope(),
              console.progress());
      Domain domain =
          loaded.domains().stream()
              .filter(one -> MatchKeys.level(one.name()).equals(MatchKeys.level(name)))
              .findFirst()
              .orElseThrow(() -> unknown(loaded.domains().stream().map(Domain::name).toList()));
      DomainFit fit = Fitter.fitAlone(loaded.batches(), domain, settings);
      fit.warnings().forEach(console.progress()::warn);
      JobData.stageRejects(
          console, loaded, HadoopFiles.suffixed(file, ".rejects.csv"), publication);
      publication.write(file, ModelWriter.bytes(fit.file(settings)));
      publication.commit();
      console.print(summary(fit.record()) + "\nModel: " + HadoopFiles.show(file) + "\n");
    }
  }

  private static String summary(FitRecord fit) {
    List<String> header = List.of("domain", "labels", "ending", "rows", "positives", "l1", "loss");
    List<String> line =
        List.of(
            fit.domain(),
            Wording.spelling(fit.labelling().labels()),
            Wording.spelling(fit.ending()),
            Wording.count(fit.counts().rows()),
            Wording.count(fit.counts().positive()),
            Wording.brief(fit.l1()),
            Wording.fixed(fit.loss(), 4));
    return TerminalTable.of(header, Stream.of(line), 3);
  }

  /** Only the table that holds the domain is opened: the others may be at other institutions. */
  private List<Job.DataDomain> tables(Job job) {
    List<Job.DataDomain> named =
        job.tables().stream()
            .filter(table -> table.splitBy() == null && table.spec().name().equals(name))
            .toList();
    List<Job.DataDomain> found =
        named.isEmpty()
            ? job.tables().stream().filter(table -> table.splitBy() != null).toList()
            : named;
    if (found.isEmpty()) {
      throw unknown(job.tables().stream().map(table -> table.spec().name()).toList());
    }
    return found;
  }

  private Refusal unknown(List<String> names) {
    return Refusal.usage(
        "Invalid --domain: "
            + Wording.quote(name)
            + " is not a domain with data to fit. Use one of "
            + Wording.list(names)
            + ".");
  }
}
