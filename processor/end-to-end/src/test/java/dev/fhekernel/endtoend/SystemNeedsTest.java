package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fhekernel.seal.Libraries;
import dev.fhekernel.seal.Seal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Reads which versions of the system's libraries ours need. */
@EnabledOnOs(OS.LINUX)
class SystemNeedsTest {
  private static final Map<String, String> RHEL_9 =
      Map.of("GLIBC", "2.34", "GLIBCXX", "3.4.29", "CXXABI", "1.3.13", "GCC", "7.0.0");
  private static final Pattern NEED = Pattern.compile("Name: ([A-Z]+)_([0-9.]+) ");

  @Test
  void rhel9HasAllThatTheLibrariesNeed(@TempDir Path folder) throws IOException {
    String glibc = Command.run(folder, "getconf", "GNU_LIBC_VERSION").strip().split(" ", 2)[1];
    assumeTrue(isAtMost(glibc, "2.36"), "a newer system puts its own versions into what it builds");

    List<Path> libraries = new ArrayList<>();
    for (String name : List.of("fhekernel", "jniSeal")) {
      try (InputStream in = Seal.class.getResourceAsStream(Libraries.resourceName(name))) {
        libraries.add(Files.write(folder.resolve(name), in.readAllBytes()));
      }
    }
    try (Stream<Path> kernels =
        Files.list(Path.of("target/test-classes/dev/fhekernel/endtoend", Loader.getPlatform()))) {
      kernels.map(Path::toAbsolutePath).forEach(libraries::add);
    }
    assertThat(libraries.size()).isAtLeast(3);

    for (Path library : libraries) {
      List<MatchResult> needs =
          NEED.matcher(Command.run(folder, "readelf", "--version-info", library))
              .results()
              .toList();
      assertThat(needs).isNotEmpty();
      for (MatchResult need : needs) {
        assertWithMessage("%s needs %s", library, need.group())
            .that(isAtMost(need.group(2), RHEL_9.get(need.group(1))))
            .isTrue();
      }
    }
  }

  private static boolean isAtMost(String version, String limit) {
    return Arrays.compare(numbers(version), numbers(limit)) <= 0;
  }

  private static int[] numbers(String version) {
    return Stream.of(version.split("\\.")).mapToInt(Integer::parseInt).toArray();
  }
}
