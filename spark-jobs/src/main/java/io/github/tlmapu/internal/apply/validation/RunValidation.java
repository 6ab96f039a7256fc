package io.github.tlmapu.internal.apply.validation;

import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.LoanRank;
import io.github.tlmapu.internal.learn.fit.JobSettings;
import io.github.tlmapu.internal.learn.transfer.Gains;
import io.github.tlmapu.internal.learn.transfer.OutOfFold;
import io.github.tlmapu.internal.learn.transfer.SourceWorth;
import io.github.tlmapu.internal.learn.transfer.Transfer;
import java.util.Arrays;
import java.util.List;

/**
 * A run judged out of fold. The rival in its measures is the target alone, if there are sources.
 */
public record RunValidation(
    Gains gains, Measures measures, List<Importance> features, List<SourceWorth> sources) {
  public static RunValidation of(Transfer transfer, JobSettings settings, Progress progress) {
    OutOfFold folds = OutOfFold.of(transfer.predictors(), transfer.weighing());
    List<Importance> features = Importance.of(transfer, settings);
    for (Importance feature : features.stream().filter(Importance::looksLikeALeak).toList()) {
      progress.warn(
          "Feature "
              + Wording.quote(feature.feature())
              + " alone nearly separates the target's labels, with an AUC of "
              + Wording.fixed(feature.separation(), 3)
              + ". That is usually a leak: remove it if it is known only after the outcome.");
    }
    return new RunValidation(
        Gains.of(transfer.predictors(), folds),
        measures(transfer, folds),
        features,
        SourceWorth.of(transfer.predictors(), transfer.weighing()));
  }

  private static Measures measures(Transfer transfer, OutOfFold folds) {
    boolean rival = transfer.weighing().candidates().size() > 1;
    Shards<ScoredRows> rows =
        transfer
            .predictors()
            .blocks()
            .flatMap(
                block -> {
                  long[] loans =
                      Arrays.stream(block.ranks())
                          .map(rank -> Hashing.mix(0, LoanRank.loan(rank)))
                          .toArray();
                  ScoredRows averaged =
                      new ScoredRows(
                          ScoredRows.MODEL,
                          folds.eta(block, folds.anchor()),
                          block.labels(),
                          loans);
                  return rival
                      ? List.of(
                          averaged,
                          new ScoredRows(ScoredRows.RIVAL, block.dense()[0], block.labels(), loans))
                      : List.of(averaged);
                });
    return Measures.of(
        rows,
        new Measures.Request(
            transfer.target().spec().labelling(),
            transfer.target().summary(),
            rival,
            List.of(),
            null));
  }
}
