package dev.fhekernel.seal;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the build on mock SEALs, each of which ends it by saying that it was loaded. */
class SealPrefixTest {
  private Path folder;

  @BeforeEach
  void installANewerSealOutside(@TempDir Path temporary) throws IOException {
    folder = temporary;
    install("outside/lib", "4.20.0");
  }

  @Test
  void theNewestInThePrefixIsTakenAndPrinted() throws IOException {
    install("my prefix/lib", "4.1.2");
    install("my prefix/lib", "4.4.0");
    Path newest = install("my prefix/lib64", "4.10.1");
    String output = build();
    assertThat(output).contains("Using SEAL 4.10.1 from " + newest);
    assertThat(output).contains("loaded 4.10.1");
  }

  @Test
  void anEarlierBuildLeavesNeitherItsChoiceNorItsHeaders() throws IOException {
    install("my prefix/lib", "4.1.2");
    assertThat(build()).contains("loaded 4.1.2");
    Path headers = Files.createDirectories(folder.resolve("output/include"));
    install("my prefix/lib/x86_64-linux-gnu", "4.4.0");
    assertThat(build()).contains("loaded 4.4.0");
    assertThat(Files.exists(headers)).isFalse();
  }

  @Test
  void aPrefixWithoutAGoodSealIsAnError() throws IOException {
    assertThat(build()).contains("No SEAL is installed under " + folder.resolve("my prefix"));
    install("my prefix/lib", "4.0.0");
    assertThat(build()).containsMatch("SEAL 4.0.0 under .* is too old");
  }

  private Path install(String libraries, String version) throws IOException {
    Path cmake = Files.createDirectories(folder.resolve(libraries + "/cmake/SEAL-" + version));
    Files.writeString(
        cmake.resolve("SEALConfigVersion.cmake"),
        "set(PACKAGE_VERSION %s)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\n".formatted(version));
    Files.writeString(
        cmake.resolve("SEALConfig.cmake"), "message(FATAL_ERROR \"loaded %s\")".formatted(version));
    return cmake;
  }

  private String build() throws IOException {
    String outside = folder.resolve("outside").toString();
    return Outcome.of(
            Map.of("CMAKE_PREFIX_PATH", outside, "SEAL_ROOT", outside),
            "cmake",
            "-DSEAL_PREFIX=my prefix",
            "-DCALLER_DIR=" + folder,
            "-DBUILD_DIR=" + folder.resolve("build"),
            "-DOUTPUT=" + folder.resolve("output"),
            "-P",
            "build.cmake")
        .output();
  }
}
