package io.github.tlmapu.internal.apply.report;

import io.github.tlmapu.internal.base.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** A pair of axes in SVG, and the marks drawn on them. */
final class Chart {
  private static final int WIDTH = 470;
  private static final int HEIGHT = 270;
  private static final double LEFT = 58;
  private static final double RIGHT = WIDTH - 14;
  private static final double TOP = 12;
  private static final double BOTTOM = HEIGHT - 44;
  private static final int MOST_DOTS = 12;

  /** A named line. A y that is not finite is left out. */
  record Series(String name, double[] x, double[] y) {}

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

  /** A series with nothing to draw keeps its colour, so that charts of the same series match. */
  static Chart lines(String title, Axis across, String upTitle, List<Series> series) {
    Axis up = Axis.linear(upTitle, series.stream().flatMapToDouble(one -> Arrays.stream(one.y())));
    Chart chart = new Chart(title, across, up);
    for (int place = 0; place < series.size(); place++) {
      chart.line(series.get(place), place);
    }
    return chart;
  }

  void column(double from, double to, double height) {
    double width = Math.max(0.5, x(to) - x(from) - 1);
    marks.add(Svg.rectangle(x(from), y(height), width, y(0) - y(height), Svg.colour(0)));
  }

  Chart rule(double at) {
    marks.add(Svg.line(x(at), TOP, x(at), BOTTOM).with("class", "rule").empty());
    return this;
  }

  Html html() {
    Html svg =
        Html.element("svg")
            .with("viewBox", "0 0 " + WIDTH + " " + HEIGHT)
            .with("class", "chart")
            .with("role", "img")
            .with("aria-label", title)
            .around(axes(), Html.join(marks.stream()));
    return Html.tag(
        "figure",
        Html.tag("figcaption", title),
        svg,
        Html.div("legend", Html.join(legend.stream())));
  }

  private void line(Series series, int place) {
    int[] drawn =
        IntStream.range(0, series.x().length).filter(k -> Double.isFinite(series.y()[k])).toArray();
    if (drawn.length == 0) {
      return;
    }
    StringJoiner points = new StringJoiner(" ");
    for (int k : drawn) {
      points.add(Wording.fixed(x(series.x()[k]), 1) + "," + Wording.fixed(y(series.y()[k]), 1));
    }
    marks.add(
        Svg.stroked(
            Html.element("polyline").with("points", points.toString()).with("fill", "none"),
            place));
    if (drawn.length <= MOST_DOTS) {
      for (int k : drawn) {
        marks.add(Svg.dot(x(series.x()[k]), y(series.y()[k]), Svg.colour(place)));
      }
    }
    Html swatch = Svg.sized(26, 10).around(Svg.stroked(Svg.line(0, 5, 26, 5), place));
    legend.add(Html.tag("span", swatch, Html.text(series.name())));
  }

  private Html axes() {
    List<Html> parts = new ArrayList<>();
    for (double tick : up.ticks()) {
      parts.add(Svg.line(LEFT, y(tick), RIGHT, y(tick)).with("class", "grid").empty());
      parts.add(Svg.label(Wording.brief(tick), LEFT - 6, y(tick) + 4, "end"));
    }
    for (double tick : across.ticks()) {
      parts.add(Svg.label(Wording.brief(tick), x(tick), BOTTOM + 16, "middle"));
    }
    parts.add(Svg.label(across.title(), (LEFT + RIGHT) / 2, HEIGHT - 8, "middle"));
    Html upright = Svg.label(up.title(), -(TOP + BOTTOM) / 2, 12, "middle");
    parts.add(Html.element("g").with("transform", "rotate(-90)").around(upright));
    return Html.join(parts.stream());
  }

  private double x(double value) {
    return LEFT + across.share(value) * (RIGHT - LEFT);
  }

  private double y(double value) {
    return BOTTOM - up.share(value) * (BOTTOM - TOP);
  }
}
