package io.github.tlmapu.internal.learn.domain;

import io.github.tlmapu.internal.base.Phrase;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.summary.DomainSummary;
import io.github.tlmapu.internal.data.summary.LifeTable;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.labels.LabelCounts;
import io.github.tlmapu.internal.model.labels.Labelling;
import io.github.tlmapu.internal.model.labels.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives a seasoned domain its prior and timing: from its own dates as far as they reach, and beyond
 * that from older books.
 */
public final class Seasoning {
  /** An open loan is never quite certain to default, whatever the estimates say. */
  private static final double MOST_REPAID = 1 - 1e-6;

  /** So few of a loan's first months may go unwatched, as hardly any default comes in them. */
  private static final int MOST_UNWATCHED = 3;

  /** The share of itself by which a prior may rest on an assumption without a warning. */
  public static final double NOTABLE_SHIFT = 0.05;

  /** A mature book's h₁ by month, and how many defaults stand behind it. */
  private record LentTiming(Timing timing, double defaults) {
    /** A book whose dates go by the day has months that end later in a loan's life. */
    double defaulted(int month, double seenAtMonthEnd) {
      double place =
          Math.max(0, Math.min(timing.horizon(), month + timing.seenAtMonthEnd() - seenAtMonthEnd));
      double[] shares = timing.defaulted();
      return shares[(int) place]
          + place % 1 * (shares[(int) Math.ceil(place)] - shares[(int) place]);
    }

    static Optional<LentTiming> by(Labelling labelling, LabelCounts counts) {
      return Optional.ofNullable(labelling.timing())
          .filter(Timing::isMature)
          .map(timing -> new LentTiming(timing, counts.positive() * counts.efficiency()));
    }
  }

  private Seasoning() {}

  /**
   * The domains, with the timing of each seasoned one that can be given it. {@code fromFiles} is
   * asked only if some book is young.
   */
  public static List<Domain> settle(
      List<Domain> domains, Supplier<List<FitRecord>> fromFiles, Progress progress) {
    List<Domain> alone = domains.stream().map(domain -> settled(domain, List.of())).toList();
    alone.stream()
        .filter(
            domain ->
                domain.labelling().labels().isDated()
                    && domain.summary().lives().endsInPartOfMonth())
        .forEach(
            domain ->
                progress.say(
                    "The defaults of %s are dated by the month, and its last month may not be complete, so its rates are measured without that month.",
                    Wording.quote(domain.name())));
    List<LentTiming> older = new ArrayList<>();
    boolean anyYoung = false;
    for (Domain domain : alone) {
      Optional<LentTiming> own = LentTiming.by(domain.labelling(), domain.counts());
      own.ifPresent(older::add);
      anyYoung |= own.isEmpty() && domain.labelling().labels().isDated();
    }
    if (!anyYoung) {
      return alone;
    }
    fromFiles
        .get()
        .forEach(fit -> LentTiming.by(fit.labelling(), fit.counts()).ifPresent(older::add));
    List<Domain> timed = domains.stream().map(domain -> settled(domain, older)).toList();
    for (int k = 0; k < timed.size(); k++) {
      warnOfShift(domains.get(k), timed.get(k).labelling().prior(), older, progress);
    }
    return timed;
  }

  /** Dates do not say whether a 1st is a true day, or stands for the month after or before it. */
  private static void warnOfShift(
      Domain domain, @Nullable Double prior, List<LentTiming> older, Progress progress) {
    if (prior == null
        || !domain.labelling().labels().isDated()
        || !domain.spec().loans().timing().isEmpty()) {
      return;
    }
    int horizon = domain.spec().loans().horizon();
    double[] asLent = mean(older, horizon, book -> book.timing().seenAtMonthEnd());
    labelling(domain.spec().labelling(), domain.summary(), horizon, asLent)
        .map(Labelling::prior)
        .filter(unmoved -> Math.abs(unmoved / prior - 1) > NOTABLE_SHIFT)
        .ifPresent(
            unmoved ->
                progress.warn(
                    "%s dates its loans in another way than the books whose timing it borrows. Its prior of %s takes dates that all fall on the 1st, or on the last day, to stand for that month. If the ways are alike, it is %s: give the timing as %s.",
                    Wording.quote(domain.name()),
                    Wording.brief(prior),
                    Wording.brief(unmoved),
                    Phrase.setting("seasoning.timing")));
  }

  /**
   * The labelling of some of the loans of a settled domain. A seasoned whole's timing serves where
   * theirs runs out, and rounding must not turn a prior that the whole allows into a contradiction.
   */
  public static Labelling ofPart(Domain part, Domain whole) {
    Labelling known = whole.labelling();
    Timing timing = known.timing();
    if (timing == null) {
      return part.labelling().nearestAllowed(part.counts());
    }
    // A prior that the user gave has no error.
    Labelling declared =
        new Labelling(
            known.labels(), known.sampling(), timing.priorError() == 0 ? known.prior() : null);
    return labelling(declared, part.summary(), timing.horizon(), timing.defaulted()).orElse(known);
  }

  /** Why a seasoned domain has no timing, if it has none. */
  static Optional<Phrase> obstacle(Domain domain) {
    boolean untimed = domain.labelling().labels().isDated() && domain.labelling().timing() == null;
    return untimed ? Optional.of(whyUntimed(domain)) : Optional.empty();
  }

  private static Phrase whyUntimed(Domain domain) {
    int horizon = domain.spec().loans().horizon();
    LifeTable.Incidence own = domain.summary().lives().incidence(horizon);
    Double prior = domain.labelling().prior();
    if (prior != null && own.defaulted()[horizon] > prior) {
      return Phrase.of(
          "%s contradicts its dates, by which %s of its loans have defaulted already. Raise it, or remove it",
          Phrase.setting("prior", Wording.brief(prior)), Wording.brief(own.defaulted()[horizon]));
    }
    if (own.first() > MOST_UNWATCHED) {
      return Phrase.of(
          "too few of its loans were in view before the age of %s months, so nothing says how many default that early. Give %s, or in a job add a seasoned source",
          own.first(), Phrase.setting("seasoning.timing"));
    }
    if (own.supported() < 1) {
      return Phrase.of(
          "fewer than %s of its loans have run for a month, which is too few to time its defaults. Give a prior",
          LifeTable.FEWEST_AT_RISK);
    }
    return Phrase.of(
        "it is too young for a horizon of %s months, as only %s were reached by %s of its loans, and no timing at hand gives it a prior. Set %s, give %s or %s, or in a job add a seasoned source that is older",
        horizon,
        own.supported(),
        LifeTable.FEWEST_AT_RISK,
        Phrase.setting("seasoning.horizon", own.supported()),
        Phrase.setting("seasoning.timing"),
        Phrase.setting("prior"));
  }

  private static Domain settled(Domain domain, List<LentTiming> older) {
    DomainSpec spec = domain.spec();
    if (!spec.labelling().labels().isDated()) {
      return domain;
    }
    int horizon = spec.loans().horizon();
    double[] borrowed =
        spec.loans().timing().isEmpty()
            ? mean(older, horizon, book -> domain.summary().lives().seenAtMonthEnd())
            : spec.loans().timing().stream().mapToDouble(share -> share).toArray();
    return labelling(spec.labelling(), domain.summary(), horizon, borrowed)
        .map(found -> domain.withSpec(spec.withLabelling(found)))
        .orElse(domain);
  }

  /** A book with a longer horizon lends its first months. Empty if none can lend. */
  private static double[] mean(
      List<LentTiming> older, int horizon, ToDoubleFunction<LentTiming> seenAtMonthEnd) {
    double[] sum = new double[horizon + 1];
    for (LentTiming book : older) {
      if (book.timing().horizon() >= horizon) {
        Vec.add(
            sum,
            book.defaults(),
            Vec.of(horizon + 1, s -> book.defaulted(s, seenAtMonthEnd.applyAsDouble(book))));
      }
    }
    return sum[horizon] > 0
        ? Arrays.stream(sum).map(share -> share / sum[horizon]).toArray()
        : new double[0];
  }

  private static Optional<Labelling> labelling(
      Labelling declared, DomainSummary rows, int horizon, double[] borrowed) {
    LifeTable.Incidence own = rows.lives().incidence(horizon);
    int last = Math.max(0, own.supported());
    double seen = own.defaulted()[horizon];
    double reached = last == horizon ? 1 : borrowed.length == 0 ? 0 : borrowed[last];
    Double given = declared.prior();
    // The share of the defaults that come before the loans were in view.
    double early =
        own.first() <= MOST_UNWATCHED
            ? 0
            : borrowed.length == 0 ? Double.NaN : borrowed[own.first() - 1];
    double prior = given == null ? seen / (reached - early + early * seen) : given;
    double lasting = 1 - early * prior;
    if (!(prior > 0 && prior < 1 && lasting > 0)
        || (last < horizon && seen > prior * (1 + 1e-12))) {
      return Optional.empty();
    }
    double[] defaulted = Vec.filled(horizon + 1, 1);
    double[] repaid = Vec.filled(horizon + 1, 1);
    for (int s = 0; s < horizon; s++) {
      // The share of what remains that has come by now: as in the older books, or else evenly.
      double onward =
          s <= last
              ? 0
              : borrowed.length > 0 && reached < 1
                  ? (borrowed[s] - reached) / (1 - reached)
                  : (double) (s - last) / (horizon - last);
      double watched =
          lasting * own.defaulted()[s] + onward * Math.max(0, prior * (1 - early) - lasting * seen);
      defaulted[s] =
          early > 0 && s < own.first() ? borrowed[s] : Math.min(1, early + watched / prior);
      repaid[s] = Math.min(MOST_REPAID, lasting * own.repaid()[s] / (1 - prior));
    }
    double error =
        given == null
            ? own.error()
                / (reached - early)
                / Math.sqrt(rows.counts().effectiveLoans() / rows.loans())
            : 0;
    return Optional.of(
        new Labelling(
            declared.labels(),
            declared.sampling(),
            prior,
            new Timing(
                defaulted,
                repaid,
                last,
                error,
                rows.lives().monthSeen(),
                rows.lives().seenAtMonthEnd())));
  }
}
