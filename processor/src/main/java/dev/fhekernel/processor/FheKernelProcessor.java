package dev.fhekernel.processor;

import dev.fhekernel.FheKernel;
import dev.fhekernel.FheProgram;
import dev.fhekernel.processor.cache.CacheFolder;
import dev.fhekernel.processor.cache.PlanCache;
import dev.fhekernel.processor.capture.ErrorReporter;
import dev.fhekernel.processor.capture.KernelReader;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.emit.ApiClass;
import dev.fhekernel.processor.emit.CostAdvice;
import dev.fhekernel.processor.emit.ProgramClasses;
import dev.fhekernel.processor.emit.Summary;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.DeepStack;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.LineCost;
import dev.fhekernel.processor.ir.ProgramDeclaration;
import dev.fhekernel.processor.link.Refusal;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.processor.toolchain.ToolchainFailure;
import dev.fhekernel.runtime.internal.plan.ProgramPlan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Compiles {@code @FheKernel} methods, in two rounds. The first writes each public class from the
 * signature. Only then can javac attribute the method's own class, which may call it, so the second
 * reads the bodies and writes the rest.
 */
public final class FheKernelProcessor extends AbstractProcessor {
  /** A kernel between the rounds. Elements do not outlive theirs, so it is found again by name. */
  private record Declared(String type, String method, KernelDeclaration declaration) {}

  private final List<Declared> declared = new ArrayList<>();

  /** By the names of their classes. */
  private final Map<String, ProgramDeclaration> declaredPrograms = new LinkedHashMap<>();

  private ErrorReporter reporter;
  private KernelReader reader;
  private PackageWriter writer;

  /** Javac makes one for each compilation. */
  public FheKernelProcessor() {}

  @Override
  public synchronized void init(ProcessingEnvironment environment) {
    super.init(environment);
    reporter = new ErrorReporter(environment);
    reader = new KernelReader(environment, reporter);
  }

  /** Includes those in our own output, which javac's lint would report as unclaimed. */
  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of("dev.fhekernel.*", "org.bytedeco.javacpp.annotation.*");
  }

  @Override
  public Set<String> getSupportedOptions() {
    return ProcessorOptions.NAMES;
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  @SuppressWarnings("DoNotClaimAnnotations") // Unclaimed, they would fail a build under -Xlint:all.
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    reader.see(round.getRootElements());
    Map<ExecutableElement, KernelDeclaration> ready = new LinkedHashMap<>();
    declared.forEach(kernel -> ready.put(find(kernel), kernel.declaration()));
    declared.clear();
    Map<TypeElement, ProgramDeclaration> programs = new LinkedHashMap<>();
    declaredPrograms.forEach(
        (name, program) ->
            programs.put(processingEnv.getElementUtils().getTypeElement(name), program));
    declaredPrograms.clear();
    Stream.<Element>concat(ready.keySet().stream(), programs.keySet().stream())
        .findFirst()
        .ifPresent(first -> DeepStack.run(() -> guarded(first, () -> compile(ready, programs))));
    for (ExecutableElement method :
        ElementFilter.methodsIn(round.getElementsAnnotatedWith(FheKernel.class))) {
      if (method.getEnclosingElement().getAnnotation(FheProgram.class) == null) {
        guarded(method, () -> declare(method));
      }
    }
    for (TypeElement type :
        ElementFilter.typesIn(round.getElementsAnnotatedWith(FheProgram.class))) {
      guarded(type, () -> declare(type));
    }
    return true;
  }

  private void declare(ExecutableElement method) throws IOException {
    Optional<KernelDeclaration> declaration = reader.declare(method);
    if (declaration.isPresent()) {
      ApiClass.of(declaration.get(), method).writeTo(processingEnv.getFiler());
      declared.add(
          new Declared(
              method.getEnclosingElement().toString(), method.toString(), declaration.get()));
    }
  }

  private void declare(TypeElement type) throws IOException {
    Optional<ProgramDeclaration> program = reader.declare(type);
    if (program.isPresent()) {
      ProgramClasses.api(program.get(), type).writeTo(processingEnv.getFiler());
      declaredPrograms.put(type.toString(), program.get());
    }
  }

  private static ExecutableElement find(TypeElement program, ProgramDeclaration.Member member) {
    return ElementFilter.methodsIn(program.getEnclosedElements()).stream()
        .filter(
            method ->
                method.getAnnotation(FheKernel.class) != null
                    && method.getSimpleName().contentEquals(member.kernel().method()))
        .findFirst()
        .orElseThrow();
  }

  private ExecutableElement find(Declared kernel) {
    TypeElement type = processingEnv.getElementUtils().getTypeElement(kernel.type());
    return ElementFilter.methodsIn(type.getEnclosedElements()).stream()
        .filter(method -> method.toString().equals(kernel.method()))
        .findFirst()
        .orElseThrow();
  }

  private void compile(
      Map<ExecutableElement, KernelDeclaration> kernels,
      Map<TypeElement, ProgramDeclaration> programs)
      throws IOException {
    ProcessorOptions options = ProcessorOptions.read(processingEnv.getOptions());
    writer = writer == null ? new PackageWriter(processingEnv.getFiler(), options) : writer;
    PlanCache cache =
        PlanCache.in(new CacheFolder(options.cache()), options.model(), options.rollouts());
    Map<ExecutableElement, CompiledKernel> compiled = new LinkedHashMap<>();
    Map<TypeElement, ProgramPlan> plans = new LinkedHashMap<>();
    BiConsumer<ExecutableElement, CompiledKernel> done =
        (method, kernel) -> {
          tellOf(method, kernel, options);
          compiled.put(method, kernel);
        };
    if (options.plans().isPresent()) {
      UnusedPlans unused = new UnusedPlans(options.plans().get(), processingEnv.getElementUtils());
      kernels.forEach(
          (method, kernel) -> unused.see(method, kernel.packageName(), kernel.className()));
      programs.forEach(
          (type, program) -> unused.see(type, program.packageName(), program.className()));
      unused.warn(reporter);
    }
    try (Progress progress = new Progress(options)) {
      try (KernelCompiler compiler =
          new KernelCompiler(reader, reporter, options, cache, progress)) {
        kernels.forEach(
            (method, kernel) ->
                guarded(method, () -> done.accept(method, compiler.compile(method, kernel))));
        programs.forEach(
            (type, program) ->
                guarded(
                    type,
                    () -> {
                      KernelCompiler.CompiledMembers linked =
                          compiler.compile(type, program, member -> find(type, member));
                      plans.put(type, linked.plan());
                      linked
                          .kernels()
                          .forEach((member, kernel) -> done.accept(find(type, member), kernel));
                    }));
      }
      if (reporter.errorCount() == 0) {
        writer.write(compiled, progress);
        for (Map.Entry<TypeElement, ProgramPlan> plan : plans.entrySet()) {
          writer.write(programs.get(plan.getKey()), plan.getValue(), plan.getKey());
        }
      }
    }
  }

  private void tellOf(ExecutableElement method, CompiledKernel kernel, ProcessorOptions options) {
    if (!options.quiet()) {
      reporter.note(method, Summary.of(kernel));
    }
    Site costliest =
        kernel.findings().lines().stream().map(LineCost::site).findFirst().orElse(Site.NOWHERE);
    CostAdvice.warningOn(kernel)
        .ifPresent(text -> reader.warn(method, costliest, text, CostAdvice.SUPPRESSION));
  }

  private interface Work {
    void run() throws IOException;
  }

  /** Whatever goes wrong becomes an error on the kernel, and never a stack trace. */
  private void guarded(Element element, Work work) {
    try {
      work.run();
    } catch (KernelRefusal refusal) {
      if (element instanceof ExecutableElement method) {
        reader.report(method, refusal);
      } else {
        reporter.error(element, refusal.getMessage());
      }
    } catch (Refusal refusal) {
      reader.report(find((TypeElement) element, refusal.member()), refusal.why());
    } catch (ToolchainFailure failure) {
      reporter.error(element, failure.getMessage());
    } catch (IOException failure) {
      reporter.error(element, Problem.FILES.message(failure));
    } catch (OutOfMemoryError exhausted) {
      reporter.error(element, Problem.OUT_OF_MEMORY.message());
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError fault) {
      // After an error a generated class may be missing, and javac itself then fails.
      if (reporter.errorCount() == 0) {
        reporter.error(
            element,
            Problem.INTERNAL.message(fault, Stream.of(fault.getStackTrace()).limit(1).toList()));
      }
    }
  }
}
