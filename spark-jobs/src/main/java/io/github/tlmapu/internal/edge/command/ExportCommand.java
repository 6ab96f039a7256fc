package io.github.tlmapu.internal.edge.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.tlmapu.internal.apply.export.PmmlExport;
import io.github.tlmapu.internal.apply.export.ScorecardExport;
import io.github.tlmapu.internal.apply.export.SqlDialect;
import io.github.tlmapu.internal.apply.export.SqlExport;
import io.github.tlmapu.internal.apply.report.FormulaText;
import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.ProtectedInputs;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code export}: a model for a database, a decision engine or a person. */
@Command(
    name = "export",
    description = "Writes a model as SQL, PMML or a scorecard.",
    footerHeading = "%nExample:%n",
    footer = "  " + ExportCommand.EXAMPLE,
    sortOptions = false)
final class ExportCommand implements Runnable {
  static final String EXAMPLE =
      "./submit.sh export --model out/model.json --to sql --dialect postgresql --out out/model.sql";

  private enum Form {
    SQL,
    PMML,
    SCORECARD
  }

  private final CommandContext console;

  @Option(names = "--model", paramLabel = "FILE", required = true, description = "Any model file.")
  private String model = "";

  @Option(
      names = "--to",
      paramLabel = "sql|pmml|scorecard",
      required = true,
      description = "What to write.")
  private String to = "";

  @Option(names = "--out", paramLabel = "FILE", required = true, description = "Where to write it.")
  private String out = "";

  @Option(
      names = "--dialect",
      paramLabel = "spark|postgresql|duckdb|sqlite",
      description = "For SQL; by default spark.")
  private @Nullable String dialect;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "For SQL, the table to select from; by default loans.")
  private @Nullable String table;

  @Option(
      names = "--points",
      paramLabel = "BASE,ODDS,DOUBLE",
      split = ",",
      hideParamSyntax = true,
      description = "For a scorecard; by default 600,50,20.")
  private @Nullable List<Double> points;

  ExportCommand(CommandContext console) {
    this.console = console;
  }

  @Override
  public void run() {
    Form form = Wording.choice(Form.class, "--to", to);
    if ((form != Form.SQL && (dialect != null || table != null))
        || (form != Form.SCORECARD && points != null)) {
      throw Refusal.usage(
          "Invalid options for --to "
              + Wording.spelling(form)
              + ": --dialect and --table are for sql, and --points is for scorecard. Remove the others.");
    }
    SqlDialect sql =
        dialect == null ? SqlDialect.SPARK : Wording.choice(SqlDialect.class, "--dialect", dialect);
    try (Publication publication =
        new Publication(new ProtectedInputs(console.hadoopFiles(), List.of(console.path(model))))) {
      publication.check(console.path(out), false);
      ModelFile file = console.hadoopFiles().model(console.path(model));
      String text =
          switch (form) {
            case SQL -> SqlExport.of(file, sql, table == null ? "loans" : table);
            case PMML -> PmmlExport.of(file);
            case SCORECARD -> scorecard(file);
          };
      publication.write(console.path(out), text.getBytes(UTF_8));
      publication.commit();
      console.print("Wrote " + HadoopFiles.show(console.path(out)) + "\n");
    }
  }

  private String scorecard(ModelFile file) {
    ScorecardExport card =
        ScorecardExport.of(
            file, ScoreOptions.Points.of(points == null ? List.of(600.0, 50.0, 20.0) : points));
    file.rules()
        .recipe()
        .restrictedTo(file.model().features().stream().map(Feature::name).toList())
        .formulas()
        .forEach(
            (column, formula) ->
                console.print(
                    Wording.printable("The card's " + column + " is " + FormulaText.of(formula))
                        + "\n"));
    console.print(
        "The largest rounding error of a loan's total is "
            + Wording.brief(card.largestError())
            + " points.\n");
    return card.csv();
  }
}
