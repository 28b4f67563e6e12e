package dev.fhekernel.seal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.bytedeco.javacpp.Loader;

/**
 * Loads libraries from where JavaCPP puts them. JavaCPP's own loader would bind each to its class
 * loader rather than the binding's, and needs a cache that stays writable.
 */
public final class Libraries {
  private static boolean sealLoaded;

  private Libraries() {}

  /** Loads SEAL, and chooses its arithmetic by {@code -Dfhekernel.simd}. */
  @SuppressWarnings("restricted")
  public static synchronized void loadSeal() {
    if (!sealLoaded) {
      String simd = System.getProperty("fhekernel.simd", "on");
      int mostBits =
          switch (simd) {
            case "on" -> Integer.MAX_VALUE;
            case "avx2" -> 256;
            case "off" -> 0;
            default ->
                throw new IllegalArgumentException(
                    "fhekernel.simd must be on, avx2 or off, but is " + simd);
          };
      load(Seal.class, "fhekernel", path -> System.load(path));
      load(Seal.class, "jniSeal", path -> System.load(path));
      Seal.useVectorCode(mostBits);
      sealLoaded = true;
    }
  }

  /**
   * Loads SEAL, then the library of a binding class.
   *
   * @param systemLoad a call of {@link System#load} that is written in the binding class
   */
  public static void load(Class<?> binding, Consumer<String> systemLoad) {
    loadSeal();
    load(binding, "jni" + binding.getSimpleName(), systemLoad);
  }

  /** Where a library lies, relative to the package of its binding. */
  public static String resourceName(String library) {
    return Loader.getPlatform() + "/" + System.mapLibraryName(library);
  }

  private static void load(Class<?> binding, String library, Consumer<String> systemLoad) {
    try (InputStream in = binding.getResourceAsStream(resourceName(library))) {
      if (in == null) {
        throw new UnsatisfiedLinkError(
            ("%s has no native library for %s: its jar was built for another platform, or"
                    + " repackaged without its resources. Build it on this platform.")
                .formatted(binding.getName(), Loader.getPlatform()));
      }
      Path folder = Files.createTempDirectory("fhekernel");
      Path file = folder.resolve(System.mapLibraryName(library));
      try {
        Files.copy(in, file);
        systemLoad.accept(file.toAbsolutePath().toString());
      } finally {
        Files.deleteIfExists(file);
        Files.delete(folder);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "Cannot unpack a native library. Set -Djava.io.tmpdir to a writable folder.", failure);
    }
  }
}
