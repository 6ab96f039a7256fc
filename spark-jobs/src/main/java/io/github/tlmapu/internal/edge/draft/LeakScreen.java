package io.github.tlmapu.internal.edge.draft;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Lists;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.labels.LabelState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Leaves out the columns that were filled in after a loan was made, and says how strong the others
 * are.
 */
final class LeakScreen {
  /** Application scorecards on real books seldom pass 0.75 with all their features. */
  private static final double MOST_GINI = 0.8;

  /** For a column whose name hints at a later date, and for a model that leans on one. */
  private static final double MOST_HINTED_GINI = 0.6;

  private static final double SAME = 0.97;
  private static final int FEWEST_DEFAULTS = 10;
  private static final int DEFAULTS_FOR_A_FEATURE = 4;
  private static final int MANY_DEFAULTS = 100;
  private static final int PAIRED_ROWS = 1000;
  private static final String AFTER = "it looks known only after the outcome, as ";

  private final byte[] states;
  private final double rate;
  private final QuickModel outcome;
  private final QuickModel running;
  private final List<ColumnGuess> guesses;
  private final Map<String, Bins> bins = new HashMap<>();

  /**
   * @param gini the held-out Gini of a rough model on the columns that stay, if there are enough
   *     defaults to measure it
   */
  record Screened(List<ColumnGuess> guesses, OptionalDouble gini) {}

  LeakScreen(List<ColumnGuess> guesses, byte[] states, long[] loans) {
    this.guesses = new ArrayList<>(guesses);
    this.states = states;
    rate = closed(i -> true).getAverage();
    outcome =
        QuickModel.of(
            loans, i -> states[i] == LabelState.POSITIVE, i -> states[i] == LabelState.NEGATIVE);
    running =
        QuickModel.of(
            loans,
            i -> states[i] == LabelState.UNLABELLED,
            i -> states[i] != LabelState.UNLABELLED);
    kept().forEach(guess -> bins.put(guess.name(), Bins.of(guess)));
  }

  /**
   * {@code opened} and {@code lives} have each row's opening day and the months that it ran for,
   * where the table gives them.
   */
  void run(Optional<double[]> opened, Optional<double[]> lives) {
    leaveOut(guess -> LeakNames.saysLater(guess.column().words()) ? AFTER + "its name says" : "");
    opened.ifPresent(
        days ->
            leaveOut(
                guess ->
                    bins(guess).explains(days) > 0.8
                        ? "it tracks the loan's age, so it will mean something else on new loans"
                        : ""));
    lives.ifPresent(
        months ->
            leaveOut(
                guess ->
                    !LeakNames.isTermOfLoan(guess.column().words())
                            && bins(guess).explains(months) > 0.6
                        ? AFTER + "it tracks how long the loan ran"
                        : ""));
    if (running.scarcer() >= 3 * FEWEST_DEFAULTS) {
      leaveOut(
          guess ->
              running.gini(List.of(bins(guess))) > 0.9 || isClearedAtClosing(guess.column())
                  ? AFTER + "it tells running loans from closed ones"
                  : "");
    }
    if (outcome.scarcer() >= FEWEST_DEFAULTS) {
      leaveOut(this::alone);
      screenPairs();
      screenTogether();
      describe();
    }
  }

  List<ColumnGuess> guesses() {
    return guesses;
  }

  /**
   * Keeps the columns that a partner covers, and as many others as so many defaults can fit. With
   * few defaults the highest Gini is mostly luck, so a column that lenders commonly use comes
   * before one whose Gini could be chance.
   */
  Screened within(long defaults, Predicate<ColumnGuess> covered) {
    boolean measured = outcome.scarcer() >= FEWEST_DEFAULTS;
    long room =
        defaults >= MANY_DEFAULTS
            ? Long.MAX_VALUE
            : Math.max(
                kept().stream().anyMatch(covered) ? 1 : 3, defaults / DEFAULTS_FOR_A_FEATURE);
    Map<String, Double> merits =
        kept().stream()
            .filter(covered.negate())
            .collect(
                Collectors.toMap(
                    ColumnGuess::name,
                    guess ->
                        (measured ? strength(guess) / outcome.noise() : 0)
                            + (Concept.of(guess.column().words()).isPresent() ? 1.5 : 0)));
    Set<String> spare =
        kept().stream()
            .map(ColumnGuess::name)
            .filter(merits::containsKey)
            .sorted(Comparator.comparingDouble(name -> -requireNonNull(merits.get(name))))
            .skip(room)
            .collect(Collectors.toSet());
    leaveOut(
        guess ->
            spare.contains(guess.name())
                ? String.join(
                    "; ",
                    Lists.concat(
                        List.of(
                            defaults == 0
                                ? "it is not matched to a partner's feature, so add it when there are defaults"
                                : Wording.count(defaults, "default")
                                    + " cannot fit so many features, so add it when there are more"),
                        guess.remarks().stream()
                            .filter(remark -> remark.startsWith("Gini"))
                            .toList()))
                : "");
    // The Gini of features that were chosen by it would flatter them.
    return new Screened(
        guesses,
        measured && spare.isEmpty()
            ? OptionalDouble.of(outcome.gini(kept().stream().map(this::bins).toList()))
            : OptionalDouble.empty());
  }

  static boolean isLeak(ColumnGuess guess) {
    return guess.remarks().stream().anyMatch(remark -> remark.startsWith(AFTER));
  }

  /** Sold loans pass for running ones and are cleared too, which hides this from the Gini. */
  private boolean isClearedAtClosing(SampledColumn column) {
    Function<IntPredicate, Double> cleared =
        among ->
            IntStream.range(0, states.length)
                .filter(among)
                .map(i -> column.keys().get(i).isEmpty() || column.values()[i] == 0 ? 1 : 0)
                .average()
                .orElseThrow();
    return cleared.apply(i -> states[i] != LabelState.UNLABELLED) >= 0.98
        && cleared.apply(i -> states[i] == LabelState.UNLABELLED) <= 0.7;
  }

  private String alone(ColumnGuess guess) {
    double gini = strength(guess);
    if (gini > (hints(guess) ? MOST_HINTED_GINI : MOST_GINI) && gini > 5 * outcome.noise()) {
      return AFTER + "it has a Gini of " + Wording.fixed(gini, 2) + " by itself";
    }
    SampledColumn column = guess.column();
    Map<String, IntPredicate> groups = new LinkedHashMap<>();
    groups.put("no value", i -> column.keys().get(i).isEmpty());
    groups.put("any value", i -> !column.keys().get(i).isEmpty());
    if (column.keys().stream().filter("0"::equals).count() > column.present() / 2
        && (hints(guess) || column.distinct() > SampledColumn.FEW_VALUES / 2)) {
      groups.put("a value other than 0", i -> Math.abs(column.values()[i]) > 0);
    }
    if (guess.is(Feature.Type.CATEGORICAL) || column.distinct() == 2) {
      for (String level : column.levels(i -> true)) {
        String key = MatchKeys.level(level);
        groups.put(Wording.quote(level), i -> column.keys().get(i).equals(key));
      }
    }
    return groups.entrySet().stream()
        .map(group -> settled(group.getKey(), group.getValue()))
        .filter(reason -> !reason.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** Empty unless nearly all of these loans defaulted, or nearly none. */
  private String settled(String having, IntPredicate group) {
    IntSummaryStatistics within = closed(group);
    boolean allBad =
        within.getCount() >= FEWEST_DEFAULTS
            && within.getAverage() >= 0.95
            && within.getSum() * Math.log(rate) < -15;
    boolean allGood = within.getCount() * rate >= 30 && within.getAverage() <= rate / 50;
    return allBad || allGood
        ? "%s%s of the %s sampled loans with %s defaulted"
            .formatted(
                AFTER, Wording.count(within.getSum()), Wording.count(within.getCount()), having)
        : "";
  }

  private IntSummaryStatistics closed(IntPredicate among) {
    return IntStream.range(0, states.length)
        .filter(i -> states[i] != LabelState.UNLABELLED && among.test(i))
        .map(i -> states[i] == LabelState.POSITIVE ? 1 : 0)
        .summaryStatistics();
  }

  /**
   * Of two amounts whose ratio settles the outcome, the one that says more by itself is the later.
   */
  private void screenPairs() {
    List<ColumnGuess> amounts =
        kept().stream()
            .filter(
                guess ->
                    guess.is(Feature.Type.CURVE)
                        && guess.column().distinct() > 10
                        && Arrays.stream(guess.column().known()).allMatch(x -> x >= 0))
            .collect(Collectors.toCollection(ArrayList::new));
    Map<String, Double> strengths =
        amounts.stream()
            .collect(
                Collectors.toMap(
                    ColumnGuess::name, guess -> strength(guess) + (hints(guess) ? 1 : 0)));
    amounts.sort(Comparator.comparingDouble(guess -> requireNonNull(strengths.get(guess.name()))));
    List<SampledColumn> earlier = new ArrayList<>();
    for (ColumnGuess later : amounts) {
      String reason =
          earlier.stream()
              .map(other -> together(later.column(), other))
              .filter(why -> !why.isEmpty())
              .findFirst()
              .orElse("");
      leaveOut(guess -> guess.name().equals(later.name()) ? reason : "");
      earlier.addAll(reason.isEmpty() ? List.of(later.column()) : List.of());
    }
  }

  private String together(SampledColumn one, SampledColumn other) {
    int[] rows = outcome.rows();
    IntFunction<double[]> ratios =
        step ->
            Vec.of(
                rows.length,
                k -> k % step > 0 ? Double.NaN : one.values()[rows[k]] / other.values()[rows[k]]);
    double[] some = ratios.apply(Math.max(1, rows.length / PAIRED_ROWS));
    if (Math.abs(outcome.giniOf(some)) > MOST_GINI - 0.1) {
      double[] all = ratios.apply(1);
      double gini = Math.abs(outcome.giniOf(all));
      if (gini > MOST_GINI
          && gini > 5 * outcome.noise()
          && Arrays.stream(all).filter(Double::isNaN).count() < all.length / 2) {
        return "%sits ratio to %s has a Gini of %s"
            .formatted(AFTER, Wording.quote(other.name()), Wording.fixed(gini, 2));
      }
    }
    return Arrays.stream(some).filter(ratio -> Math.abs(ratio - 1) < 1e-3).count() < FEWEST_DEFAULTS
        ? ""
        : settled(
            "it equal to " + Wording.quote(other.name()),
            i -> Math.abs(one.values()[i] / other.values()[i] - 1) < 1e-3);
  }

  /** Removes the column that the model leans on most, until its Gini is believable. */
  private void screenTogether() {
    while (true) {
      List<ColumnGuess> kept = kept();
      double[][] added = outcome.contributions(kept.stream().map(this::bins).toList());
      double[] eta =
          Arrays.stream(added)
              .reduce(new double[outcome.rows().length], (sum, one) -> Vec.plus(sum, 1, one));
      double gini = outcome.giniOf(eta);
      double[] worth =
          Arrays.stream(added)
              .mapToDouble(
                  one ->
                      gini < MOST_HINTED_GINI ? 0 : gini - outcome.giniOf(Vec.plus(eta, -1, one)))
              .toArray();
      Optional<ColumnGuess> suspect =
          IntStream.range(0, worth.length)
              .boxed()
              .filter(
                  c ->
                      gini > MOST_GINI + outcome.noise() / 3
                          || (hints(kept.get(c)) && worth[c] > 0.1 + outcome.noise()))
              .max(Comparator.comparingDouble(c -> worth[c] * (hints(kept.get(c)) ? 4 : 1)))
              .map(kept::get);
      if (suspect.isEmpty() || kept.size() == 1) {
        return;
      }
      leaveOut(
          guess ->
              guess.name().equals(suspect.get().name())
                  ? "%sa model that leans on it has a Gini of %s, too good to believe"
                      .formatted(AFTER, Wording.fixed(gini, 2))
                  : "");
    }
  }

  private void describe() {
    List<ColumnGuess> kept = kept();
    Map<String, double[]> ranks = new HashMap<>();
    for (int c = 0; c < kept.size(); c++) {
      ColumnGuess guess = kept.get(c);
      double gini = strength(guess);
      ColumnGuess measured =
          guess.remarking(
              "Gini " + Wording.fixed(gini, 2) + (gini < outcome.noise() ? ", no signal" : ""));
      ColumnGuess said =
          gini > MOST_HINTED_GINI + 0.1 + outcome.noise()
              ? measured.remarking(
                  ColumnGuess.WARNING
                      + "few honest features are so strong, so check that it is known when the loan is made")
              : measured;
      double[] own =
          guess.is(Feature.Type.CURVE)
              ? ranks(guess.column())
              : Arrays.stream(bins(guess).ofRow())
                  .mapToDouble(bin -> bin == 0 ? Double.NaN : Hashing.uniform(3, bin))
                  .toArray();
      ranks.put(guess.name(), own);
      Optional<ColumnGuess> twin =
          kept.subList(0, c).stream()
              .filter(
                  other ->
                      bins(other).explains(own) > SAME
                          && bins(guess).explains(requireNonNull(ranks.get(other.name())))
                              > SAME - 0.05)
              .findFirst();
      ColumnGuess described =
          twin.map(other -> said.remarking("nearly a duplicate of " + Wording.quote(other.name())))
              .orElse(said);
      guesses.replaceAll(one -> one.name().equals(guess.name()) ? described : one);
    }
  }

  private static double[] ranks(SampledColumn column) {
    double[] sorted = Arrays.stream(column.known()).sorted().toArray();
    return Arrays.stream(column.values())
        .map(
            x ->
                Double.isNaN(x)
                    ? x
                    : Vec.firstAtLeast(sorted, x) + Vec.firstAtLeast(sorted, Math.nextUp(x)))
        .toArray();
  }

  private double strength(ColumnGuess guess) {
    return outcome.gini(List.of(bins(guess)));
  }

  /** {@code reason} is empty for a column that stays. */
  private void leaveOut(Function<ColumnGuess, String> reason) {
    guesses.replaceAll(
        guess -> {
          String why = isScreened(guess) ? reason.apply(guess) : "";
          return why.isEmpty() ? guess : guess.leftOut(why);
        });
  }

  private List<ColumnGuess> kept() {
    return guesses.stream().filter(LeakScreen::isScreened).toList();
  }

  private Bins bins(ColumnGuess guess) {
    return requireNonNull(bins.get(guess.name()));
  }

  private static boolean isScreened(ColumnGuess guess) {
    return guess.type().isPresent() && !guess.is(Feature.Type.VECTOR);
  }

  private static boolean hints(ColumnGuess guess) {
    return LeakNames.hintsLater(guess.column().words());
  }
}
