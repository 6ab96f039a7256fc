package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.data.table.LevelCounts;
import io.github.tlmapu.internal.data.table.Moments;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.VectorTerm;
import io.github.tlmapu.internal.model.labels.Population;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The average loan of a domain's population, which is what a missing value or an unknown level
 * stands for.
 */
public final class AverageLoan {
  private record Stratum(double weight, DomainSummary summary) {}

  private final List<Stratum> strata = new ArrayList<>();

  private AverageLoan() {}

  /** {@code rows} are the domain's own, and have all the features. */
  public static AverageLoan of(Shards<Batch> rows, Domain domain, List<Feature> features) {
    AverageLoan average = new AverageLoan();
    for (Population stratum : domain.population().strata()) {
      boolean known =
          stratum.equals(Population.ALL_ROWS)
              && features.stream().allMatch(domain.summary()::describes);
      average.strata.add(
          new Stratum(
              stratum.heaviest(),
              known
                  ? domain.summary()
                  : DomainSummary.of(rows.map(batch -> batch.within(stratum)), features)));
    }
    return average;
  }

  /**
   * The same model wherever a value is known. A term of which the domain has no known value is left
   * as it is.
   */
  public AdditiveModel centre(AdditiveModel model) {
    return new AdditiveModel(
        model.intercept(),
        model.terms().stream()
            .map(term -> term.<Term>match(this::centre, this::centre, this::centre))
            .toList());
  }

  private NumberTerm centre(NumberTerm term) {
    return new NumberTerm(
        term.feature(),
        term.coefficient(),
        contribution(term.feature(), 0, term.coefficient()).orElse(term.missing()));
  }

  private VectorTerm centre(VectorTerm term) {
    double[] missing = term.missing().clone();
    for (int j : term.usedEntries()) {
      missing[j] = contribution(term.feature(), j, term.coefficients()[j]).orElse(missing[j]);
    }
    return new VectorTerm(term.feature(), term.coefficients(), missing);
  }

  private LevelTerm centre(LevelTerm term) {
    Mean mean = new Mean();
    for (Stratum stratum : strata) {
      for (LevelCounts.Count level : stratum.summary().levels(term.feature().name()).levels()) {
        if (term.levels().containsKey(level.key())) {
          mean.add(term.contribution(level.key()), stratum.weight() * level.rows());
        }
      }
    }
    return new LevelTerm(term.feature(), term.levels(), mean.value().orElse(term.other()));
  }

  private OptionalDouble contribution(Feature feature, int j, double coefficient) {
    Mean mean = new Mean();
    for (Stratum stratum : strata) {
      Moments moments = stratum.summary().moments(feature);
      mean.add(coefficient * moments.typical(j), stratum.weight() * moments.present(j));
    }
    return mean.value();
  }

  private static final class Mean {
    private double mean;
    private double weight;

    void add(double value, double its) {
      weight += its;
      mean += its > 0 ? (value - mean) * (its / weight) : 0;
    }

    OptionalDouble value() {
      return weight > 0 ? OptionalDouble.of(mean) : OptionalDouble.empty();
    }
  }
}
