package io.github.tlmapu.internal.edge.job;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.BuildInfo;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.data.table.LevelCounts;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.WantedColumn;
import io.github.tlmapu.internal.data.text.TextOptions;
import io.github.tlmapu.internal.edge.read.TableInput;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.MissingWords;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a first job file for a table, leaving open what only its owner can know. */
public final class JobDraft {
  private static final int SAMPLED_ROWS = 20_000;
  private static final long SAMPLED_CELLS = 2_000_000;
  private static final Set<String> POSITIVE_WORDS =
      Set.of("bad", "default", "defaulted", "charged off", "chgoff", "fraud");

  private static final Pattern OPEN_WORDS =
      Pattern.compile("current|open|active|running|issued|in grace period|late\\b.*");
  private static final String DATE = "it is a date";

  private final TableInput source;
  private final String label;
  private final Progress progress;

  public JobDraft(TableInput source, String label, Progress progress) {
    this.source = source;
    this.label = label;
    this.progress = progress;
  }

  /** {@code location} is the table's path as the job should name it. */
  public String write(OpenTable table, String location) {
    table.fileAccount().tell(progress);
    try (ResourceScope scope = new ResourceScope()) {
      Shards<Batch> batches = scope.cache(table.batches());
      DomainSummary summary = DomainSummary.of(batches, List.of());
      table.account(summary.account(), progress);
      if (summary.rows() == 0) {
        throw Refusal.data("Cannot read " + table.name() + ": it has no rows. Check the export.");
      }
      List<LevelCounts.Count> values =
          summary.levels(label).levels().stream()
              .filter(value -> !source.text().missing().contains(value.key()))
              .toList();
      if (values.isEmpty() || values.size() > 20) {
        throw Refusal.data(
            "Cannot use column "
                + Wording.quote(label)
                + " of "
                + table.name()
                + " as the label: it has "
                + Wording.count(values.size(), "value")
                + ". Name the column that marks the defaults.");
      }
      List<LevelCounts.Count> named =
          values.stream().filter(value -> POSITIVE_WORDS.contains(value.key())).toList();
      List<LevelCounts.Count> open =
          values.stream()
              .filter(value -> values.size() > 1 && OPEN_WORDS.matcher(value.key()).matches())
              .toList();
      List<LevelCounts.Count> positives =
          named.isEmpty()
              ? List.of(
                  values.stream()
                      .filter(value -> !open.contains(value))
                      .reduce((commoner, rarer) -> rarer)
                      .orElse(values.get(0)))
              : named;
      if (named.isEmpty()) {
        progress.say(
            "The rarest value of "
                + Wording.quote(label)
                + ", "
                + Wording.quote(positives.get(0).spelling())
                + ", is taken to mark a default. Check label.positive.");
      }
      double share =
          Math.min(SAMPLED_ROWS, SAMPLED_CELLS / (double) table.fields().size()) / summary.rows();
      List<Batch> sample = batches.map(batch -> thinned(batch, share)).collect("Sample the table");
      List<ColumnGuess> guesses = guesses(table.fields(), sample, positives);
      guesses.stream()
          .filter(guess -> guess.type() != null && !guess.remark().isEmpty())
          .forEach(
              guess -> progress.warn(Wording.quote(guess.name()) + ": " + guess.remark() + "."));
      DateGuess dates =
          DateGuess.among(
              guesses.stream()
                  .filter(guess -> guess.remark().equals(DATE))
                  .map(ColumnGuess::name)
                  .toList());
      return header(guesses)
          + labels(values, positives, open, named.isEmpty())
          + seasoning(dates)
          + domain(
              dates.seasons() ? "draft-seasoned.conf" : "draft-domain.conf",
              location,
              summary.rows(),
              positives.stream().mapToLong(LevelCounts.Count::rows).sum());
    }
  }

  private static Batch thinned(Batch batch, double share) {
    return batch.where(i -> i == 0 || Math.floor((i + 1) * share) > Math.floor(i * share));
  }

  private static List<String> cells(List<Batch> sample, WantedColumn field) {
    return sample.stream()
        .flatMap(batch -> IntStream.range(0, batch.rows()).mapToObj(batch.column(field)::text))
        .toList();
  }

  private List<ColumnGuess> guesses(
      List<WantedColumn> fields, List<Batch> sample, List<LevelCounts.Count> positives) {
    List<String> labels = cells(sample, WantedColumn.level(label));
    List<String> positiveKeys = positives.stream().map(LevelCounts.Count::key).toList();
    BitSet positive = new BitSet();
    for (int i = 0; i < labels.size(); i++) {
      positive.set(i, positiveKeys.contains(MatchKeys.level(labels.get(i))));
    }
    return fields.stream()
        .filter(field -> !field.key().equals(MatchKeys.name(label)))
        .map(
            field ->
                field.form() == WantedColumn.Form.VECTOR
                    ? new ColumnGuess(field.name(), Feature.Type.VECTOR, false, "")
                    : field.form() == WantedColumn.Form.DATE
                            || DateGuess.isDate(cells(sample, field), source.text().missing())
                        ? new ColumnGuess(field.name(), null, false, DATE)
                        : ColumnGuess.of(
                            field.name(), cells(sample, field), positive, source.text()))
        .toList();
  }

  private static String header(List<ColumnGuess> guesses) {
    StringBuilder text =
        new StringBuilder(
            "# A first job file. Check the features, and answer any questions under `domains`.\ntarget = book\n");
    guesses.stream()
        .filter(ColumnGuess::isId)
        .findFirst()
        .ifPresent(id -> text.append("id = ").append(word(id.name())).append('\n'));
    text.append("\nfeatures {\n");
    for (Feature.Type type : Feature.Type.values()) {
      List<String> names =
          guesses.stream().filter(guess -> guess.type() == type).map(ColumnGuess::name).toList();
      if (!names.isEmpty()) {
        text.append("  ")
            .append(Wording.spelling(type))
            .append(" = ")
            .append(list(names))
            .append('\n');
      }
    }
    guesses.stream()
        .filter(guess -> !guess.special().isEmpty())
        .forEach(
            guess ->
                text.append("  options.")
                    .append(word(guess.name()))
                    .append(".special = ")
                    .append(list(guess.special().stream().map(Wording::exact).toList()))
                    .append(
                        "  # These stand apart, as codes do. Remove any that is a quantity.\n"));
    guesses.stream()
        .filter(guess -> !guess.remark().isEmpty())
        .forEach(
            guess ->
                text.append(guess.type() == null ? "  # Left out " : "  # WARNING on ")
                    .append(Wording.quote(guess.name()))
                    .append(": ")
                    .append(guess.remark())
                    .append(".\n"));
    return text.append("}\n\n").toString();
  }

  private static String seasoning(DateGuess dates) {
    if (dates.columns().isEmpty()) {
      return "";
    }
    String block =
        "seasoning {\n  opened = "
            + dates.opened().map(JobDraft::word).orElse("...")
            + "\n  closed = "
            + dates.closed().map(JobDraft::word).orElse("...")
            + "\n  horizon = 36\n}\n";
    return dates.seasons()
        ? "# The outcome is default within so many months of opening. Check the two dates.\n"
            + block
            + "\n"
        : "# If two of its dates say when each loan opened and closed, use labels = seasoned, which needs no prior.\n"
            + block.replaceAll("(?m)^", "# ")
            + "\n";
  }

  private String labels(
      List<LevelCounts.Count> values,
      List<LevelCounts.Count> positives,
      List<LevelCounts.Count> open,
      boolean guessed) {
    List<String> others =
        values.stream()
            .filter(value -> !positives.contains(value) && !open.contains(value))
            .map(LevelCounts.Count::spelling)
            .toList();
    return (guessed
            ? "# The rarest value is taken for the positive one, the default. Check that it is.\n"
            : "")
        + "label {\n  column = "
        + word(label)
        + "\n  positive = "
        + list(positives.stream().map(LevelCounts.Count::spelling).toList())
        + "\n  negative = "
        + list(others)
        + (open.isEmpty()
            ? ""
            : "\n  open = "
                + list(
                    open.stream()
                        .filter(value -> !positives.contains(value))
                        .map(LevelCounts.Count::spelling)
                        .toList()))
        + "\n}\n\n";
  }

  private String domain(String template, String location, long rows, long positives) {
    TextOptions text = source.text();
    Map<String, String> reading = new LinkedHashMap<>();
    if (source.address().format() != null) {
      reading.put("format", word(source.address().format()));
    }
    if (text.separator() != null) {
      reading.put("separator", word(text.separator().toString()));
    }
    if (text.encoding() != null) {
      reading.put("encoding", word(text.encoding()));
    }
    if (text.decimal() != null) {
      reading.put("decimal", Wording.spelling(text.decimal()));
    }
    if (!text.missing().equals(MissingWords.DEFAULT)) {
      reading.put("missing", list(text.missing().words().stream().sorted().toList()));
    }
    if (text.sheet() != null) {
      reading.put("sheet", word(text.sheet()));
    }
    if (!text.columns().isEmpty()) {
      reading.put("columns", list(text.columns()));
    }
    return BuildInfo.resource(template)
        .formatted(
            word(location),
            reading.entrySet().stream()
                .map(entry -> "    " + entry.getKey() + " = " + entry.getValue() + "\n")
                .collect(Collectors.joining()),
            Wording.count(positives),
            Wording.count(rows),
            Wording.brief((double) positives / rows));
  }

  private static String list(List<String> names) {
    return names.stream().map(JobDraft::word).collect(Collectors.joining(", ", "[", "]"));
  }

  /** Quoted unless it is plainly a word, so that a column's name cannot become syntax. */
  private static String word(String text) {
    return text.matches("(?!true|false|null|include)[A-Za-z_]\\w*|-?(0|[1-9][0-9]{0,8})")
        ? text
        : ConfigUtil.quoteString(text);
  }
}
