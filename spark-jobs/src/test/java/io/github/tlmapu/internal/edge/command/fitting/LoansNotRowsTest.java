package io.github.tlmapu.internal.edge.command.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.MixedBook;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Properties of a book's effective size, over every kind of labels and of term. */
class LoansNotRowsTest extends InWorkshop {
  private static final Loans BOOK = MixedBook.draw(1, 500);
  private static final Loans SOURCE = MixedBook.draw(2, 800);

  /**
   * What a user would see of a run: its scores, and what it said from its first figure up to its
   * paths.
   */
  private record Seen(double[] scores, String said, String warned, Path out) {}

  private Seen run(MixedBook labels, Loans book, Loans source, String keys) {
    Path out = shop.fresh("");
    Outcome outcome =
        Outcome.of(
                "run",
                shop.job(
                    MixedBook.FEATURES
                        + keys
                        + "\ntarget = t, domains.t { "
                        + shop.data(book)
                        + ", "
                        + labels.keys
                        + " }\n"
                        + "domains.s { "
                        + shop.data(source)
                        + ", "
                        + MixedBook.BINARY.keys
                        + " }\nscore { "
                        + shop.data(BOOK)
                        + " }"),
                "--out",
                out)
            .succeeded();
    return new Seen(
        Samples.numbers(out.resolve("scores.csv"), "probability"),
        outcome.out().substring(0, outcome.out().indexOf("Model:")),
        outcome.err(),
        out);
  }

  @ParameterizedTest
  @EnumSource
  void repeatedRowsAndRowsOfNoWeightChangeNothing(MixedBook labels) {
    Seen once = run(labels, BOOK, SOURCE, "");
    Seen repeated =
        run(labels, BOOK.repeated(i -> 1 + i % 7).shuffled(), SOURCE.repeated(i -> 3), "");
    Seen padded =
        run(
            labels,
            BOOK.with("w", i -> 1).and(MixedBook.draw(3, 1500).with("w", i -> 0)),
            SOURCE.with("w", i -> 1),
            "weight = w");
    for (Seen other : List.of(repeated, padded)) {
      assertThat(other.scores()).containsExactly(once.scores(), within(1e-7));
      assertThat(other.said()).isEqualTo(once.said());
      assertThat(other.warned()).doesNotContain("may have seen");
    }
    assertThat(padded.warned()).contains("1,500 rows", "weight of 0");

    JsonNode psi = Samples.json(once.out().resolve("scores.csv.record.json")).get("psi");
    if (labels != MixedBook.DOWN_SAMPLED && labels != MixedBook.CASE_CONTROL) {
      assertThat(Stream.concat(psi.get("features").valueStream(), Stream.of(psi.get("score"))))
          .hasSize(7)
          .allMatch(one -> one.asDouble() < 1e-9);
    }
  }

  /** A column that differs by a hair from month to month makes the rows a panel, and no copies. */
  @ParameterizedTest
  @EnumSource(names = {"BINARY", "PU"})
  @Thorough
  void aPanelSaysNoMoreThanItsLoans(MixedBook labels) {
    Loans rows = BOOK.repeated(i -> 12);
    Loans panel = rows.with("balance", i -> rows.number(i, "balance") + 1e-6 * (i % 12)).shuffled();
    Seen once = run(labels, BOOK, SOURCE, "");
    Seen monthly = run(labels, panel, SOURCE, "");
    assertThat(monthly.scores()).containsExactly(once.scores(), within(1e-5));
    assertThat(monthly.said().lines().findFirst()).isEqualTo(once.said().lines().findFirst());

    assertThat(monthly.warned())
        .contains("say as much as 500 loans")
        .doesNotContain("may have seen");
    assertThat(Samples.text(monthly.out().resolve("domains/t.json"))).doesNotContain("\"rare\"");
    assertThat(LocalSpark.distributed(() -> run(labels, panel, SOURCE, "")).scores())
        .containsExactly(monthly.scores(), within(1e-6));
  }

  @Test
  void loansOfSlightWeightHideNobody() {
    Loans slight = MixedBook.draw(3, 3000).with("w", i -> 1e-9).with("grade", i -> "rare");
    Path model =
        shop.fit(
            MixedBook.FEATURES,
            shop.data(BOOK.with("w", i -> 1).and(reordered(slight)))
                + ", weight = w, "
                + MixedBook.BINARY.keys);
    assertThat(Samples.text(model)).doesNotContain("\"rare\"");
    assertThat(shop.probabilities(model, BOOK))
        .containsExactly(
            shop.probabilities(
                shop.fit(MixedBook.FEATURES, shop.data(BOOK) + ", " + MixedBook.BINARY.keys), BOOK),
            within(0.03));
  }

  private static Loans reordered(Loans loans) {
    Loans ordered = loans;
    for (String column : BOOK.with("w", i -> 1).header()) {
      ordered = ordered.with(column, i -> loans.cell(i, column));
    }
    return ordered;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "numeric = [months, b]",
        "log = [months]",
        "curve = [months]",
        "curve = [months], numeric = [months]"
      })
  void noSourceReadsTheTargetsCodeAsAQuantity(String features) {
    Path source =
        shop.fit(
            "features { " + features + " }",
            shop.data(SOURCE.where(i -> !List.of("-7", "999").contains(SOURCE.cell(i, "months"))))
                + ", "
                + MixedBook.BINARY.keys);
    Function<String, double[]> scores =
        code -> {
          Loans coded =
              BOOK.with(
                  "months",
                  i -> BOOK.cell(i, "months").equals("999") ? code : BOOK.cell(i, "months"));
          Path out =
              shop.run(
                  MixedBook.FEATURES.replace("999", code)
                      + "target = t, domains.t { "
                      + shop.data(coded)
                      + ", "
                      + MixedBook.PU.keys
                      + " }, domains.s.model = "
                      + ConfigUtil.quoteString(source.toString()));
          assertThat(Samples.model(out.resolve("model.json")).averaging().weights().get("s"))
              .isPositive();
          return shop.probabilities(out.resolve("model.json"), coded);
        };
    assertThat(scores.apply("999")).containsExactly(scores.apply("-99999"), within(1e-7));
  }
}
