package io.github.tlmapu.internal.edge.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.apply.imports.CheckSample;
import io.github.tlmapu.internal.apply.imports.CoefficientImport;
import io.github.tlmapu.internal.apply.imports.ImportCheck;
import io.github.tlmapu.internal.apply.imports.Imported;
import io.github.tlmapu.internal.apply.imports.PartnerModel;
import io.github.tlmapu.internal.apply.imports.PmmlImport;
import io.github.tlmapu.internal.apply.report.ModelText;
import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.WantedColumn;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.ProtectedInputs;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.read.MllibImport;
import io.github.tlmapu.internal.edge.read.TableInput;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.file.ModelWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
      description =
          "The scale of a PMML scorecard's points, or of those in --check, as in 600,50,20.")
  private List<Double> points = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "NAME[=REFERENCE]",
      // Not at the comma of a band such as [18,25), nor at one before a space.
      split = ",(?! |[^\\[(=]*[\\])])",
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

  @Option(
      names = "--check",
      paramLabel = "SAMPLE",
      description =
          "A table of a few loans with the partner's own results, which the import must reproduce.")
  private @Nullable String check;

  @Option(
      names = "--check-column",
      paramLabel = "NAME",
      description = "Its column of probabilities of default, or of points.")
  private @Nullable String checkColumn;

  ImportCommand(CommandContext console) {
    this.console = console;
  }

  @Override
  public void run() {
    Form form = Wording.choice(Form.class, "--from", from);
    only(
        form == Form.PMML,
        positive != null || (!points.isEmpty() && check == null),
        "--positive and --points are for pmml, and --points also for --check; for others, use --predicts");
    only(
        check != null && checkColumn != null,
        check != null || checkColumn != null,
        "--check and --check-column go together");
    only(form != Form.PMML, predicts != null, "--predicts is not for pmml; use --positive");
    only(
        form == Form.COEFFICIENTS,
        coding != null || !categorical.isEmpty(),
        "--categorical and --coding are for coefficients");
    only(form == Form.MLLIB, !features.isEmpty(), "--features is for mllib");
    CoefficientImport.Event event =
        predicts == null
            ? null
            : Wording.choice(CoefficientImport.Event.class, "--predicts", predicts);
    ScoreOptions.Points scale = points.isEmpty() ? null : ScoreOptions.Points.of(points);
    Path path = console.path(file);
    String name = HadoopFiles.show(path);
    FitRecord fit =
        rows == 0 && defaults == 0 ? null : Imported.counted("imported", rows, defaults);
    try (Publication publication =
        new Publication(
            new ProtectedInputs(
                console.hadoopFiles(),
                Stream.concat(Stream.of(path), Stream.ofNullable(check).map(console::path))
                    .toList()))) {
      publication.check(console.path(out), false);
      CheckSample sample =
          check == null || checkColumn == null
              ? CheckSample.NONE
              : sample(console.path(check), checkColumn);
      PmmlImport.Read read =
          switch (form) {
            case COEFFICIENTS ->
                plain(
                    new CoefficientImport(
                            name,
                            categorical,
                            coding == null
                                ? null
                                : Wording.choice(
                                    CoefficientImport.Coding.class, "--coding", coding),
                            event)
                        .read(text(path), sample, console.progress()),
                    event);
            case PMML ->
                new PmmlImport(name, positive, scale)
                    .read(console.hadoopFiles().modelBytes(path), sample, console.progress());
            case MLLIB -> plain(mllib(path), event);
          };
      int checked =
          Stream.of(read.verification(), sample)
              .mapToInt(own -> ImportCheck.rows(read.model(), own, scale, console.progress()))
              .sum();
      ModelFile model = read.model().file(name, fit, checked);
      publication.write(console.path(out), ModelWriter.bytes(model));
      publication.commit();
      console.print(ModelText.of(model) + "\nModel: " + HadoopFiles.show(console.path(out)) + "\n");
    }
  }

  private PmmlImport.Read plain(AdditiveModel model, CoefficientImport.@Nullable Event event) {
    if (event == null) {
      console
          .progress()
          .say(
              "Taking the model to predict a default. If it predicts a good loan, add --predicts good.");
    }
    PartnerModel read = new PartnerModel(model, CellRules.NONE);
    return new PmmlImport.Read(
        event == CoefficientImport.Event.GOOD ? read.reversed() : read, CheckSample.NONE);
  }

  private CheckSample sample(Path path, String expected) {
    TableInput source =
        new TableInput(
            new TableAddress(path, null, null, Map.of()),
            null,
            new ReadingOptions().text(),
            BadRows.REFUSE);
    List<WantedColumn> fields =
        Stream.concat(
                console.lightReader(source).columns(source, expected).stream()
                    .filter(field -> field.form() == WantedColumn.Form.LEVEL),
                Stream.of(WantedColumn.level(expected)))
            .distinct()
            .toList();
    OpenTable table = console.lightReader(source).open(source, ReadRequest.columns(fields)).table();
    table.fileAccount().tell(console.progress());
    DomainSummary summary = DomainSummary.of(table.batches(), List.of());
    table.account(summary.account(), console.progress());
    if (summary.rows() == 0 || summary.rows() > CheckSample.MOST_ROWS) {
      throw Refusal.data(
          "Cannot check by "
              + table.name()
              + ": it has "
              + Wording.count(summary.rows(), "row")
              + ". Give from 1 to "
              + Wording.count(CheckSample.MOST_ROWS)
              + ".");
    }
    List<Batch> batches = table.batches().collect("Read the sample");
    Map<String, List<String>> columns = new LinkedHashMap<>();
    fields.forEach(
        field ->
            columns.put(
                field.name(),
                batches.stream()
                    .flatMap(
                        batch ->
                            IntStream.range(0, batch.rows()).mapToObj(batch.column(field)::text))
                    .toList()));
    return new CheckSample(table.name(), columns, expected, false);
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
