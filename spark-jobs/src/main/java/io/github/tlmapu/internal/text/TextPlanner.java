package io.github.tlmapu.internal.text;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.BadRows;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Screen;
import io.github.tlmapu.internal.table.Wanted;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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

  private final Shards<?> cluster;
  private final Storage storage;
  private final List<Storage.Entry> entries;
  private final TextOptions options;
  private final long sliceBytes;

  /**
   * Files are read in slices of about {@code sliceBytes}; a table smaller than one is surveyed
   * here.
   */
  public TextPlanner(
      Shards<?> cluster,
      Storage storage,
      List<Storage.Entry> entries,
      TextOptions options,
      long sliceBytes) {
    this.cluster = cluster;
    this.storage = storage;
    this.entries = entries;
    this.options = options;
    this.sliceBytes = sliceBytes;
  }

  /** The columns of the first file, of which {@code known} is one. */
  public List<String> columns(Format format, String known) {
    return layouts(format, slices(), List.of(Field.level(known))).get(0).header().names();
  }

  /** {@code filterWords} are the names that a SQL filter mentions, of which some are columns. */
  public TextTable plan(Format format, Wanted wanted, Set<String> filterWords, BadRows badRows) {
    List<Slice> slices = slices();
    List<Layout> layouts = layouts(format, slices, wanted.all());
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
                .filter(slice -> slice.start() == 0 || splits(layouts.get(slice.file()).encoding()))
                .map(
                    slice ->
                        splits(layouts.get(slice.file()).encoding())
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
        grouped(pieces, piece -> piece.slice().bytes()),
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

  private List<Slice> slices() {
    List<Slice> slices = new ArrayList<>();
    for (int f = 0; f < entries.size(); f++) {
      Storage.Entry entry = entries.get(f);
      long count =
          entry.length() <= sliceBytes || isGzip(entry)
              ? 1
              : (entry.length() + sliceBytes - 1) / sliceBytes;
      for (long k = 0; k < count; k++) {
        slices.add(
            new Slice(
                f, entry, k * sliceBytes, k == count - 1 ? Long.MAX_VALUE : (k + 1) * sliceBytes));
      }
    }
    return slices;
  }

  private boolean isGzip(Storage.Entry entry) {
    try (InputStream in = new BufferedInputStream(storage.open(entry.uri(), 0))) {
      return Slice.isGzip(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether a byte of 10 always ends a line. */
  private static boolean splits(String encoding) {
    Charset charset = Charset.forName(encoding);
    return charset.canEncode() && Arrays.equals("\n".getBytes(charset), new byte[] {'\n'});
  }

  private List<Layout> layouts(Format format, List<Slice> slices, List<Field> fields) {
    List<String> encodings = encodings(slices);
    Set<String> wanted = fields.stream().map(Field::key).collect(Collectors.toSet());
    Storage files = storage;
    TextOptions given = options;
    List<Slice> whole =
        slices.stream()
            .filter(slice -> slice.start() == 0)
            .map(slice -> Slice.whole(slice.file(), slice.entry()))
            .toList();
    if (format == Format.CSV) {
      List<Header> headers =
          each(
              "Find the headers",
              whole,
              slice -> Math.min(slice.bytes(), 1 << 16),
              slice -> {
                try {
                  return Header.find(slice, files, encodings.get(slice.file()), given, wanted);
                } catch (IOException e) {
                  throw slice.failure(e);
                }
              });
      return IntStream.range(0, whole.size())
          .mapToObj(
              f ->
                  Layout.of(
                      encodings.get(f),
                      new CsvSyntax(headers.get(f).separator()),
                      headers.get(f),
                      fields))
          .toList();
    }
    List<String> names =
        format == Format.LIBSVM
            ? LibsvmSyntax.COLUMNS
            : jsonKeys(
                slices.stream().allMatch(slice -> splits(encodings.get(slice.file())))
                    ? slices
                    : whole,
                encodings);
    Header header = new Header(format == Format.LIBSVM ? ' ' : ',', 0, names, 0);
    Syntax syntax =
        format == Format.LIBSVM
            ? new LibsvmSyntax()
            : new JsonLinesSyntax(Layout.of("", new LibsvmSyntax(), header, fields).positions());
    return encodings.stream().map(encoding -> Layout.of(encoding, syntax, header, fields)).toList();
  }

  private List<String> jsonKeys(List<Slice> slices, List<String> encodings) {
    Storage files = storage;
    Map<String, String> names = new LinkedHashMap<>();
    each(
            "Find the JSON keys",
            slices,
            Slice::bytes,
            slice -> JsonLinesSyntax.keys(slice, files, encodings.get(slice.file())))
        .forEach(keys -> keys.forEach(key -> names.putIfAbsent(Keys.name(key), key)));
    if (names.isEmpty() || names.size() > TextRow.MOST_COLUMNS) {
      throw Refusal.data(
          "Cannot read "
              + entries.get(0).name()
              + " as JSON Lines: it needs one whole object on each line, with from 1 to "
              + Words.count(TextRow.MOST_COLUMNS)
              + " keys in all.");
    }
    return List.copyOf(names.values());
  }

  private List<String> encodings(List<Slice> slices) {
    Storage files = storage;
    String declared = options.encoding();
    List<String> settled =
        each(
            "Look for byte-order marks",
            slices.stream().filter(slice -> slice.start() == 0).toList(),
            slice -> Math.min(slice.bytes(), 1 << 16),
            slice -> {
              try (InputStream in = Slice.whole(slice.file(), slice.entry()).open(files)) {
                Optional<String> marked =
                    EncodingEvidence.ofHead(
                        slice.entry().name(),
                        in.readNBytes(4096),
                        declared != null && !splits(declared));
                return declared == null || declared.equals("UTF-16")
                    ? marked.orElse(Objects.toString(declared, ""))
                    : declared;
              } catch (IOException e) {
                throw slice.failure(e);
              }
            });
    List<Slice> open =
        slices.stream().filter(slice -> settled.get(slice.file()).isEmpty()).toList();
    List<EncodingEvidence> found =
        each(
            "Work out the encoding",
            open,
            Slice::bytes,
            slice -> EncodingEvidence.of(slice, files));
    List<EncodingEvidence> byFile =
        Stream.generate(EncodingEvidence::new).limit(entries.size()).toList();
    for (int k = 0; k < open.size(); k++) {
      byFile.get(open.get(k).file()).merge(found.get(k));
    }
    return IntStream.range(0, entries.size())
        .mapToObj(f -> settled.get(f).isEmpty() ? byFile.get(f).verdict() : settled.get(f))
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
          each(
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

  private <R> List<R> each(
      String description,
      List<Slice> slices,
      java.util.function.ToLongFunction<Slice> bytes,
      Shards.Fn<Slice, R> work) {
    List<List<Slice>> groups = grouped(slices, bytes);
    if (groups.size() < 2) {
      return slices.stream().map(work).toList();
    }
    return cluster
        .spread(groups)
        .flatMap(group -> group.stream().map(work).toList())
        .collect(description + " in " + entries.get(0).name());
  }

  /** Small files share a task. */
  private <T> List<List<T>> grouped(List<T> items, java.util.function.ToLongFunction<T> bytes) {
    List<List<T>> groups = new ArrayList<>();
    long held = 0;
    for (T item : items) {
      if (groups.isEmpty() || held + bytes.applyAsLong(item) > sliceBytes) {
        groups.add(new ArrayList<>());
        held = 0;
      }
      groups.get(groups.size() - 1).add(item);
      held += bytes.applyAsLong(item);
    }
    return groups;
  }
}
