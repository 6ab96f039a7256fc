package io.github.tlmapu.internal.model.file;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CurveTerm;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * All that a private fit takes from public data: the shape of each feature, and how their columns
 * vary together.
 *
 * @param gram the mean of zz′, where z is 1 and then each entry's columns
 */
public record Dictionary(List<Entry> entries, double[][] gram) implements Serializable {
  /** The kinds of term that a private fit can make. */
  public static final Set<Feature.Type> TYPES =
      Set.of(Feature.Type.CURVE, Feature.Type.NUMERIC, Feature.Type.LOG, Feature.Type.CATEGORICAL);

  public static final int MOST_COLUMNS = 1500;

  /** What a column does. */
  public enum Role {
    TREND,
    BEND,
    HEAP,
    FLAG,
    LEVEL
  }

  /** A function of one feature, as its height at each node. */
  public record Column(Role role, double[] heights) implements Serializable {}

  /**
   * The places at which a feature's columns have heights. The last but one is for a missing or
   * unknown value, and the last is empty.
   */
  public sealed interface Nodes extends Serializable {
    int count();

    /** {@code flagged} says which nodes have a column of their own. */
    Term term(Feature feature, double[] heights, IntPredicate flagged);

    /** The knots, and then the heaps and codes. */
    record Curve(double[] knots, double[] shares, double[] points) implements Nodes {
      @Override
      public int count() {
        return knots.length + points.length + 2;
      }

      @Override
      public Term term(Feature feature, double[] heights, IntPredicate flagged) {
        IntFunction<CurveTerm.Point> at =
            node -> new CurveTerm.Point(heights[node], flagged.test(node));
        // A point with a height and no column of its own is no heap in this book, but a value on
        // the curve. Listed as not learned, it would become the average in a target.
        IntPredicate isSpecial = node -> flagged.test(node) || heights[node] == 0;
        return new CurveTerm(
            feature,
            knots,
            Arrays.copyOf(heights, knots.length),
            at.apply(count() - 2),
            IntStream.range(0, points.length)
                .filter(k -> isSpecial.test(knots.length + k))
                .boxed()
                .collect(Collectors.toMap(k -> points[k], k -> at.apply(knots.length + k))),
            0);
      }
    }

    /** Two ends, as far beyond the values on one side as on the other. */
    record Line(double low, double high) implements Nodes {
      @Override
      public int count() {
        return 4;
      }

      @Override
      public Term term(Feature feature, double[] heights, IntPredicate flagged) {
        double slope = (heights[1] - heights[0]) / (high - low);
        return new NumberTerm(feature, slope, slope * low + heights[2] - heights[0]);
      }
    }

    /** As they are spelt. */
    record Levels(List<String> names) implements Nodes {
      @Override
      public int count() {
        return names.size() + 2;
      }

      @Override
      public Term term(Feature feature, double[] heights, IntPredicate flagged) {
        Map<String, LevelTerm.Level> levels = new HashMap<>();
        for (int k = 0; k < names.size(); k++) {
          String name = names.get(k);
          levels.putIfAbsent(MatchKeys.level(name), new LevelTerm.Level(name, heights[k]));
        }
        return new LevelTerm(feature, levels, 0);
      }
    }
  }

  /** One feature. Each of its columns is 0 for an average loan, but for a flag. */
  public record Entry(Feature feature, Nodes nodes, List<Column> columns) implements Serializable {
    /** A column for each of several levels, of which a book has so many loans. */
    public static Entry ofLevels(Feature feature, List<String> names, double[] loans) {
      List<Column> columns = new ArrayList<>();
      for (int k = 0; loans.length > 1 && k < loans.length; k++) {
        double[] heights = new double[loans.length + 2];
        Arrays.fill(heights, 0, loans.length, -Math.rint(1000 * loans[k] / Vec.sum(loans)) / 1000);
        heights[k] = Math.rint(1000 * (heights[k] + 1)) / 1000;
        columns.add(new Column(Role.LEVEL, heights));
      }
      return new Entry(feature, new Nodes.Levels(names), columns);
    }

    /** The height at each node, under the coefficients from {@code from} on. */
    public double[] heights(double[] coefficients, int from) {
      double[] heights = new double[nodes.count()];
      IntStream.range(0, columns.size())
          .forEach(j -> Vec.add(heights, coefficients[from + j], columns.get(j).heights()));
      return heights;
    }

    public Term term(double[] coefficients, int from) {
      List<Column> flags =
          columns.stream()
              .filter(one -> one.role() == Role.FLAG || one.role() == Role.HEAP)
              .toList();
      IntPredicate flagged = node -> flags.stream().anyMatch(flag -> flag.heights()[node] > 0);
      return nodes.term(feature, heights(coefficients, from), flagged);
    }
  }

  /** Where each entry's columns start in z, and then its length. */
  public int[] starts() {
    int[] starts =
        IntStream.concat(
                IntStream.of(1), entries.stream().mapToInt(entry -> entry.columns().size()))
            .toArray();
    Arrays.parallelPrefix(starts, Integer::sum);
    return starts;
  }

  public Dictionary restrictedTo(Predicate<Entry> kept) {
    int[] starts = starts();
    int[] places =
        IntStream.concat(
                IntStream.of(0),
                IntStream.range(0, entries.size())
                    .filter(f -> kept.test(entries.get(f)))
                    .flatMap(f -> IntStream.range(starts[f], starts[f + 1])))
            .toArray();
    return new Dictionary(
        entries.stream().filter(kept).toList(),
        Arrays.stream(places)
            .mapToObj(row -> Vec.pick(gram[row], places))
            .toArray(double[][]::new));
  }

  public AdditiveModel model(double[] coefficients) {
    int[] starts = starts();
    List<Term> terms =
        IntStream.range(0, entries.size())
            .mapToObj(f -> entries.get(f).term(coefficients, starts[f]))
            .toList();
    return new AdditiveModel(
        coefficients[0] - terms.stream().mapToDouble(Term::whenUnknown).sum(), terms);
  }

  public List<KnotShares> shares() {
    List<KnotShares> shares = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.nodes() instanceof Nodes.Curve curve) {
        shares.add(new KnotShares(entry.feature().name(), curve.knots(), curve.shares()));
      }
    }
    return shares;
  }
}
