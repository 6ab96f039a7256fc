package io.github.tlmapu.internal.learn.privacy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.LocalShards;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.data.loans.CountedLoans;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.RowAccount;
import io.github.tlmapu.internal.learn.domain.DomainSpec;
import io.github.tlmapu.internal.learn.domain.JobSettings;
import io.github.tlmapu.internal.learn.domain.Regularisation;
import io.github.tlmapu.internal.learn.release.ClippedSums;
import io.github.tlmapu.internal.learn.release.PrivateRows;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.column.LongColumn;
import io.github.tlmapu.internal.model.column.NumberColumn;
import io.github.tlmapu.internal.model.file.Dictionary;
import io.github.tlmapu.internal.model.file.Guarantee;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.LabelState;
import io.github.tlmapu.internal.model.labels.Labelling;
import io.github.tlmapu.internal.model.labels.Likelihood;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrivacyAuditTest {
  private static final Budget CLAIM = new Budget(1, 1e-6);
  private static final int FITS = 2000;
  private static final Feature X = new Feature("x", Feature.Type.NUMERIC);
  private static final DomainSpec SPEC =
      new DomainSpec(
          "d", List.of(X), LabelRule.zeroOne("y"), Labelling.BINARY, Regularisation.DEFAULT);
  private static final Dictionary DICTIONARY =
      new Dictionary(
          List.of(
              new Dictionary.Entry(
                  X,
                  new Dictionary.Nodes.Line(-4, 4),
                  List.of(
                      new Dictionary.Column(Dictionary.Role.TREND, new double[] {-4, 4, 0, 0})))),
          new double[][] {{1, 0}, {0, 1}});

  /** What is done to the mechanism. */
  enum Fault {
    NONE,
    NO_CLIPPING,
    A_QUARTER_OF_THE_NOISE,
    ROWS_FOR_LOANS
  }

  @Test
  void theAccountsAgreeWithGooglesLibrary() {
    JsonNode expected = Samples.json(Samples.RESOURCES.resolve("privacy/accounting.json"));
    for (JsonNode budget : expected.get("budgets")) {
      assertThat(
              new Budget(budget.get("epsilon").asDouble(), budget.get("delta").asDouble()).mu()
                  / budget.get("mu").asDouble())
          .isCloseTo(1, within(1e-6));
    }
    assertThat(expected.get("one_fit").asDouble()).isCloseTo(1, within(0.002));
    assertThat(Budget.epsilonOf(2 * CLAIM.mu(), 1e-6))
        .isCloseTo(expected.get("four_fits").asDouble(), within(0.005));
  }

  @Test
  void theNoiseHasTheDiscreteGaussiansChancesAtASmallScaleAndALargeOne() {
    DiscreteGaussian noise = new DiscreteGaussian(new Random(1));
    long[] seen = new long[15];
    IntStream.range(0, 100_000)
        .map(k -> noise.draw(BigInteger.TWO).intValue())
        .filter(x -> Math.abs(x) <= 7)
        .forEach(x -> seen[x + 7]++);
    assertThat(
            new ChiSquareTest()
                .chiSquareTest(
                    IntStream.rangeClosed(-7, 7).mapToDouble(x -> Math.exp(-x * x / 8.0)).toArray(),
                    seen))
        .isGreaterThan(0.001);
    double[] large =
        IntStream.range(0, 20_000)
            .mapToDouble(k -> noise.draw(BigInteger.ONE.shiftLeft(40)).doubleValue() / 0x1p40)
            .toArray();
    assertThat(
            new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(new NormalDistribution(), large))
        .isLessThan(1.95 / Math.sqrt(large.length));
  }

  @ParameterizedTest
  @CsvSource({
    "NONE,1",
    "NONE,40",
    "NO_CLIPPING,1",
    "A_QUARTER_OF_THE_NOISE,1",
    "A_QUARTER_OF_THE_NOISE,40",
    "ROWS_FOR_LOANS,40"
  })
  @Thorough
  void anExtremeLoanShowsNoMoreThanIsClaimedUnlessTheMechanismIsBroken(Fault fault, int rows) {
    double[] without = slopes(fault, 0, 1);
    double[] with = slopes(fault, rows, 2);
    // The threshold is chosen on a tenth of the fits, and judged on the others.
    int tuning = FITS / 10;
    double threshold =
        DoubleStream.concat(Arrays.stream(without, 0, tuning), Arrays.stream(with, 0, tuning))
            .sorted()
            .toArray()[tuning];
    double mu =
        margin(
                Arrays.stream(without, tuning, FITS).filter(slope -> slope > threshold).count(),
                FITS - tuning)
            + margin(
                Arrays.stream(with, tuning, FITS).filter(slope -> slope <= threshold).count(),
                FITS - tuning);
    double least = mu > 0 ? Budget.epsilonOf(mu, CLAIM.delta()) : 0;
    assertThat(least <= CLAIM.epsilon())
        .as("a lower bound of %s", least)
        .isEqualTo(fault == Fault.NONE);
  }

  @Test
  void noLoanMovesAGradientByMoreThanItsBound() {
    Random random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      long[][] columns =
          Stream.generate(() -> random.longs(3, -3000, 3000).toArray())
              .limit(4)
              .toArray(long[][]::new);
      ExactSums.Step step =
          new ExactSums.Step(
              new double[][] {{random.nextGaussian(), 0}, random.doubles(4, -9, 9).toArray()},
              new long[][][] {{{256}, {0}}, columns},
              Likelihood.PLAIN,
              0.05 + random.nextDouble());
      try (ResourceScope scope = new ResourceScope()) {
        BigInteger[] before = book(0, 0, true, scope).gradient(step);
        BigInteger[] after =
            book(1 + random.nextInt(5), 3 * random.nextGaussian(), true, scope).gradient(step);
        assertThat(
                Vec.norm(
                    IntStream.range(0, before.length)
                        .mapToDouble(j -> after[j].subtract(before[j]).doubleValue())
                        .toArray()))
            .isLessThanOrEqualTo(step.bound());
      }
    }
  }

  /** In deviations, from the 99.5% Clopper-Pearson bound on a rate of errors. */
  private static double margin(long errors, int trials) {
    return -new NormalDistribution()
        .inverseCumulativeProbability(
            new BetaDistribution(errors + 1.0, (double) trials - errors)
                .inverseCumulativeProbability(0.995));
  }

  /** The released slope of each of many fits. It is all that the extreme loan can move far. */
  private static double[] slopes(Fault fault, int rows, long seed) {
    Random random = new Random(seed);
    PrivateRelease release =
        new PrivateRelease(
            "d",
            SPEC.label(),
            Labelling.BINARY,
            LoanColumns.NONE,
            CellRules.NONE,
            DICTIONARY,
            new Guarantee(1, 1e-6, Guarantee.Unit.LOAN, ""),
            JobSettings.DEFAULT.provenance());
    try (ResourceScope scope = new ResourceScope()) {
      // A loan pulls hardest at the line's end, as one beyond it is weighed down.
      double end = ((Dictionary.Nodes.Line) DICTIONARY.entries().get(0).nodes()).high();
      ExactSums sound = book(rows, end, fault != Fault.ROWS_FOR_LOANS, scope);
      ExactSums sums =
          fault != Fault.NO_CLIPPING
              ? sound
              : new ExactSums() {
                @Override
                public BigInteger[] counts(Cells cells) {
                  return sound.counts(cells);
                }

                @Override
                public BigInteger badLoans() {
                  return sound.badLoans();
                }

                @Override
                public BigInteger[] histogram(Bins bins) {
                  return sound.histogram(bins);
                }

                @Override
                public BigInteger[] gradient(Step step) {
                  return sound.gradient(
                      new Step(step.heights(), step.columns(), step.likelihood(), 1e6));
                }
              };
      double mu = CLAIM.mu() * (fault == Fault.A_QUARTER_OF_THE_NOISE ? 4 : 1);
      return IntStream.range(0, FITS)
          .mapToDouble(
              fit ->
                  ((NumberTerm)
                          release
                              .file(new NoisySums(sums, mu, random))
                              .orElseThrow()
                              .model()
                              .terms()
                              .get(0))
                      .coefficient())
          .toArray();
    }
  }

  /**
   * 400 average loans, which say nothing of the slope, and then so many rows of one default at
   * {@code x}.
   */
  private static ExactSums book(int rows, double x, boolean byLoan, ResourceScope scope) {
    int count = 400 + rows;
    Batch batch =
        Batch.of(
            "d",
            count,
            Map.of(
                WantedColumn.of(X),
                NumberColumn.of(
                    IntStream.range(0, count).mapToDouble(i -> i < 400 ? 0 : x + i % 2).toArray()),
                WantedColumn.carried("id"),
                new LongColumn(LongStream.range(0, count).map(i -> Math.min(i, 400)).toArray())),
            LabelState.each(
                count, i -> i % 5 == 0 || i >= 400 ? LabelState.POSITIVE : LabelState.NEGATIVE));
    return new ClippedSums(
        new PrivateRows(
            "d",
            CountedLoans.asUnits(LocalShards.of(List.of(batch)), byLoan ? "id" : null, count),
            0,
            new RowAccount()),
        DICTIONARY,
        SPEC,
        scope);
  }
}
