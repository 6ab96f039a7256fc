package io.github.tlmapu.internal.study;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.support.Vec;
import io.github.tlmapu.internal.text.CsvText;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A study's measures, summarised over its replications. */
public record Results(List<Measure> measures) {
  /** A mean, a median and the mean's standard error, which is NaN for one replication. */
  public record Spread(double mean, double median, double error) {
    static Optional<Spread> of(DoubleStream values) {
      double[] sorted = values.sorted().toArray();
      int n = sorted.length;
      double mean = Vec.sum(sorted) / n;
      return n == 0
          ? Optional.empty()
          : Optional.of(
              new Spread(
                  mean,
                  (sorted[(n - 1) / 2] + sorted[n / 2]) / 2,
                  Math.sqrt(
                      Arrays.stream(sorted).map(x -> (x - mean) * (x - mean)).sum()
                          / (n - 1)
                          / n)));
    }
  }

  public List<Long> sizes() {
    return measures.stream().map(Measure::rows).distinct().toList();
  }

  public List<String> methods() {
    return measures.stream().map(Measure::method).distinct().toList();
  }

  public List<Metric> metrics() {
    return measures.stream().map(Measure::metric).distinct().sorted().toList();
  }

  public Stream<Measure> of(long size, String method, Metric metric) {
    return measures.stream()
        .filter(m -> m.rows() == size && m.metric() == metric && m.method().equals(method));
  }

  public Optional<Spread> spread(long size, String method, Metric metric) {
    return Spread.of(of(size, method, metric).mapToDouble(Measure::value));
  }

  /** Within each replication, so that the luck of the split cancels. */
  public Optional<Spread> difference(long size, String method, String baseline, Metric metric) {
    Map<Integer, Double> base =
        of(size, baseline, metric).collect(Collectors.toMap(Measure::replication, Measure::value));
    return Spread.of(
        of(size, method, metric)
            .filter(m -> base.containsKey(m.replication()))
            .mapToDouble(m -> m.value() - requireNonNull(base.get(m.replication()))));
  }

  public String summaryCsv() {
    StringBuilder csv =
        new StringBuilder(line(List.of("method", "metric", "mean", "median", "se"), "rows"));
    for (long size : sizes()) {
      for (String method : methods()) {
        metrics()
            .forEach(
                metric ->
                    spread(size, method, metric)
                        .ifPresent(
                            s ->
                                csv.append(
                                    line(
                                        List.of(
                                            method,
                                            metric.column(),
                                            s.mean(),
                                            s.median(),
                                            error(s)),
                                        size))));
      }
    }
    return csv.toString();
  }

  public String differencesCsv() {
    StringBuilder csv =
        new StringBuilder(line(List.of("method", "baseline", "metric", "mean", "se"), "rows"));
    for (long size : sizes()) {
      for (String method : methods()) {
        for (String baseline : methods().stream().filter(other -> !other.equals(method)).toList()) {
          metrics()
              .forEach(
                  metric ->
                      difference(size, method, baseline, metric)
                          .ifPresent(
                              s ->
                                  csv.append(
                                      line(
                                          List.of(
                                              method,
                                              baseline,
                                              metric.column(),
                                              s.mean(),
                                              error(s)),
                                          size))));
        }
      }
    }
    return csv.toString();
  }

  public String replicationsCsv() {
    return CsvText.line(List.of("replication", "method", "metric", "value", "rows"))
        + measures.stream()
            .map(
                m ->
                    CsvText.line(
                        List.of(
                            m.replication(), m.method(), m.metric().column(), m.value(), m.rows())))
            .collect(Collectors.joining());
  }

  private static Object error(Spread spread) {
    return Double.isNaN(spread.error()) ? "" : spread.error();
  }

  /** A last column tells the sizes apart, where there are several. */
  private String line(List<Object> cells, Object size) {
    return CsvText.line(
        sizes().size() > 1 ? Stream.concat(cells.stream(), Stream.of(size)).toList() : cells);
  }
}
