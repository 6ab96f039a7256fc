package io.github.tlmapu.internal.job;

import com.typesafe.config.Config;
import io.github.tlmapu.internal.files.Address;
import io.github.tlmapu.internal.files.Places;
import io.github.tlmapu.internal.files.Source;
import io.github.tlmapu.internal.fit.Books;
import io.github.tlmapu.internal.fit.DomainSpec;
import io.github.tlmapu.internal.fit.Method;
import io.github.tlmapu.internal.fit.Settings;
import io.github.tlmapu.internal.likelihood.Labelling;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.score.ScoreOptions;
import io.github.tlmapu.internal.study.EvaluationPlan;
import io.github.tlmapu.internal.study.Measure;
import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.BadRows;
import io.github.tlmapu.internal.text.TextOptions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads a job file. Every key is checked before any data is touched. */
public final class JobReader {
  public static final int MOST_BYTES = JobText.MOST_BYTES;

  private static final List<String> READING =
      List.of(
          "separator", "encoding", "decimal", "missing", "columns", "bad-rows", "max-bad-share");
  private static final List<String> PLACE = List.of("data", "table", "format", "options", "where");
  private static final List<String> FITTING = List.of("label", "l1", "l1-rule", "l2", "intercept");
  private static final List<String> LABELLING = List.of("labels", "prior", "sampling");
  private static final List<String> TOP =
      List.of(
          "target",
          "id",
          "features",
          "domains",
          "method",
          "folds",
          "fold-column",
          "seed",
          "score",
          "evaluate");
  private static final List<String> SCORING =
      List.of(
          "output",
          "output-table",
          "output-format",
          "output-options",
          "keep",
          "reasons",
          "contributions",
          "hidden",
          "points",
          "threshold",
          "max-psi");

  private final Path file;
  private final Section top;
  private final List<Path> inputs = new ArrayList<>();

  private JobReader(Path file, Section top) {
    this.file = file;
    this.top = top;
  }

  /** Relative paths start at the folder of {@code file}, which must be qualified. */
  public static Job read(
      Places places, Path file, byte[] bytes, Map<String, String> overrides, Secrets secrets) {
    overrides.forEach(secrets::learn);
    JobText text = new JobText(places, file);
    Config config = text.resolve(bytes, overrides);
    config.entrySet().stream()
        .filter(entry -> entry.getKey().contains("options."))
        .forEach(
            entry ->
                secrets.learn(
                    entry.getKey().substring(entry.getKey().indexOf("options.")),
                    String.valueOf(entry.getValue().unwrapped())));
    try {
      JobReader reader =
          new JobReader(
              file,
              new Section("", config.root())
                  .allowOnly(keys(TOP, FITTING, READING, text.variables())));
      reader.inputs.add(file);
      reader.inputs.addAll(text.included());
      return reader.job();
    } catch (Refusal refusal) {
      throw Refusal.usage("In job file " + Places.show(file) + ": " + refusal.reason());
    }
  }

  @SafeVarargs
  private static List<String> keys(Collection<String>... groups) {
    List<String> all = new ArrayList<>();
    for (Collection<String> group : groups) {
      all.addAll(group);
    }
    return all;
  }

  private Job job() {
    Settings settings =
        new Settings(
            top.choice("method", Method.class).orElse(Method.STABILISED),
            top.whole("folds", 2, Settings.MOST_FOLDS).orElse(5L).intValue(),
            top.text("fold-column").orElse(null),
            top.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE).orElse(1L),
            top.text("id").orElse(null),
            Settings.TASK_CELLS,
            Settings.DRIVER_CELLS);
    // Read here too, so that a wrong value is blamed on the key that holds it.
    DomainKeys.penalties(top);
    top.section("label").allowOnly(List.of("column", "positive", "negative"));
    DomainKeys.features(top);
    Section domains = top.section("domains");
    if (domains.keys().isEmpty()) {
      throw Refusal.usage(
          "Missing key 'domains'. Add at least one, as in domains { south { data = \"south.csv\", labels = binary } }.");
    }
    List<Job.DataDomain> tables = new ArrayList<>();
    Map<String, Path> models = new LinkedHashMap<>();
    for (String name : domains.keys()) {
      DomainNames.require(name);
      Section domain =
          domains
              .section(name)
              .allowOnly(
                  keys(
                      PLACE,
                      LABELLING,
                      FITTING,
                      READING,
                      List.of("model", "features", "split-by", "values")));
      if (domain.has("model")) {
        models.put(name, model(domain));
      } else {
        tables.add(table(name, domain));
      }
    }
    Books.requireDistinctNames(domains.keys());
    String target = top.text("target").orElse(null);
    if (target != null
        && tables.stream()
            .noneMatch(table -> table.splitBy() != null || table.spec().name().equals(target))) {
      throw models.containsKey(target)
          ? top.invalid("target", "a domain with data, since the weights are chosen on its rows")
          : top.invalid(
              "target",
              "the name of a domain; the nearest is "
                  + Words.quote(Words.nearest(target, domains.keys())));
    }
    return new Job(
        file,
        target,
        settings,
        tables,
        models,
        top.has("score") ? score(top.section("score"), settings.id()) : null,
        study(top.section("evaluate"), settings),
        inputs);
  }

  private Path model(Section domain) {
    domain.keys().stream()
        .filter(key -> !key.equals("model"))
        .findFirst()
        .ifPresent(
            key -> {
              throw Refusal.usage(
                  "Invalid "
                      + Words.printable(domain.key(key))
                      + ": a domain with a model was fitted elsewhere, and takes no other key. Remove one or the other.");
            });
    return input(domain.required("model", "\"partner.json\""));
  }

  private Job.DataDomain table(String name, Section own) {
    Section domain = own.inheriting(top, FITTING);
    List<Feature> features = DomainKeys.features(domain.has("features") ? domain : top);
    if (features.isEmpty()) {
      throw Refusal.usage(
          "Missing features for domain "
              + Words.quote(name)
              + ". List some, as in features.numeric = [int_rate].");
    }
    Section values = domain.section("values");
    if (domain.has("values") && !domain.has("split-by")) {
      throw Refusal.usage(
          "Missing key "
              + Words.quote(domain.key("split-by"))
              + ". `values` sets the values of the column that it names.");
    }
    Map<String, DomainSpec> byValue = new HashMap<>();
    for (String value : values.keys()) {
      if (byValue.put(
              Keys.level(value),
              DomainKeys.spec(
                  value,
                  values
                      .section(value)
                      .allowOnly(keys(LABELLING, FITTING))
                      .inheriting(domain, keys(LABELLING, FITTING)),
                  features))
          != null) {
        throw Refusal.usage(
            "Invalid "
                + Words.printable(values.path())
                + ": "
                + Words.quote(value)
                + " is given twice, in different spellings. Keep one.");
      }
    }
    return new Job.DataDomain(
        DomainKeys.spec(name, domain, features),
        source(domain),
        domain.has("features"),
        domain.text("split-by").orElse(null),
        byValue);
  }

  private Source source(Section own) {
    Section block = own.inheriting(top, READING);
    Address address =
        Address.checked(
            block.text("data").map(this::input).orElse(null),
            block.text("table").orElse(null),
            block.text("format").orElse(null),
            block.flat("options"),
            Stream.of("data", "table", "format").map(block::key).toList());
    TextOptions text =
        TextOptions.parse(
            block.text("separator").orElse(null),
            block.text("encoding").orElse(null),
            block.text("decimal").orElse(null),
            block.texts("missing").orElse(null),
            block.texts("columns").orElse(List.of()));
    return new Source(
        address,
        block.text("where").orElse(null),
        text,
        new BadRows(
            block.choice("bad-rows", BadRows.Action.class).orElse(BadRows.Action.REFUSE),
            block.number("max-bad-share", 0, 1).orElse(BadRows.DEFAULT_SHARE)));
  }

  private Job.ScoreRequest score(Section score, @Nullable String id) {
    score.allowOnly(keys(PLACE, SCORING, READING));
    String output =
        score
            .text("output")
            .orElse(score.has("output-table") || score.has("output-format") ? null : "scores.csv");
    Address address =
        Address.checked(
            output == null ? null : Places.path(output),
            score.text("output-table").orElse(null),
            score.text("output-format").orElse(null),
            score.flat("output-options"),
            Stream.of("output", "output-table", "output-format").map(score::key).toList());
    Section points = score.section("points").allowOnly(List.of("base", "odds", "double"));
    ScoreOptions.Points card =
        score.has("points")
            ? new ScoreOptions.Points(
                points.number("base").orElse(600.0),
                points.number("odds").orElse(50.0),
                points.number("double").orElse(20.0))
            : null;
    return new Job.ScoreRequest(
        source(score),
        address,
        new ScoreOptions(
            id,
            score.texts("keep").orElse(List.of()),
            score.whole("reasons", 0, 100).orElse(0L).intValue(),
            score.flag("contributions").orElse(false),
            score.flag("hidden").orElse(false),
            card,
            score.number("threshold").orElse(null),
            score.number("max-psi").orElse(null)));
  }

  private Job.Study study(Section block, Settings settings) {
    block.allowOnly(List.of("replications", "test-share", "train-rows", "truth", "hide", "rivals"));
    Map<String, EvaluationPlan.Hiding> hidden = new HashMap<>();
    for (String name : block.section("hide").keys()) {
      Section hide = block.section("hide").section(name).allowOnly(List.of("labels", "share"));
      Labelling.Labels labels =
          Words.choice(
              Labelling.Labels.class, hide.key("labels"), hide.required("labels", "pu or semi"));
      if (labels == Labelling.Labels.BINARY) {
        throw hide.invalid("labels", "pu or semi");
      }
      hidden.put(
          Keys.level(name),
          new EvaluationPlan.Hiding(labels, hide.number("share", 1e-6, 1).orElse(0.5)));
    }
    Map<String, Path> rivals = new LinkedHashMap<>();
    for (String name : block.section("rivals").keys()) {
      if (Measure.METHODS.contains(name)) {
        throw Refusal.usage(
            "Invalid evaluate.rivals: "
                + Words.quote(name)
                + " is the name of a method. Choose another.");
      }
      rivals.put(name, input(block.section("rivals").required(name, "\"model.json\"")));
    }
    Section truth =
        block
            .section("truth")
            .allowOnly(keys(List.of("column", "positive", "negative"), PLACE, READING));
    boolean apart = truth.has("data") || truth.has("table") || truth.has("format");
    if (apart && settings.id() == null) {
      throw Refusal.usage("Missing key 'id'. Outcomes in a table of their own are matched by it.");
    }
    EvaluationPlan plan =
        new EvaluationPlan(
            block.whole("replications", 1, 100_000).orElse(100L).intValue(),
            block.number("test-share", 0.01, 0.99).orElse(0.2),
            block.whole("train-rows", 10, Long.MAX_VALUE).orElse(null),
            hidden,
            Map.of());
    return new Job.Study(
        plan,
        block.has("truth")
            ? DomainKeys.label(
                truth.inheriting(top.section("label"), List.of("positive", "negative")))
            : null,
        apart ? source(truth) : null,
        rivals);
  }

  private Path input(String text) {
    Path path = new Path(file.getParent(), Places.path(text));
    inputs.add(path);
    return path;
  }
}
