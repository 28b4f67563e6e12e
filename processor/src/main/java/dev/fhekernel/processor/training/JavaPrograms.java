package dev.fhekernel.processor.training;

import dev.fhekernel.FheKernel;
import dev.fhekernel.processor.capture.ErrorReporter;
import dev.fhekernel.processor.capture.KernelReader;
import dev.fhekernel.processor.encode.Alternatives;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.lower.Regimes;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Programs in Java, which go through the real capture and encoding. */
final class JavaPrograms {
  /** It is followed by a class's members. */
  static final String PREFIX = "java ";

  private static final int MOST_ENCODINGS = 2;

  /** Rewriting adds terms to a circuit. Past so many in all, programs are captured again. */
  private static final long MOST_TERMS = 20_000_000;

  private static final int USES_PER_COUNT = 1000;

  private final Map<String, List<EncodedKernel>> known = new HashMap<>();
  private int uses;
  private final JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
  private final StandardJavaFileManager files = javac.getStandardFileManager(null, null, null);

  /** Those that the compiler would try first, and none if it refuses the program. */
  List<EncodedKernel> encodings(String program) {
    if (++uses % USES_PER_COUNT == 0 && terms() > MOST_TERMS) {
      known.clear();
    }
    return known.computeIfAbsent(program.substring(PREFIX.length()), this::encoded);
  }

  private long terms() {
    return known.values().stream()
        .flatMap(List::stream)
        .mapToLong(kernel -> kernel.circuit().terms().size())
        .sum();
  }

  private List<EncodedKernel> encoded(String members) {
    try {
      CapturedKernel kernel = capture(members);
      KernelOptions options = kernel.declaration().options();
      return new Alternatives(
              kernel,
              Alternatives.Needs.of(options),
              outline -> Regimes.hopefulCost(options, outline))
          .hopeful()
          .limit(MOST_ENCODINGS)
          .toList();
    } catch (KernelRefusal refusal) {
      System.err.println("Left out: " + members + " (" + refusal.getMessage() + ")");
      return List.of();
    }
  }

  private CapturedKernel capture(String members) {
    JavaFileObject source =
        new SimpleJavaFileObject(URI.create("string:///Sample.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return "import dev.fhekernel.*; import java.util.*; final class Sample { "
                + members
                + " }";
          }
        };
    Capturer capturer = new Capturer();
    JavaCompiler.CompilationTask task =
        javac.getTask(null, files, null, List.of("-proc:only", "-nowarn"), null, List.of(source));
    task.setProcessors(List.of(capturer));
    task.call();
    return capturer.kernel.orElseThrow(() -> capturer.refusal);
  }

  private static final class Capturer extends AbstractProcessor {
    private Optional<CapturedKernel> kernel = Optional.empty();
    private KernelRefusal refusal = new KernelRefusal("It has no kernel.");

    @Override
    public Set<String> getSupportedAnnotationTypes() {
      return Set.of("*");
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
      return SourceVersion.latestSupported();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
      KernelReader reader = new KernelReader(processingEnv, new ErrorReporter(processingEnv));
      reader.see(round.getRootElements());
      for (ExecutableElement method :
          ElementFilter.methodsIn(round.getElementsAnnotatedWith(FheKernel.class))) {
        try {
          kernel =
              reader.declare(method).map(declaration -> reader.capture(method, declaration, true));
        } catch (KernelRefusal own) {
          refusal = own;
        }
      }
      return false;
    }
  }
}
