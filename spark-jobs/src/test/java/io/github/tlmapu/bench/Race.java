package io.github.tlmapu.bench;

import io.github.tlmapu.internal.base.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Times us and a peer in turn, and prints one row of the table. */
record Race(String work, int rounds, int warmUps) {
  /** What one side reached. NaN or 0 where that does not apply. */
  record Result(double objective, int passes) {
    static final Result NONE = new Result(Double.NaN, 0);
  }

  /** Does the work, and returns how to judge it afterwards, off the clock. */
  interface Side {
    Supplier<Result> run() throws Exception;
  }

  /** Median seconds. */
  record Times(double ours, double peer) {}

  static void header() {
    System.out.println(
        "| Work | Ours (s) | Peer (s) | Ratio | Target | Met | Passes | Objective, ours | Less the peer's |\n| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
  }

  /**
   * A positive target is how many times faster we must be; a negative one, how many times slower we
   * may be.
   */
  void run(double target, Side ours, Side peer) throws Exception {
    double[][] seconds = new double[2][rounds];
    List<Supplier<Result>> last = new ArrayList<>();
    for (int round = -warmUps; round < rounds; round++) {
      last.clear();
      for (Side side : List.of(ours, peer)) {
        System.gc();
        long start = System.nanoTime();
        last.add(side.run());
        seconds[last.size() - 1][Math.max(0, round)] = (System.nanoTime() - start) / 1e9;
      }
    }
    print(
        work,
        target,
        new Times(median(seconds[0]), median(seconds[1])),
        last.get(0).get(),
        last.get(1).get());
  }

  static void print(String work, double target, Times times, Result ours, Result peer) {
    double ratio = target > 0 ? times.peer() / times.ours() : times.ours() / times.peer();
    double excess = ours.objective() - peer.objective();
    boolean met = (target > 0 ? ratio >= target : ratio <= -target) && !(excess > 1e-7);
    System.out.println(
        "| "
            + String.join(
                " | ",
                work,
                Wording.brief(Math.round(times.ours() * 1000) / 1000.0),
                Wording.brief(Math.round(times.peer() * 1000) / 1000.0),
                Wording.fixed(ratio, 2) + (target > 0 ? "x faster" : "x the time"),
                (target > 0 ? "at least " : "at most ") + Wording.brief(Math.abs(target)),
                met ? "yes" : "NO",
                ours.passes() == 0
                    ? ""
                    : ours.passes() + (peer.passes() == 0 ? "" : " v " + peer.passes()),
                Double.isNaN(ours.objective()) ? "" : Wording.fixed(ours.objective(), 8),
                Double.isNaN(excess) ? "" : String.format(Locale.ROOT, "%.1e", excess))
            + " |");
  }

  static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
