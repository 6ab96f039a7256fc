package io.github.tlmapu.bench;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.apply.study.Metric;
import io.github.tlmapu.internal.apply.study.MetricValue;
import io.github.tlmapu.internal.apply.study.StudyResults;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Workshop;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The paper's design on a real loan table, through {@code fit} and {@code evaluate}. See
 * docs/accuracy.md.
 */
record Accuracy(Workshop shop, Path file, String column, List<String> states, String features) {
  private static final int SPLITS_OF_EACH_TARGET = 5;

  static Accuracy of(Workshop shop, String name, Path file) {
    return switch (name) {
      case "lending-club" ->
          new Accuracy(
              shop,
              file,
              "addr_state",
              List.of("CA", "NY", "FL", "TX", "NJ", "IL", "PA", "GA", "VA", "MA"),
              "numeric = [loan_amnt, term, int_rate, dti, delinq_2yrs, inq_last_6mths, open_acc, pub_rec, revol_util, total_acc], log = [annual_inc], categorical = [purpose, home_ownership]");
      case "sba" ->
          new Accuracy(
              shop,
              file,
              "state",
              List.of("CA", "TX", "NY", "FL", "IL", "PA", "OH", "GA", "NJ", "MA"),
              "numeric = [term, approval_fy], log = [no_emp, create_job, retained_job, disbursement_gross, sba_appv], categorical = [urban_rural, new_exist, rev_line_cr, low_doc]");
      default -> throw new IllegalArgumentException("Choose lending-club or sba");
    };
  }

  /**
   * With {@code lines}, numbers enter as listed and not as curves. With {@code misled}, three
   * sources have their outcomes reversed.
   */
  void run(boolean lines, boolean misled) {
    String listed = lines ? features : curves();
    List<MetricValue> measures = new ArrayList<>();
    for (int t = 0; t < states.size(); t++) {
      String top = "features { " + listed + " }, label.column = default\n";
      String others =
          shop.data(file)
              + ", labels = binary, where = \""
              + column
              + " is distinct from '"
              + states.get(t)
              + "'\"";
      String rivals =
          "evaluate.rivals.every-other-state = "
              + ConfigUtil.quoteString(shop.fit(top, others).toString())
              + "\n";
      Path out = shop.fresh("");
      Outcome.of("evaluate", shop.job(top + rivals + design(t, misled)), "--out", out).succeeded();
      measures.addAll(measures(out, t));
    }
    print(new StudyResults(measures));
  }

  /**
   * Lending Club as it stood in January 2012, judged by what happened later. With {@code young},
   * the target has only its loans of the year before.
   */
  void backtest(boolean young, String settings) {
    List<MetricValue> measures = new ArrayList<>();
    // A smaller state has too few defaults within a year to fill its folds.
    for (int t = 0; t < (young ? 4 : states.size()); t++) {
      String rows =
          chosen()
              + (young
                  ? " and (" + column + " <> '" + states.get(t) + "' or issue_d > '2011-01-31')"
                  : "");
      String job =
          """
          features { %s }, label.column = default, target = %s
          seasoning { opened = issue_d, closed = closed_d, as-of = "2012-01-01", horizon = 36 }
          %s
          domains.all { %s, labels = seasoned, split-by = %s, where = "%s" }
          """
              .formatted(
                  curves(),
                  states.get(t),
                  young
                      ? "evaluate { test-share = 0.4, replications = 5 }, folds = 3"
                      : "evaluate { train-rows = 600, replications = 2 }",
                  shop.data(file),
                  column,
                  rows);
      Path out = shop.fresh("");
      Outcome.of("evaluate", shop.job(job + settings), "--out", out).succeeded();
      measures.addAll(measures(out, t));
    }
    print(new StudyResults(measures));
  }

  String curves() {
    return features.replace("numeric =", "curve =").replace("], log = [", ", ");
  }

  static List<MetricValue> measures(Path out, int target) {
    return Samples.text(out.resolve("replications.csv"))
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            row ->
                new MetricValue(
                    0,
                    target * SPLITS_OF_EACH_TARGET + Integer.parseInt(row[0]),
                    row[1],
                    Metric.valueOf(row[2].toUpperCase(Locale.ROOT)),
                    Double.parseDouble(row[3])))
        .toList();
  }

  private static void print(StudyResults results) {
    System.out.println(
        "| Method | AUC | Less stabilised (standard error) | Log loss | Predicted ÷ actual |\n| --- | --- | --- | --- | --- |");
    for (String method : results.methods()) {
      StudyResults.Spread gap =
          results.difference(0, method, "stabilised", Metric.AUC).orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "| %s | %.4f | %.4f (%.4f) | %.4f | %s |%n",
          method,
          results.spread(0, method, Metric.AUC).orElseThrow().mean(),
          gap.mean(),
          gap.error(),
          results.spread(0, method, Metric.OUTCOME_LOG_LOSS).orElseThrow().mean(),
          results
              .spread(0, method, Metric.PREDICTED_OVER_ACTUAL)
              .map(ratio -> Wording.fixed(ratio.mean(), 3))
              .orElse(""));
    }
  }

  private String chosen() {
    return column + " in ('" + String.join("', '", states) + "')";
  }

  /**
   * The states after the target are binary, semi and PU in turn. The first of each kind can have
   * its outcomes reversed.
   */
  private String design(int target, boolean misleading) {
    StringBuilder job =
        new StringBuilder(
            "target = "
                + states.get(target)
                + ", evaluate { train-rows = 500, replications = "
                + SPLITS_OF_EACH_TARGET
                + " }\n");
    job.append(
        "domains.all { "
            + shop.data(file)
            + ", labels = binary, split-by = "
            + column
            + ", where = \""
            + chosen()
            + "\" }\n");
    for (int k = 0; k < states.size(); k++) {
      String state = states.get((target + k) % states.size());
      job.append(
          k % 3 == 1
              ? ""
              : "evaluate.hide."
                  + state
                  + " { labels = "
                  + (k % 3 == 0 ? "pu" : "semi")
                  + ", share = 0.5 }\n");
      job.append(
          misleading && k >= 1 && k <= 3
              ? "domains.all.values." + state + ".label { positive = [0], negative = [1] }\n"
              : "");
    }
    return job.toString();
  }
}
