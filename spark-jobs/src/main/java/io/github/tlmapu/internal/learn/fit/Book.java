package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.Keys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.data.table.LabelReading;
import io.github.tlmapu.internal.data.table.Splitter;
import io.github.tlmapu.internal.data.table.Table;
import io.github.tlmapu.internal.data.table.Wanted;
import io.github.tlmapu.internal.model.Feature;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table and the domain that it holds, or one domain for each value of {@code splitBy}.
 *
 * @param ownFeatures whether it lists its features itself, and so may lack none of them
 * @param byValue the declarations of particular values, by {@link Keys#level}
 */
public record Book(
    DomainSpec spec,
    Function<Wanted, Table> opener,
    boolean ownFeatures,
    @Nullable String splitBy,
    Map<String, DomainSpec> byValue) {
  public static Book of(DomainSpec spec, Function<Wanted, Table> opener) {
    return new Book(spec, opener, true, null, Map.of());
  }

  /** {@code extra} fields are read if the table has them. */
  Table open(boolean mayLackFeatures, boolean needsFolds, List<Field> extra, Settings settings) {
    List<Field> features = spec.features().stream().map(Field::of).toList();
    List<Field> folds =
        needsFolds
            ? Stream.ofNullable(settings.foldColumn()).map(Field::level).toList()
            : List.of();
    List<Field> required = mayLackFeatures ? List.of() : features;
    List<Field> optional =
        Stream.of(
                features,
                folds,
                extra,
                Stream.ofNullable(settings.id()).map(Field::verbatim).toList())
            .flatMap(List::stream)
            .toList();
    Map<String, LabelReading> readings = new HashMap<>();
    byValue.forEach((key, value) -> readings.put(key, value.reading()));
    return opener.apply(
        new Wanted(
            spec.name(),
            required,
            optional,
            settings.id(),
            spec.reading(),
            splitBy,
            readings,
            folds,
            spec.rules(),
            Set.of()));
  }

  Shards<Batch> batches(Table table) {
    return splitBy == null ? table.batches() : Splitter.split(table.batches(), splitBy);
  }

  /** Those of its features that the table has, with a warning for the others. */
  List<Feature> featuresIn(Table table, Progress progress) {
    Set<Field> fields = new HashSet<>(table.fields());
    Predicate<Feature> present = feature -> fields.contains(Field.of(feature));
    List<String> lacking =
        spec.features().stream().filter(present.negate()).map(Feature::name).toList();
    if (!lacking.isEmpty() && lacking.size() == spec.features().size()) {
      throw Refusal.data(
          "Cannot read "
              + table.name()
              + ": it has no column for any feature ("
              + Words.list(lacking)
              + "). Correct the names, or give the domain its own features.");
    }
    if (!lacking.isEmpty()) {
      progress.warn(
          "Source "
              + Words.quote(spec.name())
              + " has no column "
              + Words.list(lacking)
              + " in "
              + table.name()
              + ", and is fitted without.");
    }
    return spec.features().stream().filter(present).toList();
  }

  boolean choosesL1() {
    return Stream.concat(Stream.of(spec), byValue.values().stream())
        .anyMatch(one -> one.penalties().l1() == null);
  }
}
