package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.base.Product;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.job.Job;
import io.github.tlmapu.internal.edge.spark.Tuning;
import io.github.tlmapu.internal.edge.write.CsvWriter;
import io.github.tlmapu.internal.learn.fit.Book;
import io.github.tlmapu.internal.learn.fit.Books;
import io.github.tlmapu.internal.learn.fit.Domain;
import io.github.tlmapu.internal.learn.fit.DomainSpec;
import io.github.tlmapu.internal.learn.fit.Folds;
import io.github.tlmapu.internal.learn.fit.Settings;
import io.github.tlmapu.internal.learn.transfer.Candidate;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** A job's sources and tables, loaded for {@code run} or {@code evaluate}. */
record JobData(
    Books books,
    Domain target,
    List<Candidate> handedOver,
    Map<String, ModelFile> files,
    Settings settings) {
  static JobData load(
      Console console, Job job, List<Feature> moreFeatures, List<Field> moreFields) {
    String name = job.requireTarget();
    Map<String, ModelFile> files = new LinkedHashMap<>();
    job.models().forEach((source, path) -> files.put(source, console.places().model(path)));
    List<Candidate> handedOver =
        files.entrySet().stream()
            .map(entry -> Candidate.of(entry.getKey(), entry.getValue()))
            .toList();
    List<Feature> features =
        Stream.concat(
                handedOver.stream().flatMap(source -> source.model().features().stream()),
                moreFeatures.stream())
            .toList();
    console.progress().say("Reading " + Words.count(job.tables().size(), "table"));
    Settings settings = Tuning.apply(console.spark(), job.settings());
    Books books =
        Books.load(
            new Books.Request(
                job.tables().stream().map(table -> book(console, table)).toList(),
                name,
                false,
                features,
                moreFields),
            settings,
            console.scope(),
            console.progress());
    Domain target = books.target(name, settings);
    if (settings.id() != null && !target.summary().has(Field.verbatim(settings.id()))) {
      console
          .progress()
          .warn(
              "The target has no id column "
                  + Words.quote(settings.id())
                  + ", so its folds are drawn from its features.");
    }
    return new JobData(books, target, handedOver, files, settings);
  }

  static Book book(Console console, Job.DataDomain table) {
    return table.book((source, wanted) -> console.reader().open(source, wanted).table());
  }

  static void stageRejects(Console console, Books books, Path target, Publication publication) {
    if (books.quarantines()) {
      new CsvWriter(console.spark(), console.places(), publication)
          .rejects(target, books.rejects(), books.rejected());
    }
  }

  /** For a report. No path or option is among them, so no secret is. */
  Map<String, String> shownSettings() {
    DomainSpec spec = target.spec();

    Folds folds = Folds.of(target, settings);
    Map<String, String> shown = new LinkedHashMap<>();
    shown.put("target", spec.name());
    shown.put("labels", spec.labelling().describe());
    shown.put("method", Words.spelling(settings.method()));
    shown.put(
        "folds",
        folds.count()
            + (folds.isSeeded() ? ", seed " + settings.seed() : ", from column " + folds.column()));
    shown.put(
        "l1",
        spec.penalties().l1() == null
            ? "cv, rule " + Words.spelling(spec.penalties().rule())
            : Words.brief(spec.penalties().l1()));
    shown.put(
        "features", spec.features().stream().map(Feature::label).collect(Collectors.joining(", ")));
    shown.put("release", Product.VERSION);
    return shown;
  }
}
