package io.github.tlmapu.internal.edge.spark;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Words;
import io.github.tlmapu.internal.learn.fit.Settings;
import org.apache.spark.SparkContext;

/** Limits that depend on the cluster and not on the job, and so are Spark settings. */
public final class Tuning {
  private Tuning() {}

  public static Settings apply(SparkContext spark, Settings settings) {
    return settings.withLimits(
        limit(spark, "spark.tlmapu.taskCells", Settings.TASK_CELLS),
        limit(spark, "spark.tlmapu.driverCells", Settings.DRIVER_CELLS));
  }

  public static long limit(SparkContext spark, String key, long usual) {
    String value = spark.getConf().get(key, Long.toString(usual));
    if (!value.matches("[0-9]{1,18}")) {
      throw Refusal.usage("Invalid " + key + ": " + Words.quote(value) + ". Use a whole number.");
    }
    return Long.parseLong(value);
  }
}
