package io.github.tlmapu.internal.edge.files;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a table is: at a path, in the catalog, or wherever a Spark format's options say.
 *
 * @param format null to tell it from the files
 */
public record TableAddress(
    @Nullable Path path,
    @Nullable String table,
    @Nullable String format,
    Map<String, String> options) {

  /** {@code names} are what the user calls the path, the table and the format, for the message. */
  public static TableAddress checked(
      @Nullable Path path,
      @Nullable String table,
      @Nullable String format,
      Map<String, String> options,
      List<String> names) {
    if (path != null && table != null) {
      throw Refusal.usage(
          "Invalid " + names.get(0) + " and " + names.get(1) + ": give one or the other.");
    }
    if (path == null && table == null && format == null) {
      throw Refusal.usage(
          "Missing %s: give a path, or else %s, or %s with its options.",
          names.get(0), names.get(1), names.get(2));
    }
    Map<String, String> lowered = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    lowered.putAll(options);
    if (lowered.containsKey("path")) {
      throw Refusal.usage("Invalid option 'path': give it as " + names.get(0) + ".");
    }
    return new TableAddress(path, table, format, lowered);
  }

  public boolean isJdbc() {
    return "jdbc".equalsIgnoreCase(format) && table == null;
  }

  /** What messages call it. It never shows an option that could hold a secret. */
  public String name() {
    if (path != null) {
      return HadoopFiles.show(path);
    }
    String inner = options.getOrDefault("dbtable", "");
    return Wording.printable(
        table != null
            ? "table " + table
            : inner.matches("[\\w.\"]+")
                ? format + " table " + inner
                : "the " + format + " source");
  }

  /** Whether both are one place in a format of which we know only the options. */
  public boolean isSameConnector(TableAddress other) {
    boolean bothBare = path == null && table == null && other.path == null && other.table == null;
    boolean sameTable =
        options.containsKey("dbtable")
            && Stream.of("url", "dbtable")
                .allMatch(key -> Objects.equals(options.get(key), other.options.get(key)));
    return bothBare
        && Objects.equals(format, other.format)
        && (sameTable || options.equals(other.options));
  }

  @Override
  public String toString() {
    return name();
  }
}
