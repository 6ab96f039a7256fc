package io.github.tlmapu.internal.edge.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class InitTest extends InWorkshop {
  @Test
  void theDraftRunsOnceItsTwoQuestionsAreAnswered() {
    Loans drawn = Loans.draw(1, 600);
    Path data =
        drawn
            .with("Annual ${income}", i -> Math.round(5e4 * Math.exp(drawn.number(i, "b"))))
            .with("branch", i -> "north")
            .with("recovered", i -> drawn.number(i, "flag") * (i + 1))
            .write(shop.fresh(".csv"));
    Outcome outcome = Outcome.of("init", data, "--label", "flag").succeeded();
    assertThat(outcome.out())
        .contains(
            "id = id",
            "\"Annual ${income}\"",
            "categorical = [grade]",
            "'branch': it is constant",
            "WARNING on 'recovered'")
        .doesNotContain("WARNING on 'a'");
    shop.tryRun(outcome.out()).refused(2, "Missing prior");
    Path model =
        shop.run(
                outcome
                    .out()
                    .replace("# prior = ...", "prior = 0.33")
                    .replace("# sampling = single", "sampling = single"))
            .resolve("model.json");
    assertThat(Outcome.of("inspect", model).succeeded().out())
        .contains(
            "Averaged model for",
            "prior 0.33",
            "Annual ${income}",
            "categorical",
            "profile",
            "Made by tlma-pu");
    Outcome.of("init", data, "--label", "flg").refused(3, "nearest is 'flag'");
  }
}
