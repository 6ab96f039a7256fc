package io.github.tlmapu.internal.data.table;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Phrase;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.cell.BadCell;
import io.github.tlmapu.internal.model.cell.CellForm;
import io.github.tlmapu.internal.model.cell.CellReader;
import io.github.tlmapu.internal.model.cell.MissingWords;
import io.github.tlmapu.internal.model.column.BatchColumn;
import io.github.tlmapu.internal.model.column.LevelColumn;
import io.github.tlmapu.internal.model.column.LongColumn;
import io.github.tlmapu.internal.model.column.NumberColumn;
import io.github.tlmapu.internal.model.formula.Formula;
import io.github.tlmapu.internal.model.labels.RowLabels;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The checks that every format's rows pass through on their way into a batch, where {@code derived}
 * columns are made from the table's and join those of its {@code own} that are wanted.
 */
public record RowChecks(
    ReadRequest wanted,
    MissingWords missing,
    Map<WantedColumn, Formula> derived,
    Set<WantedColumn> own)
    implements Serializable {
  public RowChecks(ReadRequest wanted, MissingWords missing) {
    this(
        wanted,
        missing,
        wanted.fields().stream()
            .filter(field -> field.formula(wanted.rules()).isPresent())
            .collect(
                Collectors.toMap(
                    field -> field, field -> field.formula(wanted.rules()).orElseThrow())),
        wanted.fields().stream()
            .filter(field -> field.formula(wanted.rules()).isEmpty())
            .collect(Collectors.toSet()));
  }

  /** Where each row came from, kept until its dates have been checked. */
  public static final WantedColumn FILE = WantedColumn.carried("derived\0file");

  public static final WantedColumn LINE = WantedColumn.carried("derived\0line");

  /** What is wrong with a row; the column is empty if it is the row as a whole. */
  public record Flaw(String column, String value, Phrase problem) {
    public Flaw(String column, String value, String problem) {
      this(column, value, Phrase.plain(problem));
    }

    /** For a row that is scored by itself. */
    public Refusal refusal() {
      return new BadCell(column, value, problem.toString()).refusal("score");
    }
  }

  /** Where a row came from, and how it was written if that was kept. */
  public record Origin(String file, long line, String content) {}

  /** Adds its own findings to the reader's, and moves every flawed row to the tally. */
  public Batch apply(
      int rows,
      Map<WantedColumn, BatchColumn> read,
      CellFindings found,
      IntFunction<Origin> origins) {
    Map<Integer, Flaw> flaws = found.flaws();
    Map<WantedColumn, BatchColumn> columns = new HashMap<>(read);
    if (!derived.isEmpty()) {
      derive(new BatchFormulas(rows, read, found), columns);
    }
    for (WantedColumn field : wanted.neverEmpty()) {
      requireFilled(field, columns.get(field), found);
    }
    String weight = wanted.loans().weight();
    if (weight != null) {
      columns.put(
          LoanVariable.WEIGHT.column(),
          weights(
              weight,
              (NumberColumn) requireNonNull(columns.get(WantedColumn.number(weight))),
              flaws));
    }
    Stream.ofNullable(wanted.loans().closed())
        .forEach(
            closed ->
                columns.computeIfAbsent(
                    WantedColumn.date(closed),
                    absent -> NumberColumn.of(Vec.filled(rows, Double.NaN))));
    if (wanted.loans().opened() != null) {
      List<Origin> all = IntStream.range(0, rows).mapToObj(origins).toList();
      LevelColumn.Builder files = new LevelColumn.Builder();
      columns.put(
          FILE, files.finish(all.stream().mapToInt(origin -> files.code(origin.file())).toArray()));
      columns.put(LINE, new LongColumn(all.stream().mapToLong(Origin::line).toArray()));
    }
    Batch raw = Batch.of(wanted.domain(), rows, columns, new byte[0]);

    Batch labelled =
        wanted.label() == null
            ? raw
            : new LabelDecoder(wanted, missing, flaws).labelled(raw, wanted.label());
    IntPredicate declined =
        row -> labelled.states().length > 0 && labelled.states()[row] == LabelReading.DECLINED;
    flaws
        .entrySet()
        .removeIf(flaw -> declined.test(flaw.getKey()) && flaw.getValue().column().equals(weight));
    BitSet unwanted = unwanted(columns.get(ReadRequest.KEEP), flaws);
    RowAccount account = new RowAccount();
    account.styles().merge(found.styles());
    account.use(rows - flaws.size() - unwanted.cardinality());
    new TreeMap<>(flaws)
        .forEach((row, flaw) -> account.reject(reject(wanted, raw, row, flaw, origins.apply(row))));
    if (flaws.isEmpty() && weight == null && unwanted.isEmpty()) {
      return labelled.withAccount(account);
    }
    RowLabels weighed = labelled.labels();
    Batch kept =
        labelled.where(
            row ->
                !flaws.containsKey(row)
                    && !unwanted.get(row)
                    && (weighed.weight(row) > 0 || declined.test(row)));
    account.leaveOut(account.used() - kept.rows());
    return kept.withAccount(account);
  }

  /**
   * The rows that fail the request's condition. Their flaws do not matter, unless the condition
   * could not be worked out.
   */
  private BitSet unwanted(@Nullable BatchColumn keep, Map<Integer, Flaw> flaws) {
    BitSet unwanted = new BitSet();
    if (keep instanceof NumberColumn tests) {
      Set<String> inputs =
          ReadRequest.KEEP.inputs(wanted.rules()).stream()
              .map(WantedColumn::key)
              .collect(Collectors.toSet());
      for (int row = 0; row < tests.size(); row++) {
        Flaw flaw = flaws.get(row);
        if (tests.values()[row] == 0
            && (flaw == null
                || !(flaw.column().isEmpty() || inputs.contains(MatchKeys.name(flaw.column()))))) {
          unwanted.set(row);
          flaws.remove(row);
        }
      }
    }
    return unwanted;
  }

  /** A column whose inputs the table lacks is left out, as any other that is optional. */
  private void derive(BatchFormulas formulas, Map<WantedColumn, BatchColumn> columns) {
    columns.keySet().retainAll(own);
    derived.forEach(
        (field, formula) -> {
          if (formulas.hasInputsOf(formula)) {
            columns.put(field, formulas.column(field.form(), formula, reader(field.name())));
          }
        });
  }

  public CellReader reader(String column) {
    return wanted.reader(column, missing);
  }

  private static NumberColumn weights(
      String column, NumberColumn weights, Map<Integer, Flaw> flaws) {
    for (int i = 0; i < weights.size(); i++) {
      if (!(weights.values()[i] >= 0)) {
        flaws.putIfAbsent(
            i,
            new Flaw(
                column, weights.text(i), "is not a weight. Give every row a number of at least 0"));
      }
    }
    return weights;
  }

  private static void requireFilled(
      WantedColumn field, @Nullable BatchColumn values, CellFindings found) {
    for (int i = 0; values != null && i < values.size(); i++) {
      if (values.text(i).isEmpty()) {
        found.flaw(
            i,
            field.name(),
            "",
            "is empty, and this column needs a value in every row. Fill it in");
      }
    }
  }

  public static RejectedRow reject(
      ReadRequest wanted, Batch batch, int row, Flaw flaw, Origin origin) {
    BatchColumn ids =
        wanted.id() == null ? null : batch.columns().get(WantedColumn.carried(wanted.id()));
    String content = origin.content();
    if (content.isEmpty()) {
      content =
          wanted.all().stream()
              .filter(
                  field ->
                      batch.columns().containsKey(field)
                          && !Set.of(CellForm.DATE, CellForm.ANY, CellForm.PRESENCE)
                              .contains(field.form()))
              .map(field -> field.name() + "=" + batch.column(field).text(row))
              .distinct()
              .collect(Collectors.joining("; "));
    }
    return new RejectedRow(
        origin.file(),
        origin.line(),
        ids == null ? "" : ids.text(row),
        flaw.column(),
        flaw.value(),
        flaw.problem(),
        content);
  }
}
