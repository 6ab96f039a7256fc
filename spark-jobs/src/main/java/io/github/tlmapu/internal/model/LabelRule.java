package io.github.tlmapu.internal.model;

import io.github.tlmapu.internal.support.Keys;
import java.util.List;
import java.io.Serializable;

/** Which values of a column mean which outcome. An empty cell is unlabelled. */
public record LabelRule(String column, List<String> positive, List<String> negative) implements Serializable {
  public LabelRule {
    positive = List.copyOf(positive);
    negative = List.copyOf(negative);
  }

  public static LabelRule zeroOne(String column) { return new LabelRule(column, List.of("1"), List.of("0")); }

  public boolean isPositive(String key) { return positive.stream().map(Keys::level).anyMatch(key::equals); }

  public boolean isNegative(String key) { return negative.stream().map(Keys::level).anyMatch(key::equals); }
}
