package io.github.tlmapu.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded changes to a file's bytes. */
final class Damage {
  private static final List<String> INTRUDERS =
      List.of(
          "\"",
          "\"\"",
          "\\",
          ",",
          ";",
          "\t",
          " ",
          "\n",
          "\r",
          "\0",
          "\ufeff",
          "北",
          "-",
          ".",
          "0",
          "-1",
          "e9",
          "e-400",
          "1e999",
          "99999999999999999999",
          "2147483647",
          "NaN",
          "null",
          "true",
          "[",
          "]",
          "{",
          "}",
          "(",
          ")",
          ":",
          "%",
          "$",
          "<",
          "/>",
          "Total",
          "\nTotal,,,\n");

  private Damage() {}

  static byte[] to(byte[] whole, Random random) {
    byte[] bytes = whole;
    for (int changes = 1 + random.nextInt(random.nextBoolean() ? 2 : 8);
        changes > 0 && bytes.length > 0;
        changes--) {
      // Headers and endings decide the most, so they are hit more often.
      int near = random.nextInt(Math.min(bytes.length, 200));
      int at =
          switch (random.nextInt(6)) {
            case 0 -> near;
            case 1 -> bytes.length - 1 - near;
            default -> random.nextInt(bytes.length);
          };
      byte[] intruder = INTRUDERS.get(random.nextInt(INTRUDERS.size())).getBytes(UTF_8);
      int from = random.nextInt(bytes.length);
      bytes =
          switch (random.nextInt(16)) {
            case 0 -> Arrays.copyOf(bytes, at);
            case 1 -> spliced(bytes, at, 0, intruder, 1 << random.nextInt(17));
            case 2, 3 -> spliced(bytes, at, random.nextInt(40), intruder, 0);
            case 4, 5 ->
                spliced(
                    bytes,
                    at,
                    0,
                    Arrays.copyOfRange(
                        bytes, from, Math.min(bytes.length, from + random.nextInt(200))),
                    1);
            case 6, 7, 8 -> spliced(bytes, at, 1, new byte[] {(byte) random.nextInt(256)}, 1);
            case 9, 10 -> spliced(bytes, at, 1, new byte[] {(byte) ('0' + random.nextInt(10))}, 1);
            default -> spliced(bytes, at, random.nextInt(3), intruder, 1);
          };
    }
    return bytes;
  }

  private static byte[] spliced(byte[] bytes, int at, int removed, byte[] added, int times) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, at);
    for (int k = 0; k < times; k++) {
      out.writeBytes(added);
    }
    int rest = Math.min(bytes.length, at + removed);
    out.write(bytes, rest, bytes.length - rest);
    return out.toByteArray();
  }
}
