package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.testing.compile.CompilationSubject.assertThat;

import com.google.testing.compile.Compilation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolchainTest {
  private static final String VALID = "@FheKernel static int k(byte x) { return x + 1; }";

  /** Gives the version that a file holds, and in place of compiling, adds a line to a log. */
  private static final String MOCK_COMPILER =
      """
      #!/bin/sh
      case $1 in --version | -print-*) exec cat "$0.version" ;; esac
      echo built >>"$0.log"
      while [ "$1" != -o ]; do shift; done
      echo library >"$2"
      """;

  @TempDir Path folder;

  @Test
  void aMissingCppCompilerIsOneErrorThatSaysWhatToInstall() {
    Compilation compilation = compileWith("no-such-compiler");
    assertThat(compilation).hadErrorCount(1);
    assertThat(compilation)
        .hadErrorContaining("found none (tried no-such-compiler). Install one: `apt install g++`");
  }

  @Test
  void aLibraryIsBuiltAgainOnlyForAnotherCompilerAndItsSourcesStay() throws IOException {
    Path compiler = Files.writeString(folder.resolve("cxx"), MOCK_COMPILER);
    assertThat(compiler.toFile().setExecutable(true)).isTrue();
    Path version = Files.writeString(folder.resolve("cxx.version"), "12");
    Path log = folder.resolve("cxx.log");

    String source = sourceWith(compiler);
    assertThat(sourceWith(compiler)).isEqualTo(source);
    assertThat(Files.readAllLines(log)).hasSize(1);

    Files.writeString(version, "13");
    assertThat(sourceWith(compiler)).isEqualTo(source);
    assertThat(Files.readAllLines(log)).hasSize(2);

    Files.writeString(compiler, MOCK_COMPILER + "# Another build of the same version.\n");
    assertThat(sourceWith(compiler)).isEqualTo(source);
    assertThat(Files.readAllLines(log)).hasSize(3);
  }

  /** The generated class that names the binding. */
  private String sourceWith(Path compiler) throws IOException {
    Compilation compilation = compileWith(compiler.toString());
    assertThat(compilation).succeeded();
    return compilation.generatedSourceFiles().stream()
        .filter(file -> file.getName().endsWith("_Compiled.java"))
        .findFirst()
        .orElseThrow()
        .getCharContent(true)
        .toString();
  }

  private Compilation compileWith(String compiler) {
    return Javac.compile(VALID, "-Afhekernel.cxx=" + compiler, "-Afhekernel.cache=" + folder);
  }
}
