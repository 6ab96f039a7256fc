package io.github.tlmapu.internal.data.dates;

import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.data.table.LabelReading;
import io.github.tlmapu.internal.data.table.RowChecks;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import io.github.tlmapu.internal.model.score.Forecaster;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;

/**
 * What one row says of its loan. It is the one rule for whether a loan is open on a {@link Day}. A
 * date that it lacks is 0.
 *
 * @param said its label, as {@link LabelReading} gives it
 * @param amount what the row at the other end of its history is to be told: an exposure, or log
 *     odds
 * @param rest a hash of its columns other than its label and these dates
 */
public record LoanRow(
    int opened,
    int closed,
    int period,
    int firstSeen,
    int lastSeen,
    byte said,
    double amount,
    long rest)
    implements Serializable {
  /** A row that is taken by itself, as a stage takes it. */
  public LoanRow(int opened, int closed, int lastSeen, byte said) {
    this(opened, closed, 0, 0, lastSeen, said, 0, 0);
  }

  /** Whether its label is one that dates make a state of. */
  boolean isSeasoned() {
    return said >= LabelReading.DEFAULTED;
  }

  boolean hasOutcome() {
    return said < LabelReading.NO_OUTCOME;
  }

  boolean saysTheSameAs(LoanRow other) {
    return rest == other.rest && said == other.said && closed == other.closed;
  }

  /** An outcome that came well after a loan had left is one that only some such loans report. */
  boolean ends() {
    return isSeasoned() && hasOutcome() && (lastSeen == 0 || Day.between(lastSeen, closed) <= 31);
  }

  /** Whether it goes out of view with no outcome, as by a sale. */
  boolean leaves() {
    return lastSeen > 0 && !ends();
  }

  boolean existsOn(int day) {
    return Math.max(opened, firstSeen) <= day && said != LabelReading.DECLINED;
  }

  boolean isClosedOn(int day) {
    return ends() && closed <= day;
  }

  public Forecaster.Standing standingOn(int day) {
    if (!existsOn(day) || (leaves() && lastSeen <= day)) {
      return Forecaster.Standing.ABSENT;
    }
    return !isClosedOn(day)
        ? Forecaster.Standing.OPEN
        : said == LabelReading.DEFAULTED
            ? Forecaster.Standing.DEFAULTED
            : Forecaster.Standing.ABSENT;
  }

  /** How its dates contradict each other or its label, if they do. */
  public Optional<RowChecks.Flaw> contradiction(LoanColumns columns) {
    if (lastSeen > 0 && lastSeen < opened) {
      return Optional.of(
          new RowChecks.Flaw(
              columns.watch().lastSeen(), Day.date(lastSeen).toString(), beforeOpening()));
    }
    String problem =
        !isSeasoned() || closed == 0
            ? ""
            : said == LabelReading.NO_OUTCOME && !Objects.equals(columns.closed(), columns.period())
                ? "closes a loan that has no outcome. Give one, or a label that is listed as open"
                : hasOutcome() && closed < opened ? beforeOpening() : "";
    return problem.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new RowChecks.Flaw(
                Objects.requireNonNull(columns.closed()), Day.date(closed).toString(), problem));
  }

  private String beforeOpening() {
    return "is before the loan opened, on " + Day.date(opened) + ". Correct one or the other";
  }
}
