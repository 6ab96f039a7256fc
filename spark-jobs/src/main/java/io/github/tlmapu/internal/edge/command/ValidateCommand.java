package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.apply.report.ValidationReport;
import io.github.tlmapu.internal.apply.score.MasterScale;
import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.apply.validation.MetricsJson;
import io.github.tlmapu.internal.apply.validation.TableValidation;
import io.github.tlmapu.internal.base.BuildInfo;
import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.ProtectedInputs;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.job.GivenSettings;
import io.github.tlmapu.internal.edge.read.TableInput;
import io.github.tlmapu.internal.edge.write.CsvWriter;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.file.ModelReader;
import io.github.tlmapu.internal.model.file.ScoreColumn;
import io.github.tlmapu.internal.model.labels.Labelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code validate}: any model file, on any table with outcomes. */
@Command(
    name = "validate",
    description = "Measures a model on a table whose outcomes have arrived.",
    footerHeading =
        "%nLabels are binary unless you say otherwise. The label's values, the date columns, the horizon and the timing are by default the model's.%n%nExample:%n",
    footer = "  " + ValidateCommand.EXAMPLE,
    sortOptions = false,
    abbreviateSynopsis = true)
final class ValidateCommand implements Runnable {
  static final String EXAMPLE =
      "./submit.sh validate --model out/model.json --input data-samples/lending/california.csv \\%n      --label default --by term --out out/validation";

  private final CommandContext console;

  @Option(names = "--model", paramLabel = "FILE", required = true, description = "Any model file.")
  private String model = "";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for report.html and metrics.json.")
  private String out = "";

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      description =
          "Repeats the measures for each value, each month of a date, or a few ranges of a number.")
  private @Nullable String by;

  @Option(
      names = "--threshold",
      paramLabel = "P",
      description =
          "A loan below this probability counts as approved. By default, four in five do.")
  private @Nullable Double threshold;

  @Option(names = "--against", paramLabel = "FILE", description = "A challenger's model file.")
  private @Nullable String against;

  @Option(
      names = "--against-column",
      paramLabel = "COLUMN",
      description = "A score that the table holds, as the one to beat.")
  private @Nullable String againstColumn;

  @Option(
      names = "--holds",
      paramLabel = "KIND",
      description = "What that column holds: probability, log-odds or points.")
  private @Nullable String holds;

  @Option(
      names = "--points",
      paramLabel = "BASE,ODDS,DOUBLE",
      split = ",",
      hideParamSyntax = true,
      description = "The scale of its points, such as 600,50,20.")
  private List<Double> points = new ArrayList<>();

  @Option(
      names = "--grades",
      paramLabel = "FILE",
      description = "A master scale, each of whose grades is tested.")
  private @Nullable String grades;

  @Option(
      names = "--min-gini",
      paramLabel = "X",
      description = "Exits with 4 if Gini is below X, once the report is written.")
  private @Nullable Double minGini;

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      description = "Rows with one id are one loan to the intervals.")
  private @Nullable String id;

  private final LabelOptions labels = new LabelOptions();
  @Mixin private InputOptions input = new InputOptions();

  ValidateCommand(CommandContext console) {
    this.console = console;
  }

  /** With the flags that the settings declare. */
  CommandLine commandLine() {
    return labels.flags.on(this);
  }

  @Override
  public void run() {
    try {
      validate();
    } catch (Refusal refusal) {
      throw LabelOptions.reworded(refusal);
    }
  }

  private void validate() {
    requireShare("--min-gini", minGini);
    requireShare("--threshold", threshold);
    Optional<ModelFile> incumbent = incumbent();
    TableInput source = input.source(console);
    Path modelPath = console.path(model);
    Path challengerPath = against == null ? null : console.path(against);
    Path gradesPath = grades == null ? null : console.path(grades);
    Path report = new Path(console.path(out), "report.html");
    Path metrics = new Path(console.path(out), "metrics.json");
    Path rejects = new Path(console.path(out), "rejects.csv");
    try (Publication publication =
        new Publication(
            new ProtectedInputs(
                console.hadoopFiles(),
                Stream.of(modelPath, challengerPath, gradesPath, source.address().path())
                    .filter(Objects::nonNull)
                    .toList()))) {
      publication.check(report, false);
      publication.check(metrics, false);
      byte[] bytes = console.hadoopFiles().modelBytes(modelPath);
      ModelFile file = ModelReader.parse(HadoopFiles.show(modelPath), bytes);
      GivenSettings given = labels.given(file.fit(), console.progress());
      Labelling labelling = given.labelling("validate");
      TableValidation validation =
          new TableValidation(
              file,
              challengerPath == null
                  ? incumbent.orElse(null)
                  : console.hadoopFiles().model(challengerPath),
              given.label(),
              labelling,
              labelling.labels().isDated()
                  ? given.loans().checked("validate", true)
                  : given.loans(),
              id,
              by,
              threshold,
              gradesPath == null ? MasterScale.NONE : console.hadoopFiles().grades(gradesPath));
      console.openCatalogFor(List.of(source.address()));
      console.progress().say("Validating on " + source.address().name());
      TableValidation.Result result =
          validation.run(
              wanted -> console.lightReader(source).open(source, wanted).table(),
              console.scope(),
              console.progress());
      Map<String, String> settings = new LinkedHashMap<>();
      settings.put("model", modelPath.getName() + ", SHA-256 " + Hashing.sha256(bytes));
      Stream.ofNullable(challengerPath).forEach(path -> settings.put("challenger", path.getName()));
      Stream.ofNullable(againstColumn)
          .forEach(column -> settings.put("challenger", "column " + column));
      settings.put(
          "labels",
          result.measures().labelling().describe() + ", in column " + validation.label().column());
      settings.put("release", BuildInfo.VERSION);
      ValidationReport told =
          new ValidationReport(
              result.measures(),
              result.chance(),
              result.grading(),
              by,
              minGini,
              console.warnings(),
              settings);
      if (source.badRows().quarantines()) {
        new CsvWriter(console.hadoopFiles(), publication)
            .rejects(rejects, result.rejects(), result.rejected());
      }
      publication.write(report, told.html());
      publication.write(
          metrics,
          MetricsJson.bytes(
              result.measures(), result.grading(), bytes, result.rejected(), told.passes()));
      publication.commit();
      console.print(
          told.text()
              + "\nReport:  "
              + HadoopFiles.show(report)
              + "\nMetrics: "
              + HadoopFiles.show(metrics)
              + "\n"
              + (source.badRows().quarantines()
                  ? "Rejects: " + HadoopFiles.show(rejects) + "\n"
                  : ""));
      if (!told.passes()) {
        throw new Refusal(
            Refusal.Kind.GATE,
            "The model fails on "
                + source.address().name()
                + ": its Gini of "
                + Wording.fixed(result.measures().model().gini().value(), 4)
                + " is below --min-gini "
                + minGini
                + ". See the report.");
      }
    }
  }

  private Optional<ModelFile> incumbent() {
    if (againstColumn == null && holds == null && points.isEmpty()) {
      return Optional.empty();
    }
    if (againstColumn == null || against != null || (holds == null && points.isEmpty())) {
      throw Refusal.usage(
          "Invalid options: --against-column goes with --holds or --points, and in place of --against, as in --against-column old_pd --holds probability.");
    }
    ScoreColumn.Holds kind =
        holds == null
            ? ScoreColumn.Holds.POINTS
            : Wording.choice(ScoreColumn.Holds.class, "--holds", holds);
    if (points.size() != (kind == ScoreColumn.Holds.POINTS ? 3 : 0)) {
      throw Refusal.usage(
          "Invalid --points: a column of points, and no other, needs its base, odds and doubling, as in --points 600,50,20.");
    }
    ScoreOptions.Points scale =
        points.isEmpty()
            ? new ScoreOptions.Points(0, 1, 1)
            : new ScoreOptions.Points(points.get(0), points.get(1), points.get(2));
    return Optional.of(
        ScoreColumn.of(againstColumn, kind, scale.base(), scale.odds(), scale.doubling()));
  }

  private static void requireShare(String flag, @Nullable Double value) {
    if (value != null && !(value >= 0 && value <= 1)) {
      throw Refusal.usage(
          "Invalid "
              + flag
              + ": "
              + Wording.brief(value)
              + ". Use a number from 0 to 1, such as 0.4.");
    }
  }
}
