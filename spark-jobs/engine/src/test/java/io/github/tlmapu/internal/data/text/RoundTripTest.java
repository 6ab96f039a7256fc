package io.github.tlmapu.internal.data.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.internal.base.shard.LocalShards;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.storage.Storage;
import io.github.tlmapu.internal.data.table.BadRows;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.text.layout.FileSlicer;
import io.github.tlmapu.internal.data.text.layout.TextOptions;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.cell.CellForm;
import io.github.tlmapu.internal.model.column.NumberColumn;
import io.github.tlmapu.testing.Thorough;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/**
 * Any table, written in any of the accepted forms and cut into slices anywhere, reads back the
 * same.
 */
class RoundTripTest {
  private static final WantedColumn ID = WantedColumn.carried("id");
  private static final WantedColumn AMOUNT = new WantedColumn("Loan Amount", CellForm.NUMBER);
  private static final WantedColumn NOTE = WantedColumn.level("note.text");

  private record Loan(String id, double amount, String note) {}

  private record InMemory(byte[] bytes) implements Storage {
    @Override
    public InputStream open(String uri, long offset) {
      return new ByteArrayInputStream(bytes, (int) offset, bytes.length);
    }
  }

  @Test
  @Thorough
  void everyFormReadsBack() throws IOException {
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      String encoding =
          pick(
              random,
              "UTF-8",
              "UTF-8",
              "UTF-16",
              "x-UTF-16LE-BOM",
              "UTF-16LE",
              "windows-1252",
              "GBK");
      String foreign =
          encoding.equals("GBK")
              ? "\u623f\u8d37"
              : pick(random, "caf\u00e9", "Gr\u00f6\u00dfe", "\u00c9T\u00c9");
      int count = 2 + random.nextInt(60);
      List<Loan> loans =
          IntStream.range(0, count)
              .mapToObj(
                  i ->
                      new Loan(
                          "00" + i,
                          i == 0
                              ? 1234.25
                              : random.nextInt(8) == 0
                                  ? Double.NaN
                                  : (random.nextInt(400_000_000) - 100_000_000) / 100.0,
                          i == count - 1
                              ? foreign
                              : pick(
                                  random,
                                  "plain",
                                  "a,b;c|d\te",
                                  "say \"hi\"",
                                  "two\nlines\n1,2,3\nmore",
                                  "total",
                                  "\"\n\"x")))
              .toList();
      byte[] bytes =
          ((encoding.equals("UTF-8") && random.nextBoolean() ? "\ufeff" : "")
                  + write(loans, random, encoding.equals("GBK")))
              .getBytes(Charset.forName(encoding));
      assertThat(read(random.nextInt(6) == 0 ? gzip(bytes) : bytes, 1 + random.nextInt(700)))
          .as("seed %d", seed)
          .isEqualTo(loans);
    }
  }

  private static String write(List<Loan> loans, Random random, boolean asciiNumbers) {
    String separator = pick(random, ",", ";", "\t", "|");
    String end = pick(random, "\n", "\r\n", "\r", "\r\r\n");
    String tail = pick(random, "", "", separator);
    boolean commas = random.nextBoolean();
    boolean quoteAll = random.nextInt(4) == 0;
    List<Integer> order = new ArrayList<>(List.of(0, 1, 2));
    Collections.shuffle(order, random);
    Function<List<String>, String> line =
        cells ->
            order.stream()
                    .map(cells::get)
                    .map(
                        cell ->
                            quoteAll || cell.contains(separator) || cell.matches("(?s).*[\"\n].*")
                                ? '"' + cell.replace("\"", "\"\"").replace("\n", end) + '"'
                                : cell)
                    .collect(Collectors.joining(separator))
                + tail
                + end;
    String header =
        line.apply(
            List.of(
                pick(random, "id", "ID"),
                pick(random, "loan amount", " LOAN AMOUNT "),
                "Note.Text"));
    StringBuilder text =
        new StringBuilder(
                pick(
                    random,
                    "",
                    "Loans at year end" + end,
                    "Report" + separator + separator + end + end))
            .append(header);
    for (Loan loan : loans) {
      String digits =
          String.format(
              commas ? Locale.GERMANY : Locale.US,
              pick(
                  random,
                  "%.2f",
                  "%,.2f",
                  "$%,.2f ",
                  "%.2f%%",
                  "%(,.2f",
                  "%.10E",
                  asciiNumbers ? "%.2f" : "%,.2f \u20ac"),
              loan.amount());
      text.append(
          line.apply(
              List.of(
                  loan.id(),
                  Double.isNaN(loan.amount())
                      ? pick(random, "", "NA", "n/a", "NULL", "NaN", "#DIV/0!")
                      : digits,
                  loan.note())));
      text.append(
          random.nextInt(12) == 0 ? pick(random, end, separator + separator + end, header) : "");
    }
    return text.append(
            pick(
                random,
                "",
                "Total: 12" + end,
                end + "Sum of all amounts" + separator + separator + end))
        .toString();
  }

  private static List<Loan> read(byte[] bytes, long sliceBytes) {
    Shards<Object> cluster = LocalShards.of(List.of());
    TextTable table =
        new TextPlanner(
                new FileSlicer(
                    cluster,
                    new InMemory(bytes),
                    List.of(new Storage.Entry("file", "file", bytes.length)),
                    sliceBytes),
                TextOptions.GUESS)
            .plan(
                TextPlanner.Format.CSV,
                ReadRequest.of("d", List.of(ID, AMOUNT, NOTE), null, null),
                Set.of(),
                BadRows.REFUSE);
    List<Batch> batches = table.batches(table.selections(cluster)).collect("read");
    assertThat(batches.stream().flatMap(batch -> batch.account().rejects().stream())).isEmpty();
    return batches.stream()
        .flatMap(
            batch ->
                IntStream.range(0, batch.rows())
                    .mapToObj(
                        i ->
                            new Loan(
                                batch.column(ID).text(i),
                                ((NumberColumn) batch.column(AMOUNT)).values()[i],
                                batch.column(NOTE).text(i))))
        .toList();
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
