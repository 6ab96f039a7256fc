package io.github.tlmapu.internal.model;

import io.github.tlmapu.internal.base.MatchKeys;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the owner of a table declared its cells to mean. It travels with the model, so that a row is
 * scored as it was read in the fit.
 *
 * @param missing for every number and label
 * @param missingByColumn for one column of any type, by {@link MatchKeys#name}
 * @param decimal how numbers are written where they come as text
 */
public record CellRules(
    MissingWords missing, Map<String, MissingWords> missingByColumn, @Nullable DecimalMark decimal)
    implements Serializable {
  public static final CellRules NONE = new CellRules(MissingWords.NONE, Map.of(), null);

  public CellRules {
    TreeMap<String, MissingWords> byKey = new TreeMap<>();
    missingByColumn.forEach(
        (column, words) -> byKey.merge(MatchKeys.name(column), words, MissingWords::and));
    byKey.values().removeIf(words -> words.words().isEmpty());
    missingByColumn = Collections.unmodifiableMap(byKey);
  }

  /**
   * Leaves out the words that every reader knows, so that declaring only those needs no new format.
   */
  public static CellRules declared(
      MissingWords missing, Map<String, MissingWords> byColumn, @Nullable DecimalMark decimal) {
    return new CellRules(
        missing.keeping(word -> !MissingWords.DEFAULT.contains(word)), byColumn, decimal);
  }

  /** All that count as missing in a column of numbers, besides the reader's own. */
  public MissingWords inNumbers(String column) {
    return missing.and(inLevels(column));
  }

  /** Only the column's own words, since NA or -1 may well be a level. */
  public MissingWords inLevels(String column) {
    return missingByColumn.getOrDefault(MatchKeys.name(column), MissingWords.NONE);
  }

  /** Zero is never one, as a sparse vector does not store it. */
  public double[] inVectors(String column) {
    return Arrays.stream(inNumbers(column).codes()).filter(code -> code != 0).toArray();
  }

  public CellRules plus(String column, MissingWords words) {
    Map<String, MissingWords> more = new HashMap<>(missingByColumn);
    more.merge(MatchKeys.name(column), words, MissingWords::and);
    return new CellRules(missing, more, decimal);
  }

  /** Without the rules for other columns. */
  public CellRules restrictedTo(List<Feature> features) {
    Map<String, MissingWords> used = new HashMap<>();
    features.forEach(feature -> used.put(feature.name(), inLevels(feature.name())));
    return new CellRules(missing, used, decimal);
  }
}
