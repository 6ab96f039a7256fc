package io.github.tlmapu.internal.apply.score;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.LevelColumn;
import io.github.tlmapu.internal.data.table.NumberColumn;
import io.github.tlmapu.internal.data.table.RowChecks;
import io.github.tlmapu.internal.data.table.WantedColumn;
import io.github.tlmapu.internal.data.text.NumberCells;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.DecimalMark;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.MissingWords;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.VectorTerm;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies a model to one row of Java values, reading each as a batch would. */
public final class RowModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How one term's column is read. */
  private record Column(NumberCells numbers, MissingWords missingLevels, double[] vectorCodes)
      implements Serializable {}

  /** A vector's stored entries. */
  public record Sparse(int size, int[] indices, double[] values) {}

  /** The value for each term, by its place in the model; null if it is missing. */
  public interface Lookup {
    @Nullable Object value(int term);
  }

  private final AdditiveModel model;
  private final @Nullable DecimalMark decimal;
  private final List<Column> columns;

  public RowModel(ModelFile file) {
    CellRules rules = file.rules();
    model = file.model();
    decimal = rules.decimal();
    columns =
        model.features().stream()
            .map(
                feature ->
                    new Column(
                        new NumberCells(
                            WantedColumn.of(feature),
                            MissingWords.DEFAULT.and(rules.inNumbers(feature.name()))),
                        rules.inLevels(feature.name()),
                        rules.inVectors(feature.name())))
            .toList();
  }

  public AdditiveModel model() {
    return model;
  }

  public double eta(Lookup row) {
    double eta = model.intercept();
    for (int t = 0; t < model.terms().size(); t++) {
      Term term = model.terms().get(t);
      Object value = row.value(t);
      if (term instanceof NumberTerm number) {
        eta += number.contribution(number(term, columns.get(t).numbers(), value));
      } else if (term instanceof LevelTerm levels) {
        String spelling = value == null ? "" : LevelColumn.textOf(value);
        String key = MatchKeys.level(spelling);
        eta +=
            levels.contribution(
                columns.get(t).missingLevels().words().contains(key) ? "" : key, spelling);
      } else {
        eta += contribution((VectorTerm) term, columns.get(t).vectorCodes(), value);
      }
    }
    return eta;
  }

  private double number(Term term, NumberCells cells, @Nullable Object value) {
    if (value == null) {
      return Double.NaN;
    }
    if (value instanceof Number number) {
      return finite(term, NumberColumn.unlessCode(NumberColumn.valueOf(number), cells.codes()));
    }
    Map<Integer, RowChecks.Flaw> flaws = new HashMap<>();
    double read = cells.readAlone(value.toString(), decimal, 0, flaws);
    if (!flaws.isEmpty()) {
      throw refusal(
          term,
          value,
          "is not a number with a decimal "
              + Wording.spelling(decimal == null ? DecimalMark.POINT : decimal)
              + ". Give a number, or null if it is missing");
    }
    return finite(term, read);
  }

  private static double contribution(VectorTerm term, double[] codes, @Nullable Object value) {
    Sparse vector =
        value instanceof double[] dense
            ? new Sparse(dense.length, IntStream.range(0, dense.length).toArray(), dense)
            : value instanceof Sparse sparse ? sparse : null;
    if (vector == null) {
      throw refusal(
          term,
          String.valueOf(value),
          "is not a vector. Give one, with NaN for an entry that is missing");
    }
    term.requireSize(vector.size());
    double sum = 0;
    for (int k = 0; k < vector.indices().length; k++) {
      sum +=
          term.contribution(
              vector.indices()[k],
              finite(term, NumberColumn.unlessCode(vector.values()[k], codes)));
    }
    return sum;
  }

  private static double finite(Term term, double value) {
    if (Math.abs(value) > Feature.LARGEST_NUMBER) {
      throw refusal(term, value, "is not a finite number within 1e100. Correct it");
    }
    return value;
  }

  private static Refusal refusal(Term term, Object value, String problem) {
    return Refusal.data(
        "Cannot score column "
            + Wording.quote(term.feature().name())
            + ": "
            + Wording.quote(value.toString())
            + " "
            + problem
            + ".");
  }
}
