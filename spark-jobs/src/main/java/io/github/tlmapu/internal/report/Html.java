package io.github.tlmapu.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.tlmapu.internal.support.Product;
import io.github.tlmapu.internal.support.Words;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup. The only way to make any from a string escapes it, so users' text stays text. */
final class Html {
  static final Html NONE = new Html("");

  private final String markup;

  private Html(String markup) {
    this.markup = markup;
  }

  static Html text(String text) {
    return new Html(
        Words.printable(text)
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;")
            .replace("'", "&#39;"));
  }

  static Html join(Stream<Html> parts) {
    return new Html(parts.map(part -> part.markup).collect(Collectors.joining()));
  }

  static Html join(Html... parts) {
    return join(Stream.of(parts));
  }

  /** {@code attributes} alternate names and values. */
  static Html tag(String name, Html content, Object... attributes) {
    StringBuilder open = new StringBuilder("<").append(name);
    for (int k = 0; k < attributes.length; k += 2) {
      String value =
          attributes[k + 1] instanceof Double number
              ? Words.fixed(number, 1)
              : attributes[k + 1].toString();
      open.append(' ').append(attributes[k]).append("=\"").append(text(value).markup).append('"');
    }
    return new Html(open + ">" + content.markup + "</" + name + ">\n");
  }

  static Html paragraph(String text) {
    return tag("p", text(text));
  }

  static Html section(String title, String note, Html... content) {
    return tag(
        "section",
        join(
            tag("h2", text(title)),
            note.isEmpty() ? NONE : tag("p", text(note), "class", "note"),
            join(content)));
  }

  static Html table(List<String> header, Stream<List<String>> rows) {
    return grid(header, rows.map(row -> row.stream().map(Html::text).toList()));
  }

  static Html grid(List<String> header, Stream<List<Html>> rows) {
    Html head = tag("thead", tag("tr", join(header.stream().map(name -> tag("th", text(name))))));
    return tag(
        "div",
        tag(
            "table",
            join(
                head,
                tag(
                    "tbody",
                    join(
                        rows.map(
                            row -> tag("tr", join(row.stream().map(cell -> tag("td", cell))))))))),
        "class",
        "scroll");
  }

  static Html warnings(List<String> warnings) {
    return warnings.isEmpty()
        ? NONE
        : section(
            "Warnings",
            "",
            tag(
                "ul",
                join(warnings.stream().map(warning -> tag("li", text(warning)))),
                "class",
                "warnings"));
  }

  static Html settings(Map<String, String> settings) {
    return section(
        "Settings",
        "",
        tag(
            "dl",
            join(
                settings.entrySet().stream()
                    .map(
                        entry ->
                            join(
                                tag("dt", text(entry.getKey())),
                                tag("dd", text(entry.getValue())))))));
  }

  /** A whole page, which its own policy forbids to run a script or fetch anything. */
  static byte[] page(String title, Html... body) {
    return ("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<meta name=\"viewport\" content=\"width=device-width\">\n"
            + tag("title", text(title)).markup
            + "<style>\n"
            + Product.resource("report.css")
            + "</style></head>\n"
            + tag("body", join(tag("h1", text(title)), join(body))).markup
            + "</html>\n")
        .getBytes(UTF_8);
  }
}
