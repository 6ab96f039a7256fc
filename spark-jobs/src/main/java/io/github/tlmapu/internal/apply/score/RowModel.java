package io.github.tlmapu.internal.apply.score;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.kernel.PiecewiseLine;
import io.github.tlmapu.internal.data.table.LevelColumn;
import io.github.tlmapu.internal.data.table.NumberColumn;
import io.github.tlmapu.internal.data.table.RowChecks;
import io.github.tlmapu.internal.data.table.WantedColumn;
import io.github.tlmapu.internal.data.text.NumberCells;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.CurveTerm;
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
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies a model to one row of Java values, reading each as a batch would. */
public final class RowModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A vector's stored entries. */
  public record Sparse(int size, int[] indices, double[] values) {}

  /** The value for each term, by its place in the model; null if it is missing. */
  public interface Lookup {
    @Nullable Object value(int term);
  }

  /** What one term makes of its column's value. */
  private interface Contribution extends Serializable {
    double of(@Nullable Object value);
  }

  private final AdditiveModel model;
  private final CellRules rules;
  private final List<Contribution> contributions;

  public RowModel(ModelFile file) {
    model = file.model();
    rules = file.rules();
    contributions =
        model.terms().stream()
            .map(term -> term.match(this::ofCurve, this::ofNumber, this::ofLevel, this::ofVector))
            .toList();
  }

  public AdditiveModel model() {
    return model;
  }

  public double eta(Lookup row) {
    double eta = model.intercept();
    for (int t = 0; t < contributions.size(); t++) {
      eta += contributions.get(t).of(row.value(t));
    }
    return eta;
  }

  private Contribution ofCurve(CurveTerm term) {
    Contribution number = reader(term);
    PiecewiseLine line = term.line();
    return value -> line.at(number.of(value));
  }

  private Contribution ofNumber(NumberTerm term) {
    Contribution number = reader(term);
    return value -> term.contribution(number.of(value));
  }

  private Contribution ofLevel(LevelTerm term) {
    Set<String> missing = rules.inLevels(term.feature().name()).words();
    return value -> {
      String spelling = value == null ? "" : LevelColumn.textOf(value);
      String key = MatchKeys.level(spelling);
      return term.contribution(missing.contains(key) ? "" : key, spelling);
    };
  }

  private Contribution ofVector(VectorTerm term) {
    double[] codes = rules.inVectors(term.feature().name());
    return value -> {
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
    };
  }

  /** Gives the number itself, or NaN if it is missing. */
  private Contribution reader(Term term) {
    NumberCells cells =
        new NumberCells(
            WantedColumn.of(term.feature()),
            MissingWords.DEFAULT.and(rules.inNumbers(term.feature().name())));
    DecimalMark decimal = rules.decimal();
    return value -> {
      if (value instanceof Number number) {
        return finite(term, NumberColumn.unlessCode(NumberColumn.valueOf(number), cells.codes()));
      }
      Map<Integer, RowChecks.Flaw> flaws = new HashMap<>();
      String text = Objects.toString(value, "");
      double read = cells.readAlone(text, decimal, 0, flaws);
      if (!flaws.isEmpty()) {
        throw refusal(
            term,
            text,
            "is not a number with a decimal "
                + Wording.spelling(decimal == null ? DecimalMark.POINT : decimal)
                + ". Give a number, or null if it is missing");
      }
      return finite(term, read);
    };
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
