package io.github.tlmapu.internal.table;

import io.github.tlmapu.internal.support.Keys;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The spellings of a missing number or label. An empty cell is always one. */
public record MissingWords(Set<String> words) implements Serializable {
  public static final MissingWords DEFAULT =
      of(List.of("NA", "N/A", "NULL", "NaN", "#DIV/0!", "#N/A", "#NUM!", "#VALUE!", "#NULL!"));

  public static MissingWords of(Collection<String> spellings) {
    return new MissingWords(
        spellings.stream().map(Keys::level).collect(Collectors.toUnmodifiableSet()));
  }

  public boolean contains(String text) {
    String key = Keys.level(text);
    return key.isEmpty() || words.contains(key);
  }

  /** The words that are numbers, as -999 is. */
  public double[] numbers() {
    return words.stream()
        .filter(word -> word.matches("-?[0-9]+(\\.[0-9]+)?"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
