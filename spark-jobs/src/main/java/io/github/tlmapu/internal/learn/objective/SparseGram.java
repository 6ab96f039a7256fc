package io.github.tlmapu.internal.learn.objective;

import io.github.tlmapu.internal.base.kernel.HatRows;
import io.github.tlmapu.internal.base.kernel.SparseRows;
import io.github.tlmapu.internal.data.table.LoanRank;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Curvature where a row touches few of many columns. Each row is a short list of entries, and the
 * k-th entries of all rows make a strip.
 */
final class SparseGram {
  private record Strip(int[] slots, double[] values) {}

  private SparseGram() {}

  /**
   * Adds to the lower triangle over the pass's columns, scaled to stand for all the block's rows.
   */
  static void add(
      PassRequest pass,
      CurvaturePlan plan,
      EncodedBlock block,
      double[] fisher,
      int[] slotOf,
      double[] gram) {
    List<SparseRows> levels =
        block.sparse().stream().filter(part -> part.first() < slotOf.length).toList();
    double[] weights = weights(plan, block, levels);
    int[] rows = IntStream.range(0, block.rows()).filter(i -> weights[i] * fisher[i] > 0).toArray();
    double[] roots =
        Arrays.stream(rows).mapToDouble(i -> Math.sqrt(weights[i] * fisher[i])).toArray();
    List<Strip> strips = new ArrayList<>(List.of(new Strip(new int[rows.length], roots)));
    for (int j = 0; j < block.dense().length; j++) {
      int column = j;
      strips.add(
          strip(
              rows,
              roots,
              slotOf,
              i -> column + 1,
              i -> block.dense()[column][i] - pass.coefficients().centres()[column]));
    }
    for (HatRows curve : block.curves()) {
      strips.add(
          strip(rows, roots, slotOf, curve::column, i -> 1 - curve.fractions()[i] * HatRows.UNIT));
      strips.add(
          strip(
              rows,
              roots,
              slotOf,
              i -> curve.column(i) + 1,
              i -> curve.fractions()[i] * HatRows.UNIT));
    }
    levels.forEach(
        part ->
            strips.add(strip(rows, roots, slotOf, i -> part.first() + part.indices()[i], i -> 1)));
    int size = pass.gramColumns().length;
    int[][] slots = new int[rows.length][];
    double[][] values = new double[rows.length][];
    for (int r = 0; r < rows.length; r++) {
      slots[r] = new int[strips.size()];
      values[r] = new double[strips.size()];
      for (int a = 0; a < strips.size(); a++) {
        slots[r][a] = strips.get(a).slots()[r];
        values[r][a] = strips.get(a).values()[r];
      }
    }
    // A strip at a time, as its few rows of the matrix then stay in the cache.
    for (int a = 0; a < strips.size(); a++) {
      for (int r = 0; r < rows.length; r++) {
        addProducts(slots[r], values[r], a, size, gram);
      }
    }
  }

  private static void addProducts(int[] slots, double[] values, int a, int size, double[] gram) {
    int start = slots[a] * size;
    double x = values[a];
    for (int b = 0; x != 0 && b <= a; b++) {
      gram[start + slots[b]] += x * values[b];
    }
  }

  /** An entry in a column that is not wanted is a zero in the first. */
  private static Strip strip(
      int[] rows,
      double[] roots,
      int[] slotOf,
      IntUnaryOperator column,
      IntToDoubleFunction value) {
    Strip strip = new Strip(new int[rows.length], new double[rows.length]);
    for (int r = 0; r < rows.length; r++) {
      int at = column.applyAsInt(rows[r]);
      if (at < slotOf.length && slotOf[at] > 0) {
        strip.slots()[r] = slotOf[at];
        strip.values()[r] = roots[r] * value.applyAsDouble(rows[r]);
      }
    }
    return strip;
  }

  private static double[] weights(CurvaturePlan plan, EncodedBlock block, List<SparseRows> levels) {
    double[] weights = new double[block.rows()];
    Arrays.setAll(
        weights,
        i ->
            plan.stride() == 1 || LoanRank.place(block.ranks()[i]) % plan.stride() == 0
                ? plan.stride()
                : 0);
    for (HatRows curve : block.curves()) {
      boolean any = !plan.rare().get(curve.first(), curve.first() + curve.width()).isEmpty();
      for (int i = 0; any && i < weights.length; i++) {
        weights[i] =
            plan.rare().get(curve.column(i))
                    || (curve.fractions()[i] > 0 && plan.rare().get(curve.column(i) + 1))
                ? 1
                : weights[i];
      }
    }
    for (SparseRows part : levels) {
      for (int i = 0; !plan.rare().isEmpty() && i < weights.length; i++) {
        weights[i] = plan.rare().get(part.first() + part.indices()[i]) ? 1 : weights[i];
      }
    }
    return weights;
  }
}
