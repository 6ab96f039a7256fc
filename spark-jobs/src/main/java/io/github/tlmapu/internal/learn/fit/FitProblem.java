package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.learn.objective.CoordinateMap;
import io.github.tlmapu.internal.learn.objective.Objective;
import io.github.tlmapu.internal.learn.objective.PassRequest;
import io.github.tlmapu.internal.learn.solver.Penalty;
import io.github.tlmapu.internal.learn.solver.Solution;
import io.github.tlmapu.internal.learn.solver.Solver;
import io.github.tlmapu.internal.model.labels.Loss;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One likelihood on one set of blocks, ready to be fitted whole or without a fold. */
public record FitProblem(
    LockstepEvaluator lockstep,
    String tag,
    CoordinateMap design,
    Loss loss,
    long rows,
    double baseLogit,
    double l2,
    int folds) {
  public Penalty penalty(double l1) {
    return new Penalty(l1, l2, design.free());
  }

  /** A solver at the intercept-only optimum, or near it. */
  public Solver solver(int heldOut) {
    double[] start = new double[design.size()];
    Arrays.fill(start, 0, design.free(), baseLogit);
    return new Solver(new Objective(lockstep, design, tag, loss, heldOut, rows), start);
  }

  /** The whole, then each fold. */
  public List<Integer> wholeAndFolds() {
    return IntStream.range(PassRequest.WHOLE, folds).boxed().toList();
  }

  public Solution fit(int heldOut, double l1) {
    return solver(heldOut).minimise(penalty(l1), Solver.EXACT);
  }
}
