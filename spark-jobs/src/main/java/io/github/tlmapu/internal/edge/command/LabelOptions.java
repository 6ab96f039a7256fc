package io.github.tlmapu.internal.edge.command;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.DateCells;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.Labelling;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * What a table's labels mean. If they are in the column that a model was fitted to, its values and
 * date columns are the defaults.
 */
final class LabelOptions {
  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      required = true,
      description = "The column of outcomes.")
  private String column = "";

  @Option(
      names = "--positive",
      paramLabel = "VALUE",
      split = ",",
      description = "The values that mark a default. By default the model's for that column, or 1.")
  private @Nullable List<String> positive;

  @Option(
      names = "--negative",
      paramLabel = "VALUE",
      split = ",",
      description = "Those that mark a good loan, likewise.")
  private @Nullable List<String> negative;

  @Option(
      names = "--open",
      paramLabel = "VALUE",
      split = ",",
      description = "Those that mean no outcome yet.")
  private @Nullable List<String> open;

  @Option(
      names = "--labels",
      paramLabel = "binary|semi|pu|seasoned",
      description = "By default binary: every outcome is known.")
  private @Nullable String labels;

  @Option(
      names = "--prior",
      paramLabel = "SHARE",
      description = "The population's share of defaults.")
  private @Nullable Double prior;

  @Option(
      names = "--sampling",
      paramLabel = "single-sample|case-control",
      description = "How pu or semi labels came about.")
  private @Nullable String sampling;

  @Option(names = "--weight", paramLabel = "COLUMN", description = "Sampling weights.")
  private @Nullable String weight;

  @Option(
      names = "--opened",
      paramLabel = "COLUMN",
      description = "For seasoned labels; by default the model's.")
  private @Nullable String opened;

  @Option(names = "--closed", paramLabel = "COLUMN", description = "Likewise.")
  private @Nullable String closed;

  @Option(names = "--horizon", paramLabel = "MONTHS", description = "Likewise.")
  private @Nullable Integer horizon;

  @Option(
      names = "--as-of",
      paramLabel = "DATE",
      description = "By default the table's latest date.")
  private @Nullable String asOf;

  @Option(names = "--date-format", paramLabel = "PATTERN", description = "Such as dd/MM/yyyy.")
  private @Nullable String dateFormat;

  @Option(
      names = "--timing",
      paramLabel = "SHARE",
      split = ",",
      description =
          "For a young book, the share of defaults that have come by each month. By default the model's.")
  private List<Double> timing = new ArrayList<>();

  LabelRule rule(@Nullable FitRecord fit) {
    boolean inherits = isOwn(fit) && positive == null && negative == null;
    LabelRule rule =
        inherits ? requireNonNull(fit).label() : LabelRule.declared(column, positive, negative);
    return open == null ? rule : rule.withOpen(open);
  }

  Labelling labelling(@Nullable FitRecord fit, Progress progress) {
    if (labels == null && isOwn(fit) && !requireNonNull(fit).labelling().labels().hasNegatives()) {
      progress.warn(
          "Column "
              + Wording.quote(column)
              + " is taken as true outcomes, though the model was fitted to it as pu labels. Give --labels pu if defaults are still hidden, or --labels binary if not.");
    }
    return Labelling.declared(
        "validate",
        kind(),
        sampling == null ? null : Wording.choice(Labelling.Sampling.class, "--sampling", sampling),
        prior);
  }

  LoanColumns loans(@Nullable FitRecord fit) {
    String format = dateFormat == null ? null : DateCells.checked(dateFormat);
    if (!kind().isDated()) {
      if (Stream.of(opened, closed, horizon, asOf).anyMatch(Objects::nonNull)
          || !timing.isEmpty()) {
        throw Refusal.usage(
            "Invalid options: --opened, --closed, --horizon, --as-of and --timing are for seasoned labels. Add --labels seasoned, or remove them.");
      }
      return new LoanColumns(null, null, null, format, 0, List.of(), weight, null);
    }
    LoanColumns theirs = fit == null ? LoanColumns.NONE : fit.dates();
    LoanColumns loans =
        new LoanColumns(
            opened == null ? theirs.opened() : opened,
            closed == null ? theirs.closed() : closed,
            asOf == null ? null : LoanColumns.asOf("--as-of", asOf),
            format == null && opened == null ? theirs.dateFormat() : format,
            horizon == null ? theirs.horizon() : horizon,
            timing,
            weight,
            null);
    if (loans.opened() == null || loans.closed() == null || loans.horizon() == 0) {
      throw Refusal.usage(
          "Missing options: seasoned labels need --opened, --closed and --horizon, as the model does not give them.");
    }
    return loans.checked("validate", true);
  }

  private Labelling.Labels kind() {
    return labels == null
        ? Labelling.Labels.BINARY
        : Wording.choice(Labelling.Labels.class, "--labels", labels);
  }

  private boolean isOwn(@Nullable FitRecord fit) {
    return fit != null && MatchKeys.name(fit.label().column()).equals(MatchKeys.name(column));
  }
}
