package io.github.tlmapu.internal.apply.imports;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.file.FitEnding;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.file.ModelReader;
import io.github.tlmapu.internal.model.file.ModelWriter;
import io.github.tlmapu.internal.model.labels.LabelCounts;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.Labelling;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The last steps of every import. */
public final class Imported {
  private Imported() {}

  static Refusal refusal(String file, String reason) {
    return Refusal.data("Cannot import " + file + ": " + reason + ".");
  }

  static Refusal interaction(String file, String term) {
    return refusal(
        file,
        Wording.quote(term)
            + " is an interaction, and a model here is additive. Refit with it as a column of its own");
  }

  /** The same model with η multiplied, and then raised. */
  public static AdditiveModel scaled(AdditiveModel model, double factor, double shift) {
    return new AdditiveModel(
        factor * model.intercept() + shift,
        model.terms().stream().map(term -> term.times(factor)).toList());
  }

  /**
   * Its information is that of so many loans at one rate, which a real fit's is a little below. It
   * has no passes, and so no loss.
   */
  public static FitRecord counted(String name, long rows, long defaults) {
    if (defaults < 1 || rows <= defaults) {
      throw Refusal.usage(
          "Invalid --rows "
              + rows
              + " and --defaults "
              + defaults
              + ". Give both: the partner's loans, and the smaller number of them that defaulted.");
    }
    return new FitRecord(
        name,
        Labelling.BINARY,
        LabelRule.zeroOne(""),
        new LabelCounts(defaults, rows - defaults, 0),
        0,
        0,
        0,
        (double) defaults * (double) (rows - defaults) / rows,
        FitEnding.CONVERGED,
        0,
        LoanColumns.NONE);
  }

  /** Read back, so that it is held to the limits of any model file. */
  public static byte[] bytes(
      String name, AdditiveModel model, CellRules rules, @Nullable FitRecord fit) {
    byte[] bytes = ModelWriter.bytes(new ModelFile(model, rules, fit, null, null, null));
    ModelReader.requireSize(name, bytes.length);
    return ModelWriter.bytes(ModelReader.parse(name, bytes));
  }

  /** For features whose model says nothing of a missing value. */
  public static void warnOfMissing(List<String> features, Progress progress) {
    if (!features.isEmpty()) {
      progress.warn(
          "The model does not say what a missing "
              + Wording.list(features)
              + " means. As a source it is the target's average loan; scored alone, it adds what a zero or the reference level does.");
    }
  }
}
