package io.github.tlmapu.internal.edge.files;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.learn.privacy.Budget;
import io.github.tlmapu.internal.model.file.Json;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.hadoop.fs.Path;

/**
 * The file in which a book's private releases are added up.
 *
 * @param total the ε that they may reach together; a new ledger without one allows a single release
 */
public record Ledger(Path file, OptionalDouble total) {
  private static final String FORMAT = "tlma-pu-ledger";
  private static final int MOST_BYTES = 16 << 20;

  /**
   * Records a release, or refuses it. Returns what to tell the user. Two fits take turns, and a
   * crash leaves the old file or the new one.
   */
  public String spend(HadoopFiles hadoopFiles, String book, Budget budget, byte[] model) {
    Path real = hadoopFiles.real(hadoopFiles.qualify(file));
    List<String> told = new ArrayList<>();
    try {
      hadoopFiles.system(real).mkdirs(real.getParent());
      FolderLock.holding(
          hadoopFiles,
          HadoopFiles.child(real.getParent(), ".tlma-pu-ledger-lock"),
          () -> {
            ObjectNode ledger =
                hadoopFiles.status(real).isPresent()
                    ? read(hadoopFiles.head(real, MOST_BYTES))
                    : Json.object()
                        .put("format", FORMAT)
                        .put("total_epsilon", total.orElse(budget.epsilon()))
                        .put("delta", budget.delta());
            told.add(add(ledger, book, budget, model));
            try (Publication publication =
                new Publication(new ProtectedInputs(hadoopFiles, List.of()))) {
              publication.write(real, Json.bytes(ledger));
              publication.commit();
            }
            for (java.nio.file.Path local : HadoopFiles.local(real).stream().toList()) {
              try (FileChannel channel = FileChannel.open(local, StandardOpenOption.WRITE)) {
                channel.force(true);
              }
            }
          });
    } catch (IOException e) {
      throw Publication.failure(real, e);
    }
    return told.get(0);
  }

  private String add(ObjectNode ledger, String book, Budget budget, byte[] model) {
    Budget limit = budget(ledger, "total_epsilon");
    if (total.isPresent() && total.getAsDouble() != limit.epsilon()) {
      throw Refusal.usage(
          "Invalid total-epsilon: %s, as ledger %s was opened with %s. Leave total-epsilon out, or change total_epsilon in the ledger.",
          Wording.brief(total.getAsDouble()),
          HadoopFiles.show(file),
          Wording.brief(limit.epsilon()));
    }
    ArrayNode releases = ledger.withArrayProperty("releases");
    releases
        .addObject()
        .put("book", book)
        .put("time", Instant.now().toString())
        .put("epsilon", budget.epsilon())
        .put("delta", budget.delta())
        .put("model_sha256", Hashing.sha256(model));
    double spent =
        Vec.norm(releases.valueStream().mapToDouble(one -> budget(one, "epsilon").mu()).toArray());
    String standing =
        "epsilon %s over %s, against a total of %s"
            .formatted(
                Wording.fixed(Budget.epsilonOf(spent, limit.delta()), 2),
                Wording.count(releases.size(), "release"),
                Wording.brief(limit.epsilon()));
    if (spent > limit.mu() * (1 + 1e-10)) {
      throw new Refusal(
          Refusal.Kind.GATE,
          "No model was published: it would bring ledger %s to %s. %s total_epsilon in the ledger raised."
              .formatted(
                  HadoopFiles.show(file),
                  standing,
                  hasRoom(spent, budget, limit)
                      ? "Use a smaller epsilon, or have"
                      : "It is used up. Have"));
    }
    return "Ledger " + HadoopFiles.show(file) + " now stands at " + standing + ".";
  }

  private Budget budget(JsonNode entry, String key) {
    try {
      return new Budget(entry.path(key).asDouble(), entry.path("delta").asDouble());
    } catch (Refusal outOfRange) {
      throw Refusal.data(
          "Cannot use ledger %s: its %s %s and delta %s are no privacy budget. Correct that, or restore the file.",
          HadoopFiles.show(file),
          key,
          Wording.quote(entry.path(key).asText()),
          Wording.quote(entry.path("delta").asText()));
    }
  }

  /** Whether the least release would have fitted in place of this one. */
  private static boolean hasRoom(double spent, Budget budget, Budget limit) {
    return spent * spent
            - budget.mu() * budget.mu()
            + Math.pow(new Budget(0.01, budget.delta()).mu(), 2)
        <= limit.mu() * limit.mu();
  }

  private ObjectNode read(byte[] bytes) {
    try {
      if (new ObjectMapper()
                  .enable(
                      DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                      DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
                  .readTree(bytes)
              instanceof ObjectNode ledger
          && ledger.path("format").asText().equals(FORMAT)
          && ledger.path("releases").isArray()) {
        return ledger;
      }
    } catch (IOException damaged) {
      // Refused below, with a file of another kind.
    }
    throw Refusal.data(
        "Cannot use ledger %s: it is damaged, or is not a ledger. Restore it: a new one would forget what has been spent.",
        HadoopFiles.show(file));
  }
}
