package io.github.tlmapu.internal.apply.score;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.WantedColumn;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds a model's features among the keys of one application after another, however they are spelt.
 */
public final class Applications {
  private static final int MOST_REMEMBERED = 10_000;
  private static final int UNUSED = -1;

  private final RowModel model;
  private final List<String> keys;
  private final int[] keyOfTerm;
  private final Map<String, Integer> places = new ConcurrentHashMap<>();

  public Applications(RowModel model) {
    this.model = model;
    List<String> byTerm =
        model.model().features().stream().map(feature -> MatchKeys.name(feature.name())).toList();
    keys = byTerm.stream().distinct().toList();
    keyOfTerm = byTerm.stream().mapToInt(keys::indexOf).toArray();
  }

  public double eta(Map<String, ? extends @Nullable Object> application) {
    @Nullable Object[] values = new Object[keys.size()];
    boolean[] given = new boolean[values.length];
    int found = 0;
    boolean twice = false;
    for (Map.Entry<String, ? extends @Nullable Object> entry : application.entrySet()) {
      int place = place(entry.getKey());
      if (place != UNUSED) {
        twice |= given[place];
        given[place] = true;
        values[place] = entry.getValue();
        found++;
      }
    }
    if (twice || found < values.length) {
      // For its refusal, which names the column.
      ReadRequest.columns(model.model().features().stream().map(WantedColumn::of).toList())
          .among("the application", List.copyOf(application.keySet()));
    }
    return model.eta(t -> values[keyOfTerm[t]]);
  }

  private int place(String name) {
    Integer place = places.get(name);
    if (place == null) {
      place = keys.indexOf(MatchKeys.name(name));
      if (places.size() < MOST_REMEMBERED) {
        places.put(name, place);
      }
    }
    return place;
  }
}
