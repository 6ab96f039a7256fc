package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.kernel.SparseRows;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.learn.objective.CoordinateMap;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.Term;
import java.io.Serializable;
import java.util.List;

/**
 * One feature's columns in a block: how rows fill them, which of them are fitted, and the term that
 * their coefficients make.
 */
sealed interface FeatureColumns extends Serializable permits ScaledColumns, LevelIndicators {
  static FeatureColumns of(Feature feature, DomainSummary summary) {
    return switch (feature.type()) {
      case NUMERIC, LOG, VECTOR -> ScaledColumns.of(feature, summary.moments(feature));
      case CATEGORICAL -> LevelIndicators.of(feature, summary);
    };
  }

  Feature feature();

  int width();

  boolean isDense();

  /** Here and below, {@code first} is the first of these columns in the block. */
  List<CoordinateMap.Coordinate> coordinates(int first);

  void encode(Batch batch, int first, List<double[]> dense, List<SparseRows> sparse);

  Term term(double[] coefficients);

  /** A column's name, for people. */
  String name(int column);
}
