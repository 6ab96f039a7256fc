package io.github.tlmapu.internal.data.text;

import io.github.tlmapu.internal.base.kernel.RowWork;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.Cells;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.data.table.Levels;
import io.github.tlmapu.internal.data.table.Numbers;
import io.github.tlmapu.internal.data.table.Screen;
import io.github.tlmapu.internal.data.table.Values;
import io.github.tlmapu.internal.data.table.Vectors;
import io.github.tlmapu.internal.model.Decimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns rows of text into batches, reading each cell in the form that is wanted. */
final class CutPacker {
  private final List<TextFile> files;
  private final List<Field> fields;
  private final Screen screen;
  private final Map<Field, NumberCells> numbers = new HashMap<>();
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
    String[] cells = cuts.stream().map(cut -> cut.cells().get(f)).toArray(String[]::new);
    TextFile[] origins = cuts.stream().map(cut -> files.get(cut.file())).toArray(TextFile[]::new);
    return switch (field.form()) {
      case VERBATIM -> new Cells(cells);
      case LEVEL -> levels(field, cells, origins);
      case VECTOR -> vectors(field, cells, origins, flaws);
      case NUMBER, LOGGED -> numbers(field, cells, origins, flaws);
    };
  }

  private Levels levels(Field field, String[] cells, TextFile[] origins) {
    Levels.Builder builder = levels.computeIfAbsent(field, key -> new Levels.Builder());
    int[] codes = new int[cells.length];
    Arrays.setAll(codes, i -> builder.code(level(cells[i], origins[i].decimal())));
    return builder.finish(codes);
  }

  private Vectors vectors(
      Field field, String[] cells, TextFile[] origins, Map<Integer, Screen.Flaw> flaws) {
    Vectors.Builder builder = vectors.computeIfAbsent(field, key -> new Vectors.Builder());
    for (int i = 0; i < cells.length; i++) {
      boolean libsvm = origins[i].layout().syntax() instanceof LibsvmSyntax;
      Optional<String> problem = VectorText.read(cells[i], libsvm, builder);
      if (problem.isPresent()) {
        flaws.putIfAbsent(i, new Screen.Flaw(field.name(), cells[i], problem.get()));
      }
    }
    return builder.finish();
  }

  private Numbers numbers(
      Field field, String[] cells, TextFile[] origins, Map<Integer, Screen.Flaw> flaws) {
    NumberCells reader =
        numbers.computeIfAbsent(
            field, key -> new NumberCells(field, screen.missingIn(field.name())));
    double[] values = new double[cells.length];
    Arrays.setAll(values, i -> reader.read(cells[i], origins[i].decimal(), i, flaws));
    return Numbers.of(values);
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
