package io.github.tlmapu.internal.apply.score;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Product;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.data.table.Intake;
import io.github.tlmapu.internal.data.table.Tally;
import io.github.tlmapu.internal.model.file.Json;
import java.time.Instant;
import java.util.Optional;

/** The JSON record of a scoring run, for the scheduler. */
public final class ScoreRecord {
  private ScoreRecord() {}

  public static byte[] bytes(Scoring scoring, byte[] modelFile, Optional<Refusal> objection) {
    Census census = scoring.census();
    ObjectNode root =
        Json.object()
            .put("published", objection.isEmpty())
            .put("status", objection.map(refusal -> refusal.kind().exitStatus()).orElse(0))
            .put("model_sha256", Hashing.sha256(modelFile))
            .put("release", Product.VERSION)
            .put("time", Instant.now().toString())
            .put("rows_in", census.tally().read())
            .put("rows_scored", census.rows())
            .put("rows_rejected", census.tally().rejected())
            .put("duplicate_ids", scoring.duplicates().count())
            .put(
                "mean_probability",
                census.rows() == 0 ? null : Double.valueOf(census.meanProbability()));
    scoring.byFeature(census::missing).forEach(root.putObject("missing")::put);
    scoring.byFeature(census::unseen).forEach(root.putObject("unseen")::put);
    ObjectNode psi = root.putObject("psi");
    ObjectNode features = psi.putObject("features");
    scoring.drift().forEach(one -> (one.isScore() ? psi : features).put(one.name(), one.psi()));
    account(scoring.intake(), census.tally(), root);
    return Json.bytes(root);
  }

  private static void account(Intake intake, Tally tally, ObjectNode root) {
    root.put(
        "rows_filtered",
        intake.files().isEmpty() ? null : Long.valueOf(intake.rows() - tally.read()));
    root.put(
        "lines_skipped",
        intake.files().stream()
            .flatMap(file -> file.skipped().stream())
            .mapToLong(Intake.Skipped::count)
            .sum());
    ArrayNode files = root.putArray("files");
    for (Intake.FileCount file : intake.files()) {
      ArrayNode skipped =
          files.addObject().put("name", file.name()).put("rows", file.rows()).putArray("skipped");
      for (Intake.Skipped lines : file.skipped()) {
        lines
            .lines()
            .forEach(
                skipped
                        .addObject()
                        .put("kind", lines.kind())
                        .put("count", lines.count())
                        .putArray("lines")
                    ::add);
      }
    }
    ArrayNode unread = root.putArray("files_skipped");
    intake
        .unread()
        .forEach((name, reason) -> unread.addObject().put("name", name).put("reason", reason));
  }
}
