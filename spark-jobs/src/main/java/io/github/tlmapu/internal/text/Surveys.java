package io.github.tlmapu.internal.text;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Refusal;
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
 */
record Surveys(List<TextTable.Piece> pieces, List<Survey> files) {
  static Surveys of(
      Slicer slicer, List<Slice> slices, List<Layout> layouts, List<Survey.Questions> questions) {
    List<TextTable.Piece> pieces = new ArrayList<>();
    List<Survey> files = new ArrayList<>();
    for (Map.Entry<Slice, Survey> entry :
        sound(slicer, splittable(slices, layouts), layouts, questions).entrySet()) {
      Slice slice = entry.getKey();
      Survey survey = entry.getValue();
      long before = slice.start() == 0 ? 0 : files.get(slice.file()).lines;
      if (survey.unfinishedLine > 0) {
        throw Refusal.data(
            "Cannot read "
                + slice.entry().name()
                + ", row "
                + (before + survey.unfinishedLine)
                + ": "
                + survey.unfinishedFault
                + ".");
      }
      pieces.add(new TextTable.Piece(slice, before));
      if (slice.start() == 0) {
        files.add(survey);
      } else {
        files.get(slice.file()).append(survey);
      }
    }
    return new Surveys(pieces, files);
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
      Slicer slicer, List<Slice> first, List<Layout> layouts, List<Survey.Questions> questions) {
    Storage storage = slicer.storage();
    Shards.Fn<Slice, Survey> survey =
        slice -> Survey.of(slice, storage, layouts.get(slice.file()), questions.get(slice.file()));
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
