package io.github.tlmapu.ml;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.testing.Samples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A program written against an earlier release must still link. */
class ApiTest {
  private static final Path FORMATS = Samples.RESOURCES.resolve("formats");

  @Test
  void everyJavaMethodOfRelease110IsStillThere() throws ClassNotFoundException {
    List<String> released = Samples.text(FORMATS.resolve("java-1.1.0.txt")).lines().toList();
    List<String> present = new ArrayList<>();
    for (String name : released.stream().map(line -> line.split(" ", 2)[0]).distinct().toList()) {
      present.addAll(signatures(name));
    }
    assertThat(present).hasSizeGreaterThan(300).containsAll(released);
  }

  @Test
  void everyPythonNameOfRelease110IsStillThere() {
    Path folder = Samples.ROOT.resolve("spark-jobs/python/tlmapu");
    String source =
        Samples.names(folder).stream()
            .filter(name -> name.endsWith(".py"))
            .map(name -> Samples.text(folder.resolve(name)))
            .collect(Collectors.joining());
    assertThat(source).contains(Samples.text(FORMATS.resolve("python-1.1.0.txt")).lines().toList());
  }

  /** The class's own public members, each after its name. */
  static List<String> signatures(String name) throws ClassNotFoundException {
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
