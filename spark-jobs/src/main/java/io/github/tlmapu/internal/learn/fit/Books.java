package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.Parallel;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.base.shard.Scope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.Field;
import io.github.tlmapu.internal.data.table.Reject;
import io.github.tlmapu.internal.data.table.Summary;
import io.github.tlmapu.internal.data.table.Table;
import io.github.tlmapu.internal.model.Feature;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every domain of a job, read once, cached, checked and summarised. */
public record Books(
    Shards<Batch> batches, List<Domain> domains, boolean quarantines, long rejected) {
  private static final int OPENED_AT_ONCE = 8;

  /**
   * What to load.
   *
   * @param target the target's name, if there is one
   * @param strict whether every table must have every feature
   * @param targetFeatures what the sources use, to be read from the target's table if it has them
   * @param targetFields what else to read from it, likewise
   */
  public record Request(
      List<Book> books,
      @Nullable String target,
      boolean strict,
      List<Feature> targetFeatures,
      List<Field> targetFields) {
    public static Request withoutTarget(List<Book> books, boolean strict) {
      return new Request(books, null, strict, List.of(), List.of());
    }

    private List<Feature> features() {
      return Stream.concat(
              books.stream().flatMap(book -> book.spec().features().stream()),
              targetFeatures.stream())
          .distinct()
          .toList();
    }

    /** The target is the book of its name, or failing that a value of a split table. */
    private boolean mayHoldTarget(Book book) {
      boolean named =
          books.stream().anyMatch(one -> one.splitBy() == null && one.spec().name().equals(target));
      return named ? book.spec().name().equals(target) : book.splitBy() != null && target != null;
    }

    private Table open(Book book, Settings settings) {
      if (!mayHoldTarget(book)) {
        return book.open(!strict && !book.ownFeatures(), book.choosesL1(), List.of(), settings);
      }
      return book.open(
          false,
          true,
          Stream.concat(features().stream().map(Field::of), targetFields.stream()).toList(),
          settings);
    }
  }

  public static Books load(Request request, Settings settings, Scope scope, Progress progress) {
    List<Book> books = request.books();
    List<Table> tables = Parallel.map(books, OPENED_AT_ONCE, book -> request.open(book, settings));
    tables.forEach(table -> table.intake().tell(progress));
    List<Shards<Batch>> each =
        IntStream.range(0, books.size())
            .mapToObj(k -> books.get(k).batches(tables.get(k)))
            .toList();
    Shards<Batch> batches = scope.cache(each.get(0).union(each.subList(1, each.size())));

    Map<String, Summary> summaries = Summary.byDomain(batches, request.features());
    if (summaries.size() > Summary.MOST_DOMAINS) {
      List<String> columns =
          books.stream().flatMap(book -> Stream.ofNullable(book.splitBy())).toList();
      throw Refusal.data(
          "Cannot split by "
              + Words.list(columns)
              + ": it has more than the limit of "
              + Words.count(Summary.MOST_DOMAINS)
              + " values. Choose a coarser column.");
    }

    List<Domain> domains = new ArrayList<>();
    for (int k = 0; k < books.size(); k++) {
      Book book = books.get(k);
      Summary whole = summaries.getOrDefault(book.spec().name(), new Summary());
      tables.get(k).account(whole.tally(), progress);
      List<Feature> present = book.featuresIn(tables.get(k), progress);
      boolean mayHoldTarget = request.mayHoldTarget(book);
      if (book.splitBy() == null) {
        domains.add(
            new Domain(
                book.spec().name(), book.spec().withFeatures(present), whole, mayHoldTarget));
      } else {
        String target = mayHoldTarget ? request.target() : null;
        domains.addAll(SplitDomains.of(book, present, summaries, target, settings, progress));
      }
    }
    DomainNames.requireDistinct(domains.stream().map(Domain::name).toList());
    domains.forEach(domain -> DomainNotes.tell(domain, progress));
    return new Books(
        batches,
        domains,
        tables.stream().anyMatch(table -> table.badRows().quarantines()),
        summaries.values().stream().mapToLong(summary -> summary.tally().rejected()).sum());
  }

  public Domain target(String name, Settings settings) {
    Optional<Domain> found = domains.stream().filter(Domain::isTarget).findFirst();
    if (found.isEmpty()) {
      String nearest = Words.nearest(name, domains.stream().map(Domain::name).toList());
      throw Refusal.usage(
          "Invalid target: "
              + Words.quote(name)
              + " is not a domain with data. The nearest is "
              + Words.quote(nearest)
              + ".");
    }
    Domain target = found.get();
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
