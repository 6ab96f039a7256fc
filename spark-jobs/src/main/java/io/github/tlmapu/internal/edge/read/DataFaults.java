package io.github.tlmapu.internal.edge.read;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import java.net.SocketException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a fault in the user's data from any other failure inside Spark's own readers. */
public final class DataFaults {
  private static final Pattern UNREADABLE =
      Pattern.compile(
          "(?:while reading file|cannot be converted in file|Could not read footer for file:?|Malformed ORC file) (\\S+?)\\.?(?:\\s|$)");

  private DataFaults() {}

  public static Optional<Refusal> recognise(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      Matcher file = UNREADABLE.matcher(message);
      if (file.find() && !(cause.getCause() instanceof SocketException)) {
        return Optional.of(
            Refusal.data(
                "Cannot read %s: %s The file is damaged, or differs from the other parts. Export it again.",
                Wording.printable(file.group(1)), Wording.cause(failure)));
      }
      if (message.startsWith("[CAST_INVALID_INPUT]")
          || message.startsWith("[DIVIDE_BY_ZERO]")
          || message.startsWith("[CANNOT_PARSE_TIMESTAMP]")) {
        return Optional.of(
            Refusal.data(
                "Cannot apply `where`: %s. Correct the value, or compare the column with text in quotes.",
                Wording.cause(cause).split("\\. ", 2)[0]));
      }
    }
    return Optional.empty();
  }
}
