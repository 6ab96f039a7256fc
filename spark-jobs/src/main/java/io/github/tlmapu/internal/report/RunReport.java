package io.github.tlmapu.internal.report;

import io.github.tlmapu.internal.score.Portrait;
import io.github.tlmapu.internal.study.PriorSensitivity;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.transfer.Gain;
import io.github.tlmapu.internal.transfer.Transfer;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** What {@code run} tells the user, on the terminal and as a page. */
public record RunReport(
    Transfer transfer,
    Gain gain,
    Portrait portrait,
    List<PriorSensitivity> priors,
    List<String> warnings,
    Map<String, String> settings) {
  public String text() {
    return new CandidateTables(transfer.weighing()).text()
        + "\n"
        + verdict()
        + " "
        + evidence()
        + "\n";
  }

  public byte[] html() {
    String caveat =
        gain.crossFitted()
            ? "Each fold is scored by weights that were chosen without it."
            : "The weights were chosen on these same rows, which flatters the gain slightly.";
    CandidateTables candidates = new CandidateTables(transfer.weighing());
    return Html.page(
        "TLMA-PU model of " + transfer.target().name(),
        Parts.verdict(verdict(), evidence() + " " + caveat),
        Parts.warnings(warnings),
        candidates.weights(),
        Effects.section(transfer),
        PathCharts.section(transfer.fits()),
        candidates.convergence(),
        distribution(),
        OtherPriors.section(transfer, priors),
        Parts.settings(settings));
  }

  private boolean isAlone() {
    return transfer.weighing().candidates().size() == 1;
  }

  private String verdict() {
    if (isAlone()) {
      return "There are no sources, so this is the target's own model.";
    }
    if (gain.mean() > 2 * gain.error()) {
      return "Transfer helped.";
    }
    if (gain.mean() < -2 * gain.error()) {
      return "Transfer did worse than the target alone.";
    }
    return gain.mean() > gain.error()
        ? "Transfer probably helped, though the target is too small to be sure."
        : "Transfer made no clear difference.";
  }

  private String evidence() {
    if (isAlone()) {
      return "Its held-out loss is " + Words.fixed(transfer.weighing().cv(), 4) + ".";
    }
    return "The gain in held-out loss over the target alone is "
        + Words.fixed(gain.mean(), 4)
        + " (95% interval "
        + Words.fixed(gain.mean() - 1.96 * gain.error(), 4)
        + " to "
        + Words.fixed(gain.mean() + 1.96 * gain.error(), 4)
        + ").";
  }

  private Html distribution() {
    double width = portrait.scores().width();
    double[] shares = portrait.scores().shares();
    Chart chart =
        new Chart(
            "Probabilities in the target's population",
            Axis.linear("probability", DoubleStream.of(0, shares.length * width)),
            Axis.linear("share of rows", DoubleStream.of(0, Vec.largest(shares))));
    for (int k = 0; k < shares.length; k++) {
      chart.column(k * width, (k + 1) * width, shares[k]);
    }
    double mean = portrait.profile().score().mean();
    return Parts.section(
        "Distribution of scores",
        "The upright line marks the mean, "
            + Words.fixed(mean, 4)
            + ". The last column takes in all higher scores.",
        chart.rule(mean).html());
  }
}
