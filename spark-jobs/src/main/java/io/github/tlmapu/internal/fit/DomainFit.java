package io.github.tlmapu.internal.fit;

import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.FitRecord;
import io.github.tlmapu.internal.model.ModelFile;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fitted domain.
 *
 * @param withoutFold for the target, the fit that left out each fold
 * @param pathNames the names of the coefficients that {@code path} follows
 */
public record DomainFit(
    AdditiveModel model,
    FitRecord record,
    List<AdditiveModel> withoutFold,
    @Nullable L1Path path,
    List<String> pathNames,
    List<String> warnings)
    implements Serializable {
  public ModelFile file(Settings settings) {
    return new ModelFile(model, record, null, null, settings.provenance());
  }
}
