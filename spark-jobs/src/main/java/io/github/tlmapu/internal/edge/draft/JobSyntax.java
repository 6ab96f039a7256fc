package io.github.tlmapu.internal.edge.draft;

import com.typesafe.config.ConfigUtil;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a job file's values, so that a column's name cannot become syntax. */
final class JobSyntax {
  private JobSyntax() {}

  /** Quoted unless it is plainly a word. */
  static String word(String text) {
    return text.matches("(?!true|false|null|include)[A-Za-z_]\\w*|-?(0|[1-9][0-9]{0,8})")
        ? text
        : ConfigUtil.quoteString(text);
  }

  static String list(List<String> names) {
    return names.stream().map(JobSyntax::word).collect(Collectors.joining(", ", "[", "]"));
  }

  /** Nothing if there are no lines. */
  static String block(String name, List<String> lines) {
    return lines.isEmpty()
        ? ""
        : lines.stream()
            .flatMap(line -> (line + "\n").lines())
            .map(line -> line.isEmpty() ? "\n" : "  " + line + "\n")
            .collect(Collectors.joining("", name + " {\n", "}\n\n"));
  }
}
