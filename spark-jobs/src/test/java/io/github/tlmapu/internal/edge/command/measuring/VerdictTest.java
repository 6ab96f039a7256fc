package io.github.tlmapu.internal.edge.command.measuring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.SmallBook;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a run claims, where the evidence could flatter it. */
class VerdictTest extends InWorkshop {
  private static double width(String said) {
    Matcher interval =
        Pattern.compile("over the target alone is \\S+ .95% interval (\\S+) to ([-0-9.]+)")
            .matcher(said);
    assertThat(interval.find()).isTrue();
    return Double.parseDouble(interval.group(2)) - Double.parseDouble(interval.group(1));
  }

  @Test
  void aLoansRowsStayInOneFold() {
    SmallBook.Run run = new SmallBook(shop, "one-loan-many-rows").run();
    assertThat(Samples.model(run.model()).averaging().weights().get("source")).isGreaterThan(0.8);
    assertThat(run.outcome().err()).contains("have 150 ids");
  }

  @Test
  void repeatingEveryRowDoesNotNarrowTheInterval() {
    Loans once = Loans.draw(1, 200);
    Loans often =
        new Loans(
            once.header(),
            Collections.nCopies(9, once.rows()).stream().flatMap(List::stream).toList());
    String job =
        Loans.FEATURES
            + "target = t, id = id, l2 = 0.001, domains.s { "
            + shop.data(Loans.draw(2, 2000))
            + ", "
            + Loans.BINARY
            + " }, domains.t { "
            + Loans.BINARY
            + ", ";
    double expected = width(shop.tryRun(job + shop.data(once) + " }").out());
    assertThat(width(shop.tryRun(job + shop.data(often) + " }").out()))
        .isCloseTo(expected, withinPercentage(3));
    assertThat(
            width(
                LocalSpark.distributed(() -> shop.tryRun(job + shop.data(often.shuffled()) + " }"))
                    .out()))
        .isCloseTo(expected, withinPercentage(3));
  }

  @Test
  void equalRowsWithNoIdAreEvaluatedAsWithOne() {
    SmallBook domainTable = new SmallBook(shop, "equal-rows-no-id");
    List<String> lines = Samples.text(domainTable.file("book.csv")).lines().toList();
    Path numbered =
        Samples.write(
            shop.fresh(".csv"),
            IntStream.range(0, lines.size())
                .mapToObj(i -> (i == 0 ? "row" : i) + "," + lines.get(i) + "\n")
                .collect(Collectors.joining()));
    double[] aucs =
        Stream.of(
                domainTable.attempt("evaluate"),
                domainTable.attempt("evaluate", "id=row", "domains.book.data=" + numbered))
            .map(run -> run.folder().resolve("summary.csv"))
            .mapToDouble(
                summary ->
                    Samples.numbers(summary, "mean")[
                        Samples.column(summary, "metric").lastIndexOf("auc")])
            .toArray();
    assertThat(aucs[0]).isCloseTo(aucs[1], within(0.02));
  }

  @Test
  void aSourceThatSawTheTargetSupportsNoClaim() {
    SmallBook domainTable = new SmallBook(shop, "source-saw-the-target");
    Path seen = shop.fresh(".json");
    Outcome.of("fit", domainTable.file("job.conf"), "--domain", "book", "--out", seen).succeeded();
    Path renamed =
        Samples.write(shop.fresh(".json"), Samples.text(seen).replace("\"book\"", "\"partner\""));
    for (Path model : List.of(seen, renamed)) {
      for (String command : List.of("run", "evaluate")) {
        Outcome outcome =
            domainTable
                .attempt(command, "domains.last-month.model=" + model, "evaluate.replications=2")
                .outcome()
                .succeeded();
        assertThat(outcome.err())
            .contains(
                "'last-month' may have seen the target's rows",
                model.equals(seen) ? "its file says" : "as well as");
        assertThat(outcome.out()).contains("No gain can be claimed").doesNotContain("helped");
      }
    }
  }

  @Test
  void anotherLenderWhoseDraftHadTheSameNamesIsNoSuspect() {
    String top = Loans.FEATURES + "target = book, domains.book { " + Loans.BINARY + " }\n";
    Path partner =
        shop.run(top + "domains.book { " + shop.data(Loans.draw(2, 3000)) + " }")
            .resolve("model.json");
    assertThat(
            shop.tryRun(
                    top
                        + "domains.book { "
                        + shop.data(Loans.draw(1, 500))
                        + " }, domains.partner.model = \""
                        + partner
                        + "\"")
                .succeeded()
                .err())
        .doesNotContain("may have seen");
  }

  @Test
  void aSourceThatKnowsNothingDoesNotHelp() {
    Path zero =
        Samples.write(
            shop.fresh(".json"),
            "{\"format\": \"tlma-pu\", \"version\": 1, \"intercept\": 0, \"terms\": []}");
    Outcome outcome =
        new SmallBook(shop, "source-saw-the-target")
            .run("domains.last-month.model=" + zero)
            .outcome();
    assertThat(outcome.out()).contains("over giving every loan the prior").doesNotContain("helped");
    assertThat(outcome.err()).doesNotContain("may have seen");
  }

  @Test
  void validateGivesNoVerdictOnLoansThatAModelWasFittedTo() {
    Loans book = Loans.draw(1, 1000);
    Loans later = Loans.draw(2, 1000);
    Path seen = shop.fit("id = id\n" + Loans.FEATURES, shop.data(book) + ", " + Loans.BINARY);
    Path other =
        shop.fit("features.numeric = [b]", shop.data(Loans.draw(3, 1000)) + ", " + Loans.BINARY);
    assertThat(Samples.text(seen)).doesNotContain("L1-");
    for (List<Path> models : List.of(List.of(seen, other), List.of(other, seen))) {
      Function<Loans, Outcome> validate =
          rows ->
              Outcome.of(
                      "validate",
                      "--model",
                      models.get(0),
                      "--against",
                      models.get(1),
                      "--input",
                      rows.write(shop.fresh(".csv")),
                      "--label",
                      "y",
                      "--out",
                      shop.fresh(""))
                  .succeeded();
      for (Loans rows : List.of(book.shuffled(), book.where(i -> i % 2 == 0), book.and(later))) {
        Outcome outcome = validate.apply(rows);
        assertThat(outcome.err())
            .contains(
                models.get(0).equals(seen) ? "the model was fitted" : "the challenger was fitted");
        assertThat(outcome.out()).contains("No verdict").doesNotContain("ranks better");
      }
      assertThat(validate.apply(later).out()).contains("ranks better");
    }
  }

  @Test
  void aGivenPriorIsNoProofOfCalibrationAndOneThatTheLabelsRuleOutIsNoLeak() {
    Loans drawn = Loans.draw(1, 4000);
    Path model = shop.fit(Loans.FEATURES, shop.data(Loans.draw(2, 1000)) + ", " + Loans.BINARY);
    assertThat(
            Outcome.of(
                    "validate",
                    "--model",
                    model,
                    "--input",
                    drawn.write(shop.fresh(".csv")),
                    "--label",
                    "flag",
                    "--labels",
                    "pu",
                    "--sampling",
                    "single-sample",
                    "--prior",
                    0.2,
                    "--out",
                    shop.fresh(""))
                .succeeded()
                .out())
        .contains("cannot say which")
        .doesNotContain("too many");
    String job =
        "target = t, "
            + Loans.FEATURES
            + "domains.t { "
            + shop.data(drawn)
            + ", "
            + Loans.PU
            + " }";
    assertThat(Samples.text(shop.run(job).resolve("report.html")))
        .contains("matches the given prior by construction")
        .doesNotContain("rule out");
    assertThat(shop.tryRun(job.replace("0.33", "0.7")).succeeded().err())
        .contains("The labels rule out the prior of 0.7")
        .doesNotContain("leak");
  }
}
