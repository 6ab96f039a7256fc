package io.github.tlmapu.internal.learn.fit;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.SparseRows;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.data.table.LevelColumn;
import io.github.tlmapu.internal.data.table.LevelCounts;
import io.github.tlmapu.internal.data.table.NumberColumn;
import io.github.tlmapu.internal.data.table.RowKeys;
import io.github.tlmapu.internal.learn.objective.Coefficients;
import io.github.tlmapu.internal.learn.objective.CoordinateMap;
import io.github.tlmapu.internal.learn.objective.CoordinateMap.Coordinate;
import io.github.tlmapu.internal.learn.objective.EncodedBlock;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.VectorTerm;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays a domain's features out as the columns of a block, and reads a model back from them. */
public final class FeatureLayout implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A feature's columns, from {@code first}. A categorical feature has one for each common level
   * and a last for all other rows; its commonest level is the reference, and is never fitted.
   */
  private record Slot(
      Feature feature,
      int first,
      boolean dense,
      double[] means,
      double[] deviations,
      double[] typical,
      List<LevelCounts.Count> levels,
      Map<String, Integer> levelAt)
      implements Serializable {
    boolean categorical() {
      return feature.type() == Feature.Type.CATEGORICAL;
    }

    int width() {
      return means.length + (categorical() ? 1 : 0);
    }
  }

  private final ArrayList<Slot> slots = new ArrayList<>();
  private final ArrayList<Feature> declared;

  private final CoordinateMap design;
  private final boolean copies;

  public FeatureLayout(List<Feature> features, DomainSummary summary, boolean intercept) {
    declared = new ArrayList<>(features);
    Comparator<Feature> denseFirst =
        Comparator.comparing((Feature f) -> !isDense(f, summary)).thenComparing(Feature.ORDER);
    List<Coordinate> varying = new ArrayList<>();
    int columns = 1;
    int dense = 0;
    for (Feature feature : features.stream().sorted(denseFirst).toList()) {
      Slot slot = slot(feature, columns, summary);
      slots.add(slot);
      for (int j = slot.categorical() ? 1 : 0; j < slot.means().length; j++) {
        if (slot.deviations()[j] > 0) {
          varying.add(
              new Coordinate(
                  columns + j,
                  slot.means()[j],
                  slot.deviations()[j],
                  slot.categorical() ? columns + slot.means().length : 0));
        }
      }
      columns += slot.width();
      dense += slot.dense() ? slot.width() : 0;
    }
    design = new CoordinateMap(columns, dense, intercept, varying);
    copies =
        features.stream()
            .anyMatch(
                f ->
                    f.type() == Feature.Type.LOG
                        || f.type() == Feature.Type.CATEGORICAL
                        || summary.missing(f) > 0
                        || !isDense(f, summary));
  }

  private static boolean isDense(Feature feature, DomainSummary summary) {
    return feature.type() != Feature.Type.CATEGORICAL && !summary.moments(feature).isSparse();
  }

  private static Slot slot(Feature feature, int first, DomainSummary summary) {
    if (feature.type() != Feature.Type.CATEGORICAL) {
      RowKeys.Scaled scaled = RowKeys.Scaled.of(feature, summary.moments(feature));
      return new Slot(
          feature,
          first,
          isDense(feature, summary),
          scaled.means(),
          scaled.deviations(),
          IntStream.range(0, scaled.means().length)
              .mapToDouble(summary.moments(feature)::typical)
              .toArray(),
          List.of(),
          Map.of());
    }
    List<LevelCounts.Count> levels = summary.levels(feature.name()).common();
    double known = levels.stream().mapToLong(LevelCounts.Count::rows).sum();
    double[] shares = levels.stream().mapToDouble(level -> level.rows() / known).toArray();
    Map<String, Integer> levelAt = new HashMap<>();
    levels.forEach(level -> levelAt.put(level.key(), levelAt.size()));
    return new Slot(
        feature,
        first,
        false,
        shares,
        Arrays.stream(shares)
            .map(share -> Math.sqrt(share * (1 - share) * known / summary.rows()))
            .toArray(),
        shares,
        levels,
        levelAt);
  }

  public CoordinateMap design() {
    return design;
  }

  /** Whether blocks take work and memory of their own, or only point at a batch's arrays. */
  boolean copies() {
    return copies;
  }

  /** The features that cannot be fitted, as they do not vary. */
  List<String> constantFeatures() {
    return slots.stream()
        .filter(slot -> Vec.largest(slot.deviations()) == 0)
        .map(slot -> slot.feature().name())
        .toList();
  }

  /** A coordinate's name, for people. */
  String name(int coordinate) {
    int column = design.column(coordinate);
    Slot slot =
        slots.stream().filter(s -> column < s.first() + s.width()).findFirst().orElseThrow();
    int j = column - slot.first();
    return slot.feature().label()
        + (slot.categorical()
            ? " = " + slot.levels().get(j).spelling()
            : slot.feature().isNumber() ? "" : "[" + j + "]");
  }

  public EncodedBlock encode(Batch batch) {
    List<double[]> dense = new ArrayList<>(design.denseColumns());
    List<SparseRows> sparse = new ArrayList<>();
    for (Slot slot : slots) {
      if (slot.feature().isNumber()) {
        dense.add(batch.numbers(slot.feature()).filled(slot.typical()[0]));
      } else if (slot.categorical()) {
        sparse.add(indicators(slot, batch.levels(slot.feature().name())));
      } else if (slot.dense()) {
        List<NumberColumn> columns = batch.vectors(slot.feature()).dense();
        for (int j = 0; j < columns.size(); j++) {
          dense.add(columns.get(j).filled(slot.typical()[j]));
        }
      } else {
        sparse.add(batch.vectors(slot.feature()).byRow(slot.first(), slot.typical()));
      }
    }
    return EncodedBlock.of(batch.domain(), dense.toArray(double[][]::new), sparse, batch.states());
  }

  private static SparseRows indicators(Slot slot, LevelColumn levels) {
    int[] byCode =
        Stream.of(levels.keys())
            .mapToInt(key -> slot.levelAt().getOrDefault(key, slot.means().length))
            .toArray();
    return SparseRows.indicators(
        slot.first(), Arrays.stream(levels.codes()).map(code -> byCode[code]).toArray());
  }

  /** The model on the raw scale, with terms in the order that the user listed them. */
  public AdditiveModel decode(double[] theta) {
    Coefficients raw = design.expand(theta);
    Map<Feature, Term> terms = new HashMap<>();
    slots.forEach(
        slot ->
            terms.put(
                slot.feature(),
                term(
                    slot,
                    Arrays.copyOfRange(
                        raw.values(), slot.first(), slot.first() + slot.means().length))));
    double centring =
        Vec.dot(raw.centres(), Arrays.copyOfRange(raw.values(), 1, 1 + design.denseColumns()));
    return new AdditiveModel(
        raw.values()[0] - centring,
        declared.stream().map(feature -> requireNonNull(terms.get(feature))).toList());
  }

  private static Term term(Slot slot, double[] coefficients) {
    if (slot.feature().isNumber()) {
      return new NumberTerm(slot.feature(), coefficients[0], coefficients[0] * slot.typical()[0]);
    }
    if (!slot.categorical()) {
      return new VectorTerm(
          slot.feature(),
          coefficients,
          IntStream.range(0, coefficients.length)
              .mapToDouble(j -> coefficients[j] * slot.typical()[j])
              .toArray());
    }
    Map<String, LevelTerm.Level> levels = new HashMap<>();
    slot.levelAt()
        .forEach(
            (key, j) ->
                levels.put(
                    key, new LevelTerm.Level(slot.levels().get(j).spelling(), coefficients[j])));
    return new LevelTerm(slot.feature(), levels, Vec.dot(coefficients, slot.means()));
  }
}
