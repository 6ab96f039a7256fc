package io.github.tlmapu.internal.fit;

import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.LabelReading;
import io.github.tlmapu.internal.table.Table;
import io.github.tlmapu.internal.table.Wanted;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
            folds));
  }

  boolean choosesL1() {
    return Stream.concat(Stream.of(spec), byValue.values().stream())
        .anyMatch(one -> one.penalties().l1() == null);
  }
}
