package io.github.tlmapu.internal.spark;

import io.github.tlmapu.internal.fit.Settings;
import io.github.tlmapu.internal.support.Refusal;
import io.github.tlmapu.internal.support.Words;
import org.apache.spark.SparkContext;

/** Limits that depend on the cluster and not on the job, and so are Spark settings. */
public final class Tuning {
  private Tuning() {}

  public static Settings apply(SparkContext spark, Settings settings) {
    return settings.withLimits(
        limit(spark, "spark.tlmapu.taskCells", Settings.TASK_CELLS),
        limit(spark, "spark.tlmapu.driverCells", Settings.DRIVER_CELLS));
  }

  static long limit(SparkContext spark, String key, long usual) {
    String value = spark.getConf().get(key, Long.toString(usual));
    if (!value.matches("[0-9]{1,18}")) {
      throw Refusal.usage("Invalid " + key + ": " + Words.quote(value) + ". Use a whole number.");
    }
    return Long.parseLong(value);
  }
}
