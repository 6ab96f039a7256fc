package io.github.tlmapu.internal.report;

import io.github.tlmapu.internal.study.Measure;
import io.github.tlmapu.internal.study.Metric;
import io.github.tlmapu.internal.study.Results;
import io.github.tlmapu.internal.support.Words;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code evaluate} and {@code simulate} tell the user, on the terminal and as a page. */
public record StudyReport(
    String title, Results results, List<String> warnings, Map<String, String> settings) {
  private static final String OURS = "stabilised";

  private List<String> header() {
    return Stream.concat(Stream.of("method"), results.metrics().stream().map(Metric::column))
        .toList();
  }

  private Stream<List<String>> rows(
      Function<String, Function<Metric, Optional<Results.Spread>>> find,
      Function<Results.Spread, String> show,
      List<String> methods) {
    return methods.stream()
        .map(
            method ->
                Stream.concat(
                        Stream.of(method),
                        results.metrics().stream()
                            .map(metric -> find.apply(method).apply(metric).map(show).orElse("")))
                    .toList());
  }

  public String text() {
    return results.sizes().stream()
            .map(
                size ->
                    "Means at "
                        + Words.count(size, "row")
                        + "\n"
                        + Columns.of(
                            header(),
                            rows(
                                method -> metric -> results.spread(size, method, metric),
                                s -> Words.fixed(s.mean(), 4),
                                results.methods()),
                            1))
            .collect(Collectors.joining("\n"))
        + "\n"
        + verdict()
        + "\n";
  }

  private Metric headline() {
    return results.metrics().contains(Metric.AUC) ? Metric.AUC : Metric.AUC_ADJ;
  }

  private String verdict() {
    long size = results.sizes().get(0);
    return results
        .difference(size, OURS, Measure.SINGLE, headline())
        .map(
            gain ->
                "At "
                    + Words.count(size, "row")
                    + ", stabilised changes "
                    + headline().column()
                    + " by "
                    + (gain.mean() >= 0 ? "+" : "")
                    + withError(gain)
                    + " against the target alone.")
        .orElse("The test rows are too few to rank.");
  }

  private static String withError(Results.Spread spread) {
    return Words.fixed(spread.mean(), 4)
        + (Double.isNaN(spread.error()) ? "" : " (" + Words.fixed(spread.error(), 4) + ")");
  }

  public byte[] html() {
    Html verdict =
        Html.tag(
            "div",
            Html.join(
                Html.tag("strong", Html.text(verdict())),
                Html.paragraph(
                    "Standard errors are in brackets. They measure the luck of the replications. Where those are splits of one data set they overlap, and new data could differ by more.")),
            "class",
            "verdict");
    return Html.page(
        title,
        verdict,
        Html.warnings(warnings),
        trends(),
        Html.join(results.sizes().stream().map(this::comparison)),
        Html.settings(settings));
  }

  private Html trends() {
    double[] sizes = results.sizes().stream().mapToDouble(size -> size).sorted().toArray();
    Map<Metric, String> titles =
        new EnumMap<>(
            Map.of(
                Metric.AUC,
                "AUC",
                Metric.KL_RATIO,
                "KL ratio: 1 is the best that any weights reach",
                Metric.UNINFORMATIVE_WEIGHT,
                "Weight on unlike sources"));
    titles.keySet().retainAll(results.metrics());
    return sizes.length < 2
        ? Html.NONE
        : Html.section(
            "As the data grow",
            "",
            Html.join(
                titles.entrySet().stream()
                    .map(
                        entry ->
                            Chart.lines(
                                    entry.getValue(),
                                    Chart.Axis.logarithmic("rows", sizes),
                                    entry.getKey().column(),
                                    results.methods().stream()
                                        .map(
                                            method ->
                                                new Chart.Series(
                                                    method,
                                                    sizes,
                                                    Arrays.stream(sizes)
                                                        .map(
                                                            size ->
                                                                results
                                                                    .spread(
                                                                        (long) size,
                                                                        method,
                                                                        entry.getKey())
                                                                    .map(Results.Spread::mean)
                                                                    .orElse(Double.NaN))
                                                        .toArray()))
                                        .filter(
                                            series ->
                                                Arrays.stream(series.y())
                                                    .anyMatch(Double::isFinite))
                                        .toList())
                                .html())));
  }

  private Html comparison(long size) {
    List<String> others =
        results.methods().stream().filter(method -> !method.equals(Measure.SINGLE)).toList();
    List<Chart.Series> spreads =
        results.methods().stream()
            .map(
                method -> {
                  double[] values =
                      results
                          .of(size, method, headline())
                          .mapToDouble(Measure::value)
                          .sorted()
                          .toArray();
                  return new Chart.Series(
                      method,
                      IntStream.range(0, values.length)
                          .mapToDouble(k -> (k + 0.5) / values.length)
                          .toArray(),
                      values);
                })
            .toList();
    return Html.section(
        "Results at " + Words.count(size, "row"),
        "Means over the replications. log_loss is the held-out loss of the labels.",
        Html.tag(
            "div",
            Html.join(
                Html.table(
                    header(),
                    rows(
                        method -> metric -> results.spread(size, method, metric),
                        StudyReport::withError,
                        results.methods())),
                Html.tag("h3", Html.text("Paired differences from " + Measure.SINGLE)),
                Html.table(
                    header(),
                    rows(
                        method ->
                            metric -> results.difference(size, method, Measure.SINGLE, metric),
                        StudyReport::withError,
                        others))),
            "class",
            "dense"),
        Chart.lines(
                headline().column() + " in each replication, worst to best",
                Chart.Axis.linear("share of replications", DoubleStream.of(0, 1)),
                headline().column(),
                spreads)
            .html());
  }
}
