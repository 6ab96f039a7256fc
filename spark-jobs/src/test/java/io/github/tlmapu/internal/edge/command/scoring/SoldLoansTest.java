package io.github.tlmapu.internal.edge.command.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.tlmapu.ml.TlmaPuModel;
import io.github.tlmapu.testing.DatedLoans;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

/** Loans that left a book with no outcome, in its fit and in its forecasts. */
class SoldLoansTest extends InWorkshop {
  private static final String TOP = DatedLoans.TOP + "seasoning.last-seen = sold";
  private static final String DAY = "2024-12-15";
  private static final Loans ALL = DatedLoans.draw(1, 4000, 30);
  private static final Loans BOOK = selling(i -> i % 2 == 0);

  private static Loans selling(IntPredicate chosen) {
    IntPredicate sold = chosen.and(DatedLoans.runningOn(ALL, DAY));
    return ALL.with("status", i -> sold.test(i) ? "Current" : ALL.cell(i, "status"))
        .with("closed", i -> sold.test(i) ? "" : ALL.cell(i, "closed"))
        .with("sold", i -> sold.test(i) ? DAY : "");
  }

  private String domain(Loans book) {
    return shop.data(book) + ", " + DatedLoans.SEASONED;
  }

  private Outcome forecast(Path model, Loans rows) {
    return shop.tryScore(
        model,
        rows.write(shop.fresh(".csv")),
        shop.fresh(""),
        "--next",
        6,
        "--as-of",
        DatedLoans.TODAY,
        "--exposure",
        "balance",
        "--lgd",
        0.5);
  }

  @Test
  void aLoanWithARowFromBeforeItsSaleIsSoldWhicheverRowComesFirst() {
    Loans earlier = BOOK.where(i -> !BOOK.cell(i, "sold").isEmpty()).with("sold", i -> "");
    Path model = shop.fit(TOP, domain(BOOK));
    long open =
        BOOK.where(i -> (BOOK.cell(i, "sold") + BOOK.cell(i, "closed")).isEmpty()).rows().size();
    for (Loans rows : List.of(BOOK.and(earlier), earlier.and(BOOK))) {
      assertThat(Samples.coefficients(shop.fit(TOP, domain(rows))))
          .containsExactly(Samples.coefficients(model), within(1e-6));
      Path scores =
          shop.score(
              model,
              rows.write(shop.fresh(".csv")),
              "--id",
              "id",
              "--next",
              6,
              "--as-of",
              DatedLoans.TODAY);
      assertThat(
              Arrays.stream(Samples.numbers(scores, "probability_next_6"))
                  .filter(Double::isFinite)
                  .count())
          .isEqualTo(open);
    }
  }

  @Test
  void labelledLoansAreForecastOnlyWithTheirDatesOfSale() {
    Path model = shop.fit(TOP, domain(BOOK));
    forecast(model, BOOK.without("sold")).refused(3, "no column 'sold'", "even if it is empty");
    TlmaPuModel stage =
        TlmaPuModel.load(model.toString()).setForecast("next = [6]").setAgeCol("age");
    assertThatThrownBy(
            () -> stage.transform(BOOK.without("sold").with("age", i -> 8).frame(shop.folder())))
        .hasMessageContaining("no column 'sold'");

    Loans held = BOOK.where(i -> (BOOK.cell(i, "sold") + BOOK.cell(i, "closed")).isEmpty());
    Loans bare = held.without("sold").without("status").without("closed");
    assertThat(forecast(model, bare.withCell(0, "balance", "0")).succeeded().err())
        .contains("For 1 loan with an exposure of 0 while open");
  }

  @Test
  void aSaleOfTheRiskiestLoansIsSaidToLowerThePrior() {
    Function<Loans, String> said =
        book ->
            shop.tryRun(TOP + "\ntarget = book, domains.book { " + domain(book) + " }")
                .succeeded()
                .err();
    assertThat(said.apply(selling(i -> ALL.number(i, "a") > 0.3))).contains("so it is too low");
    assertThat(said.apply(BOOK)).doesNotContain("The loans that left");
  }
}
