package io.github.tlmapu.internal.apply.report;

import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.DomainSummary;
import io.github.tlmapu.internal.data.table.LevelCounts;
import io.github.tlmapu.internal.data.table.Moments;
import io.github.tlmapu.internal.learn.transfer.Candidate;
import io.github.tlmapu.internal.learn.transfer.Transfer;
import io.github.tlmapu.internal.learn.transfer.WeightChoice;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.VectorTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Every domain's coefficients on one scale: the change in η for a standard deviation of the target.
 */
final class CoefficientTable {
  private static final int MOST_ROWS = 40;
  private static final int MOST_DOMAINS = 12;

  /** One coefficient, and how to find it in any model. */
  private record Effect(String name, Function<AdditiveModel, OptionalDouble> in) {}

  private CoefficientTable() {}

  static Html section(Transfer transfer) {
    WeightChoice weighing = transfer.weighing();
    AdditiveModel averaged = weighing.model();
    List<Effect> all =
        averaged.terms().stream()
            .flatMap(term -> effects(term, transfer.target().summary()))
            .sorted(
                Comparator.comparingDouble(
                    effect -> -Math.abs(effect.in().apply(averaged).orElse(0))))
            .toList();
    List<Candidate> shown =
        weighing.heaviestFirst().stream()
            .limit(MOST_DOMAINS)
            .map(weighing.candidates()::get)
            .toList();
    double largest = all.isEmpty() ? 0 : Math.abs(all.get(0).in().apply(averaged).orElse(0));
    Stream<List<Html>> rows =
        all.stream().limit(MOST_ROWS).map(effect -> row(effect, averaged, largest, shown));
    List<String> header =
        Stream.concat(Stream.of("feature", "", "averaged"), shown.stream().map(Candidate::name))
            .toList();
    String cut =
        all.size() > MOST_ROWS || weighing.candidates().size() > MOST_DOMAINS
            ? " Only the "
                + MOST_ROWS
                + " largest effects and the "
                + MOST_DOMAINS
                + " heaviest domains are shown."
            : "";
    return HtmlWidgets.section(
        "Coefficients by domain",
        "The change in log odds for one standard deviation of the feature in the target, or for a level against the target's commonest. A blank means that the domain lacks the feature."
            + cut,
        Html.div("dense", HtmlWidgets.grid(header, rows)));
  }

  private static List<Html> row(
      Effect effect, AdditiveModel averaged, double largest, List<Candidate> domains) {
    List<Html> cells = new ArrayList<>();
    cells.add(Html.text(effect.name()));
    cells.add(HtmlWidgets.bar(effect.in().apply(averaged).orElse(0), -largest, largest));
    cells.add(Html.tag("b", cell(effect, averaged)));
    domains.forEach(candidate -> cells.add(cell(effect, candidate.model())));
    return cells;
  }

  private static Html cell(Effect effect, AdditiveModel model) {
    OptionalDouble value = effect.in().apply(model);
    return Html.text(value.isPresent() ? Wording.fixed(value.getAsDouble(), 2) : "");
  }

  private static Stream<Effect> effects(Term term, DomainSummary target) {
    Feature feature = term.feature();
    if (term instanceof LevelTerm) {
      List<LevelCounts.Count> levels = target.levels(feature.name()).common();
      return levels.stream().skip(1).map(level -> ofLevel(feature, level, levels.get(0).key()));
    }
    Moments moments = target.moments(feature);
    if (term instanceof VectorTerm vector) {
      Comparator<Integer> largestFirst =
          Comparator.comparingDouble(j -> -Math.abs(vector.contribution(j, moments.deviation(j))));
      return Arrays.stream(vector.usedEntries())
          .filter(j -> j < moments.width())
          .boxed()
          .sorted(largestFirst)
          .limit(MOST_ROWS + 1)
          .map(j -> ofEntry(feature, j, moments.deviation(j)));
    }
    return Stream.of(
        effect(
            feature,
            feature.label(),
            own -> ((NumberTerm) own).coefficient() * moments.deviation(0)));
  }

  private static Effect ofLevel(Feature feature, LevelCounts.Count level, String reference) {
    return effect(
        feature,
        feature.name() + " = " + level.spelling(),
        own ->
            ((LevelTerm) own).contribution(level.key())
                - ((LevelTerm) own).contribution(reference));
  }

  private static Effect ofEntry(Feature feature, int j, double deviation) {
    return effect(
        feature,
        feature.name() + "[" + j + "]",
        own -> ((VectorTerm) own).contribution(j, deviation));
  }

  private static Effect effect(Feature feature, String name, ToDoubleFunction<Term> size) {
    return new Effect(name, model -> model.term(feature).stream().mapToDouble(size).findFirst());
  }
}
