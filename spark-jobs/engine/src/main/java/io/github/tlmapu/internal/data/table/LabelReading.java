package io.github.tlmapu.internal.data.table;

import io.github.tlmapu.internal.base.Phrase;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.cell.MissingWords;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.LabelState;
import io.github.tlmapu.internal.model.labels.Labelling;
import java.io.Serializable;

/** Turns a domain's label values into row states. */
public record LabelReading(LabelRule rule, Labelling.Labels labels) implements Serializable {
  static final byte UNKNOWN = -1;
  static final byte ABSENT = -2;

  /** What a seasoned label says, until {@code Dating} makes a state of it. */
  public static final byte DEFAULTED = 3;

  static final byte REPAID = 4;
  public static final byte NO_OUTCOME = 5;
  static final byte OPEN = 6;

  /** Under any labels, a row that is no loan, until {@code Dating} leaves it out. */
  public static final byte DECLINED = 7;

  byte state(String key, MissingWords missing) {
    if (rule.isDeclined(key)) {
      return DECLINED;
    }
    if (labels.isDated()) {
      return rule.isPositive(key)
          ? DEFAULTED
          : rule.isNegative(key)
              ? REPAID
              : rule.isOpen(key) ? OPEN : missing.contains(key) ? NO_OUTCOME : UNKNOWN;
    }
    if (rule.isPositive(key)) {
      return LabelState.POSITIVE;
    }
    if (rule.isNegative(key)) {
      return !labels.hasNegatives() ? LabelState.UNLABELLED : LabelState.NEGATIVE;
    }
    if (!missing.contains(key) && !rule.isOpen(key)) {
      return UNKNOWN;
    }
    return labels.isComplete() ? ABSENT : LabelState.UNLABELLED;
  }

  /** The state of a row that is read by itself. A value that no list names is refused. */
  public byte stateOf(String key, MissingWords missing) {
    byte state = state(key, missing);
    if (state < 0) {
      throw new RowChecks.Flaw(rule.column(), key, problem(state)).refusal();
    }
    return state;
  }

  Phrase problem(byte state) {
    if (state == ABSENT) {
      return Phrase.of(
          "is no outcome, and binary labels need one in every row. Fill it in, or use %s with a prior",
          Phrase.setting("labels", "semi"));
    }
    return Phrase.of(
        "is in neither %s (%s) nor %s (%s). Add it to one, or to %s or %s, or leave such rows out with `where`",
        Phrase.setting("label.positive"),
        Wording.list(rule.positive()),
        Phrase.setting("label.negative"),
        Wording.list(rule.negative()),
        Phrase.setting("label.open"),
        Phrase.setting("label.declined"));
  }
}
