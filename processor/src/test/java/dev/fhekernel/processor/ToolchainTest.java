package dev.fhekernel.processor;

import static com.google.testing.compile.CompilationSubject.assertThat;

import com.google.testing.compile.Compilation;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolchainTest {
  private static final String VALID = "@FheKernel static int k(byte x) { return x + 1; }";

  @Test
  void aMissingCppCompilerIsOneErrorThatSaysWhatToInstall(@TempDir Path cache) {
    Compilation compilation =
        Javac.compile(VALID, "-Afhekernel.cxx=no-such-compiler", "-Afhekernel.cache=" + cache);
    assertThat(compilation).hadErrorCount(1);
    assertThat(compilation)
        .hadErrorContaining("found none (tried no-such-compiler). Install one: `apt install g++`");
  }

  @Test
  void anUnchangedKernelIsNotCompiledAgain(@TempDir Path cache) {
    assertThat(Javac.compile(VALID, "-Afhekernel.cache=" + cache)).succeeded();
    assertThat(
            Javac.compile(VALID, "-Afhekernel.cxx=no-such-compiler", "-Afhekernel.cache=" + cache))
        .succeeded();
  }
}
