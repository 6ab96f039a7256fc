package io.github.tlmapu.internal.spark;

import io.github.tlmapu.internal.files.Address;
import io.github.tlmapu.internal.files.Places;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.text.TextPlanner;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Tells a table's format from its files, where the user has not given it. */
final class Formats {
  private static final List<String> IN_FILES = List.of("csv", "json", "libsvm", "parquet", "orc");

  private Formats() {}

  /**
   * The table's files; none if it has no path, or is of a format whose folders only Spark
   * understands.
   */
  static List<FileStatus> files(Places places, Address address) {
    boolean known =
        address.format() == null || IN_FILES.contains(address.format().toLowerCase(Locale.ROOT));
    return address.path() != null && known ? places.files(address.path()) : List.of();
  }

  /** Empty for a table that Spark reads. */
  static Optional<TextPlanner.Format> text(Places places, Address address, List<FileStatus> files) {
    return files.isEmpty()
        ? Optional.empty()
        : Words.constant(TextPlanner.Format.class, of(places, address, files));
  }

  static String of(Places places, Address address, List<FileStatus> files) {
    if (address.format() != null) {
      return address.format();
    }
    Path first = filled(files).get(0).getPath();
    String name = first.getName().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    String extension = name.substring(name.lastIndexOf('.') + 1);
    // Read whatever the extension, so that a file which cannot be opened is refused by name.
    String head = new String(places.head(first, 8), StandardCharsets.ISO_8859_1);
    return switch (extension) {
      case "csv", "tsv", "psv" -> "csv";
      case "json", "jsonl", "ndjson" -> "json";
      case "libsvm", "svm", "svmlight" -> "libsvm";
      case "parquet", "orc" -> extension;
      default -> byHead(head);
    };
  }

  /**
   * Spark writes an empty file for a partition with no rows, so those are passed over unless all
   * are.
   */
  static List<FileStatus> filled(List<FileStatus> files) {
    List<FileStatus> filled = files.stream().filter(file -> file.getLen() > 0).toList();
    return filled.isEmpty() ? files : filled;
  }

  private static String byHead(String head) {
    if (head.startsWith("PAR1\25")) {
      return "parquet";
    }
    if (head.matches("(?s)ORC[^\\w ,;|\t].*")) {
      return "orc";
    }
    return head.startsWith("{\"") ? "json" : "csv";
  }
}
