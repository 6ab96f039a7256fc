package io.github.tlmapu.internal.table;

import io.github.tlmapu.internal.support.Hashing;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Values of any type that pass through untouched. */
public record Cells(@Nullable Object[] values) implements Verbatim {
  @Override
  public @Nullable Object get(int row) {
    return values[row];
  }

  @Override
  public long hash(int row) {
    Object value = values[row];
    if (value instanceof Long || value instanceof Integer) {
      return Hashing.mix(0, ((Number) value).longValue());
    }
    String text = text(row);
    return isWhole(text) ? Hashing.mix(0, Long.parseLong(text)) : Hashing.of(text);
  }

  private static boolean isWhole(String text) {
    int first = text.startsWith("-") ? 1 : 0;
    int digits = text.length() - first;
    if (digits == 0 || digits > 18 || (text.charAt(first) == '0' && text.length() > 1)) {
      return false;
    }
    for (int i = first; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  @Override
  public long bytes() {
    long bytes = OVERHEAD;
    for (Object value : values) {
      bytes +=
          value instanceof String text
              ? OVERHEAD + text.length()
              : value == null || value instanceof Integer ? OVERHEAD / 2 : 2 * OVERHEAD;
    }
    return bytes;
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public Cells select(int[] rows) {
    @Nullable Object[] chosen = new Object[rows.length];
    for (int i = 0; i < rows.length; i++) {
      chosen[i] = values[rows[i]];
    }
    return new Cells(chosen);
  }

  @Override
  public String text(int row) {
    Object value = values[row];
    return value instanceof BigDecimal decimal
        ? decimal.toPlainString()
        : Objects.toString(value, "");
  }

  @Override
  public int missing() {
    return (int) IntStream.range(0, size()).filter(row -> text(row).isEmpty()).count();
  }
}
