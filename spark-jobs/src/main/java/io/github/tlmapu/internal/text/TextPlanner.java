package io.github.tlmapu.internal.text;

import io.github.tlmapu.internal.model.Decimal;
import io.github.tlmapu.internal.shard.Groups;
import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.table.BadRows;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Screen;
import io.github.tlmapu.internal.table.Wanted;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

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
    List<Layout> layouts =
        new LayoutFinder(slicer, options)
            .layouts(format, slicer.slices(), List.of(Field.level(known)));
    return layouts.get(0).header().names();
  }

  /** {@code filterWords} are the names that a SQL filter mentions, of which some are columns. */
  public TextTable plan(Format format, Wanted wanted, Set<String> filterWords, BadRows badRows) {
    List<Slice> slices = slicer.slices();
    List<Layout> layouts = new LayoutFinder(slicer, options).layouts(format, slices, wanted.all());
    List<Field> fields = fields(wanted, layouts);
    List<String> filtered =
        layouts.get(0).header().names().stream()
            .filter(name -> filterWords.contains(Keys.name(name)))
            .filter(name -> layouts.stream().allMatch(layout -> layout.has(Keys.name(name))))
            .toList();
    Surveys surveys =
        Surveys.of(
            slicer,
            slices,
            layouts,
            layouts.stream().map(layout -> questions(layout, fields, filtered)).toList());

    DecimalVotes siblings = new DecimalVotes();
    surveys.files().forEach(survey -> siblings.merge(survey.votes, 0));
    Map<String, CellType> types = new LinkedHashMap<>();
    List<TextFile> files = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (int f = 0; f < layouts.size(); f++) {
      Survey survey = surveys.files().get(f);
      for (int k = 0; k < filtered.size(); k++) {
        types.merge(filtered.get(k), survey.filterTypes.get(k), CellType::or);
      }
      files.add(file(name(f), layouts.get(f), survey, siblings));
      List<String> skipped = survey.skipped(layouts.get(f).header());
      if (!skipped.isEmpty()) {
        notes.add("Skipped in " + name(f) + ": " + String.join(", ", skipped) + ".");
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
        notes);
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
      required.among(name(f), layouts.get(f).header().names());
    }
    return anywhere;
  }

  private Survey.Questions questions(Layout layout, List<Field> fields, List<String> filtered) {
    return new Survey.Questions(
        fields.stream()
            .filter(field -> field.form() == Field.Form.NUMBER)
            .map(Field::key)
            .mapToInt(layout::position)
            .toArray(),
        filtered.stream().map(Keys::name).mapToInt(layout::position).toArray(),
        options.missing());
  }

  private TextFile file(String name, Layout layout, Survey survey, DecimalVotes siblings) {
    Decimal decimal = options.decimal();
    if (decimal == null) {
      // Software that writes decimal commas does not also separate with commas.
      Optional<Decimal> own =
          layout.header().separator() == ',' ? Optional.of(Decimal.POINT) : survey.hints.proven();
      decimal =
          layout.syntax() instanceof CsvSyntax
              ? survey.votes.decide(name, siblings.proven().or(() -> own))
              : Decimal.POINT;
    }
    return new TextFile(
        name,
        layout,
        decimal,
        survey.usualCellCount(layout.width()),
        survey.lastData,
        survey.bareRowsAreTotals());
  }

  private String name(int file) {
    return slicer.entries().get(file).name();
  }
}
