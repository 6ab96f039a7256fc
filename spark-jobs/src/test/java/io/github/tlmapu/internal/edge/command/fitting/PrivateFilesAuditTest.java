package io.github.tlmapu.internal.edge.command.fitting;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.learn.book.DomainTable;
import io.github.tlmapu.internal.learn.privacy.Budget;
import io.github.tlmapu.internal.learn.privacy.ExactSums;
import io.github.tlmapu.internal.learn.release.ClippedSums;
import io.github.tlmapu.internal.learn.release.PrivateFit;
import io.github.tlmapu.internal.learn.release.PrivateRows;
import io.github.tlmapu.internal.model.file.Dictionary;
import io.github.tlmapu.internal.model.file.DictionaryJson;
import io.github.tlmapu.internal.model.labels.Likelihood;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.MixedBook;
import io.github.tlmapu.testing.OnThreads;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Seeded pairs of books that differ by one awkward loan. {@code -Daudit.pairs} asks for more of
 * them.
 */
class PrivateFilesAuditTest extends InWorkshop {
  private static final List<String> AWKWARD =
      List.of(
          "",
          "NA",
          "\"6,25\"",
          "6,25",
          "\"never closed",
          "a\"b",
          "\"a\"b",
          "\"x\\\"y\"",
          "12%",
          "1e400",
          "-1e99",
          "Infinity",
          "frozen",
          "0",
          "-7",
          "TOTAL",
          "13/01/2020",
          "01/13/2020",
          "02/03/04",
          "32019",
          "9999-12-31",
          "2020-02-30",
          "1500-01-01",
          "\u0000\u0000\u0000",
          "\u00e9\u00ff",
          "\u00ff\u00fe",
          ";;;;;;;;;;;;;;",
          "9".repeat(50_000),
          "Charged Off");
  private static final List<String> FILTERS =
      List.of(
          "",
          "months IS NOT NULL",
          "a / b < 1",
          "grade <> 'C' AND opened > '1990-01-01'",
          "months < term");
  private static final Loans BOOK = MixedBook.draw(2, 300);

  private Path dictionary;

  @BeforeEach
  void makeDictionary() {
    dictionary = shop.fresh(".json");
    Outcome.of(
            "dictionary",
            shop.job(
                MixedBook.FEATURES + "domains.d { " + shop.data(MixedBook.draw(1, 400)) + " }"),
            "--domain",
            "d",
            "--out",
            dictionary)
        .succeeded();
  }

  /**
   * Up to three rows of one id, or more than the book has, with awkward cells in some of their
   * other columns.
   */
  private static Loans loan(Random random) {
    int rows = random.nextInt(8) == 0 ? 700 : 1 + random.nextInt(3);
    Loans loan =
        BOOK.where(i -> i == 1)
            .repeated(i -> rows)
            .with("id", i -> List.of("777", " 777", "777.0").get(i % 3));
    for (int k = random.nextInt(3); k >= 0; k--) {
      String column = BOOK.header().get(1 + random.nextInt(BOOK.header().size() - 1));
      String cell = AWKWARD.get(random.nextInt(AWKWARD.size()));
      loan = loan.with(column, i -> rows > 3 && cell.length() > 100 ? "x" : cell);
    }
    Loans changed = loan;
    return new Loans(
        BOOK.header(),
        IntStream.range(0, rows)
            .mapToObj(i -> BOOK.header().stream().map(column -> changed.cell(i, column)).toList())
            .toList());
  }

  private Path csv(Loans book) {
    return Samples.write(shop.fresh(".csv"), book.csv().getBytes(StandardCharsets.ISO_8859_1));
  }

  private Path parquet(Loans book) {
    Path folder = shop.fresh(".parquet");
    StructType schema =
        new StructType(
            book.header().stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toArray(StructField[]::new));
    LocalSpark.session()
        .createDataFrame(
            book.rows().stream().map(row -> RowFactory.create(row.toArray())).toList(), schema)
        .write()
        .parquet(folder.toString());
    return folder;
  }

  private Path job(Path table, String keys) {
    return shop.job(
        MixedBook.FEATURES
            + "domains.d { "
            + shop.data(table)
            + ", seasoning.as-of = \"2025-12-31\", "
            + keys
            + ", privacy { epsilon = 1, dictionary = "
            + ConfigUtil.quoteString(dictionary.toString())
            + " } }");
  }

  /** Every kind of sum before its noise, each in units of its bound. */
  private List<double[]> sums(Path file) {
    OnThreads job = OnThreads.of(file, Map.of());
    DomainTable table = job.tables().get(0);
    Dictionary parsed = DictionaryJson.parse("dictionary", Samples.bytes(dictionary));
    try (ResourceScope scope = new ResourceScope()) {
      PrivateRows rows =
          new PrivateFit(
                  new Budget(1, 1e-6),
                  "dictionary",
                  Samples.bytes(dictionary),
                  OptionalDouble.empty())
              .rows(table, "id", scope, new Progress(line -> {}));
      ExactSums sums = new ClippedSums(rows, parsed, table.spec(), scope);
      int[] nodes = parsed.entries().stream().mapToInt(entry -> entry.nodes().count()).toArray();
      int[] withConstant = IntStream.concat(IntStream.of(2), Arrays.stream(nodes)).toArray();
      Random random = new Random(1);
      ExactSums.Step step =
          new ExactSums.Step(
              Arrays.stream(withConstant)
                  .mapToObj(count -> random.doubles(count, -1, 1).toArray())
                  .toArray(double[][]::new),
              Arrays.stream(withConstant)
                  .mapToObj(
                      count ->
                          Stream.generate(() -> random.longs(2, -2000, 2000).toArray())
                              .limit(count)
                              .toArray(long[][]::new))
                  .toArray(long[][][]::new),
              Likelihood.PLAIN,
              0.5);
      return List.of(
          scaled(
              sums.counts(new ExactSums.Cells(table.spec().loans().horizon())),
              1.0 * ExactSums.COUNT_GRID),
          scaled(new BigInteger[] {sums.badLoans()}, 1.0 * ExactSums.COUNT_GRID),
          scaled(
              sums.histogram(
                  new ExactSums.Bins(nodes, Arrays.stream(nodes).map(count -> 1).toArray())),
              Math.sqrt(nodes.length) * ExactSums.COUNT_GRID),
          scaled(sums.gradient(step), step.clip() * ExactSums.Step.GRID));
    }
  }

  private static double[] scaled(BigInteger[] sums, double bound) {
    return Stream.of(sums).mapToDouble(sum -> sum.doubleValue() / bound).toArray();
  }

  private void audit(long seed, Function<Loans, Path> format) {
    Random random = new Random(Hashing.mix(1, seed));
    String where = FILTERS.get(random.nextInt(FILTERS.size()));
    String keys =
        (random.nextBoolean() ? MixedBook.SEASONED : MixedBook.BINARY).keys
            + (where.isEmpty() ? "" : ", where = \"" + where + "\"");
    int place = random.nextInt(3) * BOOK.rows().size() / 2;
    Path without = job(format.apply(BOOK), keys);
    Path with =
        job(
            format.apply(
                BOOK.where(i -> i < place).and(loan(random)).and(BOOK.where(i -> i >= place))),
            keys);
    List<double[]> before = sums(without);
    List<double[]> after = sums(with);
    assertThat(Vec.sum(before.get(0))).as("loans of seed %d", seed).isGreaterThan(100);
    for (int k = 0; k < before.size(); k++) {
      assertThat(Vec.norm(Vec.plus(after.get(k), -1, before.get(k))))
          .as("sum %d of seed %d", k, seed)
          .isLessThanOrEqualTo(1 + 1e-9);
    }
    Stream.of(without, with)
        .forEach(
            job ->
                Outcome.of("fit", job, "--domain", "d", "--out", shop.fresh(".json")).succeeded());
  }

  @Test
  @Thorough
  void ofCsv() {
    LongStream.range(0, Long.getLong("audit.pairs", 40)).forEach(seed -> audit(seed, this::csv));
  }

  @Test
  void ofParquet() {
    LongStream.range(0, Long.getLong("audit.pairs", 40) / 20)
        .forEach(seed -> audit(seed, this::parquet));
  }

  @Test
  void aLineThatIsTooLongOrNoJsonTakesNoOtherWithIt() {
    String json =
        IntStream.range(0, 300)
            .mapToObj(i -> "{\"id\": " + i + ", \"a\": 1, \"y\": " + i % 2 + "}\n")
            .collect(Collectors.joining());
    String endless = "777," + "x".repeat(5_000_000) + "\n";
    for (Path table :
        List.of(
            Samples.write(shop.fresh(".jsonl"), "{\"id\": \"\n" + endless + json),
            Samples.write(shop.fresh(".csv"), BOOK.csv().replaceFirst("\n", "\n" + endless)))) {
      assertThat(Vec.sum(sums(job(table, Loans.BINARY)).get(0))).isEqualTo(300);
    }
  }
}
