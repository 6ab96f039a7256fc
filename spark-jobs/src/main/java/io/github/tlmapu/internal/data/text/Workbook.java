package io.github.tlmapu.internal.data.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.data.storage.Storage;
import io.github.tlmapu.internal.data.storage.UnpackingStream;
import io.github.tlmapu.internal.data.storage.ZipArchive;
import io.github.tlmapu.internal.data.table.ObjectColumn;
import io.github.tlmapu.internal.model.DecimalMark;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * An .xlsx file. A sheet is streamed as lines of {@link SheetSyntax}, so that it passes the same
 * checks as any text.
 */
record Workbook(Storage storage, Storage.Entry file) {
  private static final long MOST_BYTES = 512 << 20;
  private static final int MOST_ROWS = 1 << 20;

  /** In a number format: quoted text, an escaped character, or a colour or locale in brackets. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");

  /** A sheet's place and name. */
  record Tab(int index, String name, boolean visible) {}

  List<Tab> tabs() {
    if (file.length() > MOST_BYTES) {
      throw Refusal.data(
          "Cannot read "
              + file.name()
              + ": it is a workbook of more than the limit of "
              + (MOST_BYTES >> 20)
              + " MB. Save it as CSV.");
    }
    new ZipArchive(storage, file).verify();
    try (ReadableWorkbook book = load()) {
      return book.getSheets()
          .map(
              sheet ->
                  new Tab(
                      sheet.getIndex(),
                      sheet.getName(),
                      sheet.getVisibility() == SheetVisibility.VISIBLE))
          .toList();
    } catch (IOException | RuntimeException e) {
      throw UnpackingStream.damaged(file.name(), e);
    }
  }

  InputStream open(Storage.Sheet which) throws IOException {
    ReadableWorkbook book = load();
    Iterator<Row> rows;
    try {
      rows = book.getSheet(which.index()).orElseThrow().openStream().iterator();
    } catch (IOException | RuntimeException e) {
      book.close();
      throw UnpackingStream.damaged(file.name(), e);
    }
    return new InputStream() {
      private InputStream line = nullInputStream();
      private int lines;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        try {
          if (line.available() == 0 && rows.hasNext()) {
            Row row = rows.next();
            // Rows that are not stored are empty lines, so that messages give the sheet's own
            // numbers.
            String gap = "\n".repeat(Math.max(0, Math.min(MOST_ROWS, row.getRowNum()) - lines - 1));
            lines = row.getRowNum();
            line =
                new ByteArrayInputStream(
                    (gap
                            + SheetSyntax.line(
                                IntStream.range(0, row.getCellCount())
                                    .mapToObj(k -> text(row.getCell(k), which.decimal()))))
                        .getBytes(UTF_8));
          }
        } catch (RuntimeException e) {
          throw UnpackingStream.damaged(file.name(), e);
        }
        return line.read(into, offset, length);
      }

      @Override
      public void close() throws IOException {
        book.close();
      }
    };
  }

  private ReadableWorkbook load() throws IOException {
    try (InputStream in = storage.open(file.uri(), 0)) {
      return new ReadableWorkbook(in, new ReadingOptions(true, false));
    }
  }

  /** As the sheet shows it, to full precision. */
  private static String text(@Nullable Cell cell, DecimalMark decimal) {
    if (cell == null) {
      return "";
    }
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      return number(cell, number, decimal);
    }
    // A formula that was never worked out must not pass for an empty cell.
    return value == null && cell.getFormula() != null && cell.getRawValue() == null
        ? "=" + cell.getFormula()
        : Objects.toString(value, Objects.toString(cell.getRawValue(), ""));
  }

  private static String number(Cell cell, BigDecimal number, DecimalMark decimal) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format =
        LITERAL
            .matcher(Objects.toString(cell.getDataFormatString(), ""))
            .replaceAll("")
            .toLowerCase(Locale.ROOT);
    if ((id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 50 && id <= 58)
        || format.matches(".*(y|d|m).*")) {
      LocalDateTime time = cell.asDate();
      return time.toLocalTime().equals(LocalTime.MIDNIGHT)
          ? time.toLocalDate().toString()
          : ObjectColumn.text(time);
    }
    boolean percent = id == 9 || id == 10 || format.contains("%");
    // A sheet stores 1.1 as 1.1000000000000001.

    BigDecimal shown =
        number.scale() <= 0 && number.scale() > -30
            ? number
            : new BigDecimal(Double.toString(number.doubleValue()));
    shown = (percent ? shown.scaleByPowerOfTen(2) : shown).stripTrailingZeros();
    String digits = Math.abs(shown.scale()) <= 30 ? shown.toPlainString() : shown.toString();
    String padding =
        format.matches("0+") && digits.matches("[0-9]+")
            ? "0".repeat(Math.max(0, format.length() - digits.length()))
            : "";
    return padding
        + (decimal == DecimalMark.COMMA ? digits.replace('.', ',') : digits)
        + (percent ? "%" : "");
  }
}
