package io.github.tlmapu.internal.text;

import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.Field;
import java.io.IOException;
import java.io.InputStream;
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

/** Works out each file's encoding and columns. */
record LayoutFinder(Slicer slicer, TextOptions options) {
  List<Layout> layouts(TextPlanner.Format format, List<Slice> slices, List<Field> fields) {
    List<String> encodings = encodings(slices);
    Set<String> wanted = fields.stream().map(Field::key).collect(Collectors.toSet());
    Storage files = slicer.storage();
    TextOptions given = options;
    List<Slice> whole =
        slices.stream().filter(slice -> slice.start() == 0).map(Slice::wholeFile).toList();
    if (format == TextPlanner.Format.CSV) {
      List<Header> headers =
          slicer.each(
              "Find the headers",
              whole,
              LayoutFinder::headBytes,
              slice ->
                  new HeaderSearch(slice, files, encodings.get(slice.file()), given).find(wanted));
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
    boolean libsvm = format == TextPlanner.Format.LIBSVM;
    List<Slice> searched = encodings.stream().allMatch(Slicer::splits) ? slices : whole;
    Header header =
        libsvm
            ? new Header(' ', 0, LibsvmSyntax.COLUMNS, 0)
            : new Header(',', 0, jsonKeys(searched, encodings), 0);
    Syntax syntax = libsvm ? new LibsvmSyntax() : new JsonLinesSyntax(header.positions());
    return encodings.stream().map(encoding -> Layout.of(encoding, syntax, header, fields)).toList();
  }

  private List<String> jsonKeys(List<Slice> slices, List<String> encodings) {
    Storage files = slicer.storage();
    Map<String, String> names = new LinkedHashMap<>();
    slicer
        .each(
            "Find the JSON keys",
            slices,
            Slice::bytes,
            slice -> JsonLinesSyntax.keys(slice, files, encodings.get(slice.file())))
        .forEach(keys -> keys.forEach(key -> names.putIfAbsent(Keys.name(key), key)));
    if (names.isEmpty() || names.size() > TextRow.MOST_COLUMNS) {
      throw Refusal.data(
          "Cannot read "
              + slicer.entries().get(0).name()
              + " as JSON Lines: it needs one whole object on each line, with from 1 to "
              + Words.count(TextRow.MOST_COLUMNS)
              + " keys in all.");
    }
    return List.copyOf(names.values());
  }

  private static long headBytes(Slice slice) {
    return Math.min(slice.bytes(), 1 << 16);
  }

  /** What the user or the file's first bytes say; empty if neither does. */
  private static String settledEncoding(Slice file, Storage storage, @Nullable String declared) {
    try (InputStream in = file.open(storage)) {
      boolean wide = declared != null && !Slicer.splits(declared);
      Optional<String> marked =
          EncodingEvidence.ofHead(file.entry().name(), in.readNBytes(4096), wide);
      return declared == null || declared.equals("UTF-16")
          ? marked.orElse(Objects.toString(declared, ""))
          : declared;
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  private List<String> encodings(List<Slice> slices) {
    Storage files = slicer.storage();
    String declared = options.encoding();
    List<String> settled =
        slicer.each(
            "Look for byte-order marks",
            slices.stream().filter(slice -> slice.start() == 0).toList(),
            LayoutFinder::headBytes,
            slice -> settledEncoding(slice.wholeFile(), files, declared));
    List<Slice> open =
        slices.stream().filter(slice -> settled.get(slice.file()).isEmpty()).toList();
    List<EncodingEvidence> found =
        slicer.each(
            "Work out the encoding",
            open,
            Slice::bytes,
            slice -> EncodingEvidence.of(slice, files));
    List<EncodingEvidence> byFile =
        Stream.generate(EncodingEvidence::new).limit(slicer.entries().size()).toList();
    for (int k = 0; k < open.size(); k++) {
      byFile.get(open.get(k).file()).merge(found.get(k));
    }
    return IntStream.range(0, slicer.entries().size())
        .mapToObj(f -> settled.get(f).isEmpty() ? byFile.get(f).verdict() : settled.get(f))
        .toList();
  }
}
