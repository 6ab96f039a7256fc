package io.github.tlmapu.internal.text;

import io.github.tlmapu.internal.model.Decimal;
import io.github.tlmapu.internal.model.MissingWords;
import io.github.tlmapu.internal.support.Keys;

/** The narrowest type that holds all of a text column's cells, for a SQL filter to compare. */
public enum CellType {
  EMPTY,
  BOOLEAN,
  WHOLE,
  NUMBER,
  TEXT;

  static CellType of(String cell, MissingWords missing) {
    String text = Keys.trim(cell);
    if (text.isEmpty()) {
      return EMPTY;
    }
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return BOOLEAN;
    }
    if (!Decimal.isNumber(text)) {
      return missing.contains(text) ? EMPTY : TEXT;
    }
    boolean padded =
        text.length() > 1 && text.charAt(0) == '0' && Character.isDigit(text.charAt(1));
    return padded
        ? TEXT
        : text.length() <= 18 && text.chars().allMatch(c -> c >= '0' && c <= '9') ? WHOLE : NUMBER;
  }

  CellType or(CellType other) {
    if (this == EMPTY || other == EMPTY || this == other) {
      return this == EMPTY ? other : this;
    }
    return this == BOOLEAN || other == BOOLEAN || this == TEXT || other == TEXT ? TEXT : NUMBER;
  }
}
