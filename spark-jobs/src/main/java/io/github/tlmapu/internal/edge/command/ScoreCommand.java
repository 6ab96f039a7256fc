package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.apply.score.AuditSample;
import io.github.tlmapu.internal.apply.score.Forecast;
import io.github.tlmapu.internal.apply.score.MasterScale;
import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.data.table.DateCells;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.ProtectedInputs;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.job.Job;
import io.github.tlmapu.internal.edge.read.TableInput;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.file.ModelReader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** {@code score}: a portfolio, from a model file alone. */
final class ScoreCommand extends Command {

  private final Flag<String> model =
      flags.required("--model", "FILE", "A file from `run` or `fit`.");

  private final InputOptions input = new InputOptions(flags);
  private final Flag<String> output =
      flags.text(
          "--output", "PATH", "One file if it ends in .csv, and otherwise a Parquet folder.");
  private final Flag<String> id = flags.text("--id", "COLUMN", "The id to carry into the scores.");
  private final Flag<List<String>> keep =
      flags.list(String.class, "--keep", "COLUMN", "More columns to carry through.");
  private final Flag<Integer> reasons =
      flags.orElse(0, "--reasons", "N", "Adds the N features that raise each loan's risk most.");
  private final Flag<Boolean> contributions =
      flags.toggle("--contributions", "Adds every feature's contribution to the log odds.");
  private final Flag<Boolean> hidden =
      flags.toggle(
          "--hidden",
          "For the target's own book, adds the chance that an unflagged loan is a hidden default.");
  private final Flag<List<Integer>> next =
      flags.list(
          Integer.class,
          "--next",
          "MONTHS",
          "For a seasoned model, adds each open loan's chance of default within so many months.");
  private final Flag<String> exposure =
      flags.orElse(
          "",
          "--exposure",
          "COLUMN",
          "With --lgd, adds expected losses. It is held constant, and nothing is discounted.");
  private final Flag<String> lgd =
      flags.orElse("", "--lgd", "SHARE|COLUMN", "The share of the exposure that a default loses.");
  private final Flag<String> grades =
      flags.text(
          "--grades",
          "FILE",
          "Adds each loan's grade, from a file of names and upper probabilities.");
  private final Flag<Long> auditSample =
      flags.orElse(
          0L,
          "--audit-sample",
          "N",
          "Draws N loans to audit, and adds each loan's chance of being drawn.");
  private final Flag<Long> auditSeed =
      flags.orElse(1L, "--audit-seed", "N", "The seed of that draw. By default 1.");
  private final Flag<String> history =
      flags.text("--history", "DIR", "Keeps a dated copy of the record there, for `monitor`.");
  private final Flag<String> asOf =
      flags.text(
          "--as-of",
          "DATE",
          "For a seasoned model, the day to take the book as of. By default the model's.");
  private final Flag<String> dateFormat =
      flags.text(
          "--date-format", "PATTERN", "Likewise, how its dates are written, such as dd/MM/yyyy.");
  private final Flag<List<Double>> points = flags.points("Adds scorecard points, as in 600,50,20.");
  private final Flag<Double> threshold =
      flags.number(
          Double.class, "--threshold", "P", "Adds a flag for a probability of at least P.");
  private final Flag<Double> maxPsi =
      flags.number(
          Double.class,
          "--max-psi",
          "X",
          "Publishes nothing, and exits with 4, if any PSI is above X.");
  private final Flag<Boolean> allowsUnfamiliar =
      flags.toggle(
          "--allow-unfamiliar",
          "Publishes though a feature is missing, unknown or beyond the knots in nearly every row.");
  private final Flag<String> record =
      flags.text(
          "--record", "FILE", "Where the run's JSON record goes. By default, beside the output.");
  private final Flag<String> outputTable =
      flags.text("--output-table", "NAME", "Writes a catalog table.");
  private final Flag<String> outputFormat =
      flags.text("--output-format", "FORMAT", "Any Spark format.");
  private final Flag<Map<String, String>> outputOptions =
      flags.pairs("--output-option", "KEY=VALUE", "An option of that format.");

  ScoreCommand(CommandContext console) {
    super(
        console,
        "score",
        "Scores a portfolio with a model file.",
        "./submit.sh score --model out/model.json --input data-samples/lending/portfolio.csv \\%n      --output out/tonight.csv --id loan_id");
  }

  @Override
  void run() {

    ScoreOptions options =
        new ScoreOptions(
            id.orNull(),
            keep.get(),
            reasons.get(),
            contributions.get(),
            hidden.get(),
            points.given().map(ScoreOptions.Points::of).orElse(null),
            threshold.orNull(),
            maxPsi.orNull(),
            asOf.given().map(day -> Day.parse("--as-of", day)).orElse(null),
            dateFormat.given().map(DateCells::checked).orElse(null),
            allowsUnfamiliar.get(),
            new Forecast(next.get(), exposure.get(), lgd.get()),
            MasterScale.NONE,
            new AuditSample(auditSample.get(), auditSeed.get()));
    Optional<Path> scale = grades.given().map(console::path);
    TableInput source = input.source(console);
    Path modelPath = console.path(model.get());
    ProtectedInputs inputs =
        new ProtectedInputs(
            console.hadoopFiles(),
            Stream.of(
                    Stream.of(modelPath),
                    scale.stream(),
                    Stream.ofNullable(source.address().path()))
                .flatMap(paths -> paths)
                .toList());
    ScoreStep step =
        new ScoreStep(
            console,
            new Job.ScoreRequest(
                source,
                InputOptions.address(
                    console,
                    "--output",
                    output.orNull(),
                    outputTable.orNull(),
                    outputFormat.orNull(),
                    outputOptions.get()),
                options,
                scale,
                history.given().map(console::path)),
            inputs,
            record.given().map(console::path).orElse(null));
    try (Publication publication = new Publication(inputs)) {
      byte[] modelBytes = console.hadoopFiles().modelBytes(modelPath);
      console.openCatalogFor(List.of(source.address(), step.request().output()));
      ModelFile file = ModelReader.parse(HadoopFiles.show(modelPath), modelBytes);
      step.check(
          publication,
          List.of(),
          step.request().options().columnNames(file.model().features(), file.rules()));
      if (!asOf.isGiven()
          && !options.forecast().isEmpty()
          && file.fit() != null
          && file.fit().dates().asOf() != null) {
        console
            .progress()
            .warn(
                "The loans' ages are taken as of %s, the day of the model's fit. For a later month, give --as-of.",
                file.fit().dates().asOf());
      }
      String result = step.stage(HadoopFiles.show(modelPath), modelBytes, publication);
      publication.commit();
      console.print(result);
    }
  }
}
