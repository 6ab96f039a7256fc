package io.github.tlmapu.agreement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.tlmapu.internal.apply.export.SqlDialect;
import io.github.tlmapu.internal.apply.export.SqlExport;
import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.CurveTerm;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.file.ModelWriter;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** What only Spark's own SQL can settle. */
class SparkSqlTest extends InWorkshop {
  @Test
  void monthsBetweenIsSparks() {
    String days =
        "SELECT date_add(DATE '2023-12-25', CAST(id AS INT)) AS %s FROM range(0, 500, %s)";
    String pairs =
        "SELECT a, b, months_between(a, b) FROM (%s) CROSS JOIN (%s)"
            .formatted(days.formatted("a", 1), days.formatted("b", 3));
    for (Row pair : LocalSpark.session().sql(pairs).collectAsList()) {
      int to = Day.of(pair.getDate(0).toLocalDate());
      int from = Day.of(pair.getDate(1).toLocalDate());
      assertThat(Day.fractionalMonths(from, to)).as(pair.toString()).isEqualTo(pair.getDouble(2));
    }
  }

  /** With no fallback, a method that is too long for the JVM is an error. */
  @Test
  @Thorough
  void aModelOfManyKnotsAndLevelsCompiles() {
    Random random = new Random(1);
    Loans loans = Loans.draw(1, 5).with("branch", i -> "b" + 200 * i);
    List<Term> terms = new ArrayList<>();
    for (int c = 0; c < 30; c++) {
      loans = loans.with("x" + c, i -> random.nextInt(1200) / 10.0 - 10);
      terms.add(
          new CurveTerm(
              new Feature("x" + c, Feature.Type.CURVE),
              IntStream.range(0, 100).asDoubleStream().toArray(),
              random.doubles(100, -0.2, 0.2).toArray(),
              new CurveTerm.Point(0, false),
              Map.of(7.0, new CurveTerm.Point(1, true)),
              0));
    }
    Map<String, LevelTerm.Level> levels = new HashMap<>();
    IntStream.range(0, 700)
        .forEach(k -> levels.put("b" + k, new LevelTerm.Level("b" + k, random.nextGaussian())));
    terms.add(new LevelTerm(new Feature("branch", Feature.Type.CATEGORICAL), levels, 0.1));
    ModelFile file =
        new ModelFile(new AdditiveModel(-1, terms), CellRules.NONE, null, null, null, null);

    SparkSession spark = LocalSpark.session().newSession();
    spark.conf().set("spark.sql.codegen.fallback", false);
    spark
        .read()
        .option("header", true)
        .csv(loans.write(shop.fresh(".csv")).toString())
        .createOrReplaceTempView("loans");
    assertThat(
            spark.sql(SqlExport.of(file, SqlDialect.SPARK, "loans")).collectAsList().stream()
                .mapToDouble(row -> row.<Double>getAs("probability"))
                .toArray())
        .containsExactly(
            shop.probabilities(Samples.write(shop.fresh(".json"), ModelWriter.bytes(file)), loans),
            within(1e-12));
  }
}
