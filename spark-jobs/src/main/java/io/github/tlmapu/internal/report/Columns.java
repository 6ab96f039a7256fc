package io.github.tlmapu.internal.report;

import io.github.tlmapu.internal.support.Words;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for the terminal. */
public final class Columns {
  private Columns() {}

  /** The first {@code textColumns} are aligned left, and the rest right. */
  public static String of(List<String> header, Stream<List<String>> body, int textColumns) {
    List<List<String>> rows =
        Stream.concat(Stream.of(header), body)
            .map(row -> row.stream().map(Words::printable).toList())
            .toList();
    int[] widths =
        IntStream.range(0, header.size())
            .map(c -> rows.stream().mapToInt(row -> row.get(c).length()).max().orElse(0))
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                        .mapToObj(
                            c -> {
                              String padding = " ".repeat(widths[c] - row.get(c).length());
                              return c < textColumns ? row.get(c) + padding : padding + row.get(c);
                            })
                        .collect(Collectors.joining("  "))
                        .stripTrailing()
                    + "\n")
        .collect(Collectors.joining());
  }
}
