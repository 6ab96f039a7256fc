package io.github.tlmapu.testing;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a folder of its own, with a space in its path. */
public abstract class InWorkshop {
  protected Workshop shop;

  @BeforeEach
  void openWorkshop(@TempDir Path folder) {
    shop = new Workshop(folder.resolve("loan books"));
  }
}
