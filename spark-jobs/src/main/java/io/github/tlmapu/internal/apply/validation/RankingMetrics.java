package io.github.tlmapu.internal.apply.validation;

import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.Iterators;
import io.github.tlmapu.internal.base.shard.Shards;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How well scores order two classes: exact, with ties counting half, at any size. */
public record RankingMetrics(double auc, double ks) implements Serializable {
  private static final long SCORES_IN_A_BUCKET = 2_000_000;
  private static final int SAMPLED_FOR_A_BUCKET = 200;

  /**
   * Some of the scores of each class, and their weights, which are empty where each counts once.
   */
  public record Scores(
      double[] positive, double[] negative, double[] positiveWeights, double[] negativeWeights)
      implements Serializable {
    public Scores(double[] positive, double[] negative) {
      this(positive, negative, new double[0], new double[0]);
    }

    public static Scores of(double[] scores, IntPredicate positive, IntPredicate negative) {
      return of(scores, new double[0], positive, negative);
    }

    public static Scores of(
        double[] scores, double[] weights, IntPredicate positive, IntPredicate negative) {
      int[] ones = IntStream.range(0, scores.length).filter(positive).toArray();
      int[] others = IntStream.range(0, scores.length).filter(negative).toArray();
      // Adding zero makes -0.0 tie with 0.0.
      return new Scores(
          Arrays.stream(ones).mapToDouble(i -> scores[i] + 0.0).toArray(),
          Arrays.stream(others).mapToDouble(i -> scores[i] + 0.0).toArray(),
          weights.length == 0 ? weights : Vec.pick(weights, ones),
          weights.length == 0 ? weights : Vec.pick(weights, others));
    }

    /** Class 0 is the positive one. */
    private void visit(Visitor visitor) {
      for (int i = 0; i < positive.length; i++) {
        visitor.score(0, positive[i], positiveWeights.length == 0 ? 1 : positiveWeights[i]);
      }
      for (int i = 0; i < negative.length; i++) {
        visitor.score(1, negative[i], negativeWeights.length == 0 ? 1 : negativeWeights[i]);
      }
    }
  }

  private interface Visitor {
    void score(int kind, double score, double weight);
  }

  /** Both are NaN if either class is empty. */
  public static RankingMetrics of(Shards<Scores> scores, long rows) {
    return inBuckets(scores, rows, (int) (1 + rows / SCORES_IN_A_BUCKET));
  }

  /** Each bucket holds a range of scores, so it needs only the counts below it. */
  static RankingMetrics inBuckets(Shards<Scores> scores, long rows, int buckets) {
    double[] edges = buckets == 1 ? new double[0] : edges(scores, rows, buckets);
    int count = edges.length + 1;
    double[][] below =
        scores.aggregate(
            "Count the scores",
            () -> new double[2][count + 1],
            (total, piece) ->
                piece.visit(
                    (kind, score, weight) -> total[kind][bucket(edges, score) + 1] += weight),
            (total, other) -> {
              Vec.add(total[0], 1, other[0]);
              Vec.add(total[1], 1, other[1]);
            });
    Arrays.parallelPrefix(below[0], Double::sum);
    Arrays.parallelPrefix(below[1], Double::sum);
    double positives = below[0][count];
    double negatives = below[1][count];
    if (positives == 0 || negatives == 0) {
      return new RankingMetrics(Double.NaN, Double.NaN);
    }
    Shards<Scores> dealt = scores.shuffle(count, pieces -> deal(pieces, edges));
    List<RankingMetrics> parts =
        dealt
            .<RankingMetrics>mapParts(
                (part, pieces) -> {
                  RankingMetrics own =
                      walk(
                          Iterators.toList(pieces),
                          below[0][part],
                          below[1][part],
                          positives,
                          negatives);
                  return List.of(own).iterator();
                })
            .collect("Rank the scores");
    return new RankingMetrics(
        parts.stream().mapToDouble(RankingMetrics::auc).sum() / positives / negatives,
        parts.stream().mapToDouble(RankingMetrics::ks).max().orElse(0));
  }

  private static double[] edges(Shards<Scores> scores, long rows, int buckets) {
    double share = (double) SAMPLED_FOR_A_BUCKET * buckets / rows;
    double[] sample =
        scores.eachPart(pieces -> sample(pieces, share)).collect("Sample the scores").stream()
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    return sample.length == 0
        ? sample
        : IntStream.range(1, buckets)
            .mapToDouble(k -> sample[(int) ((long) k * sample.length / buckets)])
            .distinct()
            .toArray();
  }

  /** Distinct scores, chosen by their hashes. */
  private static double[] sample(Iterator<Scores> pieces, double share) {
    Set<Double> chosen = new HashSet<>();
    while (pieces.hasNext()) {
      Scores piece = pieces.next();
      Stream.of(piece.positive(), piece.negative())
          .flatMapToDouble(Arrays::stream)
          .filter(score -> Hashing.uniform(0, Double.doubleToLongBits(score)) < share)
          .forEach(chosen::add);
    }
    return chosen.stream().mapToDouble(score -> score).toArray();
  }

  private static int bucket(double[] edges, double score) {
    int found = Arrays.binarySearch(edges, score);
    return found >= 0 ? found : -found - 1;
  }

  private static Iterator<Shards.Routed<Scores>> deal(Iterator<Scores> pieces, double[] edges) {
    List<DoubleStream.Builder> piles =
        Stream.generate(DoubleStream::builder).limit(4L * (edges.length + 1)).toList();
    pieces.forEachRemaining(
        piece ->
            piece.visit(
                (kind, score, weight) -> {
                  int pile = 4 * bucket(edges, score) + kind;
                  piles.get(pile).add(score);
                  piles.get(pile + 2).add(weight);
                }));
    IntFunction<double[]> pile = k -> piles.get(k).build().toArray();
    return IntStream.rangeClosed(0, edges.length)
        .mapToObj(
            b ->
                new Shards.Routed<>(
                    b,
                    new Scores(
                        pile.apply(4 * b),
                        pile.apply(4 * b + 1),
                        pile.apply(4 * b + 2),
                        pile.apply(4 * b + 3))))
        .iterator();
  }

  /**
   * One bucket's part: its number of pairs in the right order, and its widest gap between the two
   * distributions.
   */
  private static RankingMetrics walk(
      List<Scores> pieces,
      double positivesBelow,
      double negativesBelow,
      double positives,
      double negatives) {
    double[] distinct =
        pieces.stream()
            .flatMapToDouble(
                piece ->
                    DoubleStream.concat(
                        Arrays.stream(piece.positive()), Arrays.stream(piece.negative())))
            .sorted()
            .toArray();
    double[][] at = new double[2][distinct.length];
    // Equal scores are all found at one of their places.
    pieces.forEach(
        piece ->
            piece.visit(
                (kind, score, weight) -> at[kind][Arrays.binarySearch(distinct, score)] += weight));
    double ordered = 0;
    double widest = 0;
    double positive = positivesBelow;
    double negative = negativesBelow;
    for (int k = 0; k < distinct.length; k++) {
      ordered += at[0][k] * (negative + at[1][k] / 2);
      positive += at[0][k];
      negative += at[1][k];
      widest = Math.max(widest, Math.abs(positive / positives - negative / negatives));
    }
    return new RankingMetrics(ordered, widest);
  }
}
