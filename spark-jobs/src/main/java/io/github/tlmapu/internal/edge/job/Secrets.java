package io.github.tlmapu.internal.edge.job;

import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Keeps passwords out of everything that is printed. */
public final class Secrets {
  private static final String WORDS =
      "password|passwd|pwd|passphrase|secret|token|credential|(?:access|account|api|private)[._-]?key";
  private static final Pattern KEY = Pattern.compile("(?i)" + WORDS + "|\\bpass\\b|_pass\\b");
  private static final Pattern IN_TEXT =
      Pattern.compile(
          "(?i)((?:"
              + WORDS
              + ")\\w*\\s*=\\s*)(\\{[^}]*}|[^;&\\s'\"]+)|(://[^/:@\\s]+:|jdbc:oracle:\\w+:[^/@\\s]+/)([^@\\s]+)(?=@)");
  private static final String HIDDEN = "***";

  private final Set<String> values =
      new TreeSet<>(
          Comparator.comparingInt(String::length)
              .reversed()
              .thenComparing(Comparator.naturalOrder()));

  static boolean mentionsOne(String text) {
    return KEY.matcher(text).find() || IN_TEXT.matcher(text).find();
  }

  /** Remembers the value if its key names a secret, and any secret inside it, as in a JDBC URL. */
  public synchronized void learn(String key, String value) {
    if (KEY.matcher(key).find() && !value.isBlank()) {
      values.add(value);
    }
    IN_TEXT
        .matcher(value)
        .results()
        .forEach(found -> values.add(found.group(2) == null ? found.group(4) : found.group(2)));
  }

  public synchronized String redact(String text) {
    String clean = text;
    for (String value : values) {
      // A short secret, hidden wherever it occurs, would eat ordinary words.
      clean =
          value.length() > 5
              ? clean.replace(value, HIDDEN)
              : clean.replaceAll("(?<![\\w.,])" + Pattern.quote(value) + "(?!\\w|[.,]\\d)", HIDDEN);
    }
    return IN_TEXT.matcher(clean).replaceAll("$1$3" + HIDDEN);
  }
}
