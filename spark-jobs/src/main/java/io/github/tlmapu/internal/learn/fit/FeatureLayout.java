package io.github.tlmapu.internal.learn.fit;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.kernel.SparseRows;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.learn.objective.Coefficients;
import io.github.tlmapu.internal.learn.objective.CoordinateMap;
import io.github.tlmapu.internal.learn.objective.EncodedBlock;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.Term;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lays a domain's features out as the columns of a block, and reads a model back from them. */
public final class FeatureLayout implements Serializable {
  private static final long serialVersionUID = 1L;

  private record Slot(FeatureColumns columns, int first) implements Serializable {}

  private final ArrayList<Slot> slots = new ArrayList<>();
  private final ArrayList<Feature> declared;
  private final CoordinateMap design;
  private final boolean copies;

  public FeatureLayout(List<Feature> features, DomainSummary summary, boolean intercept) {
    declared = new ArrayList<>(features);
    List<CoordinateMap.Coordinate> varying = new ArrayList<>();
    int width = 1;
    int dense = 0;
    Comparator<FeatureColumns> denseFirst =
        Comparator.comparing((FeatureColumns columns) -> !columns.isDense())
            .thenComparing(FeatureColumns::feature, Feature.ORDER);
    for (FeatureColumns columns :
        features.stream()
            .map(feature -> FeatureColumns.of(feature, summary))
            .sorted(denseFirst)
            .toList()) {
      slots.add(new Slot(columns, width));
      varying.addAll(columns.coordinates(width));
      width += columns.width();
      dense += columns.isDense() ? columns.width() : 0;
    }
    design = new CoordinateMap(width, dense, intercept, varying);
    copies =
        dense + 1 < width
            || features.stream()
                .anyMatch(
                    feature -> feature.type() == Feature.Type.LOG || summary.missing(feature) > 0);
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
        .filter(slot -> slot.columns().coordinates(slot.first()).isEmpty())
        .map(slot -> slot.columns().feature().name())
        .toList();
  }

  /** A coordinate's name, for people. */
  String name(int coordinate) {
    int column = design.column(coordinate);
    Slot slot =
        slots.stream()
            .filter(one -> column < one.first() + one.columns().width())
            .findFirst()
            .orElseThrow();
    return slot.columns().name(column - slot.first());
  }

  public EncodedBlock encode(Batch batch) {
    List<double[]> dense = new ArrayList<>(design.denseColumns());
    List<SparseRows> sparse = new ArrayList<>();
    slots.forEach(slot -> slot.columns().encode(batch, slot.first(), dense, sparse));
    return EncodedBlock.of(batch.domain(), dense.toArray(double[][]::new), sparse, batch.states());
  }

  /** The model on the raw scale, with terms in the order that the user listed them. */
  public AdditiveModel decode(double[] theta) {
    Coefficients raw = design.expand(theta);
    Map<Feature, Term> terms = new HashMap<>();
    slots.forEach(
        slot ->
            terms.put(
                slot.columns().feature(),
                slot.columns()
                    .term(
                        Arrays.copyOfRange(
                            raw.values(), slot.first(), slot.first() + slot.columns().width()))));
    double centring =
        Vec.dot(raw.centres(), Arrays.copyOfRange(raw.values(), 1, 1 + design.denseColumns()));
    return new AdditiveModel(
        raw.values()[0] - centring,
        declared.stream().map(feature -> requireNonNull(terms.get(feature))).toList());
  }
}
