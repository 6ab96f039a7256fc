package io.github.tlmapu.internal.edge.files;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Makes two runs take turns in one folder, by a file there. It is held only for a few renames. */
final class FolderLock {
  /** A lock that has stood unchanged this long belonged to a run that was killed. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** Work on files. */
  interface Work {
    void run() throws IOException;
  }

  private FolderLock() {}

  static void holding(HadoopFiles hadoopFiles, Path lock, Work work) throws IOException {
    long stamp = 0;
    long since = System.nanoTime();
    while (!create(hadoopFiles, lock)) {
      long seen = hadoopFiles.status(lock).map(FileStatus::getModificationTime).orElse(0L);
      if (seen != stamp) {
        stamp = seen;
        since = System.nanoTime();
      } else if (System.nanoTime() - since > PATIENCE.toNanos()) {
        hadoopFiles.system(lock).delete(lock, false);
      }
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
    try {
      work.run();
    } finally {
      hadoopFiles.system(lock).delete(lock, false);
    }
  }

  private static boolean create(HadoopFiles hadoopFiles, Path lock) throws IOException {
    Optional<java.nio.file.Path> local = HadoopFiles.local(lock);
    try {
      // Hadoop's local file system looks and then creates, which two runs can both get through.
      if (local.isPresent()) {
        Files.createFile(local.get());
      } else {
        hadoopFiles.system(lock).create(lock, false).close();
      }
      return true;
    } catch (java.nio.file.FileAlreadyExistsException
        | org.apache.hadoop.fs.FileAlreadyExistsException held) {
      return false;
    } catch (IOException e) {
      if (hadoopFiles.status(lock).isPresent()) {
        return false;
      }
      throw e;
    }
  }
}
