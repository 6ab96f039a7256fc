package io.github.tlmapu.internal.apply.study;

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
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How well scores order two classes: exact, with ties counting half, at any size. */
public record RankingMetrics(double auc, double ks) implements Serializable {
  private static final long SCORES_IN_A_BUCKET = 2_000_000;
  private static final int SAMPLED_FOR_A_BUCKET = 200;

  /** Some of the scores of each class. */
  public record Scores(double[] positive, double[] negative) implements Serializable {
    public static Scores of(double[] scores, IntPredicate positive, IntPredicate negative) {
      // Adding zero makes -0.0 tie with 0.0.
      return new Scores(
          IntStream.range(0, scores.length)
              .filter(positive)
              .mapToDouble(i -> scores[i] + 0.0)
              .toArray(),
          IntStream.range(0, scores.length)
              .filter(negative)
              .mapToDouble(i -> scores[i] + 0.0)
              .toArray());
    }
  }

  /** Both are NaN if either class is empty. */
  public static RankingMetrics of(Shards<Scores> scores, long rows) {
    return inBuckets(scores, rows, (int) (1 + rows / SCORES_IN_A_BUCKET));
  }

  /** Each bucket holds a range of scores, so it needs only the counts below it. */
  static RankingMetrics inBuckets(Shards<Scores> scores, long rows, int buckets) {
    double[] edges = buckets == 1 ? new double[0] : edges(scores, rows, buckets);
    int count = edges.length + 1;
    long[][] below =
        scores.aggregate(
            "Count the scores",
            () -> new long[2][count + 1],
            (total, piece) -> {
              for (double score : piece.positive()) {
                total[0][bucket(edges, score) + 1]++;
              }
              for (double score : piece.negative()) {
                total[1][bucket(edges, score) + 1]++;
              }
            },
            (total, other) -> {
              Vec.add(total[0], other[0]);
              Vec.add(total[1], other[1]);
            });
    Arrays.parallelPrefix(below[0], Long::sum);
    Arrays.parallelPrefix(below[1], Long::sum);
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
        Stream.generate(DoubleStream::builder).limit(2L * (edges.length + 1)).toList();
    pieces.forEachRemaining(
        piece -> {
          for (double score : piece.positive()) {
            piles.get(2 * bucket(edges, score)).add(score);
          }
          for (double score : piece.negative()) {
            piles.get(2 * bucket(edges, score) + 1).add(score);
          }
        });
    return IntStream.rangeClosed(0, edges.length)
        .mapToObj(
            b ->
                new Shards.Routed<>(
                    b,
                    new Scores(
                        piles.get(2 * b).build().toArray(),
                        piles.get(2 * b + 1).build().toArray())))
        .iterator();
  }

  /**
   * One bucket's part: its number of pairs in the right order, and its widest gap between the two
   * distributions.
   */
  private static RankingMetrics walk(
      List<Scores> pieces,
      long positivesBelow,
      long negativesBelow,
      double positives,
      double negatives) {
    double[] positive =
        pieces.stream()
            .flatMapToDouble(piece -> Arrays.stream(piece.positive()))
            .sorted()
            .toArray();
    double[] negative =
        pieces.stream()
            .flatMapToDouble(piece -> Arrays.stream(piece.negative()))
            .sorted()
            .toArray();
    double ordered = 0;
    double widest = 0;
    int p = 0;
    int n = 0;
    while (p < positive.length || n < negative.length) {
      double score =
          Math.min(
              p < positive.length ? positive[p] : Double.POSITIVE_INFINITY,
              n < negative.length ? negative[n] : Double.POSITIVE_INFINITY);
      int firstPositive = p;
      int firstNegative = n;
      while (p < positive.length && Double.compare(positive[p], score) <= 0) {
        p++;
      }
      while (n < negative.length && Double.compare(negative[n], score) <= 0) {
        n++;
      }
      ordered += (p - firstPositive) * (negativesBelow + (firstNegative + n) / 2.0);
      widest =
          Math.max(
              widest,
              Math.abs((positivesBelow + p) / positives - (negativesBelow + n) / negatives));
    }
    return new RankingMetrics(ordered, widest);
  }
}
