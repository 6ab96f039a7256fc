package io.github.tlmapu.internal.edge.job;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.DateCells;
import io.github.tlmapu.internal.edge.read.TableInput;
import io.github.tlmapu.internal.learn.fit.DomainSpec;
import io.github.tlmapu.internal.learn.fit.Regularisation;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.Labelling;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/**
 * Reads a domain's block: its labels, features and penalties, or the model that stands for them.
 */
final class DomainKeys {
  static final List<String> FITTING =
      List.of("label", "l1", "l1-rule", "l2", "intercept", "shrinkage");
  static final List<String> LABEL = List.of("column", "positive", "negative", "open");
  static final List<String> LOANS = List.of("seasoning", "weight", "half-life");
  private static final List<String> SEASONING =
      List.of("opened", "closed", "as-of", "horizon", "date-format", "timing");
  private static final List<String> LABELLING = List.of("labels", "prior", "sampling");
  private static final List<String> OWN = List.of("model", "features", "split-by", "values");

  private DomainKeys() {}

  /**
   * Reads what domains inherit from the top, so that a wrong value is blamed on the key that holds
   * it.
   */
  static void checkShared(JobBlock top) {
    penalties(top);
    top.section("label").allowOnly(LABEL);
    loans(top);
    FeatureKeys.listed(top);
  }

  static JobBlock checked(JobBlock domain) {
    return domain.allowOnly(InputKeys.PLACE, LABELLING, FITTING, LOANS, InputKeys.READING, OWN);
  }

  static Path model(JobBlock domain, InputKeys sources) {
    for (String key : domain.keys()) {
      if (!key.equals("model")) {
        throw Refusal.usage(
            "Invalid "
                + Wording.printable(domain.key(key))
                + ": a domain with a model was fitted elsewhere, and takes no other key. Remove one or the other.");
      }
    }
    return sources.input(domain.required("model", "\"partner.json\""));
  }

  static Job.DataDomain table(String name, JobBlock own, JobBlock top, InputKeys sources) {
    JobBlock domain = own.inheriting(top, FITTING).inheriting(top, LOANS);
    FeatureKeys.Declared declared = FeatureKeys.of(domain, top);
    List<Feature> features = declared.features();
    if (features.isEmpty()) {
      throw Refusal.usage(
          "Missing features for domain "
              + Wording.quote(name)
              + ". List some, as in features.curve = [int_rate].");
    }
    TableInput source = sources.source(domain);
    CellRules rules = declared.rules(source.text().missing(), source.text().decimal());
    Map<String, DomainSpec> byValue = byValue(domain, declared, rules);
    return new Job.DataDomain(
        spec(name, domain, declared, rules),
        source,
        FeatureKeys.lists(domain),
        domain.text("split-by").orElse(null),
        byValue);
  }

  static LabelRule label(JobBlock label) {
    return LabelRule.declared(
            label.required("column", "default"),
            label.texts("positive").orElse(null),
            label.texts("negative").orElse(null))
        .withOpen(label.texts("open").orElse(List.of()));
  }

  private static Map<String, DomainSpec> byValue(
      JobBlock domain, FeatureKeys.Declared features, CellRules rules) {
    JobBlock values = domain.section("values");
    if (domain.has("values") && !domain.has("split-by")) {
      throw Refusal.usage(
          "Missing key "
              + Wording.quote(domain.key("split-by"))
              + ". `values` sets the values of the column that it names.");
    }
    Map<String, DomainSpec> byValue = new HashMap<>();
    for (String value : values.keys()) {
      JobBlock own = values.section(value).allowOnly(LABELLING, FITTING);
      DomainSpec spec =
          spec(
              value,
              own.inheriting(domain, LABELLING)
                  .inheriting(domain, FITTING)
                  .inheriting(domain, LOANS),
              features,
              rules);
      if (byValue.put(MatchKeys.level(value), spec) != null) {
        throw Refusal.usage(
            "Invalid "
                + Wording.printable(values.path())
                + ": "
                + Wording.quote(value)
                + " is given twice, in different spellings. Keep one.");
      }
    }
    return byValue;
  }

  private static DomainSpec spec(
      String name, JobBlock domain, FeatureKeys.Declared features, CellRules rules) {
    Labelling.Labels labels =
        Wording.choice(
            Labelling.Labels.class,
            domain.key("labels"),
            domain.required("labels", "binary, semi, pu or seasoned"));
    Labelling labelling =
        Labelling.declared(
            "domain " + Wording.quote(name),
            labels,
            domain.choice("sampling", Labelling.Sampling.class).orElse(null),
            domain.number("prior").orElse(null));
    LabelRule label = label(domain.section("label").allowOnly(LABEL));
    return new DomainSpec(
        name,
        features.features(),
        label,
        labelling,
        penalties(domain),
        rules,
        features.curves(),
        loans(domain).checked("domain " + Wording.quote(name), labels.isDated()));
  }

  private static LoanColumns loans(JobBlock block) {
    JobBlock dates = block.section("seasoning").allowOnly(SEASONING);
    return new LoanColumns(
        dates.text("opened").orElse(null),
        dates.text("closed").orElse(null),
        dates.text("as-of").map(day -> LoanColumns.asOf(dates.key("as-of"), day)).orElse(null),
        dates.text("date-format").map(DateCells::checked).orElse(null),
        dates.whole("horizon", 1, LoanColumns.MOST_MONTHS).orElse(0L).intValue(),
        dates.numbers("timing").orElse(List.of()),
        block.text("weight").orElse(null),
        block.number("half-life").orElse(null));
  }

  private static Regularisation penalties(JobBlock block) {
    boolean chosen = block.text("l1").filter("cv"::equalsIgnoreCase).isPresent();
    return new Regularisation(
        chosen ? null : block.number("l1", 0, Double.MAX_VALUE).orElse(0.0),
        block.choice("l1-rule", Regularisation.Rule.class).orElse(Regularisation.DEFAULT.rule()),
        block.number("l2", 0, Double.MAX_VALUE).orElse(null),
        block.flag("intercept").orElse(Regularisation.DEFAULT.intercept()),
        block.choice("shrinkage", Regularisation.Shrinkage.class).orElse(null));
  }
}
