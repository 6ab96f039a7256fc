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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code score}: a portfolio, from a model file alone. */
@Command(
    name = "score",
    description = "Scores a portfolio with a model file.",
    footerHeading = "%nExample:%n",
    footer = "  " + ScoreCommand.EXAMPLE,
    sortOptions = false,
    abbreviateSynopsis = true)
final class ScoreCommand implements Runnable {
  static final String EXAMPLE =
      "./submit.sh score --model out/model.json --input data-samples/lending/portfolio.csv \\%n      --output out/tonight.csv --id loan_id";

  private final CommandContext console;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      required = true,
      description = "A file from `run` or `fit`.")
  private String model = "";

  @Mixin private InputOptions input = new InputOptions();

  @Option(
      names = "--output",
      paramLabel = "PATH",
      description = "One file if it ends in .csv, and otherwise a Parquet folder.")
  private @Nullable String output;

  @Option(names = "--id", paramLabel = "COLUMN", description = "The id to carry into the scores.")
  private @Nullable String id;

  @Option(
      names = "--keep",
      paramLabel = "COLUMN",
      split = ",",
      description = "More columns to carry through.")
  private List<String> keep = new ArrayList<>();

  @Option(
      names = "--reasons",
      paramLabel = "N",
      description = "Adds the N features that raise each loan's risk most.")
  private int reasons;

  @Option(
      names = "--contributions",
      description = "Adds every feature's contribution to the log odds.")
  private boolean contributions;

  @Option(
      names = "--hidden",
      description =
          "For the target's own book, adds the chance that an unflagged loan is a hidden default.")
  private boolean hidden;

  @Option(
      names = "--next",
      paramLabel = "MONTHS",
      split = ",",
      description =
          "For a seasoned model, adds each open loan's chance of default within so many months.")
  private List<Integer> next = new ArrayList<>();

  @Option(
      names = "--exposure",
      paramLabel = "COLUMN",
      description =
          "With --lgd, adds expected losses. It is held constant, and nothing is discounted.")
  private String exposure = "";

  @Option(
      names = "--lgd",
      paramLabel = "SHARE|COLUMN",
      description = "The share of the exposure that a default loses.")
  private String lgd = "";

  @Option(
      names = "--grades",
      paramLabel = "FILE",
      description = "Adds each loan's grade, from a file of names and upper probabilities.")
  private @Nullable String grades;

  @Option(
      names = "--audit-sample",
      paramLabel = "N",
      description = "Draws N loans to audit, and adds each loan's chance of being drawn.")
  private long auditSample;

  @Option(
      names = "--audit-seed",
      paramLabel = "N",
      description = "The seed of that draw. By default 1.")
  private long auditSeed = 1;

  @Option(
      names = "--history",
      paramLabel = "DIR",
      description = "Keeps a dated copy of the record there, for `monitor`.")
  private @Nullable String history;

  @Option(
      names = "--as-of",
      paramLabel = "DATE",
      description = "For a seasoned model, the day to take the book as of. By default the model's.")
  private @Nullable String asOf;

  @Option(
      names = "--date-format",
      paramLabel = "PATTERN",
      description = "Likewise, how its dates are written, such as dd/MM/yyyy.")
  private @Nullable String dateFormat;

  @Option(
      names = "--points",
      paramLabel = "BASE,ODDS,DOUBLE",
      split = ",",
      hideParamSyntax = true,
      description = "Adds scorecard points, as in 600,50,20.")
  private List<Double> points = new ArrayList<>();

  @Option(
      names = "--threshold",
      paramLabel = "P",
      description = "Adds a flag for a probability of at least P.")
  private @Nullable Double threshold;

  @Option(
      names = "--max-psi",
      paramLabel = "X",
      description = "Publishes nothing, and exits with 4, if any PSI is above X.")
  private @Nullable Double maxPsi;

  @Option(
      names = "--allow-unfamiliar",
      description =
          "Publishes though a feature is missing, unknown or beyond the knots in nearly every row.")
  private boolean allowsUnfamiliar;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Where the run's JSON record goes. By default, beside the output.")
  private @Nullable String record;

  @Option(names = "--output-table", paramLabel = "NAME", description = "Writes a catalog table.")
  private @Nullable String outputTable;

  @Option(names = "--output-format", paramLabel = "FORMAT", description = "Any Spark format.")
  private @Nullable String outputFormat;

  @Option(
      names = "--output-option",
      paramLabel = "KEY=VALUE",
      description = "An option of that format.")
  private Map<String, String> outputOptions = new LinkedHashMap<>();

  ScoreCommand(CommandContext console) {
    this.console = console;
  }

  @Override
  public void run() {

    ScoreOptions options =
        new ScoreOptions(
            id,
            keep,
            reasons,
            contributions,
            hidden,
            points.isEmpty() ? null : ScoreOptions.Points.of(points),
            threshold,
            maxPsi,
            asOf == null ? null : Day.parse("--as-of", asOf),
            dateFormat == null ? null : DateCells.checked(dateFormat),
            allowsUnfamiliar,
            new Forecast(next, exposure, lgd),
            MasterScale.NONE,
            new AuditSample(auditSample, auditSeed));
    Optional<Path> scale = Optional.ofNullable(grades).map(console::path);
    TableInput source = input.source(console);
    Path modelPath = console.path(model);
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
                    console, "--output", output, outputTable, outputFormat, outputOptions),
                options,
                scale,
                Optional.ofNullable(history).map(console::path)),
            inputs,
            record == null ? null : console.path(record));
    try (Publication publication = new Publication(inputs)) {
      byte[] modelBytes = console.hadoopFiles().modelBytes(modelPath);
      console.openCatalogFor(List.of(source.address(), step.request().output()));
      ModelFile file = ModelReader.parse(HadoopFiles.show(modelPath), modelBytes);
      step.check(
          publication,
          List.of(),
          step.request().options().columnNames(file.model().features(), file.rules()));
      if (asOf == null
          && !options.forecast().isEmpty()
          && file.fit() != null
          && file.fit().dates().asOf() != null) {
        console
            .progress()
            .warn(
                "The loans' ages are taken as of "
                    + file.fit().dates().asOf()
                    + ", the day of the model's fit. For a later month, give --as-of.");
      }
      String result = step.stage(HadoopFiles.show(modelPath), modelBytes, publication);
      publication.commit();
      console.print(result);
    }
  }
}
