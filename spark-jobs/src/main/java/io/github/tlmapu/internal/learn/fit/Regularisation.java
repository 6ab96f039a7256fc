package io.github.tlmapu.internal.learn.fit;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A domain's penalties.
 *
 * @param l1 null to choose it by cross-validation, under {@code rule}
 * @param l2 null for the method's own
 */
public record Regularisation(@Nullable Double l1, Rule rule, @Nullable Double l2, boolean intercept)
    implements Serializable {
  /** Which point of the path cross-validation picks. */
  public enum Rule {
    MIN,
    ONE_SE
  }

  public static final Regularisation DEFAULT = new Regularisation(0.0, Rule.MIN, null, true);

  public Regularisation withL1(@Nullable Double value) {
    return new Regularisation(value, rule, l2, intercept);
  }
}
