package io.github.tlmapu.internal.model.file;

import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.ReasonText;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.VectorTerm;
import io.github.tlmapu.internal.model.cell.DecimalMark;
import io.github.tlmapu.internal.model.cell.MissingWords;
import io.github.tlmapu.internal.model.column.NumberColumn;
import io.github.tlmapu.internal.model.column.VectorColumn;
import io.github.tlmapu.internal.model.formula.Recipe;
import io.github.tlmapu.internal.model.labels.Audits;
import io.github.tlmapu.internal.model.labels.Chance;
import io.github.tlmapu.internal.model.labels.LabelCounts;
import io.github.tlmapu.internal.model.labels.LabelMechanism;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.Labelling;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import io.github.tlmapu.internal.model.labels.Scale;
import io.github.tlmapu.internal.model.labels.Timing;
import io.github.tlmapu.internal.model.labels.Watch;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a model file, and refuses by name any that is not whole and sound. */
public final class ModelReader {
  public static final int MOST_BYTES = 128 << 20;

  private static final long MOST_ROWS = 1L << 60;

  private ModelReader() {}

  /** To be called before a file is read, so that one too large costs no memory. */
  public static void requireSize(String name, long length) {
    if (length > MOST_BYTES) {
      throw JsonValue.refusal(
          JsonValue.Origin.model(name),
          "it is larger than the limit of " + (MOST_BYTES >> 20) + " MB");
    }
  }

  public static ModelFile parse(String name, byte[] bytes) {
    JsonValue root = JsonValue.parse(JsonValue.Origin.model(name), bytes);
    if (!root.at("format").node().asText().equals(ModelFile.FORMAT)) {
      throw JsonValue.refusal(
          root.file(), "it is not a tlma-pu model, as it lacks \"format\": \"tlma-pu\"");
    }
    long version = root.at("version").whole(1, Integer.MAX_VALUE);
    if (version > ModelFile.VERSION) {
      throw Refusal.data(
          "Cannot use model file %s: it is of format version %s, and this release reads up to version %s. Upgrade tlma-pu.",
          name, version, ModelFile.VERSION);
    }
    AdditiveModel model = new AdditiveModel(root.at("intercept").number(), terms(root.at("terms")));
    CellRules rules =
        version > 1 && root.at("reading").isPresent()
            ? rules(root.at("reading"), version)
            : CellRules.NONE;
    try {
      model.features().forEach(feature -> rules.formula(feature).ifPresent(typed -> {}));
    } catch (Refusal mistyped) {
      throw JsonValue.refusal(
          root.file(),
          "a formula does not suit its feature (" + mistyped.reason().split("\\. ", 2)[0] + ")");
    }
    return new ModelFile(
        model,
        rules,
        root.at("fit").ifPresent(ModelReader::fit),
        root.at("weights").ifPresent(weights -> averaging(root)),
        root.at("profile").ifPresent(profile -> profile(profile, model)),
        root.at("provenance").ifPresent(ModelReader::provenance),
        new ModelFile.Import(
            root.at("checked_rows").ifPresent(rows -> (int) rows.whole(0, Integer.MAX_VALUE), 0),
            root.at("averages")
                .ifPresent(all -> byKey(all, MatchKeys::name, JsonValue::number), Map.of())));
  }

  private static List<Term> terms(JsonValue list) {
    Map<String, Term> terms = new LinkedHashMap<>();
    long entries = 0;
    for (JsonValue item : list.items().toList()) {
      Term term = TermJson.read(item);
      if (terms.put(term.feature().key(), term) != null) {
        throw JsonValue.refusal(
            list.file(),
            "it has a duplicate term for feature " + Wording.quote(term.feature().name()));
      }
      entries += term instanceof VectorTerm vector ? vector.size() : 0;
      if (entries > VectorColumn.MOST_ENTRIES) {
        throw item.at("size")
            .invalid("at most " + Wording.count(VectorColumn.MOST_ENTRIES) + " over all vectors");
      }
    }
    return List.copyOf(terms.values());
  }

  private static CellRules rules(JsonValue reading, long version) {
    reading.allowOnly("missing", "missing_by_column", "decimal", "derive", "reasons");
    Map<String, MissingWords> byColumn = new HashMap<>();
    JsonValue columns = reading.at("missing_by_column");
    columns
        .keys()
        .forEach(column -> byColumn.put(column, MissingWords.of(columns.at(column).texts())));
    return new CellRules(
        MissingWords.of(reading.at("missing").texts()),
        byColumn,
        reading.at("decimal").ifPresent(style -> style.choice(DecimalMark.class)),
        reading.at("derive").ifPresent(derive -> RecipeJson.read(derive, version), Recipe.NONE),
        reading
            .at("reasons")
            .ifPresent(all -> byKey(all, MatchKeys::name, ModelReader::reason), Map.of()));
  }

  private static ReasonText reason(JsonValue reason) {
    return new ReasonText(
        reason.at("text").text(), byKey(reason.at("values"), MatchKeys::level, JsonValue::text));
  }

  private static <T> Map<String, T> byKey(
      JsonValue object, UnaryOperator<String> matched, Function<JsonValue, T> read) {
    return object.keys().stream()
        .collect(
            Collectors.toMap(matched, key -> read.apply(object.at(key)), (first, same) -> first));
  }

  private static Timing timing(JsonValue fit) {
    int horizon = (int) fit.at("horizon").whole(1, LoanColumns.MOST_MONTHS);
    fit.at("prior").number();
    JsonValue seasoning = fit.at("seasoning");
    double seen = seasoning.at("month_seen").ifPresent(share -> share.between(0, 1), 1.0);
    return new Timing(
        byMonth(fit.at("timing"), horizon, 1),
        byMonth(seasoning.at("repaid"), horizon, Math.nextDown(1.0)),
        (int) seasoning.at("supported").whole(0, horizon),
        seasoning.at("prior_error").between(0, NumberColumn.LARGEST),
        seen,
        seasoning.at("month_end_seen").ifPresent(share -> share.between(0, 1), seen));
  }

  private static double[] byMonth(JsonValue list, int horizon, double mostBefore) {
    double[] shares = list.numbers();
    if (shares.length != horizon + 1
        || shares[0] < 0
        || shares[horizon] != 1
        || IntStream.range(0, horizon)
            .anyMatch(s -> shares[s] > Math.min(mostBefore, shares[s + 1]))) {
      throw list.invalid((horizon + 1) + " shares that rise to 1");
    }
    return shares;
  }

  static LocalDate date(JsonValue day) {
    try {
      return Day.parse("", day.text());
    } catch (Refusal malformed) {
      throw day.invalid("a date such as 2012-01-31");
    }
  }

  private static LoanColumns dates(JsonValue seasoning, int horizon) {
    LocalDate asOf = seasoning.at("as_of").ifPresent(ModelReader::date);
    return new LoanColumns(
        seasoning.at("opened").text(),
        seasoning.at("closed").text(),
        seasoning.at("period").ifPresent(JsonValue::text),
        asOf,
        seasoning.at("date_format").ifPresent(JsonValue::text),
        horizon,
        List.of(),
        null,
        null,
        new Watch(
            seasoning.at("term").ifPresent(JsonValue::text, ""),
            seasoning.at("first_seen").ifPresent(JsonValue::text, ""),
            seasoning.at("last_seen").ifPresent(JsonValue::text, "")));
  }

  private static LabelCounts.Weighted weighted(JsonValue sums) {
    ToDoubleFunction<String> weight = key -> sums.at(key).between(0, (double) MOST_ROWS);
    return new LabelCounts.Weighted(
        weight.applyAsDouble("positive"),
        weight.applyAsDouble("negative"),
        weight.applyAsDouble("unlabelled"),
        weight.applyAsDouble("effective_rows"));
  }

  private static FitRecord fit(JsonValue fit) {
    JsonValue audits = fit.at("audits");
    boolean ranks =
        fit.at("prior").node().asText().equals(Labelling.UNKNOWN)
            || fit.at("percentiles").isPresent();
    boolean dated = fit.at("labels").choice(Labelling.Labels.class).isDated();
    Labelling labelling =
        new Labelling(
            fit.at("labels").choice(Labelling.Labels.class),
            fit.at("sampling").choice(Labelling.Sampling.class),
            ranks
                ? null
                : fit.at("prior")
                    .ifPresent(prior -> prior.between(Double.MIN_VALUE, Math.nextDown(1.0))),
            dated ? timing(fit) : audits.ifPresent(ModelReader::audits, new LabelMechanism.Even()),
            ranks ? percentiles(fit.at("percentiles")) : new Scale.Probability());
    LabelCounts counts =
        new LabelCounts(
            fit.at("positive").whole(0, MOST_ROWS),
            fit.at("negative").whole(0, MOST_ROWS),
            fit.at("unlabelled").whole(0, MOST_ROWS),
            fit.at("weighted").ifPresent(ModelReader::weighted));
    JsonValue label = fit.at("label");
    return new FitRecord(
        fit.at("domain").text(),
        labelling.workable(counts),
        new LabelRule(
            label.at("column").text(),
            label.at("positive").texts(),
            label.at("negative").texts(),
            label.at("open").ifPresent(JsonValue::texts, List.of()),
            label.at("declined").ifPresent(JsonValue::texts, List.of()),
            chance(audits)),
        counts,
        fit.at("l1").number(),
        fit.at("l2").number(),
        fit.at("privacy").isPresent() ? Double.NaN : fit.at("loss").number(),
        fit.at("information").between(0, NumberColumn.LARGEST),
        fit.at("ending").choice(FitEnding.class),
        (int) fit.at("passes").whole(0, Integer.MAX_VALUE),
        labelling.timing() == null
            ? LoanColumns.NONE
            : dates(fit.at("seasoning"), labelling.timing().horizon()),
        fit.at("mostly_unknown").ifPresent(JsonValue::texts),
        fit.at("knot_shares").isPresent()
            ? fit.at("knot_shares").items().map(ModelReader::shares).toList()
            : List.of(),
        fit.at("privacy").ifPresent(ModelReader::guarantee),
        fit.at("print").ifPresent(print -> print(print, counts.rows())),
        fit.at("whole_numbers").ifPresent(JsonValue::texts, List.of()),
        dated ? fit.at("rates").ifPresent(RatesJson::read) : null,
        fit.at("covariances").ifPresent(Covariances::read, Covariances.NONE));
  }

  private static BookPrint print(JsonValue print, long rows) {
    String[] cells = print.at("cells").text().split(" ", BookPrint.MOST_CELLS);
    if (!Stream.of(cells).allMatch(cell -> cell.matches("-?[0-9]{1,15}"))) {
      throw print
          .at("cells")
          .invalid("at most " + Wording.count(BookPrint.MOST_CELLS) + " whole numbers");
    }
    return new BookPrint(
        print
            .at("features")
            .items()
            .map(
                item ->
                    new Feature(
                        item.at("feature").text(), item.at("type").choice(Feature.Type.class)))
            .toList(),
        rows,
        Stream.of(cells).mapToLong(Long::parseLong).toArray());
  }

  private static Guarantee guarantee(JsonValue privacy) {
    return new Guarantee(
        privacy.at("epsilon").number(),
        privacy.at("delta").between(0, 1),
        privacy.at("unit").choice(Guarantee.Unit.class),
        privacy.at("dictionary_sha256").text());
  }

  private static LabelMechanism audits(JsonValue audits) {
    return new Audits(
        audits.at("good_base").number(),
        audits.at("good_slope").number(),
        audits.at("efficiency").between(0, 1));
  }

  private static Chance chance(JsonValue audits) {
    if (!audits.isPresent()) {
      return new Chance.Alike();
    }
    return audits.at("column").isPresent()
        ? new Chance.Given(audits.at("column").text())
        : new Chance.Learned(
            new AdditiveModel(audits.at("intercept").number(), terms(audits.at("terms"))));
  }

  private static Scale percentiles(JsonValue item) {
    KnotShares read = shares(item, "log_odds", "");
    return new Scale.Percentiles(read.knots(), read.shares());
  }

  static KnotShares shares(JsonValue item) {
    return shares(item, "knots", item.at("feature").text());
  }

  private static KnotShares shares(JsonValue item, String key, String column) {
    double[] knots = item.at(key).numbers();
    double[] shares = item.at("shares").numbers(0, 1);
    if (knots.length == 0
        || shares.length != knots.length
        || IntStream.range(1, knots.length)
            .anyMatch(k -> knots[k] <= knots[k - 1] || shares[k] < shares[k - 1])) {
      throw item.at("shares").invalid("one for each knot, and both in ascending order");
    }
    return new KnotShares(column, knots, shares);
  }

  private static ModelFile.Averaging averaging(JsonValue root) {
    JsonValue adapted = root.at("adapted");
    return new ModelFile.Averaging(
        weights(root.at("weights")),
        root.at("cv").number(),
        adapted.isPresent() ? weights(adapted.at("sources")) : Map.of(),
        adapted.isPresent() ? weights(adapted.at("candidates")) : Map.of());
  }

  private static Map<String, Double> weights(JsonValue given) {
    Map<String, Double> weights = new LinkedHashMap<>();
    given.keys().forEach(name -> weights.put(name, given.at(name).between(0, 1 + 1e-9)));
    return weights;
  }

  private static DriftProfile profile(JsonValue profile, AdditiveModel model) {
    List<JsonValue> items = profile.at("terms").items().toList();
    // By name, so that a file whose terms were put in another order is not misread.
    List<JsonValue> unmatched = new ArrayList<>(items);
    List<BinShares> terms = new ArrayList<>();
    for (Term term : model.terms()) {
      String name = term.feature().name();
      JsonValue item =
          unmatched.stream()
              .filter(other -> term.feature().isOn(other.at("feature").text()))
              .findFirst()
              .orElse(null);
      if (item == null) {
        throw JsonValue.refusal(profile.file(), "its profile lacks feature " + Wording.quote(name));
      }
      unmatched.remove(item);
      terms.add(distribution(item, term.feature().isCategorical()));
    }
    return new DriftProfile(terms, distribution(profile.at("score"), false));
  }

  private static BinShares distribution(JsonValue item, boolean categorical) {
    double[] edges = item.at("edges").numbers();
    BinShares read =
        new BinShares(
            edges,
            item.at("levels").texts(),
            item.at("shares").numbers(0, 1),
            item.at("mean").number());
    if (categorical ? edges.length > 0 : !read.levels().isEmpty()) {
      throw item.at(categorical ? "edges" : "levels").invalid("empty for this type of term");
    }
    if (IntStream.range(1, edges.length).anyMatch(k -> edges[k] <= edges[k - 1])) {
      throw item.at("edges").invalid("in ascending order");
    }
    if (read.shares().length != read.bins() || Math.abs(Vec.sum(read.shares()) - 1) > 1e-6) {
      throw item.at("shares").invalid(read.bins() + " shares that sum to 1");
    }
    return read;
  }

  private static ModelFile.Provenance provenance(JsonValue made) {
    return new ModelFile.Provenance(
        made.at("release").text(),
        made.at("created").text(),
        made.at("method").text(),
        (int) made.at("folds").whole(0, Integer.MAX_VALUE),
        made.at("seed").whole(Long.MIN_VALUE, Long.MAX_VALUE));
  }
}
