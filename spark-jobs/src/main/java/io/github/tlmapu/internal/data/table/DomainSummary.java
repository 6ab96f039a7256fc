package io.github.tlmapu.internal.data.table;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.labels.LabelCounts;
import io.github.tlmapu.internal.model.labels.LabelState;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What one reading of a domain's rows finds: counts, moments and levels. */
public final class DomainSummary implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final int MOST_DOMAINS = 5_000;

  private final long[] states = new long[LabelState.COUNT];
  private final HashMap<WantedColumn, Moments> moments = new HashMap<>();
  private final HashMap<WantedColumn, LevelCounts> levels = new HashMap<>();
  private final HashSet<WantedColumn> fields = new HashSet<>();
  private final RowAccount account = new RowAccount();
  private long rows;

  /**
   * Summarises every domain in one pass. Past {@link #MOST_DOMAINS} it returns one more than that.
   */
  public static Map<String, DomainSummary> byDomain(Shards<Batch> batches, List<Feature> features) {
    List<Feature> logs =
        features.stream().filter(feature -> feature.type() == Feature.Type.LOG).distinct().toList();
    return batches.<TreeMap<String, DomainSummary>>aggregate(
        "Read and summarise the data",
        TreeMap::new,
        (all, batch) -> {
          if (all.size() <= MOST_DOMAINS) {
            all.computeIfAbsent(batch.domain(), domain -> new DomainSummary())
                .add(logs.isEmpty() ? batch : batch.withLogs(logs));
          }
        },
        (all, others) ->
            others.forEach(
                (domain, other) -> {
                  if (all.size() <= MOST_DOMAINS) {
                    all.computeIfAbsent(domain, d -> new DomainSummary()).merge(other);
                  }
                }));
  }

  public static DomainSummary of(Shards<Batch> batches, List<Feature> features) {
    DomainSummary total = new DomainSummary();
    byDomain(batches, features).values().forEach(total::merge);
    return total;
  }

  private void add(Batch batch) {
    account.merge(batch.account());
    if (batch.rows() == 0) {
      return;
    }
    rows += batch.rows();
    for (byte state : batch.states()) {
      states[state]++;
    }
    batch
        .columns()
        .forEach(
            (field, values) -> {
              fields.add(field);
              if (values instanceof NumberColumn numbers) {
                moments.computeIfAbsent(field, f -> new Moments()).add(numbers);
              } else if (values instanceof VectorColumn vectors) {
                moments.computeIfAbsent(field, f -> new Moments()).add(vectors);
              } else if (values instanceof LevelColumn found) {
                levels.computeIfAbsent(field, f -> new LevelCounts()).add(found);
              }
            });
  }

  private void merge(DomainSummary other) {
    account.merge(other.account);
    rows += other.rows;
    Vec.add(states, other.states);
    fields.addAll(other.fields);
    other.moments.forEach(
        (field, theirs) -> moments.computeIfAbsent(field, f -> new Moments()).merge(theirs));
    other.levels.forEach(
        (field, theirs) -> levels.computeIfAbsent(field, f -> new LevelCounts()).merge(theirs));
  }

  public long rows() {
    return rows;
  }

  public LabelCounts counts() {
    return LabelCounts.of(states);
  }

  public RowAccount account() {
    return account;
  }

  public boolean has(WantedColumn field) {
    return fields.contains(field);
  }

  public boolean has(Feature feature) {
    return has(WantedColumn.of(feature));
  }

  public Moments moments(Feature feature) {
    return requireNonNull(moments.get(summed(feature)), feature.name());
  }

  /** Whether it was summarised with this feature in mind, as a logarithm must be. */
  public boolean describes(Feature feature) {
    return has(summed(feature));
  }

  private static WantedColumn summed(Feature feature) {
    return feature.type() == Feature.Type.LOG
        ? new WantedColumn(feature.name(), WantedColumn.Form.LOGGED)
        : WantedColumn.of(feature);
  }

  public LevelCounts levels(String column) {
    return requireNonNull(levels.get(WantedColumn.level(column)), column);
  }

  public long missing(Feature feature) {
    return feature.isCategorical() ? levels(feature.name()).missing() : moments(feature).missing();
  }

  /** How many values the domain's batches hold. */
  public long cells() {
    return moments.values().stream().mapToLong(Moments::cells).sum()
        + rows * (fields.size() - moments.size());
  }
}
