package io.github.tlmapu.internal.edge.command.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.LocalSpark;
import io.github.tlmapu.testing.Samples;
import io.github.tlmapu.testing.Thorough;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must not change a result. */
class InvarianceTest extends InWorkshop {
  private static final Loans TARGET = Loans.draw(1, 700);
  private static final Loans SOURCE = Loans.draw(2, 500);

  private String job(String top, String target, String source) {
    return "target = t\n"
        + top
        + "\ndomains { t { "
        + target
        + ", "
        + Loans.PU
        + " }, s { "
        + source
        + " } }";
  }

  private Path model(String top, Loans target, Loans source) {
    return shop.run(job(top, shop.data(target), shop.data(source) + ", " + Loans.BINARY))
        .resolve("model.json");
  }

  @ParameterizedTest
  @ValueSource(strings = {"id = id", "method = paper", "l1 = 0.01"})
  @Thorough
  void partitionsRowOrderAndWhereTheFitRuns(String setting) {
    String top = Loans.FEATURES + setting;
    Path usual = model(top, TARGET, SOURCE);
    Path parts = shop.fresh(".parquet");
    TARGET.shuffled().frame(shop.folder()).repartition(3).write().parquet(parts.toString());
    List<Path> others =
        List.of(
            model(top, TARGET.shuffled(), SOURCE.shuffled()),
            LocalSpark.with(
                () -> model(top, TARGET, SOURCE),
                "spark.tlmapu.sliceBytes",
                Integer.toString(TARGET.csv().length() / 7 + 1)),
            LocalSpark.distributed(
                () ->
                    shop.run(job(top, shop.data(parts), shop.data(SOURCE) + ", " + Loans.BINARY))
                        .resolve("model.json")));
    for (Path other : others) {
      assertThat(Samples.coefficients(other))
          .containsExactly(Samples.coefficients(usual), within(1e-8));
      assertThat(Samples.json(other).get("cv").asDouble())
          .isCloseTo(Samples.json(usual).get("cv").asDouble(), within(1e-9));
    }
  }

  @Test
  void unitsAndColumnOrder() {
    UnaryOperator<Loans> rescale =
        loans ->
            loans
                .with("b", i -> 10.2 + 0.01 * loans.number(i, "b"))
                .with("a", i -> 1e9 + 1e6 * loans.number(i, "a"));
    Path changed =
        model(
            "features { categorical = [grade], numeric = [b, a] }",
            rescale.apply(TARGET),
            rescale.apply(SOURCE));
    assertThat(shop.probabilities(changed, rescale.apply(TARGET)))
        .containsExactly(
            shop.probabilities(model(Loans.FEATURES, TARGET, SOURCE), TARGET), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"method = stabilised", "method = paper, l1 = cv"})
  void aSourceAsAModelFileOrAsRows(String setting) {
    String top = Loans.FEATURES + setting;
    Path handedOver = shop.fit(top, shop.data(SOURCE) + ", " + Loans.BINARY);
    Path fromFile =
        shop.run(
                job(
                    top,
                    shop.data(TARGET),
                    "model = " + ConfigUtil.quoteString(handedOver.toString())))
            .resolve("model.json");
    assertThat(Samples.coefficients(fromFile))
        .containsExactly(Samples.coefficients(model(top, TARGET, SOURCE)), within(1e-12));
  }

  @Test
  void theSeedChangesTheFolds() {
    assertThat(Samples.json(model(Loans.FEATURES + "seed = 2", TARGET, SOURCE)).get("cv"))
        .isNotEqualTo(Samples.json(model(Loans.FEATURES, TARGET, SOURCE)).get("cv"));
  }

  @Test
  void choosingL1InOneTaskOrAcrossTheCluster() {
    String top = "features.numeric = [a, b, noise]\nl1 = cv\nfolds = 3\n";
    Random random = new Random(1);
    String domain =
        shop.data(SOURCE.with("noise", i -> random.nextGaussian())) + ", " + Loans.BINARY;
    Path least = shop.fit(top, domain);
    assertThat(Samples.coefficients(LocalSpark.distributed(() -> shop.fit(top, domain))))
        .containsExactly(Samples.coefficients(least), within(1e-8));
    Path sparser = shop.fit(top + "l1-rule = one-se", domain);
    assertThat(Samples.model(sparser).fit().l1()).isGreaterThan(Samples.model(least).fit().l1());
    assertThat(Samples.coefficients(sparser)[3]).isZero();
  }
}
