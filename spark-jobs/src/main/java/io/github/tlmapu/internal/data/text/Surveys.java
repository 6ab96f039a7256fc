package io.github.tlmapu.internal.data.text;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.storage.Storage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The first reading of a table's files.
 *
 * @param pieces slices that each begin outside quotes, and so can be read in parallel
 * @param files what was found in each file as a whole
 * @param layouts how each is to be read
 */
record Surveys(List<TextTable.Piece> pieces, List<Survey> files, List<Layout> layouts) {
  /**
   * A file whose quotes do not work out is tried again with backslashes as escapes, and read the
   * way that breaks fewer rows.
   */
  static Surveys of(
      Slicer slicer, List<Slice> slices, List<Layout> layouts, Survey.Questions questions) {
    Surveys chosen = under(slicer, slices, layouts, questions);
    List<Layout> others = new ArrayList<>(layouts);
    for (int f = 0; f < layouts.size(); f++) {
      if (chosen.files.get(f).brokenAtBackslash
          && layouts.get(f).syntax() instanceof CsvSyntax csv) {
        others.set(f, layouts.get(f).with(csv.withBackslashes()));
      }
    }
    if (!others.equals(layouts)) {
      chosen = chosen.orBetterOf(under(slicer, slices, others, questions));
    }
    for (int f = 0; f < layouts.size(); f++) {
      Survey survey = chosen.files.get(f);
      if (survey.unfinishedLine > 0) {
        throw Refusal.data(
            "Cannot read "
                + slicer.entries().get(f).name()
                + ", row "
                + survey.unfinishedLine
                + ": "
                + survey.unfinishedFault
                + ".");
      }
    }
    return chosen;
  }

  private Surveys orBetterOf(Surveys other) {
    Surveys best = new Surveys(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int f = 0; f < files.size(); f++) {
      Surveys better = other.files.get(f).troubles() < files.get(f).troubles() ? other : this;
      best.pieces.addAll(better.piecesOf(f));
      best.files.add(better.files.get(f));
      best.layouts.add(better.layouts.get(f));
    }
    return best;
  }

  List<TextTable.Piece> piecesOf(int file) {
    return pieces.stream().filter(piece -> piece.slice().file() == file).toList();
  }

  private static Surveys under(
      Slicer slicer, List<Slice> slices, List<Layout> layouts, Survey.Questions questions) {
    List<TextTable.Piece> pieces = new ArrayList<>();
    List<Survey> files = new ArrayList<>();
    sound(slicer, splittable(slices, layouts), layouts, questions)
        .forEach(
            (slice, survey) -> {
              pieces.add(
                  new TextTable.Piece(
                      slice, slice.start() == 0 ? 0 : files.get(slice.file()).lines));
              if (slice.start() == 0) {
                files.add(survey);
              } else {
                files.get(slice.file()).append(survey);
              }
            });
    return new Surveys(pieces, files, layouts);
  }

  /** A file whose encoding hides its line ends is one slice. */
  private static List<Slice> splittable(List<Slice> slices, List<Layout> layouts) {
    List<Slice> kept = new ArrayList<>();
    for (Slice slice : slices) {
      if (Slicer.splits(layouts.get(slice.file()).encoding())) {
        kept.add(slice);
      } else if (slice.start() == 0) {
        kept.add(slice.wholeFile());
      }
    }
    return kept;
  }

  /**
   * Each slice is surveyed as if it began outside quotes. One that ends inside them proves the next
   * wrong, so the two are joined and surveyed again, until every boundary is sound.
   */
  private static Map<Slice, Survey> sound(
      Slicer slicer, List<Slice> first, List<Layout> layouts, Survey.Questions questions) {
    Storage storage = slicer.storage();
    Shards.Fn<Slice, Survey> survey =
        slice -> Survey.of(slice, storage, layouts.get(slice.file()), questions);
    Map<Slice, Survey> done = new HashMap<>();
    List<Slice> slices = first;
    while (!done.keySet().containsAll(slices)) {
      List<Slice> fresh = slices.stream().filter(slice -> !done.containsKey(slice)).toList();
      List<Survey> found = slicer.each("Survey the text", fresh, Slice::bytes, survey);
      for (int k = 0; k < fresh.size(); k++) {
        done.put(fresh.get(k), found.get(k));
      }
      List<Slice> joined = new ArrayList<>();
      for (Iterator<Slice> rest = slices.iterator(); rest.hasNext(); ) {
        Slice slice = rest.next();
        boolean spills =
            requireNonNull(done.get(slice)).endsInQuotes && slice.end() != Long.MAX_VALUE;
        joined.add(spills ? slice.through(rest.next()) : slice);
      }
      slices = joined;
    }
    Map<Slice, Survey> sound = new LinkedHashMap<>();
    slices.forEach(slice -> sound.put(slice, requireNonNull(done.get(slice))));
    return sound;
  }
}
