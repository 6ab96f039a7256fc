package io.github.tlmapu.internal.model.labels;

import java.io.Serializable;

/** How many of a domain's rows are in each state. */
public record LabelCounts(long positive, long negative, long unlabelled) implements Serializable {
  public static LabelCounts of(long[] byState) {
    return new LabelCounts(
        byState[LabelState.POSITIVE], byState[LabelState.NEGATIVE], byState[LabelState.UNLABELLED]);
  }

  public long rows() {
    return positive + negative + unlabelled;
  }

  public long in(int state) {
    return switch (state) {
      case LabelState.POSITIVE -> positive;
      case LabelState.NEGATIVE -> negative;
      default -> unlabelled;
    };
  }
}
