package io.github.tlmapu.bench;

import io.github.tlmapu.cli.Main;
import java.lang.management.ManagementFactory;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockId;

/**
 * Runs a command while collecting garbage twice a second, and prints the most heap that stayed
 * live, in MB.
 */
public final class DriverHeap {
  private DriverHeap() {}

  /** The bytes that survive a collection now. */
  static long live() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  /** The same, once Spark has dropped the last cache, which it does in the background. */
  static long idle() throws InterruptedException {
    while (!SparkEnv.get().blockManager().getMatchingBlockIds(BlockId::isRDD).isEmpty()) {
      Thread.sleep(100);
    }
    return live();
  }

  public static void main(String[] args) throws InterruptedException {
    Thread command = new Thread(() -> Main.main(args));
    command.start();
    long most = 0;
    while (command.isAlive()) {
      most = Math.max(most, live());
      command.join(500);
    }
    System.out.println(most >> 20);
  }
}
