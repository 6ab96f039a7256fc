package io.github.tlmapu.consumer;

import io.github.tlmapu.scoring.LoanScorer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Scores a portfolio without Spark, and fails unless it agrees with the batch job's scores. */
public final class Consumer {
  public static void main(String[] args) throws IOException {
    LoanScorer scorer = LoanScorer.load(Path.of(args[0]));
    List<String> loans = Files.readAllLines(Path.of(args[1]));
    List<String> scores = Files.readAllLines(Path.of(args[2]));
    String[] header = loans.get(0).split(",", -1);
    for (int row = 1; row < loans.size(); row++) {
      String[] cells = loans.get(row).split(",", -1);
      Map<String, String> application = new HashMap<>();
      for (int column = 0; column < header.length; column++) {
        application.put(header[column], cells[column]);
      }
      double batch = Double.parseDouble(scores.get(row).split(",", -1)[1]);
      if (Math.abs(scorer.probability(application) - batch) > 1e-14) {
        throw new AssertionError("Row " + row + " differs from the batch job's " + batch);
      }
    }
  }
}
