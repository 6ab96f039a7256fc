package io.github.tlmapu.internal.data.table;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.model.Feature;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, and the form in which it is wanted. Fields are equal as their names match.
 */
public final class WantedColumn implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The form that a column's values take in a batch. */
  public enum Form {
    NUMBER,
    LOGGED,
    LEVEL,
    DATE,
    VECTOR,
    CARRIED
  }

  private final String name;
  private final String key;
  private final Form form;

  public WantedColumn(String name, Form form) {
    this.name = name;
    this.key = MatchKeys.name(name);
    this.form = form;
  }

  /** What must be read for a feature. */
  public static WantedColumn of(Feature feature) {
    return new WantedColumn(
        feature.name(),
        switch (feature.type()) {
          case CURVE, NUMERIC, LOG -> Form.NUMBER;
          case CATEGORICAL -> Form.LEVEL;
          case VECTOR -> Form.VECTOR;
        });
  }

  public static WantedColumn number(String name) {
    return new WantedColumn(name, Form.NUMBER);
  }

  public static WantedColumn date(String name) {
    return new WantedColumn(name, Form.DATE);
  }

  public static WantedColumn level(String name) {
    return new WantedColumn(name, Form.LEVEL);
  }

  public static WantedColumn carried(String name) {
    return new WantedColumn(name, Form.CARRIED);
  }

  public String name() {
    return name;
  }

  public String key() {
    return key;
  }

  public Form form() {
    return form;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WantedColumn that && form == that.form && key.equals(that.key);
  }

  @Override
  public int hashCode() {
    return key.hashCode() * 31 + form.name().hashCode();
  }
}
