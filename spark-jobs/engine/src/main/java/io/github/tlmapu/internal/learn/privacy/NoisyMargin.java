package io.github.tlmapu.internal.learn.privacy;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.learn.curves.CurveEntries;
import io.github.tlmapu.internal.learn.curves.NodeCounts;
import io.github.tlmapu.internal.learn.solver.Cholesky;
import io.github.tlmapu.internal.model.CurveTerm;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.file.Dictionary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a book's loans fall along one feature of a dictionary, as far as noisy counts show it.
 *
 * @param parts into how many bins the way from one node to the next is cut
 * @param deviation that of each count's noise
 */
record NoisyMargin(
    Dictionary.Entry entry, int parts, double[] counts, double deviation, double loans) {
  /** A line has only its two ends as nodes, which would say nothing of its spread. */
  private static final int PARTS_OF_A_LINE = 8;

  /** Knots with less than this share of the loans beyond them are outside the book. */
  private static final double TAIL = 0.01;

  static int parts(Dictionary.Entry entry) {
    return entry.nodes() instanceof Dictionary.Nodes.Line ? PARTS_OF_A_LINE : 1;
  }

  /** The bins that a loan can be in. */
  private int[] bins() {
    int unknown = (entry.nodes().count() - 2) * parts;
    return Vec.where(unknown + 1, bin -> parts == 1 || bin <= parts || bin == unknown);
  }

  /** A column's height in each bin. */
  private double[] heights(Dictionary.Column column) {
    double[] nodes = Vec.of(column.heights().length, node -> node);
    return Arrays.stream(bins())
        .mapToDouble(bin -> CurveTerm.interpolate(nodes, column.heights(), (double) bin / parts))
        .toArray();
  }

  /**
   * Whether the means of the columns differ from the dictionary's by more than noise, or many
   * values are missing where it has none.
   */
  boolean differsFrom(double[] means) {
    double[] seen = Vec.pick(counts, bins());
    List<double[]> columns = entry.columns().stream().map(this::heights).toList();
    int size = columns.size();
    double[] gaps = Vec.of(size, j -> Vec.dot(columns.get(j), seen) - loans * means[j]);
    double[][] products =
        columns.stream()
            .map(one -> Vec.of(size, j -> Vec.dot(one, columns.get(j))))
            .toArray(double[][]::new);
    double squares =
        Vec.dot(gaps, new Cholesky(products, size, j -> 1e-4).solve(gaps))
            / (deviation * deviation);
    boolean unflagged = columns.stream().allMatch(column -> column[seen.length - 1] == 0);
    return size > 0
        && (squares > size + 4 * Math.sqrt(2.0 * size)
            || (unflagged && seen[seen.length - 1] > LevelTerm.FEWEST_ROWS + 4 * deviation));
  }

  /**
   * The loans in each bin. A count that could be noise is halved, and a code's or a gap's is
   * dropped.
   */
  private double[] likely() {
    int ordinary =
        entry.nodes() instanceof Dictionary.Nodes.Curve curve
            ? curve.knots().length
            : bins().length - 1;
    double[] seen = Vec.pick(counts, bins());
    double[] likely =
        Vec.of(
            seen.length,
            bin ->
                seen[bin] > 2 * deviation
                    ? seen[bin]
                    : bin < ordinary ? Math.max(1, seen[bin] / 2) : 0);
    if (entry.nodes() instanceof Dictionary.Nodes.Curve curve) {
      // Where all the loans may be on one knot, a trend scaled to the others would be only noise.
      int present = CurveEntries.nodes(curve, entry.columns()).firstSpecial();
      int fullest =
          IntStream.range(0, present)
              .boxed()
              .max(Comparator.comparingDouble(bin -> seen[bin]))
              .orElseThrow();
      if (Vec.sum(Arrays.copyOf(seen, present)) - seen[fullest]
          < LevelTerm.FEWEST_ROWS + 2 * deviation * Math.sqrt(present - 1.0)) {
        IntStream.range(0, present).filter(bin -> bin != fullest).forEach(bin -> likely[bin] = 0);
        likely[fullest] = Math.max(1, likely[fullest]);
      }
    }
    return likely;
  }

  /** The entry that this book would have given, on the same nodes. */
  Dictionary.Entry ownEntry() {
    double[] likely = likely();
    if (entry.nodes() instanceof Dictionary.Nodes.Curve curve) {
      return CurveEntries.of(
          entry.feature(),
          CurveEntries.nodes(curve, entry.columns()),
          NodeCounts.onNodes(Arrays.copyOf(likely, curve.count())));
    }
    if (entry.nodes() instanceof Dictionary.Nodes.Levels levels) {
      return Dictionary.Entry.ofLevels(
          entry.feature(), levels.names(), Arrays.copyOf(likely, levels.names().size()));
    }
    return entry.columns().isEmpty()
        ? entry
        : new Dictionary.Entry(
            entry.feature(), entry.nodes(), line(Arrays.copyOf(likely, parts + 1)));
  }

  /** The bins cannot show the spread of a book that lies beyond an end, so it gets no line. */
  private List<Dictionary.Column> line(double[] present) {
    double all = Vec.sum(present);
    if (Math.max(present[0], present[parts]) > all / 3 + 2 * deviation) {
      return List.of();
    }
    double mean = Vec.dot(present, Vec.of(present.length, bin -> bin)) / all;
    double spread =
        Math.max(
            0.5,
            Math.sqrt(
                Vec.dot(present, Vec.of(present.length, bin -> (bin - mean) * (bin - mean)))
                    / all));
    double[] heights = {-mean / spread, (parts - mean) / spread, 0, 0};
    return List.of(new Dictionary.Column(Dictionary.Role.TREND, CurveEntries.rounded(heights, 3)));
  }

  /** The mean of zz′, where z is 1 and then these columns. */
  double[][] gram(List<Dictionary.Column> columns) {
    double[] likely = likely();
    double all = Vec.sum(likely);
    List<double[]> z =
        Stream.concat(Stream.of(Vec.filled(likely.length, 1)), columns.stream().map(this::heights))
            .toList();
    return z.stream()
        .map(one -> Vec.of(likely.length, bin -> one[bin] * likely[bin] / all))
        .map(weighted -> Vec.of(z.size(), j -> Vec.dot(weighted, z.get(j))))
        .toArray(double[][]::new);
  }

  /**
   * A curve without the knots at its ends that the book plainly does not reach, so that a target
   * sees where it speaks.
   */
  CurveTerm reached(CurveTerm term) {
    if (!(entry.nodes() instanceof Dictionary.Nodes.Curve curve) || curve.knots().length < 3) {
      return term;
    }
    double[] theirs = curve.shares();
    int last = theirs.length - 1;
    int from = 0;
    for (int k = 0; k < last - 1; k++) {
      from = isEmpty(curve, 0, k, (theirs[k] + theirs[k + 1]) / 2) ? k + 1 : from;
    }
    int to = last;
    for (int k = last; k > from + 1; k--) {
      to = isEmpty(curve, k, last, 1 - (theirs[k] + theirs[k - 1]) / 2) ? k - 1 : to;
    }
    return term.between(from, to);
  }

  /**
   * Of the knots in a range, and the heaps among them, of which the dictionary's book has the given
   * share.
   */
  private boolean isEmpty(Dictionary.Nodes.Curve curve, int first, int last, double theirs) {
    double[] knots = curve.knots();
    int[] nodes =
        IntStream.concat(
                IntStream.rangeClosed(first, last),
                IntStream.range(0, curve.points().length)
                    .filter(
                        k ->
                            curve.points()[k] > knots[Math.max(0, first - 1)]
                                && curve.points()[k] < knots[Math.min(knots.length - 1, last + 1)])
                    .map(k -> knots.length + k))
            .toArray();
    double seen = Vec.sum(Vec.pick(counts, nodes));
    double noise = deviation * Math.sqrt(nodes.length);
    return seen < TAIL * loans + noise && seen + 2 * noise < theirs * loans / 2;
  }
}
