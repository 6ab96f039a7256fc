package io.github.tlmapu.internal.model.labels;

import java.io.Serializable;

/** How many of a domain's rows are in each state. */
public record Counts(long positive, long negative, long unlabelled) implements Serializable {
  public static Counts of(long[] byState) {
    return new Counts(byState[State.POSITIVE], byState[State.NEGATIVE], byState[State.UNLABELLED]);
  }

  public long rows() {
    return positive + negative + unlabelled;
  }

  public long in(int state) {
    return switch (state) {
      case State.POSITIVE -> positive;
      case State.NEGATIVE -> negative;
      default -> unlabelled;
    };
  }
}
