package io.github.tlmapu.internal.apply.report;

import io.github.tlmapu.internal.apply.study.Outlook;
import io.github.tlmapu.internal.apply.study.PriorSensitivity;
import io.github.tlmapu.internal.apply.study.TargetProfile;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.learn.transfer.Gains;
import io.github.tlmapu.internal.learn.transfer.Transfer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** What {@code run} tells the user, on the terminal and as a page. */
public record RunReport(
    Transfer transfer,
    Gains gains,
    TargetProfile targetProfile,
    List<PriorSensitivity> priors,
    Optional<Outlook> outlook,
    List<String> warnings,
    Map<String, String> settings) {
  public String text() {
    Verdict verdict = new Verdict(transfer, gains);
    return new CandidateTables(transfer.weighing()).text()
        + "\n"
        + verdict.headline()
        + " "
        + verdict.evidence()
        + "\n"
        + seasoning().map(section -> section.summary() + "\n").orElse("");
  }

  public byte[] html() {
    Verdict verdict = new Verdict(transfer, gains);
    CandidateTables candidates = new CandidateTables(transfer.weighing());
    return Html.page(
        "TLMA-PU model of " + transfer.target().name(),
        HtmlWidgets.verdict(verdict.headline(), verdict.evidence() + " " + verdict.caveat()),
        HtmlWidgets.warnings(warnings),
        seasoning().map(SeasoningSection::html).orElse(Html.NONE),
        candidates.weights(),
        new FeatureCharts(transfer, targetProfile.profile()).section(),
        CoefficientTable.section(transfer),
        PathCharts.section(transfer.fits()),
        candidates.convergence(),
        distribution(),
        outlook.isPresent() ? Html.NONE : OtherPriors.section(transfer, priors),
        HtmlWidgets.settings(settings));
  }

  private Optional<SeasoningSection> seasoning() {
    return outlook.map(found -> new SeasoningSection(found, transfer.target()));
  }

  private Html distribution() {
    double width = targetProfile.scores().width();
    double[] shares = targetProfile.scores().shares();
    Chart chart =
        new Chart(
            "Probabilities in the target's population",
            Axis.linear("probability", DoubleStream.of(0, shares.length * width)),
            Axis.linear("share of rows", DoubleStream.of(0, Vec.largest(shares))));
    for (int k = 0; k < shares.length; k++) {
      chart.column(k * width, (k + 1) * width, shares[k]);
    }
    double mean = targetProfile.profile().score().mean();
    return HtmlWidgets.section(
        "Distribution of scores",
        "The upright line marks the mean, "
            + Wording.fixed(mean, 4)
            + ". The last column takes in all higher scores.",
        chart.rule(mean).html());
  }
}
