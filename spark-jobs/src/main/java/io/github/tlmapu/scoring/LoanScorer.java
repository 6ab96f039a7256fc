package io.github.tlmapu.scoring;

import io.github.tlmapu.internal.apply.score.Applications;
import io.github.tlmapu.internal.apply.score.RowModel;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.data.table.WantedColumn;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.file.ModelReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Scores one application at a time, to the same probability as the batch job. It is immutable, so
 * threads may share it.
 */
public final class LoanScorer {
  private final RowModel model;
  private final Applications applications;

  private LoanScorer(ModelFile file) {
    model = new RowModel(file);
    applications = new Applications(model);
  }

  /**
   * Loads a file that {@code run} or {@code fit} wrote.
   *
   * @param file the model file
   * @return a scorer that holds the whole model in memory
   * @throws IOException if the file cannot be read
   * @throws IllegalArgumentException if it is not a whole and sound model
   */
  public static LoanScorer load(Path file) throws IOException {
    ModelReader.requireSize(file.toString(), Files.size(file));
    return new LoanScorer(ModelReader.parse(file.toString(), Files.readAllBytes(file)));
  }

  /**
   * Lists the columns that an application must have: for a derived feature, those that it is made
   * from.
   *
   * @return their names, in the model's order
   */
  public List<String> features() {
    return model.columns().stream().map(WantedColumn::name).distinct().toList();
  }

  /**
   * Scores one application, with the missing codes and the decimal mark that the model declares.
   *
   * @param application a value for each feature: a number, text, a boolean, a {@code double[]} for
   *     a vector, or null or empty text if it is missing. Other keys are ignored.
   * @return the probability of default
   * @throws IllegalArgumentException if a feature has no key, or a value cannot be read
   */
  public double probability(Map<String, ? extends @Nullable Object> application) {
    return Vec.sigmoid(applications.eta(application));
  }
}
