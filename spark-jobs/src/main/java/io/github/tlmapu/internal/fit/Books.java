package io.github.tlmapu.internal.fit;

import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.shard.Scope;
import io.github.tlmapu.internal.shard.Shards;
import io.github.tlmapu.internal.support.Keys;
import io.github.tlmapu.internal.support.Parallel;
import io.github.tlmapu.internal.support.Progress;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import io.github.tlmapu.internal.table.Batch;
import io.github.tlmapu.internal.table.Field;
import io.github.tlmapu.internal.table.LevelCounts;
import io.github.tlmapu.internal.table.Reject;
import io.github.tlmapu.internal.table.Splitter;
import io.github.tlmapu.internal.table.Summary;
import io.github.tlmapu.internal.table.Table;
import io.github.tlmapu.internal.table.Tally;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every domain of a job, read once, cached, checked and summarised. */
public record Books(
    Shards<Batch> batches, List<Domain> domains, boolean quarantines, long rejected) {
  /**
   * What to load.
   *
   * @param target the target's name, if there is one
   * @param strict whether every table must have every feature
   * @param targetFields what else to read from the target's table, if it has them
   */
  public record Request(
      List<Book> books,
      @Nullable String target,
      boolean strict,
      List<Feature> targetFeatures,
      List<Field> targetFields) {}

  private static final int OPENED_AT_ONCE = 8;

  public static Books load(Request request, Settings settings, Scope scope, Progress progress) {
    List<Book> books = request.books();
    List<Feature> features =
        Stream.concat(
                books.stream().flatMap(book -> book.spec().features().stream()),
                request.targetFeatures().stream())
            .distinct()
            .toList();
    List<Field> forTarget =
        Stream.concat(features.stream().map(Field::of), request.targetFields().stream()).toList();
    boolean named =
        books.stream()
            .anyMatch(
                book -> book.splitBy() == null && book.spec().name().equals(request.target()));
    Predicate<Book> mayHoldTarget =
        book ->
            named
                ? book.spec().name().equals(request.target())
                : book.splitBy() != null && request.target() != null;
    List<Table> tables =
        Parallel.map(
            books,
            OPENED_AT_ONCE,
            book -> {
              boolean target = mayHoldTarget.test(book);
              return book.open(
                  !target && !request.strict() && !book.ownFeatures(),
                  target || book.choosesL1(),
                  target ? forTarget : List.of(),
                  settings);
            });
    tables.forEach(table -> table.notes().forEach(progress::say));
    List<Shards<Batch>> each =
        IntStream.range(0, books.size())
            .mapToObj(
                k -> {
                  String column = books.get(k).splitBy();
                  return column == null
                      ? tables.get(k).batches()
                      : Splitter.split(tables.get(k).batches(), column);
                })
            .toList();
    Shards<Batch> batches = scope.cache(each.get(0).union(each.subList(1, each.size())));
    Map<String, Summary> summaries = Summary.byDomain(batches, features);
    if (summaries.size() > Summary.MOST_DOMAINS) {
      throw Refusal.data(
          "Cannot split by "
              + Words.list(
                  books.stream().flatMap(book -> Stream.ofNullable(book.splitBy())).toList())
              + ": it has more than the limit of "
              + Words.count(Summary.MOST_DOMAINS)
              + " values. Choose a coarser column.");
    }
    List<Domain> domains = new ArrayList<>();
    for (int k = 0; k < books.size(); k++) {
      Book book = books.get(k);
      Summary whole = summaries.getOrDefault(book.spec().name(), new Summary());
      account(tables.get(k), whole.tally(), progress);
      List<Feature> present = presentFeatures(book, tables.get(k), progress);
      if (book.splitBy() == null) {
        domains.add(
            new Domain(
                book.spec().name(),
                book.spec().withFeatures(present),
                whole,
                mayHoldTarget.test(book)));
      } else {
        domains.addAll(
            SplitDomains.of(
                book,
                present,
                summaries,
                mayHoldTarget.test(book) ? request.target() : null,
                settings,
                progress));
      }
    }
    requireDistinctNames(domains.stream().map(domain -> domain.spec().name()).toList());
    domains.forEach(domain -> describe(domain, progress));
    return new Books(
        batches,
        domains,
        tables.stream().anyMatch(table -> table.badRows().quarantines()),
        summaries.values().stream().mapToLong(summary -> summary.tally().rejected()).sum());
  }

  /** Applies the user's rule for bad rows, and says how many were set aside. */
  public static void account(Table table, Tally tally, Progress progress) {
    table.badRows().enforce(tally);
    if (tally.rejected() > 0) {
      progress.warn(
          "Of "
              + Words.count(tally.read(), "row")
              + " read from "
              + table.name()
              + ", "
              + Words.count(tally.used())
              + " were used and "
              + Words.count(tally.rejected())
              + " rejected.");
    }
  }

  /** Names become file names, and some file systems ignore case. */
  public static void requireDistinctNames(List<String> names) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(Keys.name(name))) {
        throw Refusal.usage(
            "Invalid domains: two are named "
                + Words.quote(name)
                + ". Rename one, or leave it out with `where`.");
      }
    }
  }

  private static List<Feature> presentFeatures(Book book, Table table, Progress progress) {
    List<Feature> listed = book.spec().features();
    Set<Field> fields = new HashSet<>(table.fields());
    List<String> lacking =
        listed.stream()
            .filter(feature -> !fields.contains(Field.of(feature)))
            .map(Feature::name)
            .toList();
    if (!lacking.isEmpty() && lacking.size() == listed.size()) {
      throw Refusal.data(
          "Cannot read "
              + table.name()
              + ": it has no column for any feature ("
              + Words.list(lacking)
              + "). Correct the names, or give the domain its own features.");
    }
    if (!lacking.isEmpty()) {
      progress.warn(
          "Source "
              + Words.quote(book.spec().name())
              + " has no column "
              + Words.list(lacking)
              + " in "
              + table.name()
              + ", and is fitted without.");
    }
    return listed.stream().filter(feature -> fields.contains(Field.of(feature))).toList();
  }

  private static void describe(Domain domain, Progress progress) {
    Summary summary = domain.summary();
    domain.spec().features().stream()
        .filter(feature -> feature.type() == Feature.Type.CATEGORICAL && summary.has(feature))
        .forEach(
            feature -> {
              LevelCounts levels = summary.levels(feature.name());
              int rare = levels.distinct() - levels.common().size();
              if (rare > 0) {
                progress.say(
                    "In "
                        + Words.quote(domain.spec().name())
                        + ", "
                        + Words.count(rare, "level")
                        + " of "
                        + Words.quote(feature.name())
                        + " with under "
                        + LevelTerm.FEWEST_ROWS
                        + " rows will count as average.");
              }
            });
    String missing =
        domain.spec().features().stream()
            .filter(feature -> summary.has(feature) && summary.missing(feature) > 0)
            .map(
                feature ->
                    Words.printable(feature.name()) + " " + Words.count(summary.missing(feature)))
            .distinct()
            .collect(Collectors.joining(", "));
    if (!missing.isEmpty()) {
      progress.say("Missing values in " + Words.quote(domain.spec().name()) + ": " + missing + ".");
    }
  }

  public Domain target(String name, Settings settings) {
    List<String> names = domains.stream().map(domain -> domain.spec().name()).toList();
    Domain target =
        domains.stream()
            .filter(Domain::isTarget)
            .findFirst()
            .orElseThrow(
                () ->
                    Refusal.usage(
                        "Invalid target: "
                            + Words.quote(name)
                            + " is not a domain with data. The nearest is "
                            + Words.quote(Words.nearest(name, names))
                            + "."));
    target.requireFit(settings);
    if (settings.foldColumn() != null
        && !target.summary().has(Field.level(settings.foldColumn()))) {
      throw Refusal.data(
          "Cannot fit domain "
              + Words.quote(name)
              + ": it has no column "
              + Words.quote(settings.foldColumn())
              + ". Correct fold-column, or remove it for seeded folds.");
    }
    return target;
  }

  public Shards<Reject> rejects() {
    return batches.flatMap(batch -> batch.tally().rejects());
  }
}
