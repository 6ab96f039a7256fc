package io.github.tlmapu.internal.report;

import io.github.tlmapu.internal.support.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A pair of axes in SVG, and the marks drawn on them. */
final class Chart {
  private static final double WIDTH = 470;
  private static final double HEIGHT = 270;
  private static final double LEFT = 58;
  private static final double RIGHT = 14;
  private static final double TOP = 12;
  private static final double BOTTOM = 44;

  /** Colours that stay apart for the colour-blind; dashes keep them apart in grey print. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#882255");

  private static final List<String> DASHES = List.of("none", "7 3", "2 2", "9 3 2 3");

  /** A named line. */
  record Series(String name, double[] x, double[] y) {}

  /** One axis; on a logarithmic one, {@code low} and {@code high} are logarithms. */
  record Axis(String title, double low, double high, boolean logarithmic, double[] ticks) {
    static Axis linear(String title, DoubleStream values) {
      var range = values.filter(Double::isFinite).summaryStatistics();
      double least = range.getCount() == 0 ? 0 : range.getMin();
      double span =
          range.getMax() - least > 1e-12
              ? range.getMax() - least
              : Math.max(0.1, Math.abs(least) / 10);
      double unit = Math.pow(10, Math.floor(Math.log10(span / 5)));
      double step =
          unit
              * DoubleStream.of(1, 2, 5, 10)
                  .filter(factor -> span / (unit * factor) <= 6)
                  .findFirst()
                  .orElse(10);
      long first = (long) Math.floor(least / step + 1e-9);
      long last = (long) Math.ceil((least + span) / step - 1e-9);
      return new Axis(
          title,
          first * step,
          last * step,
          false,
          LongStream.rangeClosed(first, last).mapToDouble(k -> k * step).toArray());
    }

    /** A few values are their own ticks; many get powers of ten. */
    static Axis logarithmic(String title, double[] values) {
      var range = Arrays.stream(values).map(Math::log10).summaryStatistics();
      double margin = Math.max(0.05, (range.getMax() - range.getMin()) / 25);
      double[] ticks =
          values.length <= 8
              ? values
              : IntStream.rangeClosed(
                      (int) Math.ceil(range.getMin()), (int) Math.floor(range.getMax()))
                  .mapToDouble(k -> Math.pow(10, k))
                  .toArray();
      return new Axis(title, range.getMin() - margin, range.getMax() + margin, true, ticks);
    }

    double share(double value) {
      return ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
    }
  }

  private final String title;
  private final Axis across;
  private final Axis up;
  private final List<Html> marks = new ArrayList<>();
  private final List<Html> legend = new ArrayList<>();

  Chart(String title, Axis across, Axis up) {
    this.title = title;
    this.across = across;
    this.up = up;
  }

  static Chart lines(String title, Axis across, String upTitle, List<Series> series) {
    Chart chart =
        new Chart(
            title,
            across,
            Axis.linear(upTitle, series.stream().flatMapToDouble(one -> Arrays.stream(one.y()))));
    series.forEach(chart::line);
    return chart;
  }

  /**
   * A bar for a table's cell, from zero to {@code value}, on a scale from {@code low} to {@code
   * high}.
   */
  static Html bar(double value, double low, double high) {
    double scale = 160 / Math.max(high - low, 1e-12);
    double shown = Math.max(low, Math.min(high, value));
    return Html.tag(
        "svg",
        Html.tag(
            "rect",
            Html.NONE,
            "x",
            (Math.min(0, shown) - low) * scale,
            "y",
            1,
            "width",
            Math.abs(shown) * scale,
            "height",
            12,
            "fill",
            COLOURS.get(value < 0 ? 1 : 0)),
        "width",
        160,
        "height",
        14,
        "role",
        "img",
        "aria-label",
        Words.brief(value));
  }

  private void line(Series series) {
    String colour = COLOURS.get(legend.size() % COLOURS.size());
    String dashes = DASHES.get(legend.size() % DASHES.size());
    int[] drawn =
        IntStream.range(0, series.x().length).filter(k -> Double.isFinite(series.y()[k])).toArray();
    String points =
        Arrays.stream(drawn)
            .mapToObj(
                k -> Words.fixed(x(series.x()[k]), 1) + "," + Words.fixed(y(series.y()[k]), 1))
            .collect(Collectors.joining(" "));
    marks.add(
        Html.tag(
            "polyline",
            Html.NONE,
            "points",
            points,
            "fill",
            "none",
            "stroke",
            colour,
            "stroke-width",
            2,
            "stroke-dasharray",
            dashes));
    for (int k : drawn.length <= 12 ? drawn : new int[0]) {
      marks.add(
          Html.tag(
              "circle",
              Html.NONE,
              "cx",
              x(series.x()[k]),
              "cy",
              y(series.y()[k]),
              "r",
              3,
              "fill",
              colour));
    }
    Html swatch =
        Html.tag(
            "svg",
            Html.tag(
                "line",
                Html.NONE,
                "x1",
                0,
                "x2",
                26,
                "y1",
                5,
                "y2",
                5,
                "stroke",
                colour,
                "stroke-width",
                2,
                "stroke-dasharray",
                dashes),
            "width",
            26,
            "height",
            10);
    legend.add(Html.tag("span", Html.join(swatch, Html.text(series.name()))));
  }

  Chart column(double from, double to, double height) {
    marks.add(
        Html.tag(
            "rect",
            Html.NONE,
            "x",
            x(from),
            "y",
            y(height),
            "width",
            Math.max(0.5, x(to) - x(from) - 1),
            "height",
            y(0) - y(height),
            "fill",
            COLOURS.get(0)));
    return this;
  }

  Chart rule(double at) {
    marks.add(
        Html.tag(
            "line",
            Html.NONE,
            "x1",
            x(at),
            "x2",
            x(at),
            "y1",
            TOP,
            "y2",
            HEIGHT - BOTTOM,
            "class",
            "rule"));
    return this;
  }

  Html html() {
    Html horizontal =
        Html.join(
            Arrays.stream(up.ticks())
                .mapToObj(
                    tick ->
                        Html.join(
                            Html.tag(
                                "line",
                                Html.NONE,
                                "x1",
                                LEFT,
                                "x2",
                                WIDTH - RIGHT,
                                "y1",
                                y(tick),
                                "y2",
                                y(tick),
                                "class",
                                "grid"),
                            label(Words.brief(tick), LEFT - 6, y(tick) + 4, "end"))));
    Html vertical =
        Html.join(
            Arrays.stream(across.ticks())
                .mapToObj(
                    tick -> label(Words.brief(tick), x(tick), HEIGHT - BOTTOM + 16, "middle")));
    Html titles =
        Html.join(
            label(across.title(), (LEFT + WIDTH - RIGHT) / 2, HEIGHT - 8, "middle"),
            Html.tag(
                "g",
                label(up.title(), -(TOP + HEIGHT - BOTTOM) / 2, 12, "middle"),
                "transform",
                "rotate(-90)"));
    Html svg =
        Html.tag(
            "svg",
            Html.join(horizontal, vertical, titles, Html.join(marks.stream())),
            "viewBox",
            "0 0 " + (int) WIDTH + " " + (int) HEIGHT,
            "class",
            "chart",
            "role",
            "img",
            "aria-label",
            title);
    return Html.tag(
        "figure",
        Html.join(
            Html.tag("figcaption", Html.text(title)),
            svg,
            Html.tag("div", Html.join(legend.stream()), "class", "legend")));
  }

  private static Html label(String text, double x, double y, String anchor) {
    return Html.tag("text", Html.text(text), "x", x, "y", y, "text-anchor", anchor);
  }

  private double x(double value) {
    return LEFT + across.share(value) * (WIDTH - LEFT - RIGHT);
  }

  private double y(double value) {
    return HEIGHT - BOTTOM - up.share(value) * (HEIGHT - BOTTOM - TOP);
  }
}
