package io.github.tlmapu.internal.report;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.fit.DomainFit;
import io.github.tlmapu.internal.fit.L1Path;
import io.github.tlmapu.internal.model.Distribution;
import io.github.tlmapu.internal.model.FitRecord;
import io.github.tlmapu.internal.study.PriorSensitivity;
import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.transfer.Gain;
import io.github.tlmapu.internal.transfer.TargetSample;
import io.github.tlmapu.internal.transfer.Transfer;
import io.github.tlmapu.internal.transfer.Weighing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code run} tells the user, on the terminal and as a page. */
public record RunReport(
    Transfer transfer,
    Gain gain,
    Distribution scores,
    List<PriorSensitivity> priors,
    List<String> warnings,
    Map<String, String> settings) {
  private static final int MOST_LINES = 8;
  private static final int MOST_PATHS = 12;

  static List<Integer> byWeight(Weighing weighing) {
    return IntStream.range(0, weighing.weights().length)
        .boxed()
        .sorted(Comparator.comparingDouble(m -> -weighing.weights()[m]))
        .toList();
  }

  private Stream<Integer> targetFirst() {
    return Stream.concat(Stream.of(0), byWeight(transfer.weighing()).stream().filter(m -> m > 0));
  }

  private List<String> line(int m) {
    Weighing weighing = transfer.weighing();
    Optional<FitRecord> fit = Optional.ofNullable(weighing.candidates().get(m).fit());
    return List.of(
        weighing.candidates().get(m).name() + (m == 0 ? " (target)" : ""),
        fit.map(f -> Words.spelling(f.labelling().labels())).orElse("model"),
        fit.map(f -> Words.count(f.counts().rows())).orElse("-"),
        fit.map(f -> Words.count(f.counts().positive())).orElse("-"),
        Words.fixed(weighing.losses()[m], 4),
        Words.fixed(weighing.weights()[m], 3));
  }

  public String text() {
    return Columns.of(
            List.of("domain", "labels", "rows", "positives", "held-out loss", "weight"),
            targetFirst().map(this::line),
            2)
        + "\n"
        + verdict()
        + " "
        + evidence()
        + "\n";
  }

  private String verdict() {
    if (transfer.weighing().weights().length == 1) {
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
    if (transfer.weighing().weights().length == 1) {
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

  public byte[] html() {
    String caveat =
        gain.crossFitted()
            ? "Each fold is scored by weights that were chosen without it."
            : "The weights were chosen on these same rows, which flatters the gain slightly.";
    Html verdict =
        Html.tag(
            "div",
            Html.join(
                Html.tag("strong", Html.text(verdict())),
                Html.paragraph(evidence() + " " + caveat)),
            "class",
            "verdict");
    return Html.page(
        "TLMA-PU model of " + transfer.target().spec().name(),
        verdict,
        Html.warnings(warnings),
        weights(),
        Effects.section(transfer),
        paths(),
        convergence(),
        distribution(),
        sensitivity(),
        Html.settings(settings));
  }

  private Html weights() {
    Weighing weighing = transfer.weighing();
    double[] gains =
        Arrays.stream(weighing.losses()).map(loss -> weighing.losses()[0] - loss).toArray();
    double reach = Vec.largest(gains);
    return Html.section(
        "Weights and held-out loss",
        "A candidate's loss is that of its model alone on the target's rows; lower is better. At these weights it is "
            + Words.fixed(weighing.cv(), 4)
            + ".",
        Html.grid(
            List.of(
                "domain",
                "labels",
                "rows",
                "known positives",
                "held-out loss",
                "worse | better than the target",
                "weight",
                ""),
            targetFirst()
                .map(
                    m -> {
                      List<Html> cells = new ArrayList<>(line(m).stream().map(Html::text).toList());
                      cells.add(5, Chart.bar(gains[m], -reach, reach));
                      cells.add(
                          Chart.bar(weighing.weights()[m], 0, Vec.largest(weighing.weights())));
                      return cells;
                    })));
  }

  private Html paths() {
    List<Html> charts =
        transfer.fits().stream()
            .filter(fit -> fit.path() != null)
            .limit(MOST_PATHS)
            .map(RunReport::path)
            .toList();
    return charts.isEmpty()
        ? Html.NONE
        : Html.section(
            "L1 paths",
            "The upright line marks the chosen l1. At most " + MOST_PATHS + " domains are drawn.",
            Html.join(charts.stream()));
  }

  private static Html path(DomainFit fit) {
    L1Path path = requireNonNull(fit.path());
    Chart.Axis l1 = Chart.Axis.logarithmic("l1", path.l1());
    List<Chart.Series> losses =
        List.of(
            new Chart.Series("mean", path.l1(), path.loss()),
            new Chart.Series(
                "plus one standard error", path.l1(), Vec.plus(path.loss(), 1, path.error())));
    List<Chart.Series> coefficients =
        IntStream.range(0, fit.pathNames().size())
            .mapToObj(
                j ->
                    new Chart.Series(
                        fit.pathNames().get(j),
                        path.l1(),
                        Stream.of(path.thetas()).mapToDouble(theta -> theta[j]).toArray()))
            .toList();
    return Html.join(
        Chart.lines(fit.record().domain() + ": held-out loss", l1, "loss", losses)
            .rule(path.chosenL1())
            .html(),
        Chart.lines(
                fit.record().domain()
                    + ": "
                    + Words.count(path.nonZeros()[path.chosen()], "coefficient")
                    + " kept",
                l1,
                "standardised coefficient",
                coefficients)
            .rule(path.chosenL1())
            .html());
  }

  private Html convergence() {
    return Html.section(
        "Convergence",
        "",
        Html.table(
            List.of("domain", "ending", "passes", "prior", "l1", "l2", "own loss", "information"),
            targetFirst()
                .map(transfer.weighing().candidates()::get)
                .map(
                    candidate -> {
                      FitRecord fit = candidate.fit();
                      return fit == null
                          ? List.of(candidate.name(), "not recorded", "", "", "", "", "", "")
                          : List.of(
                              candidate.name(),
                              Words.spelling(fit.ending()),
                              Words.count(fit.passes()),
                              fit.labelling().prior() == null
                                  ? ""
                                  : Words.brief(fit.labelling().prior()),
                              Words.brief(fit.l1()),
                              Words.brief(fit.l2()),
                              Words.fixed(fit.loss(), 4),
                              Words.fixed(fit.information(), 1));
                    })));
  }

  private Html distribution() {
    double[] bounds =
        DoubleStream.concat(DoubleStream.of(0), Arrays.stream(scores.edges())).toArray();
    double width = bounds[1];
    int used =
        IntStream.range(0, bounds.length).filter(k -> scores.shares()[k] > 0).max().orElse(0) + 1;
    Chart chart =
        new Chart(
            "Probabilities in the target's population",
            Chart.Axis.linear("probability", DoubleStream.of(0, used * width)),
            Chart.Axis.linear("share of rows", DoubleStream.of(0, Vec.largest(scores.shares()))));
    for (int k = 0; k < used; k++) {
      chart.column(bounds[k], bounds[k] + width, scores.shares()[k]);
    }
    return Html.section(
        "Distribution of scores",
        "The upright line marks the mean, "
            + Words.fixed(scores.mean(), 4)
            + ". The last column takes in all higher scores.",
        chart.rule(scores.mean()).html());
  }

  private Html sensitivity() {
    List<PriorSensitivity> allowed =
        priors.stream().filter(prior -> prior.weights().length > 0).toList();
    if (allowed.isEmpty()) {
      return Html.section(
          "If the prior is wrong",
          "A sample of the target has too few known positives to try other priors.");
    }
    double[] x = allowed.stream().mapToDouble(PriorSensitivity::prior).toArray();
    List<Chart.Series> weights =
        targetFirst()
            .limit(MOST_LINES)
            .map(
                m ->
                    new Chart.Series(
                        transfer.weighing().candidates().get(m).name(),
                        x,
                        allowed.stream().mapToDouble(prior -> prior.weights()[m]).toArray()))
            .toList();
    Html table =
        Html.table(
            List.of(
                "times the given prior",
                "prior",
                "mean probability",
                "target's weight",
                "rank correlation",
                "riskiest tenth kept"),
            priors.stream()
                .map(
                    prior ->
                        prior.weights().length == 0
                            ? List.of(
                                Words.brief(prior.factor()),
                                Words.brief(prior.prior()),
                                "not allowed by the labels",
                                "",
                                "",
                                "")
                            : List.of(
                                Words.brief(prior.factor()),
                                Words.brief(prior.prior()),
                                Words.fixed(prior.meanProbability(), 4),
                                Words.fixed(prior.weights()[0], 3),
                                shown(prior.rankCorrelation()),
                                shown(prior.topOverlap()))));
    String sampled =
        transfer.target().summary().rows() > TargetSample.MOST_ROWS
            ? " These use a sample of " + Words.count(TargetSample.MOST_ROWS) + " rows."
            : "";
    return Html.section(
        "If the prior is wrong",
        "The target is fitted and the weights are chosen again under other priors. The ranking is compared with the one under the given prior."
            + sampled,
        table,
        Chart.lines(
                "Weights under each prior", Chart.Axis.logarithmic("prior", x), "weight", weights)
            .html());
  }

  private static String shown(double value) {
    return Double.isNaN(value) ? "-" : Words.fixed(value, 3);
  }
}
