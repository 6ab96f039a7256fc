package io.github.tlmapu.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.OnSpark;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

/** The docs' Java examples are compiled and run, and their links are followed. */
@OnSpark
class DocsTest extends InWorkshop {
  @Test
  void theJavaExamplesRun() throws Exception {
    Path out = shop.fresh("");
    Outcome.of("run", Samples.LENDING_JOB, "--out", out).succeeded();
    List<String> examples =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Samples.text(Samples.ROOT.resolve("docs/library.md")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(examples).hasSize(2);
    for (String example : examples) {
      String name =
          Pattern.compile("public class (\\w+)")
              .matcher(example)
              .results()
              .findFirst()
              .orElseThrow()
              .group(1);
      // The examples are written for the project's root, after the README's first command.
      Path source =
          Samples.write(
              shop.fresh("").resolve(name + ".java"),
              example
                  .replace("\"data-samples/", "\"" + Samples.ROOT + "/data-samples/")
                  .replace("\"out/", "\"" + out + "/"));
      assertThat(
              ToolProvider.getSystemJavaCompiler()
                  .run(null, null, null, "-proc:none", source.toString()))
          .isZero();
      assertThat(printedBy(source.getParent(), name)).containsPattern("0\\.\\d+");
    }
  }

  private static String printedBy(Path folder, String name) throws Exception {
    PrintStream usual = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      System.setOut(new PrintStream(printed, true, UTF_8));
      loader.loadClass(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(usual);
    }
    return printed.toString(UTF_8);
  }

  @Test
  void everyLinkLeadsToItsFileAndHeading() {
    Path docs = Samples.ROOT.resolve("docs");
    List<Path> pages =
        Stream.concat(
                Stream.of(Samples.ROOT.resolve("README.md")),
                Samples.names(docs).stream()
                    .filter(name -> name.endsWith(".md"))
                    .map(docs::resolve))
            .toList();
    assertThat(pages).hasSizeGreaterThan(10);
    for (Path page : pages) {
      for (MatchResult link :
          Pattern.compile("]\\((?!https:)([^)#]*)#?([^)]*)")
              .matcher(Samples.text(page))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("a link in %s", page).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(anchors(target)).as("a link in %s", page).contains(link.group(2));
        }
      }
    }
  }

  private static Stream<String> anchors(Path page) {
    return Samples.text(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'));
  }
}
