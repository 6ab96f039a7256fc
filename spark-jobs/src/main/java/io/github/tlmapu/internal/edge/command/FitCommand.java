package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.apply.report.Columns;
import io.github.tlmapu.internal.base.Keys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.edge.files.Inputs;
import io.github.tlmapu.internal.edge.files.Places;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.job.Job;
import io.github.tlmapu.internal.edge.spark.Tuning;
import io.github.tlmapu.internal.learn.fit.Book;
import io.github.tlmapu.internal.learn.fit.Books;
import io.github.tlmapu.internal.learn.fit.Domain;
import io.github.tlmapu.internal.learn.fit.DomainFit;
import io.github.tlmapu.internal.learn.fit.Fitter;
import io.github.tlmapu.internal.learn.fit.Settings;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelWriter;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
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

  private final Console console;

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

  FitCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    Job job = arguments.read(console);
    Path file = console.path(out);
    List<Job.DataDomain> tables = tables(job);
    try (Publication publication = new Publication(new Inputs(console.places(), job.inputs()))) {
      publication.check(file, false);
      Settings settings = Tuning.apply(console.spark(), job.settings());
      console.progress().say("Fitting " + Words.quote(name));
      boolean strict = job.target() == null || job.target().equals(name);
      List<Book> opened = tables.stream().map(table -> JobData.book(console, table)).toList();
      Books books =
          Books.load(
              Books.Request.withoutTarget(opened, strict),
              settings,
              console.scope(),
              console.progress());
      Domain domain =
          books.domains().stream()
              .filter(one -> Keys.level(one.name()).equals(Keys.level(name)))
              .findFirst()
              .orElseThrow(() -> unknown(books.domains().stream().map(Domain::name).toList()));
      DomainFit fit = Fitter.fitAlone(books.batches(), domain, settings);
      fit.warnings().forEach(console.progress()::warn);
      JobData.stageRejects(console, books, Places.suffixed(file, ".rejects.csv"), publication);
      publication.write(file, ModelWriter.bytes(fit.file(settings)));
      publication.commit();
      console.print(summary(fit.record()) + "\nModel: " + Places.show(file) + "\n");
    }
  }

  private static String summary(FitRecord fit) {
    List<String> header = List.of("domain", "labels", "ending", "rows", "positives", "l1", "loss");
    List<String> line =
        List.of(
            fit.domain(),
            Words.spelling(fit.labelling().labels()),
            Words.spelling(fit.ending()),
            Words.count(fit.counts().rows()),
            Words.count(fit.counts().positive()),
            Words.brief(fit.l1()),
            Words.fixed(fit.loss(), 4));
    return Columns.of(header, Stream.of(line), 3);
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
            + Words.quote(name)
            + " is not a domain with data to fit. Use one of "
            + Words.list(names)
            + ".");
  }
}
