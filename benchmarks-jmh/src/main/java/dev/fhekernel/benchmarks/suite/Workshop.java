package dev.fhekernel.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fhekernel.processor.FheKernelProcessor;
import dev.fhekernel.processor.ir.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The folder in which kernels are compiled, each setting by a javac of its own, as a user would.
 */
public final class Workshop {
  public static final String PROPERTY = "fhekernel.benchmarks.output";

  private static final Pattern NOTE =
      Pattern.compile("(\\w+)Kernel: .* The plan is .* in ([0-9.]+) s");

  /**
   * How long a compilation took, in seconds.
   *
   * @param optimizing for each kernel, from its captured circuit to its checked plan
   */
  public record Times(Map<String, Double> optimizing, double total) {}

  /** One for all kernels, since a native library is loaded once. */
  private static final ClassLoader LOADER = loader();

  private Workshop() {}

  static Class<?> load(String name) {
    try {
      return Class.forName(name, true, LOADER);
    } catch (ClassNotFoundException missing) {
      throw new IllegalStateException(name + " has not been compiled", missing);
    }
  }

  private static ClassLoader loader() {
    try {
      return new URLClassLoader(
          new URL[] {Files.createDirectories(classes()).toUri().toURL()},
          Workshop.class.getClassLoader());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static Path output() {
    return Path.of(System.getProperty(PROPERTY, "target/results"));
  }

  static Path classes() {
    return output().resolve("classes");
  }

  /** As in the first release, whose class {@code ReleaseTurns} also runs on. */
  public static Times compile(List<Source> kernels, Setting setting) throws IOException {
    return compile(kernels, setting, newCache());
  }

  /** Compiles within a heap of 2 GB, and with an empty cache. */
  public static Times compile(List<Source> kernels, Setting setting, String... options)
      throws IOException {
    return compile(kernels, setting, newCache(), options);
  }

  public static Path newCache() throws IOException {
    return Files.createTempDirectory(Files.createDirectories(output()), "cache");
  }

  public static Times compile(List<Source> kernels, Setting setting, Path cache, String... options)
      throws IOException {
    Path sources =
        Files.createDirectories(output().resolve("sources").resolve(setting.packageName()));

    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                "-J-Xmx2g",
                "-J-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "-processor",
                FheKernelProcessor.class.getName(),
                "-Afhekernel.cache=" + cache,
                "-s",
                Files.createDirectories(output().resolve("generated")).toString(),
                "-d",
                classes().toString()));
    command.addAll(List.of(options));
    for (String helper : List.of("Vectors", "Images", "Decisions", "Models", "Networks")) {
      String text =
          Resources.text(
              Workshop.class, "/sources/dev/fhekernel/benchmarks/kernels/" + helper + ".java");
      command.add(Files.writeString(sources.resolve(helper + ".java"), text).toString());
    }
    for (Source kernel : kernels) {
      command.add(
          Files.writeString(sources.resolve(kernel.name() + ".java"), kernel.inClass(setting))
              .toString());
    }
    long start = System.nanoTime();
    Process javac = new ProcessBuilder(command).redirectErrorStream(true).start();
    String log = new String(javac.getInputStream().readAllBytes(), UTF_8);
    if (javac.onExit().join().exitValue() != 0) {
      throw new IllegalStateException("The kernels do not compile:\n" + log);
    }
    Files.writeString(sources.resolve("notes.txt"), log);
    return new Times(
        NOTE.matcher(log)
            .results()
            .collect(
                Collectors.toMap(note -> note.group(1), note -> Double.valueOf(note.group(2)))),
        (System.nanoTime() - start) / 1e9);
  }
}
