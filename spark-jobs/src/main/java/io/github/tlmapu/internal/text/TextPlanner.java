package io.github.tlmapu.internal.text;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.table.BadRows;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Screen;
import io.github.tlmapu.internal.table.Wanted;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides how to read a table of text files: encodings, headers, number styles and safe places to
 * split.
 */
public final class TextPlanner {
  /** The text formats. */
  public enum Format {
    CSV,
    JSON,
    LIBSVM
  }

  private final Slicer slicer;
  private final Storage storage;
  private final List<Storage.Entry> entries;
  private final TextOptions options;

  public TextPlanner(Slicer slicer, TextOptions options) {
    this.slicer = slicer;
    this.storage = slicer.storage();
    this.entries = slicer.entries();
    this.options = options;
  }

  /** The columns of the first file, of which {@code known} is one. */
  public List<String> columns(Format format, String known) {
    return new LayoutFinder(slicer, options)
        .layouts(format, slicer.slices(), List.of(Field.level(known)))
        .get(0)
        .header()
        .names();
  }

  /** {@code filterWords} are the names that a SQL filter mentions, of which some are columns. */
  public TextTable plan(Format format, Wanted wanted, Set<String> filterWords, BadRows badRows) {
    List<Slice> slices = slicer.slices();
    List<Layout> layouts = new LayoutFinder(slicer, options).layouts(format, slices, wanted.all());
    List<Field> anywhere =
        wanted.all().stream()
            .filter(
                field ->
                    layouts.stream()
                        .anyMatch(layout -> layout.positions().containsKey(field.key())))
            .toList();
    for (int f = 0; f < entries.size(); f++) {
      Wanted.of(
              wanted.domain(),
              Stream.concat(wanted.needed().stream(), anywhere.stream()).toList(),
              null,
              null)
          .among(entries.get(f).name(), layouts.get(f).header().names());
    }
    List<String> filtered =
        layouts.get(0).header().names().stream()
            .filter(
                name ->
                    filterWords.contains(Keys.name(name))
                        && layouts.stream()
                            .allMatch(layout -> layout.positions().containsKey(Keys.name(name))))
            .toList();
    List<Survey.Questions> questions =
        layouts.stream()
            .map(
                layout ->
                    new Survey.Questions(
                        anywhere.stream()
                            .filter(field -> field.form() == Field.Form.NUMBER)
                            .mapToInt(field -> layout.position(field.key()))
                            .toArray(),
                        filtered.stream()
                            .mapToInt(name -> layout.position(Keys.name(name)))
                            .toArray(),
                        options.missing()))
            .toList();
    Map<Slice, Survey> surveyed =
        survey(
            slices.stream()
                .filter(
                    slice ->
                        slice.start() == 0 || Slicer.splits(layouts.get(slice.file()).encoding()))
                .map(
                    slice ->
                        Slicer.splits(layouts.get(slice.file()).encoding())
                            ? slice
                            : Slice.whole(slice.file(), slice.entry()))
                .toList(),
            layouts,
            questions);

    List<Survey> totals = new ArrayList<>();
    List<TextTable.Piece> pieces = new ArrayList<>();
    surveyed.forEach(
        (slice, survey) -> {
          long before = slice.start() == 0 ? 0 : totals.get(slice.file()).lines;
          if (survey.unfinishedLine > 0) {
            throw Refusal.data(
                "Cannot read "
                    + slice.entry().name()
                    + ", row "
                    + (before + survey.unfinishedLine)
                    + ": "
                    + survey.unfinishedFault
                    + ".");
          }
          pieces.add(new TextTable.Piece(slice, before));
          if (slice.start() == 0) {
            totals.add(survey);
          } else {
            totals.get(slice.file()).append(survey);
          }
        });
    Map<String, CellType> types = new LinkedHashMap<>();
    totals.forEach(
        survey ->
            IntStream.range(0, filtered.size())
                .forEach(
                    k -> types.merge(filtered.get(k), survey.filterTypes.get(k), CellType::or)));
    List<String> notes =
        IntStream.range(0, totals.size())
            .boxed()
            .flatMap(
                f -> {
                  List<String> skipped = totals.get(f).skipped(layouts.get(f).header());
                  return skipped.isEmpty()
                      ? Stream.empty()
                      : Stream.of(
                          "Skipped in "
                              + entries.get(f).name()
                              + ": "
                              + String.join(", ", skipped)
                              + ".");
                })
            .toList();
    return new TextTable(
        storage,
        files(layouts, totals),
        slicer.grouped(pieces, piece -> piece.slice().bytes()),
        anywhere,
        types,
        new Screen(wanted, options.missing()),
        badRows,
        notes);
  }

  private List<TextFile> files(List<Layout> layouts, List<Survey> surveys) {
    DecimalVotes siblings = new DecimalVotes();
    surveys.forEach(survey -> siblings.merge(survey.votes, 0));
    return IntStream.range(0, entries.size())
        .mapToObj(
            f -> {
              Layout layout = layouts.get(f);
              Survey survey = surveys.get(f);
              // Software that writes decimal commas does not also separate with commas.
              Optional<Decimal> hint =
                  siblings
                      .proven()
                      .or(
                          () ->
                              layout.header().separator() == ','
                                  ? Optional.of(Decimal.POINT)
                                  : survey.hints.proven());
              Decimal decimal =
                  options.decimal() != null
                      ? options.decimal()
                      : layout.syntax() instanceof CsvSyntax
                          ? survey.votes.decide(entries.get(f).name(), hint)
                          : Decimal.POINT;
              return new TextFile(
                  entries.get(f).name(),
                  layout,
                  decimal,
                  survey.usualCellCount(layout.width()),
                  survey.lastData,
                  survey.bareRowsAreTotals());
            })
        .toList();
  }

  /**
   * Each slice is surveyed as if it began outside quotes. One that ends inside them proves the next
   * wrong, so the two are joined and surveyed again, until every boundary is sound.
   */
  private Map<Slice, Survey> survey(
      List<Slice> first, List<Layout> layouts, List<Survey.Questions> questions) {
    Storage files = storage;
    Map<Slice, Survey> done = new HashMap<>();
    List<Slice> slices = first;
    while (!done.keySet().containsAll(slices)) {
      List<Slice> fresh = slices.stream().filter(slice -> !done.containsKey(slice)).toList();
      List<Survey> found =
          slicer.each(
              "Survey the text",
              fresh,
              Slice::bytes,
              slice ->
                  Survey.of(slice, files, layouts.get(slice.file()), questions.get(slice.file())));
      for (int k = 0; k < fresh.size(); k++) {
        done.put(fresh.get(k), found.get(k));
      }
      List<Slice> joined = new ArrayList<>();
      for (Iterator<Slice> rest = slices.iterator(); rest.hasNext(); ) {
        Slice slice = rest.next();
        boolean spills =
            requireNonNull(done.get(slice)).endsInQuotes && slice.end() != Long.MAX_VALUE;
        joined.add(spills ? slice.through(rest.next()) : slice);
      }
      slices = joined;
    }
    Map<Slice, Survey> sound = new LinkedHashMap<>();
    slices.forEach(slice -> sound.put(slice, requireNonNull(done.get(slice))));
    return sound;
  }
}
