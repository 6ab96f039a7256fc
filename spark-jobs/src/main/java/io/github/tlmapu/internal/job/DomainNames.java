package io.github.tlmapu.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.tlmapu.internal.support.Hashing;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.HexFormat;

/** A domain's name becomes the name of its model file, which must stay inside the output folder. */
public final class DomainNames {
  private static final int LONGEST = 100;

  private DomainNames() {}

  static void require(String name) {
    if (name.isBlank()
        || name.length() > LONGEST
        || name.startsWith(".")
        || name.matches("(?s).*[/\\\\\\p{Cc}].*")) {
      throw Refusal.usage(
          "Invalid domain name: "
              + Words.quote(name)
              + ". It names a file, so use up to "
              + LONGEST
              + " characters, with no slash and no leading dot.");
    }
  }

  /** Names that come from the data can hold anything, so what is unsafe is percent-encoded. */
  public static String fileName(String name) {
    // Under an ASCII locale the JVM cannot name a file in other scripts.
    CharsetEncoder local =
        Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8")).newEncoder();
    StringBuilder safe = new StringBuilder();
    name.codePoints()
        .forEach(
            c -> {
              String character = Character.toString(c);
              boolean plain =
                  (Character.isLetterOrDigit(c) && local.canEncode(character))
                      || c == '-'
                      || (!safe.isEmpty() && " _.".indexOf(c) >= 0);
              safe.append(
                  plain
                      ? character
                      : HexFormat.of()
                          .withPrefix("%")
                          .withUpperCase()
                          .formatHex(character.getBytes(UTF_8)));
            });
    return (safe.toString().getBytes(UTF_8).length > 2 * LONGEST
            ? Hashing.sha256(name.getBytes(UTF_8))
            : safe.toString())
        + ".json";
  }
}
