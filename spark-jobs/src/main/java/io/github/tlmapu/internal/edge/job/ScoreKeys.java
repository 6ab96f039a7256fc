package io.github.tlmapu.internal.edge.job;

import io.github.tlmapu.internal.apply.score.AuditSample;
import io.github.tlmapu.internal.apply.score.Forecast;
import io.github.tlmapu.internal.apply.score.MasterScale;
import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.data.table.DateCells;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.TableAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a job's {@code score} block. */
final class ScoreKeys {
  private static final List<String> OUTPUT = List.of("output", "output-table", "output-format");
  private static final List<String> OPTIONS =
      List.of(
          "output-options",
          "truth",
          "next",
          "exposure",
          "lgd",
          "grades",
          "history",
          "audit-sample",
          "audit-seed",
          "keep",
          "reasons",
          "contributions",
          "hidden",
          "points",
          "threshold",
          "max-psi",
          "as-of",
          "date-format",
          "allow-unfamiliar");

  private ScoreKeys() {}

  static Job.ScoreRequest request(
      JobBlock score, InputKeys sources, @Nullable String id, Optional<String> ofTarget) {
    score.allowOnly(InputKeys.PLACE, OUTPUT, OPTIONS, InputKeys.READING);
    String usual = score.has("output-table") || score.has("output-format") ? null : "scores.csv";
    String output = score.text("output").orElse(usual);
    TableAddress address =
        TableAddress.checked(
            output == null ? null : HadoopFiles.path(output),
            score.text("output-table").orElse(null),
            score.text("output-format").orElse(null),
            score.flat("output-options"),
            OUTPUT.stream().map(score::key).toList());
    List<Double> months = score.numbers("next").orElse(List.of());
    if (months.stream().anyMatch(window -> window != Math.rint(window))) {
      throw score.invalid("next", "whole months");
    }
    ScoreOptions options =
        new ScoreOptions(
            id,
            score.texts("keep").orElse(List.of()),
            score.whole("reasons", 0, 100).orElse(0L).intValue(),
            score.flag("contributions").orElse(false),
            score.flag("hidden").orElse(false),
            score.has("points") ? points(score.section("points")) : null,
            score.number("threshold").orElse(null),
            score.number("max-psi").orElse(null),
            score.text("as-of").map(day -> Day.parse(score.key("as-of"), day)).orElse(null),
            score.text("date-format").map(DateCells::checked).orElse(null),
            score.flag("allow-unfamiliar").orElse(false),
            new Forecast(
                months.stream().map(Double::intValue).toList(),
                score
                    .text("exposure")
                    .or(() -> ofTarget.filter(column -> score.has("lgd")))
                    .orElse(""),
                score.text("lgd").orElse("")),
            MasterScale.NONE,
            new AuditSample(
                score.whole("audit-sample", 1, Long.MAX_VALUE).orElse(0L),
                score.whole("audit-seed", Long.MIN_VALUE, Long.MAX_VALUE).orElse(1L)));
    return new Job.ScoreRequest(
        sources.source(score),
        address,
        options,
        score.text("grades").map(sources::input),
        score.text("history").map(HadoopFiles::path));
  }

  static ScoreOptions.Points points(JobBlock points) {
    points.allowOnly(List.of("base", "odds", "double"));
    return new ScoreOptions.Points(
        points.number("base").orElse(600.0),
        points.number("odds").orElse(50.0),
        points.number("double").orElse(20.0));
  }
}
