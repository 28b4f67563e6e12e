package dev.fhekernel.processor.toolchain;

import dev.fhekernel.runtime.internal.wire.Sha256;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Keeps built libraries by name. A folder that cannot be used only makes builds slower. */
final class LibraryCache {
  private final Path folder;

  LibraryCache(Optional<Path> chosen) {
    folder =
        chosen.orElseGet(
            () ->
                Optional.ofNullable(System.getenv("XDG_CACHE_HOME"))
                    .filter(home -> !home.isEmpty())
                    .map(Path::of)
                    .orElse(Path.of(System.getProperty("user.home"), ".cache"))
                    .resolve("fhekernel"));
  }

  /** An entry starts with the hash of its library, so that a damaged one is built again. */
  Optional<byte[]> find(String name) {
    try {
      byte[] entry = Files.readAllBytes(folder.resolve(name));
      int split = Math.min(entry.length, Sha256.BYTES);
      byte[] library = Arrays.copyOfRange(entry, split, entry.length);
      return Optional.of(library)
          .filter(found -> Arrays.equals(Sha256.of(List.of(found)), Arrays.copyOf(entry, split)));
    } catch (IOException missing) {
      return Optional.empty();
    }
  }

  /** Returns whether the library was kept. */
  boolean store(String name, byte[] library) {
    try {
      Path partial = Files.createTempFile(Files.createDirectories(folder), name, ".partial");
      try (OutputStream out = Files.newOutputStream(partial)) {
        out.write(Sha256.of(List.of(library)));
        out.write(library);
      }
      Files.move(partial, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (IOException unwritable) {
      return false;
    }
  }
}
