package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.Product;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * What holds for a whole job.
 *
 * @param taskCells a domain with no more values than this is fitted inside one task
 * @param driverCells the target's predictors come to the driver while they are no more than this
 */
public record Settings(
    Method method,
    int folds,
    @Nullable String foldColumn,
    long seed,
    @Nullable String id,
    long taskCells,
    long driverCells)
    implements Serializable {
  public static final int MOST_FOLDS = 1000;
  public static final long TASK_CELLS = 2_000_000;
  public static final long DRIVER_CELLS = 2_000_000;

  public static Settings of(Method method, int folds, long seed) {
    return new Settings(method, folds, null, seed, null, TASK_CELLS, DRIVER_CELLS);
  }

  public Settings withMethod(Method value) {
    return new Settings(value, folds, foldColumn, seed, id, taskCells, driverCells);
  }

  public Settings withFolds(int count) {
    return new Settings(method, count, foldColumn, seed, id, taskCells, driverCells);
  }

  public Settings withColumns(@Nullable String foldsIn, @Nullable String idsIn) {
    return new Settings(method, folds, foldsIn, seed, idsIn, taskCells, driverCells);
  }

  public Settings withLimits(long task, long driver) {
    return new Settings(method, folds, foldColumn, seed, id, task, driver);
  }

  public ModelFile.Provenance provenance() {
    return new ModelFile.Provenance(
        Product.VERSION,
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
        Words.spelling(method),
        folds,
        seed);
  }
}
