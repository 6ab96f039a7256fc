package io.github.tlmapu.internal.edge.draft;

import io.github.tlmapu.internal.apply.inspect.FormulaText;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a table says that some running loans left the book, as by a sale. */
sealed interface SaleGuess {
  /** The day on which a sampled running loan left, or NaN. */
  double day(int row);

  /** The column to give as {@code last-seen}. */
  String name();

  /** The table's dates that it reads, besides those that open and close loans. */
  default Stream<SampledColumn> columns() {
    return Stream.empty();
  }

  /** The formula that derives its column from that of the closing dates, if the table has none. */
  default Optional<String> formula(String closed) {
    return Optional.empty();
  }

  /** A column of their own dates them. */
  record Dated(SampledColumn column) implements SaleGuess {
    @Override
    public double day(int row) {
      return column.values()[row];
    }

    @Override
    public String name() {
      return column.name();
    }

    @Override
    public Stream<SampledColumn> columns() {
      return Stream.of(column);
    }
  }

  /** Their status says so, and they left on the day that would have closed them. */
  record ByStatus(LabelGuess label, DateGuess dates) implements SaleGuess {
    @Override
    public double day(int row) {
      return dates.closed(row);
    }

    @Override
    public String name() {
      return "loan_left";
    }

    @Override
    public Optional<String> formula(String closed) {
      return Optional.of(
          "CASE WHEN %s IN (%s) THEN date(%s) END"
              .formatted(
                  label.column().inFormulas(),
                  label.having(Standing.SOLD).stream()
                      .map(FormulaText::literal)
                      .collect(Collectors.joining(", ")),
                  FormulaText.name(closed)));
    }
  }
}
