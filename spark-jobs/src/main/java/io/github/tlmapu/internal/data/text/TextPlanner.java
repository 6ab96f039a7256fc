package io.github.tlmapu.internal.data.text;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Keys;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Groups;
import io.github.tlmapu.internal.data.storage.Storage;
import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.data.table.Intake;
import io.github.tlmapu.internal.data.table.Screen;
import io.github.tlmapu.internal.data.table.Wanted;
import io.github.tlmapu.internal.model.Decimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides how to read a table of text files: encodings, headers, number styles and safe places to
 * split.
 */
public record TextPlanner(Slicer slicer, TextOptions options) {
  /** The text formats. */
  public enum Format {
    CSV,
    JSON,
    LIBSVM
  }

  /** The columns of the first file, of which {@code known} is one. */
  public List<String> columns(Format format, String known) {
    return new LayoutFinder(slicer, options)
        .layouts(
            format, slicer.slices(), Wanted.columns(List.of(Field.level(known))), new ArrayList<>())
        .get(0)
        .columns();
  }

  /** {@code filterWords} are the names that a SQL filter mentions, of which some are columns. */
  public TextTable plan(Format format, Wanted wanted, Set<String> filterWords, BadRows badRows) {
    List<Slice> slices = slicer.slices();
    List<String> notes = new ArrayList<>();
    List<Layout> layouts = new LayoutFinder(slicer, options).layouts(format, slices, wanted, notes);
    List<Field> fields = fields(wanted, layouts);
    List<String> filtered =
        layouts.get(0).columns().stream()
            .filter(name -> filterWords.contains(Keys.name(name)))
            .filter(name -> layouts.stream().allMatch(layout -> layout.has(Keys.name(name))))
            .toList();
    Surveys surveys =
        Surveys.of(
            slicer,
            slices,
            layouts,
            new Survey.Questions(filtered.stream().map(Keys::name).toList(), options.missing()));
    DecimalVotes siblings = new DecimalVotes();
    IntStream.range(0, layouts.size())
        .filter(f -> layouts.get(f).syntax() instanceof CsvSyntax)
        .forEach(f -> siblings.merge(surveys.files().get(f).votes, 0));
    Map<String, CellType> types = new LinkedHashMap<>();
    List<TextFile> files = new ArrayList<>();
    List<Intake.FileCount> counts = new ArrayList<>();
    for (int f = 0; f < layouts.size(); f++) {
      Survey survey = surveys.files().get(f);
      for (int k = 0; k < filtered.size(); k++) {
        types.merge(filtered.get(k), survey.filterTypes.get(k), CellType::or);
      }
      files.add(
          file(f, surveys, decimal(f, layouts.get(f), survey, siblings, wanted.rules().decimal())));
      counts.add(count(files.get(f), survey));
      if (!counts.get(f).skipped().isEmpty()) {
        notes.add(
            "Skipped in "
                + name(f)
                + ": "
                + counts.get(f).skipped().stream()
                    .map(Intake.Skipped::describe)
                    .collect(Collectors.joining(", "))
                + ".");
        survey.trailing.stream()
            .filter(
                row ->
                    files.get(files.size() - 1).trailing().get(row.line())
                        == SummaryRows.Verdict.SKIP)
            .forEach(
                row ->
                    notes.add(
                        "  line "
                            + row.line()
                            + ": "
                            + Words.quote(files.get(files.size() - 1).text(row))));
      }
    }
    List<List<TextTable.Piece>> tasks =
        Groups.of(surveys.pieces(), piece -> piece.slice().bytes(), slicer.sliceBytes());
    return new TextTable(
        slicer.storage(),
        files,
        tasks,
        fields,
        types,
        new Screen(wanted, options.missing()),
        badRows,
        new Intake(counts, Map.of(), notes, List.of(), false));
  }

  /** The wanted fields that the table has. One that any file has, every file must. */
  private List<Field> fields(Wanted wanted, List<Layout> layouts) {
    List<Field> anywhere =
        wanted.all().stream()
            .filter(field -> layouts.stream().anyMatch(layout -> layout.has(field.key())))
            .toList();
    Wanted required =
        Wanted.columns(Stream.concat(wanted.needed().stream(), anywhere.stream()).toList());
    for (int f = 0; f < layouts.size(); f++) {
      required.among(name(f), layouts.get(f).columns());
    }
    return anywhere;
  }

  /** {@code ofModel} is how the model's own data was declared to be written. */
  private Decimal decimal(
      int f, Layout layout, Survey survey, DecimalVotes siblings, @Nullable Decimal ofModel) {
    if (options.decimal() != null || !(layout.syntax() instanceof CsvSyntax)) {
      return Objects.requireNonNullElse(options.decimal(), Decimal.POINT);
    }
    // Software that writes decimal commas does not also separate with commas.
    Optional<Decimal> hint =
        layout.header().separator() == ','
            ? Optional.of(Decimal.POINT).filter(point -> ofModel != Decimal.COMMA)
            : survey
                .hints
                .proven()
                .filter(style -> !survey.votes.hasDoubt())
                .or(() -> Optional.ofNullable(ofModel));
    return survey.votes.decide(name(f), siblings.proven().or(() -> hint));
  }

  private TextFile file(int f, Surveys surveys, Decimal decimal) {
    Survey survey = surveys.files().get(f);
    Layout layout = surveys.layouts().get(f);
    SummaryRows judge = new SummaryRows(layout, survey.namedColumns());
    ColumnSums sums = new ColumnSums(layout, decimal);
    // A further reading, which only a file that ends in a row of doubtful numbers needs.
    if (survey.trailing.stream()
        .anyMatch(row -> row.cells().stream().anyMatch(Decimal::isNumber))) {
      Storage storage = slicer.storage();
      Map<Slice, Long> lastLines = new LinkedHashMap<>();
      surveys
          .piecesOf(f)
          .forEach(
              piece ->
                  lastLines.put(
                      piece.slice(), survey.trailing.get(0).line() - 1 - piece.linesBefore()));
      slicer
          .each(
              "Check the totals",
              List.copyOf(lastLines.keySet()),
              Slice::bytes,
              slice ->
                  ColumnSums.of(
                      slice, storage, judge, decimal, requireNonNull(lastLines.get(slice))))
          .forEach(sums::merge);
    }
    Map<Long, SummaryRows.Verdict> verdicts = new HashMap<>();
    for (TextRow row : survey.trailing) {
      verdicts.put(row.line(), judge.atEnd(row, layout.kind(row), sums));
      if (verdicts.get(row.line()) == SummaryRows.Verdict.LOAN) {
        sums.add(row);
      }
    }
    return new TextFile(
        name(f), judge, decimal, survey.usualCellCount(layout.width()), survey.lastRow, verdicts);
  }

  private static Intake.FileCount count(TextFile file, Survey survey) {
    List<Long> titles = file.layout().header().titles();
    List<Long> totals =
        survey.trailing.stream()
            .map(TextRow::line)
            .filter(line -> file.trailing().get(line) == SummaryRows.Verdict.SKIP)
            .toList();
    Stream<Intake.Skipped> skipped =
        Stream.of(
            new Intake.Skipped("title line", titles.size(), titles),
            survey.blank,
            survey.repeatedHeaders,
            new Intake.Skipped("total line", totals.size(), totals));
    return new Intake.FileCount(
        file.name(),
        survey.rows - totals.size(),
        skipped.filter(lines -> lines.count() > 0).toList());
  }

  private String name(int file) {
    return slicer.entries().get(file).name();
  }
}
