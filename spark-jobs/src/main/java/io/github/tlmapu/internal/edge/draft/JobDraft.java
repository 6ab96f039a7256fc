package io.github.tlmapu.internal.edge.draft;

import io.github.tlmapu.internal.base.Hashing;
import io.github.tlmapu.internal.base.Lists;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.summary.DomainSummary;
import io.github.tlmapu.internal.data.summary.LevelCounts;
import io.github.tlmapu.internal.data.table.Batch;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.text.layout.TextOptions;
import io.github.tlmapu.internal.edge.read.TableInput;
import io.github.tlmapu.internal.learn.transfer.SourceLeaks;
import io.github.tlmapu.internal.model.cell.MissingWords;
import io.github.tlmapu.internal.model.labels.LabelState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a first job file for a table, leaving open what only its owner can know.
 *
 * @param label empty to look for it by name, and failing that to draft a book with no outcomes
 * @param objection why a job's text would be refused, if it would
 */
public record JobDraft(
    TableInput source,
    Optional<String> label,
    List<Partner> partners,
    Function<String, Optional<String>> objection,
    Progress progress) {

  static final Pattern LABEL_NAME =
      Words.anyOf(
          "^(is )?(default|defaulted|bad|bad loan|outcome|(loan )?status|target|label)( flag)?$");
  private static final List<String> QUARANTINE =
      List.of(
          "",
          "# Some rows cannot be read as they stand. `run` lists them in rejects.csv.",
          "bad-rows = quarantine",
          "max-bad-share = 0.05");

  /**
   * {@code location} is the table's path as the job should name it, and {@code header} the columns
   * that it names apart from its rows.
   */
  public String write(OpenTable table, List<String> header, String location) {
    table.fileAccount().tell(progress);
    DomainSummary summary;
    TableSample sample;
    try (ResourceScope scope = new ResourceScope()) {
      Shards<Batch> batches = scope.cache(table.batches());
      summary = DomainSummary.of(batches, List.of());
      table.account(summary.account(), progress);
      if (summary.rows() == 0) {
        throw Refusal.data("Cannot read " + table.name() + ": it has no rows. Check the export.");
      }
      sample =
          TableSample.of(
              new TableSample.Reading(table, source.text(), label), batches, summary.rows());
    }
    Optional<SampledColumn> labels = sample.label();
    List<LevelCounts.Count> counts =
        labels.stream()
            .flatMap(column -> summary.levels(column.name()).levels().stream())
            .filter(value -> !source.text().missing().contains(value.key()))
            .toList();
    Optional<LabelGuess> outcomes =
        labels.map(column -> LabelGuess.of(column, counts, table.name()));
    List<SampledColumn> columns = sample.columns();
    Optional<DateGuess> dates =
        outcomes.flatMap(known -> DateGuess.among(columns, known, sample.period()));
    Optional<SampledColumn> id = sample.id();
    byte[] states =
        outcomes
            .map(known -> dates.map(found -> found.states(known)).orElseGet(known::states))
            .orElseGet(() -> LabelState.each(sample.rows(), i -> LabelState.UNLABELLED));
    LeakScreen screen =
        new LeakScreen(
            columns.stream().map(ColumnGuess::of).toList(),
            states,
            IntStream.range(0, states.length)
                .mapToLong(i -> id.map(ids -> Hashing.of(ids.keys().get(i))).orElse((long) i))
                .toArray());
    screen.run(DateGuess.opening(columns).map(SampledColumn::values), dates.map(DateGuess::lives));
    PartnerMatch match = PartnerMatch.of(partners, screen.guesses());
    LeakScreen.Screened screened =
        screen.within(
            Math.round(
                Vec.where(states.length, i -> states[i] == LabelState.POSITIVE).length
                    / sample.share()),
            guess -> match.takenFor(guess).isPresent());
    if (sample.period().isPresent() && dates.isEmpty()) {
      progress.warn(
          "%s has a row for each loan and month, but no dates that fit its outcomes, so the draft would fit its rows and not its loans. Keep each loan's last row with `where`, or add `seasoning`.",
          table.name());
    }
    if (screened.guesses().stream().allMatch(guess -> guess.type().isEmpty())) {
      progress.warn(
          "No column of " + table.name() + " can serve as a feature. The draft says why.");
    }
    List<String> leaks =
        screened.guesses().stream().filter(LeakScreen::isLeak).map(ColumnGuess::name).toList();
    if (!leaks.isEmpty()) {
      progress.say("Left out, as known only after the outcome: " + Wording.list(leaks) + ".");
    }
    for (ColumnGuess guess : screened.guesses()) {
      for (String remark : guess.remarks()) {
        if (remark.startsWith(ColumnGuess.WARNING)) {
          String warning = remark.substring(ColumnGuess.WARNING.length());
          progress.warn("%s: %s.", Wording.quote(guess.name()), warning);
        }
      }
    }

    String head = head(screened, id);

    String features =
        JobSyntax.block(
            "features",
            new FeatureDraft(
                    screened.guesses(),
                    match,
                    isPublic() ? PublicMatch.misnamed(screened.guesses(), match) : List.of())
                .lines());
    List<LabelDraft> readings = new ArrayList<>();
    dates.ifPresent(
        found ->
            readings.add(
                LabelDraft.seasoned(
                    outcomes.orElseThrow(),
                    found,
                    partners.stream().flatMapToInt(Partner::horizon),
                    found
                        .term(columns)
                        .filter(
                            term ->
                                match.taken().stream()
                                    .noneMatch(
                                        one -> !one.isPlain() && one.feature().isOn(term.name()))),
                    found.sale(columns, outcomes.orElseThrow()))));
    readings.add(
        outcomes
            .map(known -> LabelDraft.undated(known, counts, summary.rows()))
            .orElse(LabelDraft.DAY_ONE));
    if (!partners.isEmpty() && partners.get(0) instanceof Partner.OfDictionary asked) {
      LabelDraft first = readings.get(0);
      progress.say(
          "The rows suggest the lines below. They are not in the draft, as whatever a private job states is published. Copy only what you would have written without this book's loans.\n"
              + JobSyntax.block(
                  "derive", Lists.concat(first.derived(), match.lines(screened.guesses())))
              + first.blocks()
              + JobSyntax.block("domains.book", first.domain()).strip());
      return new PrivateDraft(asked, header, label).write(reading(location));
    }
    return firstThatReads(
        readings,
        (reading, more) ->
            head
                + JobSyntax.block(
                    "derive", Lists.concat(reading.derived(), match.lines(screened.guesses())))
                + features
                + reading.blocks()
                + domains(location, Lists.concat(reading.domain(), more))
                + scoring(location, reading, more));
  }

  /** The whole table is read as the draft would read it, since a sample can miss a bad row. */
  private String firstThatReads(
      List<LabelDraft> readings, BiFunction<LabelDraft, List<String>, String> job) {
    List<String> objections = new ArrayList<>();
    for (LabelDraft reading : readings) {
      for (List<String> more : List.of(List.<String>of(), QUARANTINE)) {
        String text = job.apply(reading, more);
        Optional<String> refusal = objection.apply(text);
        if (refusal.isEmpty()) {
          if (!objections.isEmpty()) {
            String choice =
                more.isEmpty()
                    ? "The draft does not use the table's dates. With them: "
                    : "The draft sets bad rows aside. Without that: ";
            progress.warn(choice + objections.get(objections.size() - 1));
          }
          reading.doubts().forEach(progress::warn);
          return text;
        }
        objections.add(refusal.get());
      }
    }
    readings.get(0).doubts().forEach(progress::warn);
    progress.warn("The draft will not run as it stands. " + objections.get(0));
    return job.apply(readings.get(0), List.of());
  }

  private String head(LeakScreen.Screened screened, Optional<SampledColumn> id) {
    return "# A first job file. Read its comments, and check each guess before you rely on the model.\n"
        + screened.gini().stream()
            .mapToObj(
                gini ->
                    "# A rough model on these features has a Gini of "
                        + Wording.fixed(gini, 2)
                        + ", on loans that it had not seen.\n")
            .collect(Collectors.joining())
        + "target = book\nmethod = adapted\n"
        + publicPartners(screened.guesses())
        + id.map(
                ids ->
                    "id = "
                        + JobSyntax.word(ids.name())
                        + (ids.distinct() < ids.rows()
                            ? "  # Its values repeat, so the rows of each are taken as one loan.\n"
                            : "\n"))
            .orElse("")
        + "\n";
  }

  /** Where the table is, and what the user said of how it is written. */
  private List<String> reading(String location) {
    TextOptions text = source.text();
    List<String> book = new ArrayList<>(List.of("data = " + JobSyntax.word(location)));
    BiConsumer<String, @Nullable String> given =
        (key, value) ->
            Stream.ofNullable(value).forEach(word -> book.add(key + " = " + JobSyntax.word(word)));
    given.accept("format", source.address().format());
    given.accept("separator", text.separator() == null ? null : text.separator().toString());
    given.accept("encoding", text.encoding());
    given.accept("decimal", text.decimal() == null ? null : Wording.spelling(text.decimal()));
    given.accept("sheet", text.sheet());
    if (!text.missing().equals(MissingWords.DEFAULT)) {
      book.add("missing = " + JobSyntax.list(text.missing().sorted()));
    }
    if (!text.columns().isEmpty()) {
      book.add("columns = " + JobSyntax.list(text.columns()));
    }
    return book;
  }

  private String domains(String location, List<String> labels) {
    List<String> book = Lists.concat(reading(location), labels);
    List<Partner.Known> files =
        partners.stream()
            .filter(Partner.Known.class::isInstance)
            .map(Partner.Known.class::cast)
            .toList();
    List<String> others =
        IntStream.range(0, files.size())
            .mapToObj(
                k ->
                    "partner"
                        + (k == 0 ? "" : "-" + (k + 1))
                        + " { model = "
                        + JobSyntax.word(files.get(k).location())
                        + " }")
            .toList();
    return JobSyntax.block(
        "domains",
        Lists.concat(
            List.of(
                JobSyntax.block(SourceLeaks.DRAFTED_NAME, book).strip(),
                "",
                "# Other books go here, as rows or as a file that `fit` wrote."),
            others.isEmpty() ? List.of("# partner { model = \"partner.json\" }") : others));
  }

  /** A book with no prior is there to be ranked. */
  private String scoring(String location, LabelDraft labels, List<String> more) {
    return labels.ranksOnly()
        ? JobSyntax.block(
            "score",
            Lists.concat(
                reading(location), more, List.of("output = \"scores.csv\"", "reasons = 3")))
        : "# score { data = \"portfolio.csv\", output = \"scores.csv\" }\n";
  }

  private boolean isPublic() {
    return partners.contains(new Partner.Public());
  }

  /** The line that adds the public partners, or else a suggestion of them. */
  private String publicPartners(List<ColumnGuess> columns) {
    List<Pairing> found = PublicMatch.of(columns).taken();
    List<String> names = found.stream().map(one -> one.column().name()).toList();
    if (isPublic()) {
      if (found.isEmpty()) {
        progress.warn(
            "No column is surely a feature of the public partners, so the draft cannot use them. Map some under `derive`, by docs/first-day.md.");
      }
      found.stream()
          .filter(one -> one.feature().isOn(CommonFeature.AGE.column()))
          .filter(
              one ->
                  one.column().remarks().stream()
                      .noneMatch(remark -> remark.startsWith(ColumnGuess.WARNING)))
          .forEach(
              one ->
                  progress.warn(
                      "The public partners will score by age, from %s. Remove it from the features where the law forbids that.",
                      Wording.quote(one.column().name())));
      return (found.isEmpty() ? "# " : "") + "public-partners = true\n";
    }
    if (found.size() < 2 || !partners.isEmpty()) {
      return "";
    }
    String advice =
        "The public partners know of "
            + Wording.list(names)
            + ". To borrow from them, add --like public.";
    progress.say(advice);
    return "# " + advice + "\n";
  }
}
