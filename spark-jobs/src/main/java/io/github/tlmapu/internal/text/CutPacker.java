package io.github.tlmapu.internal.text;

import io.github.tlmapu.internal.kernel.RowWork;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Cells;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.Levels;
import io.github.tlmapu.internal.table.Numbers;
import io.github.tlmapu.internal.table.Screen;
import io.github.tlmapu.internal.table.Values;
import io.github.tlmapu.internal.table.Vectors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns rows of text into batches, reading each cell in the form that is wanted. */
final class CutPacker {
  private final List<TextFile> files;
  private final List<Field> fields;
  private final Screen screen;
  private final Map<Field, Levels.Builder> levels = new HashMap<>();
  private final Map<Field, Vectors.Builder> vectors = new HashMap<>();

  CutPacker(List<TextFile> files, List<Field> fields, Screen screen) {
    this.files = files;
    this.fields = fields;
    this.screen = screen;
  }

  Batch pack(Iterator<Cut> source) {
    List<Cut> cuts = new ArrayList<>();
    Map<Integer, Screen.Flaw> flaws = new HashMap<>();
    while (cuts.size() < RowWork.MOST_ROWS && source.hasNext()) {
      Cut cut = source.next();
      if (!cut.fault().isEmpty()) {
        flaws.put(cuts.size(), new Screen.Flaw("", "", cut.fault()));
      }
      cuts.add(cut);
    }
    Map<Field, Values> columns = new HashMap<>();
    for (int f = 0; f < fields.size(); f++) {
      columns.put(fields.get(f), column(f, cuts, flaws));
    }
    return screen.apply(
        cuts.size(),
        columns,
        flaws,
        row ->
            new Screen.Origin(
                files.get(cuts.get(row).file()).name(),
                cuts.get(row).line(),
                cuts.get(row).content()));
  }

  private Values column(int f, List<Cut> cuts, Map<Integer, Screen.Flaw> flaws) {
    Field field = fields.get(f);
    Stream<String> cells = cuts.stream().map(cut -> cut.cells().get(f));
    return switch (field.form()) {
      case VERBATIM -> new Cells(cells.toArray());
      case LEVEL -> {
        Levels.Builder builder = levels.computeIfAbsent(field, key -> new Levels.Builder());
        yield builder.finish(
            IntStream.range(0, cuts.size())
                .map(
                    i ->
                        builder.code(
                            level(
                                cuts.get(i).cells().get(f),
                                files.get(cuts.get(i).file()).decimal())))
                .toArray());
      }
      case VECTOR -> {
        Vectors.Builder builder = vectors.computeIfAbsent(field, key -> new Vectors.Builder());
        for (int i = 0; i < cuts.size(); i++) {
          String cell = cuts.get(i).cells().get(f);
          Optional<String> problem =
              VectorText.read(
                  cell,
                  files.get(cuts.get(i).file()).layout().syntax() instanceof LibsvmSyntax,
                  builder);
          if (problem.isPresent()) {
            flaws.putIfAbsent(i, new Screen.Flaw(field.name(), cell, problem.get()));
          }
        }
        yield builder.finish();
      }
      case NUMBER, LOGGED -> {
        NumberCells reader = new NumberCells(field, screen.missing());
        yield Numbers.of(
            IntStream.range(0, cuts.size())
                .mapToDouble(
                    i ->
                        reader.read(
                            cuts.get(i).cells().get(f),
                            files.get(cuts.get(i).file()).decimal(),
                            i,
                            flaws))
                .toArray());
      }
    };
  }

  /** In a file of decimal commas, the level 36,0 is 36. */
  private static String level(String cell, Decimal decimal) {
    return decimal == Decimal.COMMA
            && cell.indexOf(',') > 0
            && cell.strip().matches("-?[0-9]+,[0-9]+")
        ? cell.replace(',', '.')
        : cell;
  }
}
