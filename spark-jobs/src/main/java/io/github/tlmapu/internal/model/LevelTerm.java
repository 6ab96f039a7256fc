package io.github.tlmapu.internal.model;

import io.github.tlmapu.internal.support.Keys;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * A contribution for each level, and one for any other.
 *
 * @param levels by {@link Keys#level}
 */
public record LevelTerm(Feature feature, Map<String, Level> levels, double other) implements Term {
  public static final int MOST_LEVELS = 50_000;

  /** A level with fewer rows than this is never named in a model file. */
  public static final int FEWEST_ROWS = 10;

  /** A level as the data spelt it, and its contribution. */
  public record Level(String spelling, double value) implements Serializable {}

  public LevelTerm {
    levels = Collections.unmodifiableMap(new TreeMap<>(levels));
  }

  public double contribution(String key) {
    Level level = levels.get(key);
    return level == null ? other : level.value();
  }

  @Override
  public double whenUnknown() {
    return other;
  }

  @Override
  public Term times(double weight) {
    Map<String, Level> scaled = new HashMap<>();
    levels.forEach(
        (key, level) -> scaled.put(key, new Level(level.spelling(), weight * level.value())));
    return new LevelTerm(feature, scaled, weight * other);
  }

  @Override
  public Term plus(Term term) {
    LevelTerm that = (LevelTerm) term;
    Map<String, Level> sum = new HashMap<>(that.levels);
    sum.putAll(levels);
    sum.replaceAll(
        (key, level) -> new Level(level.spelling(), contribution(key) + that.contribution(key)));
    return new LevelTerm(feature, sum, other + that.other);
  }

  @Override
  public int coefficientCount() {
    return (int) levels.values().stream().filter(level -> level.value() != 0).count();
  }
}
