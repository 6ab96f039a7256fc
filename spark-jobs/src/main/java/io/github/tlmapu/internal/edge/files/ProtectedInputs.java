package io.github.tlmapu.internal.edge.files;

import io.github.tlmapu.internal.base.Refusal;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/** What a command reads, and so must never write over. */
public record ProtectedInputs(HadoopFiles hadoopFiles, List<Path> paths) {
  public void requireApartFrom(Path output) {
    String target = slashed(hadoopFiles.real(output));
    for (Path input : paths) {
      boolean matched =
          HadoopFiles.isGlob(input)
              && hadoopFiles.status(input).isEmpty()
              && new GlobPattern(hadoopFiles.qualify(input).toString())
                  .matches(hadoopFiles.qualify(output).toString());
      if (matched
          || hadoopFiles.matches(input).stream()
              .map(status -> slashed(hadoopFiles.real(status.getPath())))
              .anyMatch(source -> source.startsWith(target) || target.startsWith(source))) {
        throw Refusal.usage(
            "Cannot write %s: it would replace or become part of the input %s. Choose another output.",
            HadoopFiles.show(output), HadoopFiles.show(input));
      }
    }
  }

  private static String slashed(Path path) {
    String text = Objects.toString(path.toUri().getAuthority(), "") + path.toUri().getPath();
    return path.toUri().getScheme() + ":" + (text.endsWith("/") ? text : text + "/");
  }
}
