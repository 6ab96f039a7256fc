package io.github.tlmapu.internal.apply.imports;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.DecimalMark;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The table of terms and estimates in a CSV file that R, statsmodels or SAS wrote. */
record CoefficientRows(List<Row> rows, boolean isSas) {
  private static final Pattern ESTIMATE =
      Pattern.compile("estimate|coef\\.?|coefficients?|params?|beta");
  private static final Pattern TERM =
      Pattern.compile("term|variable|parameter|effect|feature|name");
  private static final Pattern LEVEL = Pattern.compile("classval0|level1?");
  private static final Pattern OTHER_LINK =
      Pattern.compile("(?i).*\\b(probit|cloglog|OLS|poisson|gaussian)\\b.*");

  /** {@code level} is empty unless the file has a column for it. */
  record Row(String term, String level, double estimate) {}

  static CoefficientRows parse(String file, String text, Progress progress) {
    List<List<String>> lines =
        Stream.of(',', ';', '\t')
            .map(separator -> cells(text, separator))
            .filter(table -> header(table) >= 0)
            .findFirst()
            .orElseThrow(
                () ->
                    Imported.refusal(
                        file,
                        "it has no column of estimates. Give a CSV file with the columns term and estimate"));
    int first = header(lines);
    if (lines.subList(0, first).stream()
        .flatMap(List::stream)
        .anyMatch(OTHER_LINK.asMatchPredicate())) {
      throw Imported.refusal(
          file, "its heading says that it is not a logistic regression. Refit it as one");
    }
    List<String> header = lines.get(first).stream().map(MatchKeys::name).toList();
    boolean bare =
        header.size() == 2 && DecimalMark.isNumber(header.get(1)) && !header.get(0).isEmpty();
    int estimate = find(header, ESTIMATE).orElse(1);
    List<List<String>> body = lines.subList(bare ? first : first + 1, lines.size());
    int term = find(header, TERM).orElseGet(() -> firstOfNames(body, header.size()));
    OptionalInt level = find(header, LEVEL);
    // PROC LOGISTIC prints the level under no heading.
    OptionalInt levels =
        level.isEmpty()
                && header.contains("df")
                && header.get(Math.min(term + 1, header.size() - 1)).isEmpty()
            ? OptionalInt.of(term + 1)
            : level;
    List<Row> rows = new ArrayList<>();
    for (List<String> line : body) {
      String name = line.get(Math.min(term, line.size() - 1));
      if (line.size() != header.size()) {
        throw Imported.refusal(
            file,
            "the line of "
                + Wording.quote(name)
                + " has "
                + line.size()
                + " cells, and the header "
                + header.size()
                + ". Remove any notes, and quote any name that holds the separator");
      }
      String cell = line.get(estimate);
      boolean aliased = cell.equals("NA") || cell.equals(".");
      double value =
          aliased
              ? 0
              : (cell.contains(",") && !cell.contains(".") ? DecimalMark.COMMA : DecimalMark.POINT)
                  .read(cell);
      if (!Double.isFinite(value)) {
        throw Imported.refusal(
            file,
            "the estimate of "
                + Wording.quote(name)
                + " is "
                + Wording.quote(cell)
                + ", which is not a number. Correct it");
      }
      if (aliased) {
        progress.warn("Term " + Wording.quote(name) + " has no estimate, and adds nothing.");
      }
      rows.add(new Row(name, levels.isPresent() ? line.get(levels.getAsInt()) : "", value));
    }
    if (rows.isEmpty()) {
      throw Imported.refusal(file, "it has no terms. Give a line for each");
    }
    return new CoefficientRows(
        rows,
        header.contains("df") && (header.contains("variable") || header.contains("parameter")));
  }

  /**
   * The line that names the estimates, or else the first of two columns under a heading that says
   * nothing.
   */
  private static int header(List<List<String>> lines) {
    boolean pairs =
        !lines.isEmpty()
            && lines.stream().allMatch(line -> line.size() == 2)
            && (lines.get(0).get(1).matches("x|coef\\(.*")
                || DecimalMark.isNumber(lines.get(0).get(1)));
    return IntStream.range(0, lines.size())
        .filter(
            k ->
                lines.get(k).stream()
                    .skip(1)
                    .map(MatchKeys::name)
                    .anyMatch(ESTIMATE.asMatchPredicate()))
        .findFirst()
        .orElse(pairs ? 0 : -1);
  }

  /** A column of row numbers may stand before the terms. */
  private static int firstOfNames(List<List<String>> lines, int width) {
    return IntStream.range(0, width)
        .filter(
            k ->
                lines.stream()
                    .allMatch(
                        line ->
                            k < line.size()
                                && !line.get(k).isEmpty()
                                && !DecimalMark.isNumber(line.get(k))))
        .findFirst()
        .orElse(0);
  }

  private static OptionalInt find(List<String> header, Pattern name) {
    return IntStream.range(0, header.size())
        .filter(k -> name.matcher(header.get(k)).matches())
        .findFirst();
  }

  /** Trimmed, as statsmodels pads them, and without empty lines. */
  private static List<List<String>> cells(String text, char separator) {
    Matcher cell =
        Pattern.compile(
                "\\G(?:\"((?:[^\"]++|\"\")*+)\"|([^\r\n"
                    + separator
                    + "]*+))("
                    + separator
                    + "|\r\n?|\n|\\z)")
            .matcher(text.startsWith("\ufeff") ? text.substring(1) : text);
    List<List<String>> lines = new ArrayList<>();
    List<String> line = new ArrayList<>();
    while (cell.find()) {
      line.add(
          MatchKeys.trim(
              cell.group(1) == null ? cell.group(2) : cell.group(1).replace("\"\"", "\"")));
      if (!cell.group(3).equals(String.valueOf(separator))) {
        lines.add(line);
        line = new ArrayList<>();
      }
    }
    return lines.stream().filter(cells -> !String.join("", cells).isEmpty()).toList();
  }
}
