package io.github.tlmapu.internal.apply.report;

import io.github.tlmapu.internal.apply.study.Outlook;
import io.github.tlmapu.internal.apply.study.PriorSensitivity;
import io.github.tlmapu.internal.apply.study.TargetProfile;
import io.github.tlmapu.internal.apply.validation.RunValidation;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.learn.transfer.Transfer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** What {@code run} tells the user, on the terminal and as a page. */
public record RunReport(
    Transfer transfer,
    RunValidation validation,
    TargetProfile targetProfile,
    List<PriorSensitivity> priors,
    Optional<Outlook> outlook,
    List<String> warnings,
    Map<String, String> settings) {
  private static final String MODEL = "the average";
  private static final String RIVAL = "the target alone";

  public String text() {
    Verdict verdict = new Verdict(transfer, validation.gains(), validation.measures().model());
    return new Answers(validation.measures()).gini(MODEL, RIVAL)
        + "\n\n"
        + new CandidateTables(transfer.weighing()).text()
        + "\n"
        + verdict.headline()
        + " "
        + verdict.evidence()
        + "\n"
        + seasoning().map(section -> section.summary() + "\n").orElse("");
  }

  public byte[] html() {
    Verdict verdict = new Verdict(transfer, validation.gains(), validation.measures().model());
    CandidateTables candidates = new CandidateTables(transfer.weighing());
    Answers answers = new Answers(validation.measures());
    MeasureSections measured = new MeasureSections(validation.measures(), MODEL, RIVAL);
    String gain =
        validation
            .measures()
            .rival()
            .map(
                alone ->
                    "Gini over the target alone: "
                        + Figures.fixed(alone.gini(), 2)
                        + ". Gain in held-out loss: "
                        + Verdict.interval(validation.gains().overTarget())
                        + ".")
            .orElse("");
    return Html.page(
        "TLMA-PU model of " + transfer.target().name(),
        Html.div(
            "answers",
            answers.good(RIVAL),
            answers.calibrated(),
            HtmlWidgets.answer("Did transfer help?", verdict.headline(), gain)),
        HtmlWidgets.warnings(warnings),
        measured.ranking(
            "Each loan is scored by a fit of the target that left it out. " + verdict.caveat()),
        measured.calibration(),
        candidates.weights(validation.sources(), verdict.evidence()),
        seasoning().map(SeasoningSection::html).orElse(Html.NONE),
        measured.cutOffs(),
        FeatureTables.importance(validation.features()),
        new FeatureCharts(transfer, targetProfile.profile()).section(),
        CoefficientTable.section(transfer),
        FeatureTables.errors(transfer),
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
