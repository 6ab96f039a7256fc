package io.github.tlmapu.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;

/** Opens files, on the driver and on executors. */
public interface Storage extends Serializable {
  /** A file: where it is, what messages call it, and its length in bytes. */
  record Entry(String uri, String name, long length) implements Serializable {}

  InputStream open(String uri, long offset) throws IOException;
}
