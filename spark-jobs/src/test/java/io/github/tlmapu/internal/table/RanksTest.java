package io.github.tlmapu.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.internal.likelihood.State;
import io.github.tlmapu.internal.shard.LocalShards;
import io.github.tlmapu.internal.shard.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RanksTest {
  private static final Field ID = Field.verbatim("id");

  private static Map<Long, Long> ranks(List<Long> ids, int parts, long claimedRows) {
    List<List<Batch>> batches =
        IntStream.range(0, parts)
            .mapToObj(
                part -> {
                  long[] own =
                      IntStream.range(0, ids.size())
                          .filter(i -> i % parts == part)
                          .mapToLong(ids::get)
                          .toArray();
                  return List.of(
                      Batch.of(
                          "d",
                          own.length,
                          Map.of(ID, new Wholes(own)),
                          State.each(own.length, i -> (int) (own[i] % 3))));
                })
            .toList();
    Map<Long, Long> ranks = new TreeMap<>();
    try (Scope scope = new Scope()) {
      for (Batch batch :
          Ranks.assign(
                  LocalShards.inParts(batches, false),
                  Map.of("d", new RowKeys(1, ID, List.of())),
                  claimedRows,
                  scope)
              .collect("")) {
        for (int i = 0; i < batch.rows(); i++) {
          ranks.put(((Wholes) batch.column(ID)).values()[i], batch.ranks()[i]);
        }
      }
    }
    return ranks;
  }

  @Test
  void eachStateIsNumberedFromZeroWhateverThePartsAndBuckets() {
    List<Long> ids = new ArrayList<>(LongStream.range(0, 900).boxed().toList());
    Map<Long, Long> usual = ranks(ids, 1, 900);
    assertThat(ids.stream().filter(id -> id % 3 == 1).map(usual::get))
        .containsExactlyInAnyOrderElementsOf(LongStream.range(0, 300).boxed().toList());
    Collections.shuffle(ids, new Random(1));
    assertThat(ranks(ids, 7, 20_000_000)).isEqualTo(usual);
  }
}
