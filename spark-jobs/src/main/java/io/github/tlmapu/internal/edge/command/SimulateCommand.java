package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.apply.study.MetricValue;
import io.github.tlmapu.internal.apply.study.Simulation;
import io.github.tlmapu.internal.apply.study.SimulationCase;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.ProtectedInputs;
import io.github.tlmapu.internal.edge.files.Publication;
import io.github.tlmapu.internal.edge.spark.SparkShards;
import io.github.tlmapu.internal.learn.fit.JobSettings;
import io.github.tlmapu.internal.learn.fit.Method;
import io.github.tlmapu.internal.learn.fit.Regularisation;
import io.github.tlmapu.internal.model.DecimalMark;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code simulate}: the paper's experiments. */
@Command(
    name = "simulate",
    description = "Runs one of the paper's three simulated cases.",
    footerHeading = "%nExample:%n",
    footer = "  " + SimulateCommand.EXAMPLE,
    sortOptions = false,
    abbreviateSynopsis = true)
final class SimulateCommand implements Runnable {
  static final String EXAMPLE =
      "./submit.sh simulate --case 1 --rows 400,800,1600 --replications 20 --out out/case-1";

  /** A replication holds all its domains in one task. */
  private static final long MOST_CELLS = 20_000_000;

  private final CommandContext console;

  @Option(
      names = "--case",
      paramLabel = "1|2|3",
      required = true,
      description =
          "1: a feature is omitted. 2: six of nine sources are unlike the target. 3: as 2, with a probit link.")
  private int number;

  @Option(
      names = "--rows",
      paramLabel = "N",
      split = ",",
      defaultValue = "800",
      description = "Rows in each domain; a list draws the trends. By default 800.")
  private List<Integer> rows = new ArrayList<>();

  @Option(
      names = "--target-rows",
      paramLabel = "N",
      split = ",",
      description = "The target's rows, if not the same. It may be the list instead.")
  private List<Integer> targetRows = new ArrayList<>();

  @Option(
      names = "--labelled",
      paramLabel = "SHARE",
      description = "The share of rows with labels. By default 0.3.")
  private double labelled = 0.3;

  @Option(names = "--replications", paramLabel = "R", description = "By default 100.")
  private int replications = 100;

  @Option(names = "--features", paramLabel = "P", description = "From 10, the default, to 2000.")
  private int features = 10;

  @Option(
      names = "--l1",
      paramLabel = "X|cv",
      description = "The L1 penalty. By default 0, or cv above 50 features.")
  private @Nullable String l1;

  @Option(
      names = "--perturbation",
      paramLabel = "SD",
      description =
          "Noise on the like sources' coefficients, so that they are near the target and not equal to it.")
  private double perturbation;

  @Option(names = "--seed", paramLabel = "N", description = "By default 1.")
  private long seed = 1;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for the results.")
  private String out = "";

  SimulateCommand(CommandContext console) {
    this.console = console;
  }

  static int inRange(String flag, int value, long least, long most) {
    if (value < least || value > most) {
      throw Refusal.usage(
          "Invalid "
              + flag
              + ": "
              + value
              + ". Use a whole number from "
              + least
              + " to "
              + most
              + ".");
    }
    return value;
  }

  @Override
  public void run() {
    List<SimulationCase> scenarios = scenarios();
    try (Publication publication =
        new Publication(new ProtectedInputs(console.hadoopFiles(), List.of()))) {
      StudyFiles files = new StudyFiles(console, console.path(out), publication);
      files.check();
      List<MetricValue> measures = new ArrayList<>();
      for (SimulationCase scenario : scenarios) {
        console
            .progress()
            .say(
                "Running "
                    + Wording.count(replications, "replication")
                    + " with "
                    + Wording.count(scenario.targetRows(), "row")
                    + " in the target");
        measures.addAll(
            Simulation.run(
                SparkShards.cluster(console.spark()),
                scenario,
                replications,
                targetRows.size() > 1 ? scenario.targetRows() : scenario.rows()));
      }
      Map<String, String> settings = new LinkedHashMap<>();
      settings.put(
          "rows", rows + (targetRows.isEmpty() ? "" : ", and in the target " + targetRows));
      settings.put("labelled", Wording.brief(labelled));
      settings.put("features", Wording.count(features));
      settings.put("l1", Objects.toString(penalty(), "cv"));
      settings.put("perturbation", Wording.brief(perturbation));
      settings.put("replications", replications + ", seed " + seed);
      files.publish("Simulation: case " + number, Method.STABILISED, measures, List.of(), settings);
    }
  }

  private List<SimulationCase> scenarios() {
    inRange("--case", number, 1, 3);
    inRange("--replications", replications, 1, 100_000);
    inRange("--features", features, 10, 2000);
    rows.forEach(count -> inRange("--rows", count, 50, MOST_CELLS / features));
    targetRows.forEach(count -> inRange("--target-rows", count, 50, MOST_CELLS / features));
    int fewest =
        Stream.concat(rows.stream(), targetRows.stream()).min(Integer::compare).orElseThrow();
    if (!(labelled * fewest >= 10 && labelled <= 0.9)) {
      throw Refusal.usage(
          "Invalid --labelled: "
              + Wording.brief(labelled)
              + ". Use a share of at most 0.9 that labels at least 10 rows.");
    }
    if (!(perturbation >= 0 && perturbation <= 10)) {
      throw Refusal.usage(
          "Invalid --perturbation: " + Wording.brief(perturbation) + ". Use from 0 to 10.");
    }
    if (rows.size() > 1 && targetRows.size() > 1) {
      throw Refusal.usage("Invalid --target-rows: only one of it and --rows may be a list.");
    }
    Regularisation penalties = Regularisation.DEFAULT.withL1(penalty());
    JobSettings settings = JobSettings.of(Method.PAPER, 5, seed);
    List<SimulationCase> scenarios = new ArrayList<>();
    for (int count : new LinkedHashSet<>(rows)) {
      for (int target : new LinkedHashSet<>(targetRows.isEmpty() ? List.of(count) : targetRows)) {
        scenarios.add(
            new SimulationCase(
                number, count, target, labelled, features, perturbation, penalties, settings));
      }
    }
    return scenarios;
  }

  private @Nullable Double penalty() {
    String given = l1 != null ? l1 : features > 50 ? "cv" : "0";
    if (given.equals("cv")) {
      return null;
    }
    double value = DecimalMark.POINT.read(given);
    if (!(value >= 0) || given.contains(",")) {
      throw Refusal.usage(
          "Invalid --l1: " + Wording.quote(given) + ". Use a number of at least 0, or cv.");
    }
    return value;
  }
}
