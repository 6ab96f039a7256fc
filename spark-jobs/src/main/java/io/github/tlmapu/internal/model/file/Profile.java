package io.github.tlmapu.internal.model.file;

import java.io.Serializable;
import java.util.List;

/**
 * A coarse picture of the target: one distribution for each of a model's terms, and the score's.
 */
public record Profile(List<Distribution> terms, Distribution score) implements Serializable {
  /** A term's distribution, or after the last of them the score's. */
  public Distribution at(int index) {
    return index < terms.size() ? terms.get(index) : score;
  }

  public Profile rekeyed() {
    return new Profile(terms.stream().map(Distribution::rekeyed).toList(), score);
  }
}
