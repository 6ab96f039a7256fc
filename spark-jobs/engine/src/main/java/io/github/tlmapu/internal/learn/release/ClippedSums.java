package io.github.tlmapu.internal.learn.release;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.learn.domain.DomainSpec;
import io.github.tlmapu.internal.learn.privacy.ExactSums;
import io.github.tlmapu.internal.model.file.Dictionary;
import io.github.tlmapu.internal.model.labels.LabelState;
import io.github.tlmapu.internal.model.labels.Likelihood;
import io.github.tlmapu.internal.model.labels.RowLabels;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The one place where a private fit reads rows. What a row adds depends on that row, its share of
 * its unit and the step, and on no other row.
 */
public final class ClippedSums implements ExactSums {
  /**
   * Rows are weighed by their length alone until a slope this large would reach the clip. Clipping
   * by slope would weigh defaults down, and bias the fit.
   */
  private static final double USUAL_SLOPE = 0.8;

  private static final int BITS = Integer.numberOfTrailingZeros(NODE_GRID);

  private final Shards<PlacedRows> rows;

  private final long badLoans;

  public ClippedSums(
      PrivateRows book, Dictionary dictionary, DomainSpec spec, ResourceScope scope) {
    badLoans = book.badLoans();
    List<Dictionary.Entry> entries = dictionary.entries();
    List<PlacedRows.Placer> placers =
        entries.stream()
            .map(entry -> PlacedRows.placer(entry, spec.curveOn(entry.feature()).special()))
            .toList();
    rows =
        scope.cache(
            book.units()
                .map(
                    batch ->
                        PlacedRows.of(batch, entries, placers, LoanVariable.WEIGHT.in(batch))));
  }

  @Override
  public BigInteger[] counts(Cells cells) {
    long[] counts =
        rows.aggregate(
            "Count the loans",
            () -> new long[cells.count()],
            (total, block) -> {
              for (int i = 0; i < block.shares().length; i++) {
                int month = block.months().length == 0 ? 0 : (int) block.months()[i];
                total[cells.of(block.labels().states()[i], month)] +=
                    (long) (block.shares()[i] * COUNT_GRID);
              }
            },
            Vec::add);
    return Arrays.stream(counts).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new);
  }

  @Override
  public BigInteger badLoans() {
    return BigInteger.valueOf(badLoans).multiply(BigInteger.valueOf(COUNT_GRID));
  }

  @Override
  public BigInteger[] histogram(Bins bins) {
    int[] starts = bins.starts();
    long[] sums =
        rows.aggregate(
            "Count the loans at each node",
            () -> new long[starts[starts.length - 1]],
            (total, block) -> {
              for (int f = 0; f < bins.parts().length; f++) {
                for (int i = 0; i < block.shares().length; i++) {
                  int place = block.places()[1 + f][i] * bins.parts()[f];
                  long share = (long) (block.shares()[i] * COUNT_GRID);
                  long onward = (share * (place & (NODE_GRID - 1))) >> BITS;
                  total[starts[f] + (place >> BITS)] += share - onward;
                  total[starts[f] + (place >> BITS) + 1] += onward;
                }
              }
            },
            Vec::add);
    return Arrays.stream(sums).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new);
  }

  /**
   * The sums are of each node's share of the slopes. Being whole numbers, they give exactly the sum
   * of the rows' gradients.
   */
  @Override
  public BigInteger[] gradient(Step step) {
    double[][] tables =
        IntStream.range(0, step.heights().length)
            .mapToObj(f -> table(step.heights()[f], step.columns()[f]))
            .toArray(double[][]::new);
    long[][] byNode =
        rows.aggregate(
            "Sum the clipped gradients",
            () ->
                Stream.of(step.heights())
                    .map(heights -> new long[heights.length])
                    .toArray(long[][]::new),
            (total, block) -> add(block, step, tables, total),
            Vec::addRows);
    List<BigInteger> gradient = new ArrayList<>();
    for (int f = 0; f < byNode.length; f++) {
      long[][] columns = step.columns()[f];
      for (int j = 0; j < columns[0].length; j++) {
        BigInteger sum = BigInteger.ZERO;
        for (int node = 0; node < byNode[f].length; node++) {
          BigInteger height = BigInteger.valueOf(columns[node][j]);
          sum = sum.add(BigInteger.valueOf(byNode[f][node]).multiply(height));
        }
        gradient.add(sum);
      }
    }
    return gradient.toArray(BigInteger[]::new);
  }

  /**
   * For each node, as polynomials in the way to the next: what the feature adds to η, and to the
   * squared length of a row's columns.
   */
  private static double[] table(double[] heights, long[][] columns) {
    double[] table = new double[5 * heights.length];
    for (int node = 0; node + 1 < heights.length; node++) {
      table[5 * node] = heights[node];
      table[5 * node + 1] = (heights[node + 1] - heights[node]) / NODE_GRID;
      for (int j = 0; j < columns[node].length; j++) {
        double at = (double) columns[node][j] * NODE_GRID;
        double rise = (double) (columns[node + 1][j] - columns[node][j]);
        table[5 * node + 2] += at * at;
        table[5 * node + 3] += 2 * at * rise;
        table[5 * node + 4] += rise * rise;
      }
    }
    return table;
  }

  private static void add(PlacedRows block, Step step, double[][] tables, long[][] total) {
    int count = block.shares().length;
    double[] eta = new double[count];
    double[] squares = new double[count];
    double[] weights = Vec.filled(count, 1);
    for (int f = 0; f < tables.length; f++) {
      measure(block.places()[f], tables[f], eta, squares);
      extend(block.excess()[f], step.heights()[f], eta, weights);
    }
    long[] slopes = new long[count];
    for (int i = 0; i < count; i++) {
      // The margin outweighs the rounding of the length, and the cast rounds toward 0.
      double most = (1 - 1e-6) * step.clip() * NODE_GRID * HEIGHT_GRID / Math.sqrt(squares[i]);
      double slope =
          slope(step.likelihood(), block.labels(), i, eta[i])
              * weights[i]
              * Math.min(1, most / USUAL_SLOPE);
      slopes[i] = (long) (Math.max(-most, Math.min(most, slope)) * block.shares()[i] * SLOPE_GRID);
    }
    for (int f = 0; f < tables.length; f++) {
      spread(block.places()[f], slopes, total[f]);
    }
  }

  private static void measure(int[] places, double[] table, double[] eta, double[] squares) {
    for (int i = 0; i < places.length; i++) {
      int at = 5 * (places[i] >> BITS);
      double way = places[i] & (NODE_GRID - 1);
      eta[i] += table[at] + way * table[at + 1];
      squares[i] += table[at + 2] + way * (table[at + 3] + way * table[at + 4]);
    }
  }

  /**
   * A line is published straight, so η goes on past its ends, though the columns stop there. Such a
   * row is weighed down by its distance from the middle, which keeps the curvature as foretold.
   */
  private static void extend(double[] excess, double[] heights, double[] eta, double[] weights) {
    for (int i = 0; i < excess.length; i++) {
      eta[i] += excess[i] * (heights[1] - heights[0]);
      weights[i] = Math.min(weights[i], 1 / (1 + 2 * Math.abs(excess[i])));
    }
  }

  private static void spread(int[] places, long[] slopes, long[] sums) {
    for (int i = 0; i < places.length; i++) {
      long onward = slopes[i] * (places[i] & (NODE_GRID - 1));
      sums[places[i] >> BITS] += (slopes[i] << BITS) - onward;
      sums[(places[i] >> BITS) + 1] += onward;
    }
  }

  /** Between −1 and 1. */
  private static double slope(Likelihood likelihood, RowLabels labels, int row, double eta) {
    byte state = labels.states()[row];
    double outcome =
        state == LabelState.UNLABELLED ? likelihood.hiddenPositive(eta, labels, row) : state;
    return Double.isNaN(outcome) ? 0 : Vec.sigmoid(eta + likelihood.offset()) - outcome;
  }
}
