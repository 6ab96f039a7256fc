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

/** Works out each file's encoding and columns. */
record LayoutFinder(Slicer slicer, TextOptions options) {
  List<Layout> layouts(TextPlanner.Format format, List<Slice> slices, List<Field> fields) {
    List<String> encodings = encodings(slices);
    Set<String> wanted = fields.stream().map(Field::key).collect(Collectors.toSet());
    Storage files = slicer.storage();
    TextOptions given = options;
    List<Slice> whole =
        slices.stream()
            .filter(slice -> slice.start() == 0)
            .map(slice -> Slice.whole(slice.file(), slice.entry()))
            .toList();
    if (format == TextPlanner.Format.CSV) {
      List<Header> headers =
          slicer.each(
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
        format == TextPlanner.Format.LIBSVM
            ? LibsvmSyntax.COLUMNS
            : jsonKeys(
                slices.stream().allMatch(slice -> Slicer.splits(encodings.get(slice.file())))
                    ? slices
                    : whole,
                encodings);
    Header header = new Header(format == TextPlanner.Format.LIBSVM ? ' ' : ',', 0, names, 0);
    Syntax syntax =
        format == TextPlanner.Format.LIBSVM
            ? new LibsvmSyntax()
            : new JsonLinesSyntax(Layout.of("", new LibsvmSyntax(), header, fields).positions());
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

  private List<String> encodings(List<Slice> slices) {
    Storage files = slicer.storage();
    String declared = options.encoding();
    List<String> settled =
        slicer.each(
            "Look for byte-order marks",
            slices.stream().filter(slice -> slice.start() == 0).toList(),
            slice -> Math.min(slice.bytes(), 1 << 16),
            slice -> {
              try (InputStream in = Slice.whole(slice.file(), slice.entry()).open(files)) {
                Optional<String> marked =
                    EncodingEvidence.ofHead(
                        slice.entry().name(),
                        in.readNBytes(4096),
                        declared != null && !Slicer.splits(declared));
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
