package io.github.tlmapu.internal.edge.files;

import io.github.tlmapu.internal.data.storage.Storage;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;

/** This machine's files, without Hadoop. */
public record LocalStorage() implements Storage {
  @Override
  public InputStream open(String uri, long offset) throws IOException {
    FileInputStream in = new FileInputStream(URI.create(uri).getPath());
    in.getChannel().position(offset);
    return new BufferedInputStream(in, 1 << 16);
  }
}
