package io.github.tlmapu.internal.model.file;

import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.LevelTerm;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a model file holds. Scoring needs only the model and its rules.
 *
 * @param checkedRows how many of its owner's own scores an imported model was shown to reproduce
 */
public record ModelFile(
    AdditiveModel model,
    CellRules rules,
    @Nullable FitRecord fit,
    @Nullable Averaging averaging,
    @Nullable DriftProfile profile,
    @Nullable Provenance provenance,
    int checkedRows)
    implements Serializable {
  public ModelFile(
      AdditiveModel model,
      CellRules rules,
      @Nullable FitRecord fit,
      @Nullable Averaging averaging,
      @Nullable DriftProfile profile,
      @Nullable Provenance provenance) {
    this(model, rules, fit, averaging, profile, provenance, 0);
  }

  public static final String FORMAT = "tlma-pu";

  /** The latest that this release reads. */
  public static final int VERSION = 2;

  public ModelFile {
    rules = rules.restrictedTo(model.features());
  }

  /** Each candidate's weight, by name, and the target's held-out loss at those weights. */
  public record Averaging(Map<String, Double> weights, double cv) implements Serializable {
    public Averaging {
      weights = Collections.unmodifiableMap(new LinkedHashMap<>(weights));
    }
  }

  /** What made the file, when, and under which settings. */
  public record Provenance(String release, String created, String method, int folds, long seed)
      implements Serializable {}

  public ModelFile withProfile(DriftProfile value) {
    return new ModelFile(model, rules, fit, averaging, value, provenance, checkedRows);
  }

  /** Whether something other than a fit of ours made it. */
  public boolean isImported() {
    return fit == null ? provenance == null : fit.isImported();
  }

  /**
   * The earliest version that can hold it, so that a partner on an older release can read what they
   * need no upgrade for.
   */
  public int version() {
    return (fit == null || fit.isPlain())
            && rules.equals(CellRules.NONE)
            && model.terms().stream()
                .noneMatch(
                    term ->
                        term.match(
                            curve -> true,
                            number -> false,
                            LevelTerm::otherIsReference,
                            vector -> false))
        ? 1
        : 2;
  }
}
