package io.github.tlmapu.stores;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.testing.Processes;
import io.github.tlmapu.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A PostgreSQL server of the tests' own, on loopback. */
final class Postgres implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("postgres");
  private final int port = Processes.freePort();

  Postgres() throws IOException {
    assertThat(
            folder.toFile().setWritable(true, false) && folder.toFile().setExecutable(true, false))
        .isTrue();
    run(
        "initdb",
        "--auth=trust",
        "--username=owner",
        "--encoding=UTF8",
        "--no-sync",
        folder.resolve("data"));
    run(
        "pg_ctl",
        "start",
        "--wait",
        "-D",
        folder.resolve("data"),
        "-l",
        folder.resolve("log"),
        "-o",
        "-h 127.0.0.1 -k '' -F -p " + port);
  }

  /** PostgreSQL refuses to run as root. */
  private void run(String program, Object... args) {
    Path versions = Path.of("/usr/lib/postgresql");
    Path file =
        versions.resolve(Collections.max(Samples.names(versions))).resolve("bin").resolve(program);
    List<String> user =
        System.getProperty("user.name").equals("root")
            ? List.of("runuser", "-u", "postgres", "--")
            : List.of();
    Processes.run(
            Processes.builder(Processes.words(user, file, Processes.words(args)), Map.of())
                .directory(folder.toFile()))
        .succeeded();
  }

  String url(String role) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=" + role;
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(url("owner"));
  }

  /** The first column of the rows that the statements end in, if they give any. */
  List<String> sql(String statements) {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      List<String> values = new ArrayList<>();
      for (ResultSet rows = statement.execute(statements) ? statement.getResultSet() : null;
          rows != null && rows.next(); ) {
        values.add(rows.getString(1));
      }
      return values;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    run("pg_ctl", "stop", "--mode=immediate", "-D", folder.resolve("data"));
    org.apache.hadoop.fs.FileUtil.fullyDelete(folder.toFile());
  }
}
