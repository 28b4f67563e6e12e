package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.testing.compile.JavaFileObjects;
import dev.fhekernel.FheKernel;
import dev.fhekernel.processor.capture.ErrorReporter;
import dev.fhekernel.processor.capture.KernelReader;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.DeepStack;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.PrimeField;
import dev.fhekernel.processor.lower.SlotSimulator;
import dev.fhekernel.runtime.internal.Results;
import dev.fhekernel.runtime.internal.SampleInputs;
import dev.fhekernel.runtime.internal.SelfCheck;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Compiles kernels as far as their plans, and runs those on the slot simulator. */
public final class Simulation {
  private static final String IMPORTS =
      "import dev.fhekernel.*; import java.io.*; import java.util.*; ";

  private final Map<String, CompiledKernel> compiled = new LinkedHashMap<>();
  private final Map<String, String> errors = new TreeMap<>();
  private final ClassLoader classes;

  /** Takes the members of each class by its name. A class has one kernel. */
  public Simulation(Map<String, String> members, Path folder) throws IOException {
    List<JavaFileObject> sources = new ArrayList<>();
    members.forEach((name, text) -> sources.add(source(name, text)));
    DiagnosticCollector<JavaFileObject> log = new DiagnosticCollector<>();
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    List<String> plainly = List.of("-proc:none", "-d", folder.toString());
    boolean valid = javac.getTask(null, null, log, plainly, null, sources).call();
    assertWithMessage("%s", log.getDiagnostics()).that(valid).isTrue();
    classes = new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());

    var task =
        javac.getTask(null, null, log, List.of("-proc:only", "-Xmaxerrs", "9999"), null, sources);
    task.setProcessors(List.of(new Planner()));
    task.call();
    for (var diagnostic : log.getDiagnostics()) {
      if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
        errors.put(
            diagnostic.getSource().getName().replace(".java", ""), diagnostic.getMessage(null));
      }
    }
  }

  /** The kernel of one class, which must compile. */
  public static CompiledKernel checked(String members, Path folder) throws Exception {
    Simulation simulation = new Simulation(Map.of("Sample", members), folder);
    assertThat(simulation.errors).isEmpty();
    simulation.check("Sample", 24);
    return simulation.compiled.get("Sample");
  }

  static JavaFileObject source(String name, String members) {
    return JavaFileObjects.forSourceString(
        name, IMPORTS + "final class " + name + " { " + members + "}");
  }

  Map<String, CompiledKernel> compiled() {
    return compiled;
  }

  Map<String, String> errors() {
    return errors;
  }

  /** Compares the plan with the method, on the ends of the bounds and on random inputs. */
  void check(String name, int trials) throws ReflectiveOperationException {
    KernelDeclaration declaration = compiled.get(name).declaration();
    Method method =
        Stream.of(classes.loadClass(name).getDeclaredMethods())
            .filter(candidate -> candidate.isAnnotationPresent(FheKernel.class))
            .findFirst()
            .orElseThrow();
    method.setAccessible(true);
    Plan plan = PlanReader.read(PlanWriter.write(compiled.get(name).plan()));
    var simulator =
        new SlotSimulator(
            plan.circuit(),
            new PrimeField(plan.parameters().plainModulus()),
            plan.parameters().rowSlots());
    Random random = new Random(1);
    for (int trial = 0; trial < trials; trial++) {
      Object[] arguments = SampleInputs.arguments(declaration.parameters(), trial, random);
      long[][] elements =
          Stream.of(arguments).map(value -> cells(value).toArray()).toArray(long[][]::new);
      long[] clear = plan.clear().run(elements);
      long[] residues =
          simulator.run(
              atom ->
                  atom instanceof Atom.Secret secret
                      ? elements[secret.parameter()][secret.index()]
                      : clear[((Atom.Clear) atom).step()]);
      Object[] parts = Results.components(plan, LongStream.of(residues).iterator()::nextLong);
      Object actual = declaration.result().recordNames().isPresent() ? parts : parts[0];
      assertWithMessage("%s on %s", name, Arrays.deepToString(arguments))
          .that(SelfCheck.contents(actual, 0))
          .isEqualTo(
              SelfCheck.contents(method.invoke(null, arguments), declaration.options().modulus()));
    }
  }

  private static LongStream cells(Object value) {
    return value.getClass().isArray()
        ? IntStream.range(0, Array.getLength(value))
            .boxed()
            .flatMapToLong(i -> cells(Array.get(value, i)))
        : LongStream.of(ScalarType.unbox(value));
  }

  /** The real processor, less what it writes. */
  private final class Planner extends AbstractProcessor {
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
      try (KernelCompiler compiler = new KernelCompiler(ProcessorOptions.read(Map.of()))) {
        for (Element method : round.getElementsAnnotatedWith(FheKernel.class)) {
          DeepStack.run(() -> plan((ExecutableElement) method, reader, compiler));
        }
      }
      return false;
    }

    private void plan(ExecutableElement method, KernelReader reader, KernelCompiler compiler) {
      String name = method.getEnclosingElement().toString();
      try {
        reader
            .declare(method)
            .flatMap(declaration -> reader.capture(method, declaration))
            .ifPresent(kernel -> compiled.put(name, compiler.compile(kernel)));
      } catch (KernelRefusal refusal) {
        errors.put(name, refusal.getMessage());
      } catch (RuntimeException fault) {
        throw new AssertionError("The compiler failed on " + name, fault);
      }
    }
  }
}
