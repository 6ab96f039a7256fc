package io.github.tlmapu.internal.apply.export;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.MissingWords;
import io.github.tlmapu.internal.model.VectorTerm;
import java.util.List;
import java.util.stream.Stream;

/** What every export says of a term that it cannot hold. */
final class Exports {
  private Exports() {}

  static Refusal refusal(Feature feature, String reason) {
    return Refusal.data(
        "Cannot export feature " + Wording.quote(feature.name()) + ": " + reason + ".");
  }

  @SuppressWarnings({
    "TypeParameterUnusedInFormals",
    "DoNotCallSuggester"
  }) // It stands for the vector case of any match.
  static <R> R refuse(VectorTerm vector) {
    throw refusal(
        vector.feature(),
        "it is a vector, and an export takes only named columns. Fit the model on its entries as columns");
  }

  /** Besides the codes, all that is a missing number when it comes as text. */
  static List<String> missingWords(CellRules rules, String column) {
    return Stream.concat(
            Stream.of("", "."),
            MissingWords.DEFAULT.and(rules.inNumbers(column)).sorted().stream()
                .filter(word -> !MissingWords.isCode(word)))
        .distinct()
        .toList();
  }
}
