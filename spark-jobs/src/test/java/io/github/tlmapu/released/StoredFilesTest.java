package io.github.tlmapu.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.tlmapu.internal.model.file.DictionaryJson;
import io.github.tlmapu.internal.model.file.ModelWriter;
import io.github.tlmapu.testing.InWorkshop;
import io.github.tlmapu.testing.Loans;
import io.github.tlmapu.testing.Outcome;
import io.github.tlmapu.testing.Samples;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The files that release 1.2.0 wrote, and those with the keys that came with format 4, open whole,
 * and mean what they meant.
 */
class StoredFilesTest extends InWorkshop {
  private static final Path STORED = Samples.RESOURCES.resolve("formats/1.2.0");
  private static final Path LOANS = STORED.resolve("loans.csv");
  private static final String FORECAST =
      "--id id --hidden --next 6 --exposure balance --lgd 0.45 --as-of 2025-12-31";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "formulas | --id id --reasons 2 --contributions",
        "seasoned | " + FORECAST,
        "adapted | --id id --hidden --points 600,50,20",
        "audited | --id id --hidden",
        "audited-learned | --id id --hidden",
        "private | --id id",
        "imported-pmml | --id id",
        "imported-table | --id id",
        "../v4/ranking | --id id --reasons 2",
        "../v4/score-source | --id id",
        "../v4/rates | " + FORECAST
      })
  void aModelOpensWholeAndScoresAsItDid(String name, String options) {
    Path model = STORED.resolve(name + ".json");
    assertThat(json(ModelWriter.bytes(Samples.model(model)))).isEqualTo(Samples.json(model));

    Path expected = STORED.resolve(name + ".csv");
    Path scores = shop.score(model, LOANS, (Object[]) options.split(" ", -1));
    assertThat(header(scores)).isEqualTo(header(expected));
    for (String column : header(expected)) {
      if (column.matches("id|reason_[0-9](_text|_value)?")) {
        assertThat(Samples.column(scores, column)).isEqualTo(Samples.column(expected, column));
      } else {
        assertThat(Samples.numbers(scores, column))
            .as(column)
            .containsExactly(Samples.numbers(expected, column), within(1e-10));
      }
    }
  }

  @Test
  void aPrivateFitTakesTheDictionaryAndAddsToTheLedger() {
    Path dictionary = STORED.resolve("dictionary.json");
    assertThat(json(DictionaryJson.bytes(DictionaryJson.parse("d", Samples.bytes(dictionary)))))
        .isEqualTo(Samples.json(dictionary));

    Path stored = STORED.resolve("ledger.json");
    Path ledger = Samples.write(shop.fresh(".json"), Samples.bytes(stored));
    String features = "features { curve = [b], numeric = [debt], categorical = [grade] }";
    String domain =
        "%s, %s, privacy { epsilon = 2, dictionary = \"%s\", ledger = \"%s\" }"
            .formatted(
                shop.data(Loans.draw(1, 3000).with("debt", i -> i % 900)),
                Loans.BINARY,
                dictionary,
                ledger);
    assertThat(shop.tryFit(features, domain).succeeded().err())
        .contains("over 2 releases, against a total of 3");
    assertThat(Samples.json(ledger).at("/releases/0"))
        .isEqualTo(Samples.json(stored).at("/releases/0"));
    shop.tryFit(features, domain).refused(4, "over 3 releases");
  }

  /** People edit a ledger to raise its total, and may merge two copies. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3\\.0 | null | its total_epsilon 'null'",
        "2\\.0 | \"n/a\" | its epsilon 'n/a'",
        "(?s)(.+) | $1$1 | it is damaged",
        "\\} \\] | } ], \"releases\": [] | it is damaged"
      })
  void aLedgerThatWasEditedWronglyIsRefusedByName(String old, String now, String problem) {
    Path ledger =
        Samples.write(
            shop.fresh(".json"),
            Samples.text(STORED.resolve("ledger.json")).replaceFirst(old, now));
    shop.tryFit(
            "features.curve = [b]",
            "%s, %s, privacy { epsilon = 1, dictionary = \"%s\", ledger = \"%s\" }"
                .formatted(
                    shop.data(Loans.draw(1, 300)),
                    Loans.BINARY,
                    STORED.resolve("dictionary.json"),
                    ledger))
        .refused(3, ledger.toString(), problem);
  }

  @Test
  void aRecordKeepsItsKeysAndIsShownBesideANewOne() {
    Path stored = STORED.resolve("record.json");
    Path scores =
        shop.score(STORED.resolve("seasoned.json"), LOANS, (Object[]) FORECAST.split(" ", -1));
    Path fresh = Path.of(scores + ".record.json");
    assertThat(Samples.json(fresh).fieldNames())
        .toIterable()
        .containsAll(() -> Samples.json(stored).fieldNames());

    Path out = shop.fresh("");
    Outcome.of("monitor", stored, fresh, "--out", out).succeeded();
    double[] losses = Samples.numbers(out.resolve("monitor.csv"), "expected_loss_next_6");
    assertThat(losses).hasSize(2);
    assertThat(losses[0]).isPositive().isCloseTo(losses[1], within(1e-6));
  }

  private JsonNode json(byte[] bytes) {
    return Samples.json(Samples.write(shop.fresh(".json"), bytes));
  }

  private static List<String> header(Path table) {
    return List.of(Samples.text(table).lines().findFirst().orElseThrow().split(",", -1));
  }
}
