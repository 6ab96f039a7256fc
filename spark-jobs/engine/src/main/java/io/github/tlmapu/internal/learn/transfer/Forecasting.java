package io.github.tlmapu.internal.learn.transfer;

import io.github.tlmapu.internal.base.Parallel;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.learn.domain.Domain;
import io.github.tlmapu.internal.learn.fit.DomainFit;
import io.github.tlmapu.internal.learn.rates.RateCells;
import io.github.tlmapu.internal.learn.rates.RateFit;
import io.github.tlmapu.internal.learn.sources.Candidate;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.labels.Rates;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A seasoned target's rates under the combined model, and what they were fitted from. */
public record Forecasting(RateFit fit, Rates rates) {
  /**
   * Gives each seasoned fit its rates. The same pass makes the cells of a seasoned target under the
   * combined model.
   */
  public static Optional<Forecasting> of(
      List<DomainFit> fits,
      List<Domain> domains,
      AdditiveModel combined,
      Shards<Batch> batches,
      List<Candidate> handedOver,
      Progress progress) {
    int[] dated = Vec.where(domains.size(), k -> domains.get(k).labelling().labels().isDated());
    if (dated.length == 0) {
      return Optional.empty();
    }
    Stream<RateCells.Scored> own =
        Arrays.stream(dated)
            .mapToObj(k -> RateCells.Scored.of(domains.get(k), fits.get(k).model()));
    Stream<RateCells.Scored> target =
        dated[0] == 0 ? Stream.of(RateCells.Scored.of(domains.get(0), combined)) : Stream.empty();
    List<RateCells> cells = RateCells.of(batches, Stream.concat(own, target).toList());
    List<DomainFit> rated =
        Parallel.map(
            IntStream.range(0, dated.length).boxed().toList(),
            Parallel.cores(),
            k -> fits.get(dated[k]).with(cells.get(k), domains.get(dated[k])));
    for (int k = 0; k < dated.length; k++) {
      rated.get(k).warnings().stream()
          .skip(fits.get(dated[k]).warnings().size())
          .forEach(progress::warn);
      fits.set(dated[k], rated.get(k));
    }
    List<Rates> partners =
        Stream.concat(
                fits.stream().skip(1).map(DomainFit::record), Candidate.fits(handedOver).stream())
            .map(FitRecord::rates)
            .filter(Objects::nonNull)
            .toList();
    return dated[0] == 0
        ? Optional.of(RateFit.of(cells.get(dated.length), domains.get(0), partners))
            .map(fit -> new Forecasting(fit, fit.rates()))
        : Optional.empty();
  }
}
