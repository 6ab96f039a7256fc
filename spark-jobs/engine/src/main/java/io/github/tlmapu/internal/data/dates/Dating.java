package io.github.tlmapu.internal.data.dates;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.loans.RowsOfLoans;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.LabelReading;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.Predictions;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.RowAccount;
import io.github.tlmapu.internal.data.table.RowChecks;
import io.github.tlmapu.internal.data.table.RowPrints;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.cell.CellForm;
import io.github.tlmapu.internal.model.column.BatchColumn;
import io.github.tlmapu.internal.model.column.LongColumn;
import io.github.tlmapu.internal.model.column.NumberColumn;
import io.github.tlmapu.internal.model.labels.LabelState;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import io.github.tlmapu.internal.model.labels.RowLabels;
import io.github.tlmapu.internal.model.score.Forecaster;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a table's loans their ages, and seasoned ones their states, as the book stood on one day.
 */
public record Dating(ReadRequest wanted, Use use, TableDates dates) implements Serializable {
  /** What the dated table is for. */
  public sealed interface Use extends Serializable {
    /**
     * One row for each loan that exists on the day: its earliest, with the exposure of its latest
     * if one is given.
     */
    record Loans(List<WantedColumn> exposure) implements Use {}

    /**
     * Every row, to be scored. A loan is open only in its latest row, which is told the log odds of
     * its earliest.
     */
    record Rows(AdditiveModel model) implements Use {}
  }

  /**
   * Where the table has dates, its rows are read into the scope, which must stay open until the
   * result has been cached.
   */
  public static OpenTable of(
      OpenTable whole, ReadRequest wanted, Use use, ResourceScope scope, Progress progress) {
    boolean declines =
        Stream.concat(Stream.ofNullable(wanted.label()), wanted.labelsByValue().values().stream())
            .anyMatch(label -> !label.rule().declined().isEmpty());
    OpenTable table =
        declines && use instanceof Use.Loans
            ? whole.with(whole.batches().map(Dating::withoutDeclined))
            : whole;
    if (wanted.loans().opened() == null) {
      return table;
    }
    Shards<Batch> read = RowPrints.cache(table.batches(), scope);
    TableDates dates = TableDates.of(table, read, wanted, use, progress);
    Dating dating = new Dating(wanted, use, dates);
    boolean histories =
        wanted.loans().closed() != null
            && wanted.id() != null
            && table.fields().contains(WantedColumn.carried(wanted.id()))
            && RowsOfLoans.occur(read, dates.rows(), dating::loans);
    if (!histories) {
      return table.with(
          read.map(
              batch -> dating.apply(batch, Collections.nCopies(batch.rows(), Optional.empty()))));
    }
    progress.say(
        use instanceof Use.Loans
            ? "In "
                + table.name()
                + ", a loan with several rows has its features from the earliest, and its outcome from the latest."
            : "In "
                + table.name()
                + ", a loan with several rows has its forecasts in the latest, and none if its rows stop early.");
    return table.with(
        new RowsOfLoans<>(read, dates.rows(), dating::loans, dating::comparable, dating::fates)
            .each(dating::apply));
  }

  /**
   * Seasoned loans as if they had come into view on a day: those that were still at risk then, or
   * opened later.
   */
  public static Batch watchedFrom(Batch batch, int day, int horizon) {
    double[] opened = LoanVariable.OPENED_ON.in(batch);
    double[] months = LoanVariable.MONTHS.in(batch);
    RowLabels rows = batch.labels();
    // One that opened on the day itself was in the book already.
    double[] entries =
        Vec.of(
            batch.rows(),
            i ->
                Math.max(
                    rows.entry(i), day < opened[i] ? -1 : Day.monthsBetween((int) opened[i], day)));
    return LoanVariable.ENTRY
        .onto(batch, i -> entries[i])
        .where(i -> entries[i] < horizon && months[i] > entries[i]);
  }

  /** With no period, rows that opened on different days are different loans of one borrower. */
  private long[] loans(Batch batch) {
    long[] loans = RowsOfLoans.byId(batch, WantedColumn.carried(requireNonNull(wanted.id())));
    IntFunction<LoanRow> rows = entries(batch, new long[batch.rows()]);
    Arrays.setAll(
        loans,
        i ->
            batch.states()[i] == LabelReading.DECLINED
                ? RowsOfLoans.NO_ID
                : loans[i] == RowsOfLoans.NO_ID || hasPeriod(batch)
                    ? loans[i]
                    : Hashing.mix(loans[i], rows.apply(i).opened()));
    return loans;
  }

  private List<LoanHistory.Fate> fates(List<LoanRow> rows) {
    return LoanHistory.fates(rows, use instanceof Use.Loans, dates.asOf());
  }

  private IntFunction<LoanRow> comparable(Batch batch) {
    WantedColumn label = WantedColumn.level(requireNonNull(wanted.label()).rule().column());
    return entries(
        batch,
        RowPrints.of(
            batch,
            field ->
                field.form() != CellForm.DATE
                    && field.form() != CellForm.CARRIED
                    && !field.equals(label)));
  }

  private IntFunction<LoanRow> entries(Batch batch, long[] rest) {
    LoanColumns columns = wanted.loans();
    IntUnaryOperator opened = dates.days(batch, columns.opened());
    IntUnaryOperator period = dates.days(batch, columns.period());
    // A period may name its month by the first day, which is before the month's loans opened.
    IntUnaryOperator closed =
        Objects.equals(columns.closed(), columns.period())
            ? i ->
                Day.month(period.applyAsInt(i)) == Day.month(opened.applyAsInt(i))
                    ? Math.max(period.applyAsInt(i), opened.applyAsInt(i))
                    : period.applyAsInt(i)
            : dates.days(batch, columns.closed());
    IntUnaryOperator firstSeen =
        dates.startsLate() ? period : dates.days(batch, columns.watch().firstColumn().orElse(null));
    IntUnaryOperator lastSeen = dates.days(batch, columns.watch().lastColumn().orElse(null));
    int firstDay = columns.watch().firstDay();
    double[] amounts =
        use instanceof Use.Rows scored && hasPeriod(batch)
            ? Predictions.eta(scored.model(), batch)
            : exposure(batch).map(batch::values).orElseGet(() -> new double[batch.rows()]);
    return i ->
        new LoanRow(
            opened.applyAsInt(i),
            closed.applyAsInt(i),
            period.applyAsInt(i),
            Math.max(firstDay, firstSeen.applyAsInt(i)),
            lastSeen.applyAsInt(i),
            batch.states()[i],
            amounts[i],
            rest[i]);
  }

  private Optional<WantedColumn> exposure(Batch batch) {
    return use instanceof Use.Loans loans
        ? loans.exposure().stream().filter(batch.columns()::containsKey).findFirst()
        : Optional.empty();
  }

  private boolean hasPeriod(Batch batch) {
    return wanted.loans().period() != null
        && batch.columns().containsKey(WantedColumn.date(wanted.loans().period()));
  }

  private Batch apply(Batch batch, List<Optional<LoanHistory.Fate>> fates) {
    Settled settled = new Settled(batch);
    IntFunction<LoanRow> rows = entries(batch, new long[batch.rows()]);
    Map<Integer, RowChecks.Flaw> flaws = new TreeMap<>();
    BitSet kept = new BitSet();
    for (int i = 0; i < batch.rows(); i++) {
      LoanRow own = rows.apply(i);
      LoanHistory.Fate fate = fates.get(i).orElse(new LoanHistory.Fate.Stands(own));
      LoanRow loan = fate instanceof LoanHistory.Fate.Stands stands ? stands.loan() : own;
      RowChecks.Flaw flaw =
          fate instanceof LoanHistory.Fate.Unordered unordered
              ? new RowChecks.Flaw(
                  requireNonNull(wanted.id()),
                  batch.column(WantedColumn.carried(wanted.id())).text(i),
                  unordered.problem())
              : flaw(own, hasPeriod(batch));
      boolean exists = fate instanceof LoanHistory.Fate.Stands && loan.existsOn(dates.asOf());
      if (flaw != null) {
        flaws.put(i, flaw);
      } else {
        settled.set(i, loan, exists);
      }
      kept.set(i, flaw == null && (exists || use instanceof Use.Rows));
    }
    return settled.batch().where(kept::get).withAccount(account(batch, flaws));
  }

  /** What is wrong with a row's dates, if anything is. */
  private RowChecks.@Nullable Flaw flaw(LoanRow row, boolean needsPeriod) {
    LoanColumns columns = wanted.loans();
    boolean applicant =
        row.opened() == 0
            && !row.hasOutcome()
            && row.closed() == 0
            && wanted.optional().contains(WantedColumn.date(requireNonNull(columns.opened())));
    if (row.said() == LabelReading.DECLINED || applicant) {
      return null;
    }
    if (row.opened() == 0) {
      return new RowChecks.Flaw(
          requireNonNull(columns.opened()),
          "",
          "is empty, and every loan needs the date on which it opened. Fill it in");
    }
    if (needsPeriod && row.period() == 0) {
      return new RowChecks.Flaw(
          requireNonNull(columns.period()),
          "",
          "is empty, and every row needs the date that it reports. Fill it in");
    }
    if (row.isSeasoned() && row.hasOutcome() && row.closed() == 0) {
      return new RowChecks.Flaw(
          requireNonNull(columns.closed()),
          "",
          "is empty, but the loan has an outcome. Give the date of its default or repayment");
    }
    return row.contradiction(columns).orElse(null);
  }

  private RowAccount account(Batch batch, Map<Integer, RowChecks.Flaw> flaws) {
    return batch
        .account()
        .rejecting(
            flaws.entrySet().stream()
                .map(
                    flaw ->
                        RowChecks.reject(
                            wanted,
                            batch,
                            flaw.getKey(),
                            flaw.getValue(),
                            new RowChecks.Origin(
                                batch.column(RowChecks.FILE).text(flaw.getKey()),
                                ((LongColumn) batch.column(RowChecks.LINE)).values()[flaw.getKey()],
                                "")))
                .toList());
  }

  private static Batch withoutDeclined(Batch batch) {
    Batch loans = batch.where(row -> batch.states()[row] != LabelReading.DECLINED);
    return loans.withAccount(batch.account().declining(batch.rows() - loans.rows()));
  }

  /** One batch's states and variables, being settled. */
  private final class Settled {
    private final Batch read;
    private final byte[] states;
    private final Map<LoanVariable, double[]> variables = new EnumMap<>(LoanVariable.class);

    Settled(Batch read) {
      this.read = read;
      states = read.states().clone();
      Stream.of(
              LoanVariable.AGE,
              LoanVariable.MONTHS,
              LoanVariable.CLOSED,
              LoanVariable.OPEN,
              LoanVariable.DAY,
              LoanVariable.OPENED_ON,
              LoanVariable.LAST_DAY,
              LoanVariable.DEFAULTED,
              LoanVariable.LATER)
          .limit(wanted.loans().closed() == null && read.rows() > 0 ? 1 : Long.MAX_VALUE)
          .forEach(which -> variables.put(which, new double[read.rows()]));
      if (dates.startsLate() || !wanted.loans().watch().firstSeen().isEmpty()) {
        variables.put(LoanVariable.ENTRY, new double[read.rows()]);
      }
      if (use instanceof Use.Rows && hasPeriod(read)) {
        variables.put(LoanVariable.FIRST_ETA, new double[read.rows()]);
      }
      exposure(read)
          .ifPresent(column -> variables.put(LoanVariable.EXPOSURE, new double[read.rows()]));
    }

    void set(int i, LoanRow loan, boolean exists) {
      int asOf = dates.asOf();
      boolean seasoned = loan.isSeasoned();
      boolean ends = loan.ends();
      // A loan whose rows stop while it is open is known only up to then.
      int seen =
          loan.leaves()
              ? loan.lastSeen()
              : !ends && dates.leavesEarly(loan.period()) ? loan.period() : dates.end();
      int opened = loan.opened() == 0 ? asOf : loan.opened();
      int entry = loan.firstSeen() > opened ? Day.monthsBetween(opened, loan.firstSeen()) : -1;
      int lived = Day.monthsBetween(opened, loan.closed());
      // One that closed before it had been watched for a month of its life was never at risk here.
      boolean isClosed = loan.isClosedOn(asOf);
      boolean counts = isClosed && lived > entry;
      int age =
          isClosed && !counts
              ? entry
              : Math.max(Math.max(0, entry), Day.monthsBetween(opened, Math.min(asOf, seen)));
      values(LoanVariable.AGE)[i] = age;
      if (wanted.loans().closed() == null) {
        return;
      }
      int horizon = wanted.loans().horizon();
      boolean defaults = ends && loan.said() == LabelReading.DEFAULTED && lived <= horizon;
      states[i] =
          !seasoned
              ? loan.said()
              : counts && defaults
                  ? LabelState.POSITIVE
                  : counts || age >= horizon ? LabelState.NEGATIVE : LabelState.UNLABELLED;
      values(LoanVariable.MONTHS)[i] = !seasoned ? 0 : counts ? lived : age;
      values(LoanVariable.CLOSED)[i] = exists && counts ? 1 : 0;
      Forecaster.Standing standing = exists ? loan.standingOn(asOf) : Forecaster.Standing.ABSENT;
      values(LoanVariable.OPEN)[i] = standing == Forecaster.Standing.OPEN && seen >= asOf ? 1 : 0;
      values(LoanVariable.DAY)[i] = asOf;
      values(LoanVariable.OPENED_ON)[i] = loan.opened();
      values(LoanVariable.LAST_DAY)[i] = isClosed ? loan.closed() : Math.min(asOf, seen);
      values(LoanVariable.DEFAULTED)[i] = standing == Forecaster.Standing.DEFAULTED ? 1 : 0;
      if (variables.containsKey(LoanVariable.ENTRY)) {
        values(LoanVariable.ENTRY)[i] = entry;
      }
      // Of loans whose horizon has not passed, those that have closed are no fair sample unless all
      // have.
      values(LoanVariable.LATER)[i] =
          dates.allClosed() || Day.monthsBetween(loan.opened(), seen) >= horizon
              ? (defaults ? 1 : 0)
              : Double.NaN;
      Stream.of(LoanVariable.EXPOSURE, LoanVariable.FIRST_ETA)
          .filter(variables::containsKey)
          .forEach(which -> values(which)[i] = loan.amount());
    }

    private double[] values(LoanVariable which) {
      return requireNonNull(variables.get(which));
    }

    Batch batch() {
      Map<WantedColumn, BatchColumn> columns = new HashMap<>(read.columns());
      columns
          .keySet()
          .removeIf(
              field ->
                  field.form() == CellForm.DATE
                      || field.equals(RowChecks.FILE)
                      || field.equals(RowChecks.LINE));
      variables.forEach((which, values) -> columns.put(which.column(), NumberColumn.of(values)));
      Double halfLife = wanted.loans().halfLife();
      if (halfLife != null) {
        RowLabels given = read.labels();
        double[] ages = values(LoanVariable.AGE);
        columns.put(
            LoanVariable.WEIGHT.column(),
            NumberColumn.of(
                Vec.of(ages.length, i -> given.weight(i) * Math.pow(2, -ages[i] / halfLife))));
      }
      return Batch.of(read.domain(), read.rows(), columns, states);
    }
  }
}
