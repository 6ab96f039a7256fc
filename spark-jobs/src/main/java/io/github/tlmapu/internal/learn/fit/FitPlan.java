package io.github.tlmapu.internal.learn.fit;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.Predictions;
import io.github.tlmapu.internal.learn.objective.EncodedBlock;
import io.github.tlmapu.internal.learn.objective.PassRequest;
import io.github.tlmapu.internal.learn.solver.Solution;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.file.FitEnding;
import io.github.tlmapu.internal.model.file.FitRecord;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How one domain is fitted: its layout in blocks, and the fits that it needs from them. */
record FitPlan(Domain domain, FeatureLayout encoding, Folds folds) implements Serializable {
  static FitPlan of(Domain domain, JobSettings settings) {
    DomainSpec spec = domain.spec();
    FeatureLayout encoding =
        new FeatureLayout(spec.features(), domain.summary(), spec.penalties().intercept());
    return new FitPlan(domain, encoding, Folds.of(domain, settings));
  }

  EncodedBlock encode(Batch batch) {
    EncodedBlock block = encoding.encode(batch);
    if (domain.offset() != null) {
      block = block.withOffsets(Predictions.eta(domain.offset(), batch));
    }
    return domain.needsFolds() ? block.withFolds(folds.of(batch)) : block;
  }

  DomainFit fit(LockstepEvaluator lockstep, Method method) {
    DomainSpec spec = domain.spec();
    Regularisation penalties = spec.penalties();
    long rows = domain.summary().rows();
    double l2 = penalties.l2() == null ? method.l2(rows) : penalties.l2();
    double baseLogit = domain.offset() == null ? Vec.logit(domain.rate()) : 0;
    FitProblem problem =
        new FitProblem(
            lockstep,
            domain.tag(),
            encoding.design(),
            domain.likelihood(),
            rows,
            baseLogit,
            l2,
            folds.count());

    L1Path path = penalties.l1() == null ? L1Path.search(problem, penalties.rule()) : null;
    double l1 = path == null ? requireNonNull(penalties.l1()) : path.chosenL1();
    List<Integer> heldOut =
        domain.isTarget() ? problem.wholeAndFolds() : List.of(PassRequest.WHOLE);
    List<Solution> solutions = lockstep.each(heldOut, fold -> problem.fit(fold, l1));

    Solution whole = solutions.get(0);
    FitRecord record =
        new FitRecord(
            spec.name(),
            spec.labelling(),
            spec.label(),
            domain.counts(),
            l1,
            l2,
            whole.loss(),
            whole.information(),
            whole.ending(),
            whole.passes());
    List<AdditiveModel> models =
        solutions.stream().map(solution -> encoding.decode(solution.theta())).toList();
    List<String> pathNames =
        path == null
            ? List.of()
            : Arrays.stream(path.coordinates()).mapToObj(encoding::name).toList();
    return new DomainFit(
        models.get(0),
        spec.rules(),
        record,
        List.copyOf(models.subList(1, models.size())),
        path,
        pathNames,
        warnings(record, solutions));
  }

  private List<String> warnings(FitRecord record, List<Solution> solutions) {
    String owner = "domain " + Wording.quote(record.domain());
    List<String> warnings = new ArrayList<>();
    record
        .caution()
        .ifPresent(
            caution -> warnings.add("The fit of " + owner + " did not converge: " + caution + "."));
    long unfinished =
        solutions.stream()
            .skip(1)
            .filter(solution -> solution.ending() != FitEnding.CONVERGED)
            .count();
    if (unfinished > 0) {
      warnings.add(
          unfinished
              + " of the "
              + folds.count()
              + " fold fits of "
              + owner
              + " found no finite optimum, which counts against the target's own weight.");
    }
    List<String> constant = encoding.constantFeatures();
    if (!constant.isEmpty()) {
      warnings.add(
          "In "
              + owner
              + ", "
              + Wording.list(constant)
              + " cannot be fitted and will contribute nothing: a feature needs two different values, or two levels of "
              + LevelTerm.FEWEST_ROWS
              + " rows each.");
    }
    return warnings;
  }
}
