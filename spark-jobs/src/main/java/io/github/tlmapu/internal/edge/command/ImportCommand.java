package io.github.tlmapu.internal.edge.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.apply.imports.CoefficientImport;
import io.github.tlmapu.internal.apply.imports.Imported;
import io.github.tlmapu.internal.apply.imports.PmmlImport;
import io.github.tlmapu.internal.apply.report.ModelText;
import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.ProtectedInputs;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.read.MllibImport;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code import}: a source from a model that a partner already has. */
@Command(
    name = "import",
    description = "Makes a model file from another tool's logistic model.",
    footerHeading = "%nExample:%n",
    footer = "  " + ImportCommand.EXAMPLE,
    sortOptions = false,
    abbreviateSynopsis = true)
final class ImportCommand implements Runnable {
  static final String EXAMPLE =
      "./submit.sh import --from pmml partner.pmml --rows 20000 --defaults 900 --out partner.json";

  private enum Form {
    COEFFICIENTS,
    PMML,
    MLLIB
  }

  private enum Event {
    DEFAULT,
    GOOD
  }

  private final CommandContext console;

  @Option(
      names = "--from",
      paramLabel = "coefficients|pmml|mllib",
      required = true,
      description = "What the file is.")
  private String from = "";

  @Parameters(
      paramLabel = "FILE",
      description = "A CSV file of terms and estimates, a PMML file or a saved model's folder.")
  private String file = "";

  @Option(
      names = "--out",
      paramLabel = "MODEL",
      required = true,
      description = "The model file to write.")
  private String out = "";

  @Option(names = "--rows", paramLabel = "N", description = "The loans that it was fitted to.")
  private long rows;

  @Option(names = "--defaults", paramLabel = "N", description = "How many of them defaulted.")
  private long defaults;

  @Option(
      names = "--predicts",
      paramLabel = "default|good",
      description =
          "Whose log odds coefficients or MLlib give. By default, a default's; SAS's must say.")
  private @Nullable String predicts;

  @Option(
      names = "--positive",
      paramLabel = "CLASS",
      description = "For PMML, the class that is a default. By default 1.")
  private @Nullable String positive;

  @Option(
      names = "--points",
      paramLabel = "BASE,ODDS,DOUBLE",
      split = ",",
      hideParamSyntax = true,
      description = "A PMML scorecard's scale, as in 600,50,20.")
  private List<Double> points = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "NAME[=REFERENCE]",
      split = ",",
      mapFallbackValue = "",
      hideParamSyntax = true,
      description =
          "For coefficients, the factors, each with the level that it leaves out if you know it.")
  private Map<String, String> categorical = new LinkedHashMap<>();

  @Option(
      names = "--coding",
      paramLabel = "reference|effect",
      description = "How their levels are coded. By default reference; SAS's must say.")
  private @Nullable String coding;

  @Option(
      names = "--features",
      paramLabel = "COLUMN",
      split = ",",
      description = "For MLlib, the column of each entry of its vector.")
  private List<String> features = new ArrayList<>();

  ImportCommand(CommandContext console) {
    this.console = console;
  }

  @Override
  public void run() {
    Form form = Wording.choice(Form.class, "--from", from);
    only(
        form == Form.PMML,
        positive != null || !points.isEmpty(),
        "--positive and --points are for pmml; for others, use --predicts");
    only(form != Form.PMML, predicts != null, "--predicts is not for pmml; use --positive");
    only(
        form == Form.COEFFICIENTS,
        coding != null || !categorical.isEmpty(),
        "--categorical and --coding are for coefficients");
    only(form == Form.MLLIB, !features.isEmpty(), "--features is for mllib");
    Event event =
        predicts == null ? Event.DEFAULT : Wording.choice(Event.class, "--predicts", predicts);
    Path path = console.path(file);
    String name = HadoopFiles.show(path);
    FitRecord fit =
        rows == 0 && defaults == 0 ? null : Imported.counted("imported", rows, defaults);
    try (Publication publication =
        new Publication(new ProtectedInputs(console.hadoopFiles(), List.of(path)))) {
      publication.check(console.path(out), false);
      PmmlImport.Result read =
          switch (form) {
            case COEFFICIENTS ->
                new PmmlImport.Result(
                    new CoefficientImport(
                            name,
                            categorical,
                            coding == null
                                ? null
                                : Wording.choice(
                                    CoefficientImport.Coding.class, "--coding", coding),
                            predicts != null)
                        .read(text(path), console.progress()),
                    CellRules.NONE);
            case PMML ->
                new PmmlImport(
                        name, positive, points.isEmpty() ? null : ScoreOptions.Points.of(points))
                    .read(console.hadoopFiles().modelBytes(path), console.progress());
            case MLLIB -> new PmmlImport.Result(mllib(path), CellRules.NONE);
          };
      if (form != Form.PMML && predicts == null) {
        console
            .progress()
            .say(
                "Taking the model to predict a default. If it predicts a good loan, add --predicts good.");
      }
      byte[] bytes =
          Imported.bytes(
              name,
              event == Event.GOOD ? Imported.scaled(read.model(), -1, 0) : read.model(),
              read.rules(),
              fit);
      publication.write(console.path(out), bytes);
      publication.commit();
      console.print(
          ModelText.of(ModelReader.parse(name, bytes))
              + "\nModel: "
              + HadoopFiles.show(console.path(out))
              + "\n");
    }
  }

  private AdditiveModel mllib(Path folder) {
    requireNonNull(console.spark());
    AdditiveModel model = MllibImport.read(folder, features);
    Imported.warnOfMissing(
        model.features().stream().map(Feature::name).toList(), console.progress());
    return model;
  }

  private String text(Path path) {
    String text = new String(console.hadoopFiles().modelBytes(path), UTF_8);
    if (text.contains("\ufffd") || text.contains("\0")) {
      throw Refusal.data(
          "Cannot import " + HadoopFiles.show(path) + ": it is not UTF-8 text. Save it as that.");
    }
    return text;
  }

  private static void only(boolean allowed, boolean given, String remedy) {
    if (given && !allowed) {
      throw Refusal.usage("Invalid options: " + remedy + ".");
    }
  }
}
