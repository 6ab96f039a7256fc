package io.github.tlmapu.internal.edge.spark;

import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.storage.Storage;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.TaskContext;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Files on executors. Hadoop's settings are large, so they are broadcast and not sent with each
 * task.
 */
public record HadoopStorage(Shards.Shared<SerializableConfiguration> conf) implements Storage {
  public static HadoopStorage of(Shards<?> cluster, HadoopFiles hadoopFiles, ResourceScope scope) {
    return new HadoopStorage(
        scope.share(cluster, new SerializableConfiguration(hadoopFiles.conf())));
  }

  public FileSystem system(Path path) {
    return new HadoopFiles(conf.get().value()).system(path);
  }

  @Override
  public InputStream open(String uri, long offset) throws IOException {
    Path path = new Path(URI.create(uri));
    FSDataInputStream in;
    try {
      in = system(path).open(path);
    } catch (AccessControlException e) {
      throw new AccessDeniedException(uri, null, Wording.cause(e));
    }
    if (offset > 0) {
      in.seek(offset);
    }
    TaskContext task = TaskContext.get();
    if (task != null) {
      // A task that stops at a bad row never reads to the end, where the file would be closed.
      task.addTaskCompletionListener((TaskCompletionListener) context -> IOUtils.closeStream(in));
    }
    return in;
  }
}
