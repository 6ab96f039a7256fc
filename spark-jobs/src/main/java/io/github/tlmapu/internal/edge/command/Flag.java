package io.github.tlmapu.internal.edge.command;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;

/** An option or an argument, to be asked for its value once the command line has been parsed. */
record Flag<T>(ArgSpec spec) {
  boolean isGiven() {
    return !spec.originalStringValues().isEmpty();
  }

  Optional<T> given() {
    return isGiven() ? Optional.of(get()) : Optional.empty();
  }

  /** For one that is required, was given, or has a default. */
  T get() {
    return spec.getValue();
  }

  @Nullable T orNull() {
    return given().orElse(null);
  }
}
