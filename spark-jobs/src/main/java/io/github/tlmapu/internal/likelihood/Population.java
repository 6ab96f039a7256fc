package io.github.tlmapu.internal.likelihood;

/** Which of a domain's rows are a fair sample of its population, as a portfolio is. */
public enum Population {
  ALL_ROWS,
  /** The labelled rows were drawn apart from them. */
  UNLABELLED_ROWS;

  public boolean includes(byte state) {
    return this == ALL_ROWS || state == State.UNLABELLED;
  }

  public long size(Counts counts) {
    return this == ALL_ROWS ? counts.rows() : counts.unlabelled();
  }
}
