package io.github.tlmapu.internal.data.text.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.storage.UnpackingStream;
import io.github.tlmapu.internal.data.text.syntax.SheetSyntax;
import io.github.tlmapu.internal.data.text.syntax.TextRow;
import io.github.tlmapu.internal.model.cell.DecimalMark;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.xml.stream.XMLStreamException;

/**
 * A sheet as lines of {@link SheetSyntax}, so that it passes the same checks as any text. The
 * streaming libraries take a formula with no result for an empty cell, or put no limit on a row.
 */
final class SheetStream extends InputStream {
  private static final int MOST_ROWS = 1 << 20;

  /** What all the sheets of a workbook share. */
  record Shared(List<String> strings, List<CellFormat> formats, LocalDate dayZero) {}

  private final String file;
  private final WorkbookPart sheet;
  private final Shared shared;
  private final DecimalMark decimal;
  private InputStream line = nullInputStream();
  private int lines;

  SheetStream(String file, WorkbookPart sheet, Shared shared, DecimalMark decimal) {
    this.file = file;
    this.sheet = sheet;
    this.shared = shared;
    this.decimal = decimal;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      while (line.available() == 0 && sheet.nextWithin(0)) {
        if (sheet.is("row")) {
          int number =
              sheet.attribute("r").isEmpty() ? lines + 1 : Integer.parseInt(sheet.attribute("r"));
          // Rows that are not stored are empty lines, so that messages give the sheet's own
          // numbers.
          String gap = "\n".repeat(Math.max(0, Math.min(MOST_ROWS, number) - lines - 1));
          lines = Math.max(lines + 1, number);
          line =
              new ByteArrayInputStream((gap + SheetSyntax.line(cells().stream())).getBytes(UTF_8));
        }
      }
    } catch (XMLStreamException | RuntimeException e) {
      Refusal.throwIfBehind(e);
      throw UnpackingStream.damaged(file, e);
    }
    return line.read(into, offset, length);
  }

  private List<String> cells() throws XMLStreamException {
    List<String> cells = new ArrayList<>();
    long characters = 0;
    for (int row = sheet.depth(); sheet.nextWithin(row); ) {
      if (sheet.is("c")) {
        int column = sheet.attribute("r").isEmpty() ? cells.size() : column(sheet.attribute("r"));
        String text = cell();
        if (column >= TextRow.MOST_COLUMNS) {
          throw Refusal.data(
              "Cannot read %s, row %s: it is past the limit of %s columns. Clear the cells that are not of the table.",
              file, lines, Wording.count(TextRow.MOST_COLUMNS));
        }
        // A row that is too long is cut just past the limit, and is then a bad row.
        if (characters > TextRow.LONGEST) {
          continue;
        }
        characters += text.length();
        cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), ""));
        cells.set(column, text);
      }
    }
    return cells;
  }

  /** From a reference such as AB12, and no further than the limit. */
  private static int column(String reference) {
    int column = 0;
    for (int k = 0; k < reference.length() && Character.isLetter(reference.charAt(k)); k++) {
      column =
          Math.min(
              TextRow.MOST_COLUMNS + 1,
              26 * column + Character.toUpperCase(reference.charAt(k)) - 'A' + 1);
    }
    return column - 1;
  }

  private String cell() throws XMLStreamException {
    String type = sheet.attribute("t");
    String style = sheet.attribute("s");
    String value = null;
    String formula = null;
    for (int cell = sheet.depth(); sheet.nextWithin(cell); ) {
      if (sheet.is("v")) {
        value = sheet.text();
      } else if (sheet.is("is")) {
        value = sheet.string();
      } else if (sheet.is("f")) {
        formula = sheet.text();
      }
    }
    if (value == null || (value.isEmpty() && !type.equals("str"))) {
      // A formula that was never worked out must not pass for an empty cell.
      return formula == null ? "" : "=" + formula;
    }
    return switch (type) {
      case "s" -> shared.strings().get(Integer.parseInt(value.strip()));
      case "str" -> WorkbookPart.unescaped(value);
      case "inlineStr", "e" -> value;
      case "b" -> String.valueOf(value.equals("1") || value.equals("true"));
      case "d" -> value.replaceFirst("T00:00(:00(\\.0*)?)?Z?$", "");
      case "", "n" -> format(style).show(new BigDecimal(value.strip()), decimal, shared.dayZero());
      default -> throw new XMLStreamException("a cell is of the unknown type " + type);
    };
  }

  private CellFormat format(String style) {
    int index = style.isEmpty() ? 0 : Integer.parseInt(style);
    return index < shared.formats().size() ? shared.formats().get(index) : CellFormat.GENERAL;
  }

  @Override
  public void close() throws IOException {
    sheet.close();
  }
}
