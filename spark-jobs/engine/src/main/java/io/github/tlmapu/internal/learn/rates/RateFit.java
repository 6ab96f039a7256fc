package io.github.tlmapu.internal.learn.rates;

import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.summary.LifeTable;
import io.github.tlmapu.internal.learn.domain.Domain;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.labels.MonthlyRate;
import io.github.tlmapu.internal.model.labels.Rates;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A book's cells, and all else that its rates are fitted from.
 *
 * @param prior its share of defaults within the horizon, which sets the level until it has defaults
 *     of its own
 * @param unsure how many of its last months are left out, as they may be cut short
 */
public record RateFit(
    RateCells cells, List<Rates> partners, double prior, int horizon, int unsure) {
  private static final double USUAL_REPAYMENTS = 0.01;

  /**
   * Defaults that are booked late are looked for in so many months, against the rate of this many
   * back.
   */
  private static final int LATEST = 3;

  private static final int SETTLED = 6;

  public static RateFit of(RateCells cells, Domain domain, List<Rates> partners) {
    return new RateFit(
        cells,
        partners.stream().filter(partner -> partner.weight() > 0).toList(),
        domain.rate(),
        domain.spec().loans().horizon(),
        domain.summary().lives().endsInPartOfMonth() ? 1 : 0);
  }

  public Rates rates() {
    return rates(unsure);
  }

  /** The rates as the book stood so many months ago. */
  public Rates rates(int monthsAgo) {
    List<Cohort> defaults = cells.cohorts(RateCells.Row::defaults, monthsAgo);
    int month = cells.month() - monthsAgo;
    RateDesign design =
        new RateDesign(
            partners.stream().mapToInt(Rates::oldest).reduce(Cohort.oldest(defaults), Math::max),
            Cohort.earliest(defaults));
    double freedom = partners.isEmpty() ? 1 : 0.5;

    double[] belief = lent(design, month, Rates::repayments);
    raise(design, belief, partners.isEmpty() ? Math.log(USUAL_REPAYMENTS) : 0);
    MonthlyRate repaying =
        PoissonFit.of(design, cells.cohorts(RateCells.Row::repayments, monthsAgo), belief, freedom)
            .rate();

    belief = lent(design, month, Rates::defaults);
    belief[design.slopeAt()] = 1;
    raise(
        design,
        belief,
        Math.log(
            -Math.log1p(-prior)
                / (cells.meanOdds() * exposure(design, design.rate(belief), repaying))));
    PoissonFit defaulting = PoissonFit.of(design, defaults, belief, freedom);
    Rates rates =
        new Rates(
            month,
            cells.centre(),
            design.oldest(),
            Cohort.events(defaults),
            defaulting.rate(),
            repaying,
            new double[0]);
    return new Rates(
        month,
        rates.centre(),
        rates.oldest(),
        rates.weight(),
        rates.defaults(),
        repaying,
        variances(rates, defaulting, defaults));
  }

  /** Whether the book had seen a year of its loans' lives, and ten defaults, so many months ago. */
  public boolean spoke(int monthsAgo) {
    List<Cohort> then = cells.cohorts(RateCells.Row::defaults, monthsAgo);
    return Cohort.oldest(then) >= 12 && Cohort.events(then) >= LevelTerm.FEWEST_ROWS;
  }

  /** The partners' mean curves of age and calendar, weighted by their defaults. */
  private double[] lent(RateDesign design, int month, Function<Rates, MonthlyRate> kind) {
    double[] belief = new double[design.size()];
    double all = partners.stream().mapToDouble(Rates::weight).sum();
    for (Rates partner : partners) {
      MonthlyRate theirs = kind.apply(partner);
      Vec.add(
          belief,
          partner.weight() / all,
          Vec.of(
              belief.length,
              k ->
                  k < design.ages()
                      ? theirs.ofAge(Math.min(partner.oldest(), MonthlyRate.ageAt(k)))
                      : k < design.ages() + design.periods()
                          ? theirs.ofCalendar(
                              partner.month()
                                  - month
                                  + MonthlyRate.MONTHS_APART * (k - design.ages()))
                          : 0));
    }
    return belief;
  }

  private static void raise(RateDesign design, double[] belief, double level) {
    IntStream.range(0, design.ages()).forEach(k -> belief[k] += level);
  }

  /**
   * An average applicant's default rates up to the horizon, summed over the months that it is not
   * repaid.
   */
  private double exposure(RateDesign design, MonthlyRate defaults, MonthlyRate repayments) {
    double sum = 0;
    double lasting = 1;
    for (int month = 1; month <= horizon; month++) {
      sum += lasting * defaults.latest(0, Math.min(design.oldest(), month), 0, false);
      lasting *= Math.max(0, 1 - repayments.latest(0, Math.min(design.oldest(), month), 0, false));
    }
    return sum;
  }

  /** By the delta method, for the loans that were at risk in the last month and one applicant. */
  private static double[] variances(Rates rates, PoissonFit fit, List<Cohort> cohorts) {
    int longest = Collections.max(Rates.WINDOWS);
    Map<Integer, double[]> byVintage = new TreeMap<>();
    byVintage.put(
        0, rates.ahead(rates.centre(), 0, rates.month(), Double.NaN, longest).defaults(m -> 1));
    for (Cohort cohort : cohorts) {
      double loans =
          cohort.bands().stream().mapToDouble(band -> band.atRisk()[cohort.months()]).sum();
      double[] chances =
          rates
              .ahead(rates.centre(), cohort.vintage(), rates.month(), Double.NaN, longest)
              .defaults(m -> 1);
      Vec.add(
          byVintage.computeIfAbsent(cohort.vintage(), absent -> new double[longest]),
          loans,
          chances);
    }
    return Rates.WINDOWS.stream()
        .mapToDouble(
            window -> {
              double[] gradient = new double[fit.design().size()];
              double total =
                  byVintage.values().stream()
                      .flatMapToDouble(chances -> Arrays.stream(chances, 0, window))
                      .sum();
              byVintage.forEach(
                  (vintage, chances) ->
                      IntStream.range(0, window)
                          .forEach(
                              m ->
                                  fit.design()
                                      .of(0, vintage + 1 + m, 0, vintage, false)
                                      .addTo(gradient, chances[m] / total)));
              return Vec.dot(gradient, fit.curvature().solve(gradient));
            })
        .toArray();
  }

  /** A warning, if the latest months have far fewer defaults than those before them. */
  public Optional<String> fallingAway(Rates rates, String name) {
    double seen = 0;
    double expected = 0;
    MonthlyRate rate = rates.defaults();
    for (Cohort cohort : cells.cohorts(RateCells.Row::defaults, unsure)) {
      for (int month = Math.max(1, cohort.vintage() - LATEST + 1);
          month <= cohort.months();
          month++) {
        for (Cohort.Band band : cohort.bands()) {
          seen += band.events()[month];
          expected +=
              band.atRisk()[month]
                  * rate.latest(
                      band.score(),
                      Math.min(rates.oldest(), month),
                      cohort.vintage(),
                      cohort.overdue());
        }
      }
    }
    expected *= Math.exp(rate.ofCalendar(SETTLED) - rate.ofCalendar(0));
    return LifeTable.fallsShort(seen, expected)
        ? Optional.of(
            "The last %s months of %s have %s of the defaults that the months before them lead one to expect. If defaults are booked late, its forecasts are too low: set seasoning.as-of to the last month that is complete."
                .formatted(
                    LATEST, Wording.quote(name), Wording.fixed(100 * seen / expected, 0) + "%"))
        : Optional.empty();
  }

  /** A warning, if many defaults come after the term, at which a forecast stops. */
  public Optional<String> pastTheTerm(String name) {
    List<Cohort> all = cells.cohorts(RateCells.Row::defaults, 0);
    double late = Cohort.events(all.stream().filter(Cohort::overdue).toList());
    return late >= LevelTerm.FEWEST_ROWS && late > 0.05 * Cohort.events(all)
        ? Optional.of(
            "%s of the defaults of %s came after the loan's term. A forecast stops at the term, so a lifetime forecast is too low by about as much. Date a default by its first missed payment, and not by its write-off."
                .formatted(
                    Wording.fixed(100 * late / Cohort.events(all), 0) + "%", Wording.quote(name)))
        : Optional.empty();
  }
}
