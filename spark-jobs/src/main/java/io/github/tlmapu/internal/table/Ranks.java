package io.github.tlmapu.internal.table;

import io.github.tlmapu.internal.likelihood.State;
import io.github.tlmapu.internal.shard.Iterators;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import java.io.Serializable;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Numbers the rows of each state of each domain from 0, in the order of their {@link RowKeys}.
 * Folds, splits and samples all come from these ranks, so they are exactly balanced and depend on
 * neither partitioning nor row order. Only keys are shuffled; the rows stay where they are.
 */
public final class Ranks {
  private static final long ROWS_IN_A_BUCKET = 2_000_000;

  /** The rows that are numbered together, as far as their keys fall in one range. */
  private record Group(String domain, int state, int bucket) implements Serializable {}

  /** Keys or ranks of some rows of one part, and their positions in it. */
  private record Packet(Group group, int origin, int[] positions, long[] values)
      implements Serializable {}

  /** A packet that is being filled. */
  private record Pile(Group group, IntStream.Builder positions, LongStream.Builder keys) {
    /** By bucket, and within that by state. */
    static Pile[] all(String domain, int buckets) {
      return IntStream.range(0, buckets * State.COUNT)
          .mapToObj(k -> new Group(domain, k % State.COUNT, k / State.COUNT))
          .map(group -> new Pile(group, IntStream.builder(), LongStream.builder()))
          .toArray(Pile[]::new);
    }

    Packet packet(int origin) {
      return new Packet(group, origin, positions.build().toArray(), keys.build().toArray());
    }
  }

  private Ranks() {}

  /** The same batches, with ranks in those of the given domains, which hold {@code rows} in all. */
  public static Shards<Batch> assign(
      Shards<Batch> batches, Map<String, RowKeys> domains, long rows, Scope scope) {
    if (domains.isEmpty()) {
      return batches;
    }
    int buckets = (int) (1 + rows / ROWS_IN_A_BUCKET);
    Shards.Shared<Map<String, RowKeys>> keys = scope.share(batches, domains);
    Shards<Packet> bucketed =
        batches
            .<Packet>mapParts((part, items) -> pack(part, items, keys.get(), buckets))
            .shuffle(
                buckets,
                packets -> Iterators.map(packets, p -> new Shards.Routed<>(p.group().bucket(), p)));
    Map<Group, Long> firstRanks = buckets == 1 ? Map.of() : firstRanks(bucketed);
    Shards<Packet> returned =
        bucketed.shuffle(
            batches.parts(),
            packets ->
                Iterators.map(rank(packets, firstRanks), p -> new Shards.Routed<>(p.origin(), p)));
    Shards<long[]> ranks =
        scope.cache(
            batches.zipParts(
                returned, (items, packets) -> unpack(items, packets, keys.get().keySet())));
    return batches.zip(ranks, Batch::withRanks);
  }

  private static Iterator<Packet> pack(
      int part, Iterator<Batch> batches, Map<String, RowKeys> domains, int buckets) {
    Map<String, Pile[]> piles = new TreeMap<>();
    int position = 0;
    while (batches.hasNext()) {
      Batch batch = batches.next();
      RowKeys rowKeys = domains.get(batch.domain());
      if (rowKeys != null && batch.rows() > 0) {
        Pile[] own = piles.computeIfAbsent(batch.domain(), domain -> Pile.all(domain, buckets));
        long[] keys = rowKeys.keys(batch);
        for (int i = 0; i < keys.length; i++) {
          Pile pile =
              own[(int) (((keys[i] >>> 32) * buckets) >>> 31) * State.COUNT + batch.states()[i]];
          pile.positions().add(position++);
          pile.keys().add(keys[i]);
        }
      }
    }
    return piles.values().stream()
        .flatMap(Stream::of)
        .map(pile -> pile.packet(part))
        .filter(packet -> packet.positions().length > 0)
        .iterator();
  }

  private static Map<Group, Long> firstRanks(Shards<Packet> packets) {
    Map<Group, Long> sizes =
        packets.<HashMap<Group, Long>>aggregate(
            "Balance the folds",
            HashMap::new,
            (all, packet) -> all.merge(packet.group(), (long) packet.values().length, Long::sum),
            (all, others) -> others.forEach((group, size) -> all.merge(group, size, Long::sum)));
    Map<Group, Long> running = new HashMap<>();
    Map<Group, Long> first = new HashMap<>();
    sizes.entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> entry.getKey().bucket()))
        .forEachOrdered(
            entry -> {
              Group whole = new Group(entry.getKey().domain(), entry.getKey().state(), 0);
              first.put(
                  entry.getKey(),
                  running.merge(whole, entry.getValue(), Long::sum) - entry.getValue());
            });
    return first;
  }

  private static Iterator<Packet> rank(Iterator<Packet> packets, Map<Group, Long> firstRanks) {
    // In order of origin, so that a retried task breaks ties as the first attempt did.
    Map<Group, List<Packet>> groups =
        Iterators.toList(packets).stream()
            .sorted(Comparator.comparingInt(Packet::origin))
            .collect(Collectors.groupingBy(Packet::group));
    List<Packet> ranked = new ArrayList<>();
    groups.forEach(
        (group, members) -> {
          long[] sorted =
              members.stream().flatMapToLong(packet -> Arrays.stream(packet.values())).toArray();
          Arrays.sort(sorted);
          int[] taken = new int[sorted.length];
          long first = firstRanks.getOrDefault(group, 0L);
          for (Packet packet : members) {
            long[] ranks = new long[packet.values().length];
            for (int i = 0; i < ranks.length; i++) {
              int place = firstAtLeast(sorted, packet.values()[i]);
              ranks[i] = first + place + taken[place]++;
            }
            ranked.add(new Packet(group, packet.origin(), packet.positions(), ranks));
          }
        });
    return ranked.iterator();
  }

  private static int firstAtLeast(long[] sorted, long key) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static Iterator<long[]> unpack(
      Iterator<Batch> batches, Iterator<Packet> packets, Set<String> domains) {
    List<Packet> all = Iterators.toList(packets);
    long[] ranks = new long[all.stream().mapToInt(packet -> packet.positions().length).sum()];
    for (Packet packet : all) {
      for (int i = 0; i < packet.positions().length; i++) {
        ranks[packet.positions()[i]] = packet.values()[i];
      }
    }
    LongBuffer remaining = LongBuffer.wrap(ranks);
    return Iterators.map(
        batches,
        batch -> {
          long[] own = new long[domains.contains(batch.domain()) ? batch.rows() : 0];
          remaining.get(own);
          return own;
        });
  }
}
