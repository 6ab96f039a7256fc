package io.github.tlmapu.bench;

import io.github.tlmapu.cli.Main;

/**
 * Runs a command while collecting garbage twice a second, and prints the most heap that stayed
 * live, in MB.
 */
public final class DriverHeap {
  private DriverHeap() {}

  public static void main(String[] args) throws InterruptedException {
    Thread command = new Thread(() -> Main.main(args));
    command.start();
    long most = 0;
    while (command.isAlive()) {
      System.gc();
      most =
          Math.max(
              most,
              java.lang.management.ManagementFactory.getMemoryPoolMXBeans().stream()
                  .filter(pool -> pool.getCollectionUsage() != null)
                  .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                  .sum());
      command.join(500);
    }
    System.out.println(most >> 20);
  }
}
