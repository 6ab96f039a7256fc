package io.github.tlmapu.released;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program, script or job file written for an earlier release must still find its names. */
class PublicNamesTest extends InWorkshop {
  private static final Path FORMATS = Samples.RESOURCES.resolve("formats");

  @ParameterizedTest
  @ValueSource(strings = {"1.1.0", "1.2.0", "1.3.0"})
  void everyJavaMethodIsStillThere(String release) throws ClassNotFoundException {
    List<String> released = names("java-" + release);
    List<String> present = new ArrayList<>();
    for (String name : released.stream().map(line -> line.split(" ", 2)[0]).distinct().toList()) {
      present.addAll(signatures(name));
    }
    assertThat(present).hasSizeGreaterThan(300).containsAll(released);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.1.0", "1.2.0", "1.3.0"})
  void everyPythonNameIsStillThere(String release) {
    Path folder = Samples.ROOT.resolve("spark-jobs/python/tlmapu");
    String source =
        Samples.names(folder).stream()
            .filter(name -> name.endsWith(".py"))
            .map(name -> Samples.text(folder.resolve(name)))
            .collect(Collectors.joining());
    assertThat(source).contains(names("python-" + release));
  }

  @Test
  void everyCommandAndFlagIsStillThere() {
    Map<String, String> helps = new HashMap<>();
    for (String line : names("flags-1.2.0", "flags-1.3.0")) {
      String[] words = line.split(" ", 2);
      String help =
          helps.computeIfAbsent(
              words[0], command -> Outcome.of(command, "--help").succeeded().out());
      assertThat(help).as(line).containsPattern("(?m)^ +(-h, )?" + words[1] + "[= \n]");
    }
    assertThat(helps).hasSize(12);
  }

  /** A block that knows a key offers it for a near miss. */
  @Test
  void everyJobKeyIsStillKnown() {
    String job =
        """
        features.curve = [a], label.column = y, score.data = s.csv
        domains.d { data = d.csv, labels = binary, split-by = state }
        domains.old { column = fico, points.base = 600 }
        """;
    for (String key : names("keys-1.2.0", "keys-1.3.0")) {
      String name = key.substring(key.lastIndexOf('.') + 1);
      String block = key.substring(0, key.length() - name.length());
      shop.tryRun(job + block + "_" + name + " = 1")
          .refused(2, "The nearest known key is '" + name + "'");
    }
  }

  private static List<String> names(String... lists) {
    return Stream.of(lists)
        .flatMap(list -> Samples.text(FORMATS.resolve(list + ".txt")).lines())
        .toList();
  }

  /** The class's own public members, each after its name. */
  private static List<String> signatures(String name) throws ClassNotFoundException {
    Class<?> type = Class.forName("io.github.tlmapu." + name);
    Function<Class<?>[], String> parameters =
        types ->
            Stream.of(types).map(Class::getTypeName).collect(Collectors.joining(",", "(", ")"));
    return Stream.concat(
            Stream.of(type.getConstructors())
                .map(made -> "new" + parameters.apply(made.getParameterTypes())),
            Stream.of(type.getMethods())
                .filter(
                    method -> method.getDeclaringClass().getName().startsWith("io.github.tlmapu"))
                .map(
                    method ->
                        method.getReturnType().getTypeName()
                            + " "
                            + method.getName()
                            + parameters.apply(method.getParameterTypes())))
        .map(member -> name + " " + member)
        .sorted()
        .toList();
  }
}
