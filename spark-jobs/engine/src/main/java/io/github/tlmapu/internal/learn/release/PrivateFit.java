package io.github.tlmapu.internal.learn.release;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Lists;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.dates.Dating;
import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.LoanVariable;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.learn.book.DomainTable;
import io.github.tlmapu.internal.learn.domain.DomainSpec;
import io.github.tlmapu.internal.learn.domain.JobSettings;
import io.github.tlmapu.internal.learn.domain.Regularisation;
import io.github.tlmapu.internal.learn.privacy.Budget;
import io.github.tlmapu.internal.learn.privacy.NoisySums;
import io.github.tlmapu.internal.learn.privacy.PrivateRelease;
import io.github.tlmapu.internal.model.CurveTerm;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.file.Dictionary;
import io.github.tlmapu.internal.model.file.DictionaryJson;
import io.github.tlmapu.internal.model.file.Guarantee;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.labels.Chance;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a domain with differential privacy. Whether it gives a file, and all that the file holds,
 * depends on the rows only through noisy sums.
 *
 * @param dictionaryName for messages
 * @param mostWeight the weight at which rows are capped, where the domain has weights
 */
public record PrivateFit(
    Budget budget, String dictionaryName, byte[] dictionaryFile, OptionalDouble mostWeight) {
  /** A refusal over one bad row would tell the other side of it. */
  public static final BadRows BAD_ROWS = new BadRows(BadRows.Action.QUARANTINE, 1);

  /** A dictionary's own book has 4% of its rows beyond a curve's knots. */
  private static final double MOST_BEYOND = 0.15;

  /** The table must open under {@link #BAD_ROWS}. */
  public ModelFile of(DomainTable table, JobSettings settings, Progress shared) {
    // Its warnings hold true counts and cells, so none is kept for a report.
    Progress progress = new Progress(shared::say);
    DomainSpec spec = table.spec();
    spec.labelling().scale().requireProbability("fit " + Wording.quote(spec.name()) + " privately");
    Dictionary dictionary = dictionary(spec);
    if (settings.id() == null) {
      progress.warn(
          "With no `id`, the guarantee is for one row. Give one if a loan can have several.");
    }
    if (budget.epsilon() > 10) {
      progress.warn(
          "An epsilon of " + Wording.brief(budget.epsilon()) + " guarantees very little.");
    }
    LocalDate asOf = spec.loans().asOf();
    if (spec.labelling().labels().isDated()
        && asOf != null
        && asOf.getDayOfMonth() > 1
        && asOf.getDayOfMonth() < asOf.lengthOfMonth()) {
      progress.warn(
          "A private fit counts the month of %s as a whole one, which makes a young book's prior too low. Give the end of the last complete month as seasoning.as-of.",
          asOf.toString());
    }
    Guarantee guarantee =
        new Guarantee(
            budget.epsilon(),
            budget.delta(),
            settings.id() == null ? Guarantee.Unit.ROW : Guarantee.Unit.LOAN,
            Hashing.sha256(dictionaryFile));
    PrivateRelease release =
        new PrivateRelease(
            spec.name(),
            spec.label(),
            spec.labelling(),
            spec.loans(),
            spec.rules(),
            dictionary,
            guarantee,
            settings.provenance());
    try (ResourceScope scope = new ResourceScope()) {
      PrivateRows rows = rows(table, settings.id(), scope, progress);
      ModelFile file =
          release
              .file(new NoisySums(new ClippedSums(rows, dictionary, spec, scope), budget))
              .orElseThrow(rows::mostlyBad);
      Predicate<Dictionary.Entry> isIdle =
          entry -> file.model().term(entry.feature()).filter(Term::isIdle).isPresent();
      for (Dictionary.Entry entry : dictionary.entries()) {
        if (!entry.columns().isEmpty() && isIdle.test(entry)) {
          progress.warn(
              "%s adds nothing, as the book's values lie beyond the dictionary's. Check its units, or ask for a dictionary that reaches them.",
              Wording.quote(entry.feature().name()));
        }
      }
      warnOfLoansBeyond(dictionary.restrictedTo(isIdle.negate()), rows, progress);
      requireNonNull(file.fit())
          .caution()
          .ifPresent(why -> progress.warn("The private fit did not converge: " + why + "."));
      progress.say(
          "Taken as public, and written into the file as the job has them: %s.", declared(spec));
      return file;
    }
  }

  /** A curve is flat beyond its knots, so the risk of such loans shows at its ends. */
  private static void warnOfLoansBeyond(
      Dictionary dictionary, PrivateRows rows, Progress progress) {
    List<CurveTerm> curves = dictionary.model(Vec.filled(dictionary.gram().length, 1)).curves();
    long[] beyond =
        rows.units()
            .aggregate(
                "Count the loans beyond the knots",
                () -> new long[curves.size()],
                (total, batch) ->
                    Arrays.setAll(
                        total,
                        k ->
                            total[k]
                                + curves.get(k).beyond(batch.numbers(curves.get(k).feature()))),
                Vec::add);
    for (int k = 0; k < beyond.length; k++) {
      if (beyond[k] > MOST_BEYOND * rows.account().used()) {
        progress.warn(
            "%s of %s lie beyond the dictionary's knots for %s, so the curve's ends have their risk too, and will mislead its receiver. Leave them out with `where`, or ask for a dictionary with wider `knots`.",
            Wording.count(beyond[k]),
            Wording.count(rows.account().used(), "row"),
            Wording.quote(curves.get(k).feature().name()));
      }
    }
  }

  private static String declared(DomainSpec spec) {
    LabelRule label = spec.label();
    return "the labels "
        + Wording.list(Lists.concat(label.positive(), label.negative(), label.open()))
        + Stream.ofNullable(spec.labelling().prior())
            .map(prior -> ", the prior " + Wording.exact(prior))
            .collect(Collectors.joining())
        + ", and any formulas, codes and settings of dates";
  }

  private Dictionary dictionary(DomainSpec spec) {
    return covering(DictionaryJson.parse(dictionaryName, dictionaryFile), spec);
  }

  /** What the noisy sums are taken over. */
  public PrivateRows rows(
      DomainTable table, @Nullable String id, ResourceScope scope, Progress progress) {
    requireCovered(table);
    DomainSpec spec = table.spec();
    List<WantedColumn> fields =
        Stream.concat(
                dictionary(spec).entries().stream().map(entry -> WantedColumn.of(entry.feature())),
                Stream.ofNullable(id).map(WantedColumn::carried))
            .distinct()
            .toList();
    ReadRequest wanted =
        ReadRequest.of(spec.name(), fields, id, spec.reading())
            .under(spec.rules(), Set.of())
            .with(spec.loans())
            .rowByRow();
    OpenTable opened = table.opener().apply(wanted);
    opened.fileAccount().tell(progress);
    OpenTable dated =
        Dating.of(
            opened.with(opened.batches().map(capping(spec.loans()))),
            wanted,
            new Dating.Use.Loans(List.of()),
            scope,
            progress);
    return PrivateRows.of(dated, fields, id, scope, progress);
  }

  /** Brings each sampling weight to at most 1. */
  private Shards.Fn<Batch, Batch> capping(LoanColumns loans) {
    double most = mostWeight.orElse(1);
    if (loans.weight() == null) {
      return batch -> batch;
    }
    return batch -> {
      double[] weights = LoanVariable.WEIGHT.in(batch);
      return batch.rows() == 0
          ? batch
          : LoanVariable.WEIGHT.onto(batch, i -> Math.min(1, weights[i] / most));
    };
  }

  private Dictionary covering(Dictionary whole, DomainSpec spec) {
    BiPredicate<Feature, Dictionary.Entry> same =
        (feature, entry) ->
            feature.isOn(entry.feature().name())
                && feature.isNumber() == entry.feature().isNumber()
                && feature.isCategorical() == entry.feature().isCategorical();
    List<String> lacking =
        spec.features().stream()
            .filter(
                feature -> whole.entries().stream().noneMatch(entry -> same.test(feature, entry)))
            .map(Feature::name)
            .toList();
    if (!lacking.isEmpty()) {
      throw Refusal.usage(
          "Cannot fit %s privately: dictionary %s has no such feature, as a number or as levels like these. "
              + "Remove it, or derive it under the dictionary's name.",
          Wording.list(lacking), dictionaryName);
    }
    for (Dictionary.Entry entry : whole.entries()) {
      double[] known =
          entry.nodes() instanceof Dictionary.Nodes.Curve curve ? curve.points() : new double[0];
      for (double code :
          entry.feature().isNumber()
              ? spec.curveOn(entry.feature()).special()
              : List.<Double>of()) {
        if (Arrays.stream(known).noneMatch(point -> point == code)) {
          throw Refusal.usage(
              "Cannot fit %s privately: dictionary %s lacks its special code %s. List the code under the feature's `missing` instead, or ask for a dictionary whose job has it as `special`.",
              Wording.quote(entry.feature().name()), dictionaryName, Wording.exact(code));
        }
      }
    }
    return whole.restrictedTo(
        entry -> spec.features().stream().anyMatch(feature -> same.test(feature, entry)));
  }

  private void requireCovered(DomainTable table) {
    DomainSpec spec = table.spec();
    Regularisation penalties = spec.penalties();
    Map<String, Boolean> uncovered = new LinkedHashMap<>();
    uncovered.put(
        "split-by, as the values of a column are data. Choose the rows with `where`",
        table.splitBy() != null);
    uncovered.put("l1. Set l1 = 0", !Objects.equals(penalties.l1(), 0.0));
    uncovered.put(
        "seasoning.first-seen. Keep the loans that were seen from their start, with `where`",
        !spec.loans().watch().firstSeen().isEmpty());
    uncovered.put("l2. Remove it", penalties.l2() != null);
    uncovered.put("intercept = false. Remove it", !penalties.intercept());
    uncovered.put(
        "a direction. Leave it to the target, which holds its sources to its own",
        spec.curves().values().stream().anyMatch(options -> options.sign() != 0));
    uncovered.put(
        "label.chance or label.depends-on. Remove it",
        !(spec.label().chance() instanceof Chance.Alike));
    uncovered.put(
        "weights with no bound. Give privacy.max-weight",
        spec.loans().weight() != null && mostWeight.isEmpty());
    uncovered.put(
        "a day that is read from the rows. Give seasoning.as-of",
        spec.loans().opened() != null && spec.loans().asOf() == null);
    for (Map.Entry<String, Boolean> setting : uncovered.entrySet()) {
      if (setting.getValue()) {
        throw Refusal.usage(
            "Cannot fit domain %s privately: the guarantee cannot cover %s.",
            Wording.quote(spec.name()), setting.getKey());
      }
    }
  }
}
