package io.github.tlmapu.internal.apply.score;

import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.Iterators;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.model.column.LongColumn;
import io.github.tlmapu.internal.model.column.NumberColumn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Draws the next loans to audit, by systematic sampling with unequal chances. See docs/routine.md.
 *
 * @param loans how many; 0 for no draw
 */
public record AuditSample(long loans, long seed) implements Serializable {
  public static final AuditSample NONE = new AuditSample(0, 1);

  /**
   * This share of the audits is spread evenly, so that no chance is tiny. The rest follow the
   * probabilities.
   */
  private static final double EVEN_SHARE = 0.4;

  private static final long ROWS_IN_A_BUCKET = 500_000;

  /**
   * A row on the line along which chances are laid end to end, in a seeded order of the rows'
   * prints.
   */
  private record Ticket(long order, long print, int origin, double chance)
      implements Serializable {}

  private record Tickets(int origin, long[] prints, double[] chances) implements Serializable {}

  /**
   * With each row's chance, and whether it was drawn. {@code place} is that of the probability
   * among the columns.
   */
  Shards<BatchScorer.Scored> draw(
      Shards<BatchScorer.Scored> scored, int place, long rows, ResourceScope scope) {
    double least = loans >= rows ? 1 : EVEN_SHARE * loans / rows;
    Shards<double[]> probabilities =
        scored.map(batch -> ((NumberColumn) batch.columns().get(place)).values());
    double slope = slope(probabilities, least, rows);
    int buckets = (int) (1 + rows / ROWS_IN_A_BUCKET);
    Shards<Tickets> line =
        scored
            .<Tickets>mapParts(
                (part, batches) ->
                    Iterators.map(
                        batches,
                        batch ->
                            new Tickets(
                                part,
                                batch.prints(),
                                chances(
                                    ((NumberColumn) batch.columns().get(place)).values(),
                                    least,
                                    slope))))
            .shuffle(buckets, all -> Iterators.flatMap(all, some -> deal(some, buckets)));
    List<Double> totals =
        line.eachPart(
                part ->
                    Iterators.toList(part).stream()
                        .mapToDouble(some -> Vec.sum(some.chances()))
                        .sum())
            .collect("Lay out the chances of an audit");
    double[] ends = Vec.of(totals.size(), totals::get);
    Arrays.parallelPrefix(ends, Double::sum);
    // Another portfolio or model starts elsewhere, so that one seed serves every month.
    double start = Hashing.uniform(seed, Hashing.mix(rows, Float.floatToIntBits((float) slope)));
    Shards.Shared<Map<Integer, List<Ticket>>> winners =
        scope.share(
            scored,
            line
                .<Ticket>mapParts(
                    (part, own) -> drawn(own, start + (part == 0 ? 0 : ends[part - 1])))
                .collect("Draw the audit")
                .stream()
                .collect(Collectors.groupingBy(Ticket::origin)));
    return scored.mapParts(
        (part, batches) -> {
          Map<Long, Integer> wanted = new HashMap<>();
          winners
              .get()
              .getOrDefault(part, List.of())
              .forEach(ticket -> wanted.merge(ticket.print(), 1, Integer::sum));
          return Iterators.map(
              batches,
              batch -> {
                double[] chances =
                    chances(((NumberColumn) batch.columns().get(place)).values(), least, slope);
                long[] drawn =
                    Arrays.stream(batch.prints())
                        .map(
                            print ->
                                wanted.containsKey(print)
                                        && wanted.merge(print, -1, Integer::sum) >= 0
                                    ? 1
                                    : 0)
                        .toArray();
                return batch.with(List.of(NumberColumn.of(chances), new LongColumn(drawn)));
              });
        });
  }

  private long order(long print) {
    return Hashing.mix(seed, print) >>> 1;
  }

  private Iterator<Shards.Routed<Tickets>> deal(Tickets some, int buckets) {
    long[] prints = some.prints();
    return IntStream.range(0, prints.length)
        .boxed()
        .collect(Collectors.groupingBy(i -> (int) (((order(prints[i]) >>> 32) * buckets) >>> 31)))
        .entrySet()
        .stream()
        .map(
            pile ->
                new Shards.Routed<>(
                    pile.getKey(),
                    new Tickets(
                        some.origin(),
                        pile.getValue().stream().mapToLong(i -> prints[i]).toArray(),
                        pile.getValue().stream().mapToDouble(i -> some.chances()[i]).toArray())))
        .iterator();
  }

  /** Those in whose stretch of the line a whole number falls. */
  private Iterator<Ticket> drawn(Iterator<Tickets> bucket, double start) {
    List<Ticket> tickets = new ArrayList<>();
    bucket.forEachRemaining(
        some -> {
          for (int i = 0; i < some.prints().length; i++) {
            tickets.add(
                new Ticket(
                    order(some.prints()[i]), some.prints()[i], some.origin(), some.chances()[i]));
          }
        });
    tickets.sort(Comparator.comparingLong(Ticket::order).thenComparingInt(Ticket::origin));
    List<Ticket> drawn = new ArrayList<>();
    double reached = start;
    for (Ticket ticket : tickets) {
      if (Math.floor(reached + ticket.chance()) > Math.floor(reached)) {
        drawn.add(ticket);
      }
      reached += ticket.chance();
    }
    return drawn.iterator();
  }

  /**
   * At which the chances sum to the sample's size. Each round hands on what the chances above 1
   * cannot take.
   */
  private double slope(Shards<double[]> probabilities, double least, long rows) {
    double slope = 0;
    for (int round = 0; loans < rows && round < 100; round++) {
      double at = slope;
      double[] sums =
          probabilities.aggregate(
              "Find the chances of an audit",
              () -> new double[2],
              (total, some) -> {
                double[] chances = chances(some, least, at);
                total[0] += Vec.sum(chances);
                total[1] +=
                    IntStream.range(0, some.length)
                        .filter(i -> chances[i] < 1)
                        .mapToDouble(i -> some[i])
                        .sum();
              },
              (total, other) -> Vec.add(total, 1, other));
      if (loans - sums[0] < 1e-7 || sums[1] == 0) {
        break;
      }
      slope += (loans - sums[0]) / sums[1];
    }
    return slope;
  }

  private static double[] chances(double[] probabilities, double least, double slope) {
    return Arrays.stream(probabilities)
        .map(probability -> Math.min(1, least + slope * probability))
        .toArray();
  }
}
