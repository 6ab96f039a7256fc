package io.github.tlmapu.internal.data.table;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.kernel.RowWork;
import io.github.tlmapu.internal.base.shard.Sized;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.labels.Population;
import io.github.tlmapu.internal.model.labels.State;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Up to {@link RowWork#MOST_ROWS} checked rows of one domain, by column.
 *
 * @param states each row's state, or empty if no label was read
 * @param ranks each row's {@link Rank}, or empty
 * @param tally what was skipped or rejected on the way to these rows
 */
public record Batch(
    String domain, int rows, Map<Field, Values> columns, byte[] states, long[] ranks, Tally tally)
    implements Serializable, Sized {
  public static Batch of(String domain, int rows, Map<Field, Values> columns, byte[] states) {
    return new Batch(domain, rows, columns, states, new long[0], new Tally());
  }

  @Override
  public long bytes() {
    return columns.values().stream().mapToLong(values -> OVERHEAD + values.bytes()).sum()
        + states.length
        + (long) Long.BYTES * ranks.length
        + tally.bytes();
  }

  public Values column(Field field) {
    return requireNonNull(columns.get(field), field.name());
  }

  /** A numeric or log feature's values, as its coefficient multiplies them. */
  public Numbers numbers(Feature feature) {
    if (feature.type() != Feature.Type.LOG) {
      return (Numbers) column(Field.of(feature));
    }
    Values logged = columns.get(new Field(feature.name(), Field.Form.LOGGED));
    return logged == null ? ((Numbers) column(Field.of(feature))).logged() : (Numbers) logged;
  }

  public Levels levels(String name) {
    return (Levels) column(Field.level(name));
  }

  public Vectors vectors(Feature feature) {
    return (Vectors) column(Field.of(feature));
  }

  /** With the logarithms of these features worked out, for several models to share. */
  public Batch withLogs(Collection<Feature> features) {
    Map<Field, Values> more = new HashMap<>(columns);
    features.stream()
        .filter(f -> f.type() == Feature.Type.LOG && columns.containsKey(Field.of(f)))
        .forEach(f -> more.put(new Field(f.name(), Field.Form.LOGGED), numbers(f)));
    return new Batch(domain, rows, more, states, ranks, tally);
  }

  public Batch with(Field field, Values values) {
    Map<Field, Values> more = new HashMap<>(columns);
    more.put(field, values);
    return new Batch(domain, rows, more, states, ranks, tally);
  }

  public Batch inDomain(String name) {
    return new Batch(name, rows, columns, states, ranks, tally);
  }

  public Batch withStates(byte[] values) {
    return new Batch(domain, rows, columns, values, ranks, tally);
  }

  public Batch withRanks(long[] values) {
    return new Batch(domain, rows, columns, states, values, tally);
  }

  public Batch withTally(Tally value) {
    return new Batch(domain, rows, columns, states, ranks, value);
  }

  public Batch where(IntPredicate keep) {
    return select(IntStream.range(0, rows).filter(keep).toArray());
  }

  public Batch within(Population population) {
    return population.equals(Population.ALL_ROWS)
        ? this
        : where(row -> population.includes(states[row]));
  }

  /** These rows, in ascending order, without the tally. */
  public Batch select(int[] chosen) {
    if (chosen.length == rows) {
      return withTally(new Tally());
    }
    Map<Field, Values> selected = new HashMap<>();
    columns.forEach((field, values) -> selected.put(field, values.select(chosen)));
    byte[] chosenStates =
        states.length == 0 ? states : State.each(chosen.length, i -> states[chosen[i]]);
    long[] chosenRanks =
        ranks.length == 0 ? ranks : Arrays.stream(chosen).mapToLong(row -> ranks[row]).toArray();
    return new Batch(domain, chosen.length, selected, chosenStates, chosenRanks, new Tally());
  }

  /** The same rows of one domain, in as few batches as will hold them. */
  public static List<Batch> repack(List<Batch> pieces) {
    List<Batch> packed = new ArrayList<>();
    int first = 0;
    int held = 0;
    for (int k = 0; k <= pieces.size(); k++) {
      if (k > first && (k == pieces.size() || held + pieces.get(k).rows > RowWork.MOST_ROWS)) {
        packed.add(k == first + 1 ? pieces.get(first) : join(pieces.subList(first, k)));
        first = k;
        held = 0;
      }
      held += k < pieces.size() ? pieces.get(k).rows : 0;
    }
    return packed;
  }

  static Batch join(List<Batch> pieces) {
    Batch first = pieces.get(0);
    Map<Field, Values> joined = new HashMap<>();
    first.columns.forEach(
        (field, values) ->
            joined.put(
                field, values.join(pieces.stream().map(piece -> piece.column(field)).toList())));
    ByteArrayOutputStream states = new ByteArrayOutputStream();
    pieces.forEach(piece -> states.writeBytes(piece.states));
    return of(
            first.domain, pieces.stream().mapToInt(Batch::rows).sum(), joined, states.toByteArray())
        .withRanks(pieces.stream().flatMapToLong(piece -> Arrays.stream(piece.ranks)).toArray());
  }
}
