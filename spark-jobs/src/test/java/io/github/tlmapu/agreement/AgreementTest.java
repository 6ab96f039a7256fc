package io.github.tlmapu.agreement;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Eight cases of {@link Agreement}, or two dozen under {@code -Dthorough}. {@code
 * -Dagreement.seeds=7,8} runs others, on every surface.
 */
class AgreementTest {
  private static final String CHOSEN = System.getProperty("agreement.seeds", "");

  static LongStream seeds() {
    return CHOSEN.isEmpty()
        ? LongStream.rangeClosed(1, Boolean.getBoolean("thorough") ? 24 : 8)
        : Stream.of(CHOSEN.split(",", -1)).mapToLong(Long::parseLong);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everySurfaceAgrees(long seed, @TempDir Path folder) throws SQLException {
    Agreement.check(
        seed,
        !CHOSEN.isEmpty() || seed % 8 == 0 ? Agreement.Scope.SPARK : Agreement.Scope.THREADS,
        folder);
  }
}
