package io.github.tlmapu.internal.apply.report;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.learn.transfer.Candidate;
import io.github.tlmapu.internal.learn.transfer.Weighing;
import io.github.tlmapu.internal.model.file.FitRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The tables that have a row for the target and one for each source. */
record CandidateTables(Weighing weighing) {
  String text() {
    List<String> header =
        List.of("domain", "labels", "rows", "positives", "held-out loss", "weight");
    return Columns.of(header, weighing.targetFirst().stream().map(this::line), 2);
  }

  Html weights() {
    double[] gains =
        Arrays.stream(weighing.losses()).map(loss -> weighing.losses()[0] - loss).toArray();
    double reach = Vec.largest(gains);
    List<List<Html>> rows = new ArrayList<>();
    for (int m : weighing.targetFirst()) {
      List<Html> cells = new ArrayList<>(line(m).stream().map(Html::text).toList());
      cells.add(cells.size() - 1, Parts.bar(gains[m], -reach, reach));
      cells.add(Parts.bar(weighing.weights()[m], 0, Vec.largest(weighing.weights())));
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
    return Parts.section(
        "Weights and held-out loss",
        "A candidate's loss is that of its model alone on the target's rows; lower is better. At these weights it is "
            + Words.fixed(weighing.cv(), 4)
            + ".",
        Parts.grid(header, rows.stream()));
  }

  Html convergence() {
    List<String> header =
        List.of("domain", "ending", "passes", "prior", "l1", "l2", "own loss", "information");
    Stream<Candidate> candidates = weighing.targetFirst().stream().map(weighing.candidates()::get);
    return Parts.section(
        "Convergence", "", Parts.table(header, candidates.map(CandidateTables::ending)));
  }

  private List<String> line(int m) {
    Optional<FitRecord> fit = Optional.ofNullable(weighing.candidates().get(m).fit());
    return List.of(
        weighing.candidates().get(m).name() + (m == 0 ? " (target)" : ""),
        fit.map(f -> Words.spelling(f.labelling().labels())).orElse("model"),
        fit.map(f -> Words.count(f.counts().rows())).orElse("-"),
        fit.map(f -> Words.count(f.counts().positive())).orElse("-"),
        Words.fixed(weighing.losses()[m], 4),
        Words.fixed(weighing.weights()[m], 3));
  }

  private static List<String> ending(Candidate candidate) {
    FitRecord fit = candidate.fit();
    if (fit == null) {
      return List.of(candidate.name(), "not recorded", "", "", "", "", "", "");
    }
    return List.of(
        candidate.name(),
        Words.spelling(fit.ending()),
        Words.count(fit.passes()),
        fit.labelling().prior() == null ? "" : Words.brief(fit.labelling().prior()),
        Words.brief(fit.l1()),
        Words.brief(fit.l2()),
        Words.fixed(fit.loss(), 4),
        Words.fixed(fit.information(), 1));
  }
}
