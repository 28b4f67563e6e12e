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
  static final String COMPILE_AGAIN =
      "Compile it again with the fhekernel that runs it, or run it with the one that compiled it.";

  /** The name that this class loader's libfhekernel has in the process, once it is loaded. */
  private static ContentName loaded;

  private Libraries() {}

  /** Loads SEAL, and chooses its arithmetic by {@code -Dfhekernel.simd}. */
  @SuppressWarnings("restricted")
  public static synchronized void loadSeal() {
    if (loaded == null) {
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
      byte[] shared = read(Seal.class, "fhekernel");
      ContentName name = ContentName.of(shared);
      Consumer<String> systemLoad = path -> System.load(path);
      unpackAndLoad(name.library(), name.writtenInto(shared), systemLoad);
      unpackAndLoad("jniSeal", name.writtenInto(read(Seal.class, "jniSeal")), systemLoad);
      Seal.useVectorCode(mostBits);
      loaded = name;
    }
  }

  /**
   * Loads SEAL, then the library of a binding class. Kernels of every release call this.
   *
   * @param systemLoad a call of {@link System#load} that is written in the binding class
   */
  public static void load(Class<?> binding, Consumer<String> systemLoad) {
    loadSeal();
    String library = "jni" + binding.getSimpleName();
    byte[] content = loaded.writtenInto(read(binding, library));
    try {
      unpackAndLoad(library, content, systemLoad);
    } catch (UnsatisfiedLinkError failure) {
      // SEAL's library loaded from the same place, so the fault is in this one's needs.
      UnsatisfiedLinkError explained =
          new UnsatisfiedLinkError(
              "The kernels of %s were compiled for another runtime, or on a newer system. %s (%s)"
                  .formatted(binding.getName(), COMPILE_AGAIN, failure.getMessage()));
      explained.initCause(failure);
      throw explained;
    }
  }

  /** Where a library lies, relative to the package of its binding. */
  public static String resourceName(String library) {
    return Loader.getPlatform() + "/" + System.mapLibraryName(library);
  }

  private static byte[] read(Class<?> binding, String library) {
    try (InputStream in = binding.getResourceAsStream(resourceName(library))) {
      if (in == null) {
        throw new UnsatisfiedLinkError(
            ("%s has no native library for %s: its jar was built for another platform, or"
                    + " repackaged without its resources. Build it on this platform.")
                .formatted(binding.getName(), Loader.getPlatform()));
      }
      return in.readAllBytes();
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot read the library of " + binding.getName(), failure);
    }
  }

  /** Each load gets a folder of its own: the JVM gives a file to one class loader only. */
  private static void unpackAndLoad(String library, byte[] content, Consumer<String> systemLoad) {
    try {
      Path folder = Files.createTempDirectory("fhekernel");
      Path file = folder.resolve(System.mapLibraryName(library));
      try {
        Files.write(file, content);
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
