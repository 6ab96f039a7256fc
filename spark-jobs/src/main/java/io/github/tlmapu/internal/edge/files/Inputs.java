package io.github.tlmapu.internal.edge.files;

import io.github.tlmapu.internal.base.Refusal;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/** What a command reads, and so must never write over. */
public record Inputs(Places places, List<Path> paths) {
  public void requireApartFrom(Path output) {
    String target = slashed(places.real(output));
    for (Path input : paths) {
      boolean matched =
          Places.isGlob(input)
              && places.status(input).isEmpty()
              && new GlobPattern(places.qualify(input).toString())
                  .matches(places.qualify(output).toString());
      if (matched
          || places.matches(input).stream()
              .map(status -> slashed(places.real(status.getPath())))
              .anyMatch(source -> source.startsWith(target) || target.startsWith(source))) {
        throw Refusal.usage(
            "Cannot write "
                + Places.show(output)
                + ": it would replace or become part of the input "
                + Places.show(input)
                + ". Choose another output.");
      }
    }
  }

  private static String slashed(Path path) {
    String text = Objects.toString(path.toUri().getAuthority(), "") + path.toUri().getPath();
    return path.toUri().getScheme() + ":" + (text.endsWith("/") ? text : text + "/");
  }
}
