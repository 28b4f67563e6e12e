package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.testing.compile.CompilationSubject.assertThat;

import com.google.testing.compile.Compilation;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import javax.annotation.processing.Filer;
import javax.annotation.processing.Messager;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.lang.model.SourceVersion;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.junit.jupiter.api.Test;

/** Stand-ins with the shape of the wrappers in which build tools hide javac's environment. */
class HostsTest {
  private static final String KERNELS =
      "@FheKernel static int k(byte x) { return x + 1; } @FheKernel static int l(byte x) { return x; }";

  /** Like Gradle's IncrementalProcessingEnvironment: a class with a private delegate. */
  private record Delegating(ProcessingEnvironment delegate) implements ProcessingEnvironment {
    @Override
    public Map<String, String> getOptions() {
      return delegate.getOptions();
    }

    @Override
    public Messager getMessager() {
      return delegate.getMessager();
    }

    @Override
    public Filer getFiler() {
      return delegate.getFiler();
    }

    @Override
    public Elements getElementUtils() {
      return delegate.getElementUtils();
    }

    @Override
    public Types getTypeUtils() {
      return delegate.getTypeUtils();
    }

    @Override
    public SourceVersion getSourceVersion() {
      return delegate.getSourceVersion();
    }

    @Override
    public Locale getLocale() {
      return delegate.getLocale();
    }
  }

  @Test
  void gradlesWrapperIsSeenThrough() {
    assertThat(compileIn(Delegating::new)).succeeded();
  }

  /** IntelliJ's APIWrappers makes a proxy whose handler has captured the environment. */
  @Test
  void intelliJsProxyIsSeenThrough() {
    assertThat(
            compileIn(
                real ->
                    proxy(
                        ProcessingEnvironment.class,
                        (self, method, arguments) -> method.invoke(real, arguments))))
        .succeeded();
  }

  @Test
  void aCompilerWithoutTreesGetsOneError() {
    Compilation compilation =
        compileIn(
            real -> {
              List<ProcessingEnvironment> hidden = List.of(real);
              return proxy(
                  ProcessingEnvironment.class,
                  (self, method, arguments) -> method.invoke(hidden.get(0), arguments));
            });
    assertThat(Javac.texts(compilation.errors()))
        .containsExactly(
            "fhekernel needs javac's tree API to read a kernel, and this compiler has none. Compile with javac; in an IDE, delegate the build to Maven or Gradle.");
  }

  private static Compilation compileIn(UnaryOperator<ProcessingEnvironment> wrap) {
    Processor processor = new FheKernelProcessor();
    InvocationHandler host =
        (self, method, arguments) ->
            method.invoke(
                processor,
                method.getName().equals("init")
                    ? new Object[] {wrap.apply((ProcessingEnvironment) arguments[0])}
                    : arguments);
    return Javac.compile(proxy(Processor.class, host), KERNELS);
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(HostsTest.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
