package io.github.tlmapu.internal.edge.files;

import io.github.tlmapu.internal.data.storage.FolderNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Gives a new output the mode and group of the one that it replaces, so that private scores stay
 * private.
 */
final class FilePermissions {
  private FilePermissions() {}

  static void copy(HadoopFiles hadoopFiles, Path old, Path fresh) throws IOException {
    Optional<FileStatus> existing = hadoopFiles.status(old);
    if (existing.isEmpty()) {
      return;
    }
    if (existing.get().isDirectory()) {
      Optional<FileStatus> part =
          hadoopFiles.children(old).stream()
              .filter(child -> child.isFile() && !FolderNames.isHidden(child.getPath().getName()))
              .findFirst();
      for (FileStatus child : hadoopFiles.children(fresh)) {
        if (part.isPresent() && child.isFile()) {
          copy(hadoopFiles, part.get(), child.getPath());
        }
      }
    }
    copy(hadoopFiles, existing.get(), fresh);
  }

  private static void copy(HadoopFiles hadoopFiles, FileStatus old, Path fresh) throws IOException {
    Optional<java.nio.file.Path> local = HadoopFiles.local(fresh);
    PosixFileAttributeView view =
        local
            .map(path -> Files.getFileAttributeView(path, PosixFileAttributeView.class))
            .orElse(null);
    if (view != null) {
      PosixFileAttributes before =
          Files.readAttributes(
              HadoopFiles.local(old.getPath()).orElseThrow(), PosixFileAttributes.class);
      view.setPermissions(before.permissions());
      ifAllowed(() -> view.setGroup(before.group()));
      ifAllowed(() -> view.setOwner(before.owner()));
    } else if (local.isEmpty()) {
      // An object store ignores or refuses both.
      ifAllowed(() -> hadoopFiles.system(fresh).setPermission(fresh, old.getPermission()));
      ifAllowed(() -> hadoopFiles.system(fresh).setOwner(fresh, null, old.getGroup()));
    }
  }

  private static void ifAllowed(FolderLock.Work change) {
    try {
      change.run();
    } catch (IOException | RuntimeException notOurs) {
      // Only some users may give a file away, and the run is sound without that.
    }
  }
}
