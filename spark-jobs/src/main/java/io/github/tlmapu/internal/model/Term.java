package io.github.tlmapu.internal.model;

import java.io.Serializable;

/** One feature's part of η. */
public sealed interface Term extends Serializable permits NumberTerm, LevelTerm, VectorTerm {
  Feature feature();

  /** What the feature contributes when its value is unknown. */
  double whenUnknown();

  /** How many free coefficients are not zero. */
  int coefficientCount();

  Term times(double weight);

  /** The sum with a term of the same feature. */
  Term plus(Term other);
}
