package io.github.tlmapu.internal.apply.report;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.learn.transfer.Candidate;
import io.github.tlmapu.internal.learn.transfer.WeightChoice;
import io.github.tlmapu.internal.model.file.FitRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The tables that have a row for the target and one for each source. */
record CandidateTables(WeightChoice weighing) {
  String text() {
    List<String> header =
        List.of("domain", "labels", "rows", "positives", "held-out loss", "weight");
    return TerminalTable.of(header, weighing.targetFirst().stream().map(this::line), 2);
  }

  Html weights() {
    double[] gains =
        Arrays.stream(weighing.losses()).map(loss -> weighing.losses()[0] - loss).toArray();
    double reach = Vec.largest(gains);
    List<List<Html>> rows = new ArrayList<>();
    for (int m : weighing.targetFirst()) {
      List<Html> cells = new ArrayList<>(line(m).stream().map(Html::text).toList());
      cells.add(cells.size() - 1, HtmlWidgets.bar(gains[m], -reach, reach));
      cells.add(HtmlWidgets.bar(weighing.weights()[m], 0, Vec.largest(weighing.weights())));
      rows.add(cells);
    }
    List<String> header =
        List.of(
            "domain",
            "labels",
            "rows",
            "known positives",
            "held-out loss",
            "worse | better than the target",
            "weight",
            "");
    return HtmlWidgets.section(
        "Weights and held-out loss",
        "A candidate's loss is that of its model alone on the target's rows; lower is better. At these weights it is "
            + Wording.fixed(weighing.cv(), 4)
            + ".",
        HtmlWidgets.grid(header, rows.stream()));
  }

  Html convergence() {
    List<String> header =
        List.of("domain", "ending", "passes", "prior", "l1", "l2", "own loss", "information");
    Stream<Candidate> candidates = weighing.targetFirst().stream().map(weighing.candidates()::get);
    return HtmlWidgets.section(
        "Convergence", "", HtmlWidgets.table(header, candidates.map(CandidateTables::ending)));
  }

  private List<String> line(int m) {
    Optional<FitRecord> fit = Optional.ofNullable(weighing.candidates().get(m).fit());
    return List.of(
        weighing.candidates().get(m).name() + (m == 0 ? " (target)" : ""),
        fit.map(f -> Wording.spelling(f.labelling().labels())).orElse("model"),
        fit.map(f -> Wording.count(f.counts().rows())).orElse("-"),
        fit.map(f -> Wording.count(f.counts().positive())).orElse("-"),
        Wording.fixed(weighing.losses()[m], 4),
        Wording.fixed(weighing.weights()[m], 3));
  }

  private static List<String> ending(Candidate candidate) {
    FitRecord fit = candidate.fit();
    if (fit == null) {
      return List.of(candidate.name(), "not recorded", "", "", "", "", "", "");
    }
    return List.of(
        candidate.name(),
        Wording.spelling(fit.ending()),
        Wording.count(fit.passes()),
        fit.labelling().prior() == null ? "" : Wording.brief(fit.labelling().prior()),
        Wording.brief(fit.l1()),
        Wording.brief(fit.l2()),
        Wording.fixed(fit.loss(), 4),
        Wording.fixed(fit.information(), 1));
  }
}
