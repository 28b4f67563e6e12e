package dev.fhekernel.processor.capture;

import com.palantir.javapoet.TypeName;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.graph.Graph;
import dev.fhekernel.processor.capture.graph.SourceLines;
import dev.fhekernel.processor.capture.graph.SourceSite;
import dev.fhekernel.processor.capture.interpret.Interpreter;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.problem.ProgramProblem;
import dev.fhekernel.processor.capture.tables.Sources;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.ProgramDeclaration;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.OrderStatistics;
import dev.fhekernel.processor.program.OrderStatistics.Statistic;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.processor.program.Sweep;
import dev.fhekernel.runtime.internal.plan.DeclaredParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.plan.ValueType;
import java.lang.annotation.AnnotationTypeMismatchException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/**
 * Reads {@code @FheKernel} methods. Keep one reader for a whole compilation, since it remembers the
 * generated names.
 */
public final class KernelReader {
  private final Elements elements;
  private final Types types;
  private final Filer filer;
  private final ErrorReporter reporter;
  private final Optional<Trees> trees;
  private final Optional<GeneratedNames> names;
  private final Optional<Sources> sources;
  private final Optional<SourceWarnings> warnings;

  public KernelReader(ProcessingEnvironment environment, ErrorReporter reporter) {
    this.elements = environment.getElementUtils();
    this.types = environment.getTypeUtils();
    this.filer = environment.getFiler();
    this.reporter = reporter;
    this.trees = TreeAccess.of(environment);
    this.names = trees.map(found -> new GeneratedNames(elements, found, reporter));
    this.sources = trees.map(Sources::new);
    this.warnings = trees.map(found -> new SourceWarnings(found, reporter));
  }

  /** Takes note of a round's classes, any of which might write to a kernel's table. */
  public void see(Set<? extends Element> roots) {
    sources.ifPresent(known -> roots.forEach(known::include));
  }

  /**
   * Reads the signature alone, which is safe before the generated class exists. If the result is
   * empty, errors have been reported.
   */
  public Optional<KernelDeclaration> declare(ExecutableElement method) {
    int errors = reporter.errorCount();
    Optional<KernelDeclaration> declaration = declare(method, Optional.empty(), parameter -> false);
    declaration.ifPresent(found -> names.orElseThrow().claim(method, found));
    return declaration.filter(found -> reporter.errorCount() == errors);
  }

  /** The same for all kernels of a program. */
  public Optional<ProgramDeclaration> declare(TypeElement program) {
    int errors = reporter.errorCount();
    try {
      Optional<ProgramDeclaration> declaration =
          new ProgramSignatures(this, elements, reporter, program).read();
      declaration.ifPresent(found -> names.orElseThrow().claim(program, found));
      return declaration.filter(found -> reporter.errorCount() == errors);
    } catch (AnnotationTypeMismatchException erroneousMember) {
      reporter.error(program, Problem.UNREADABLE.message());
      return Optional.empty();
    }
  }

  /** Takes the generated class's name, unless the annotation gives it. */
  Optional<KernelDeclaration> declare(
      ExecutableElement method, Optional<String> name, Predicate<VariableElement> isReturned) {
    int errors = reporter.errorCount();
    if (trees.isEmpty()) {
      if (errors == 0) {
        reporter.error(method, Problem.NO_TREE_API.message());
      }
      return Optional.empty();
    }
    MethodTree tree = trees.get().getTree(method);
    if (!method.getModifiers().contains(Modifier.STATIC)) {
      reporter.error(method, Problem.INSTANCE_METHOD.message(method.getSimpleName()));
    } else if (tree == null || tree.getBody() == null) {
      reporter.error(method, Problem.NO_BODY.message(method.getSimpleName()));
    }
    try {
      return declaration(method, name, isReturned).filter(found -> reporter.errorCount() == errors);
    } catch (AnnotationTypeMismatchException erroneousMember) {
      reporter.error(method, Problem.UNREADABLE.message());
      return Optional.empty();
    }
  }

  /** Empty if a type is faulty. */
  private Optional<KernelDeclaration> declaration(
      ExecutableElement method, Optional<String> name, Predicate<VariableElement> isReturned) {
    SignatureReader signature = new SignatureReader(elements, trees.orElseThrow(), reporter);
    List<DeclaredParameter> parameters = signature.parameters(method, isReturned);
    Optional<ValueType> result = signature.result(method);
    KernelOptions options = new OptionsReader(reporter).read(method);
    if (result.isEmpty() || parameters.size() < method.getParameters().size()) {
      return Optional.empty();
    }
    if (options.sumUpTo() > 0
        && !result.get().leaves().stream()
            .allMatch(leaf -> leaf.type() == ScalarType.LONG || leaf.type() == ScalarType.DOUBLE)) {
      reporter.error(method, ProgramProblem.TOTAL_TYPE.message());
    }
    new RealOptions(reporter, method).check(parameters, result.get(), options);
    return Optional.of(
        new KernelDeclaration(
            elements.getPackageOf(method).getQualifiedName().toString(),
            name.orElseGet(() -> GeneratedNames.classNameOf(method)),
            elements.getBinaryName((TypeElement) method.getEnclosingElement()).toString(),
            method.getSimpleName().toString(),
            parameters,
            result.get(),
            new KernelDeclaration.JavaTypes(
                method.getParameters().stream().map(each -> TypeName.get(each.asType())).toList(),
                TypeName.get(method.getReturnType())),
            options,
            IntStream.range(0, parameters.size())
                .filter(i -> isReturned.test(method.getParameters().get(i)))
                .boxed()
                .collect(Collectors.toSet())));
  }

  /**
   * Reads the body. Call it in a later round than {@link #declare}, once the generated class
   * exists, with that round's element: javac attributes the method's whole class. Throws a {@link
   * KernelRefusal} if the method cannot be a kernel.
   *
   * @param sendsDigits whether its plan may have the client send digits, which large tables need
   */
  public CapturedKernel capture(
      ExecutableElement method, KernelDeclaration declaration, boolean sendsDigits) {
    Trees found = trees.orElseThrow();
    SourceLines lines = new SourceLines(found);
    try {
      Graph graph = new Graph(declaration.parameters(), lines, sendsDigits);
      Interpreter interpreter =
          new Interpreter(found, elements, types, filer, sources.orElseThrow(), graph, declaration);
      new ResultConstructors(found, types, sources.orElseThrow()).check(method.getReturnType());
      CapturedKernel kernel = interpreter.run(method);
      List<Node> used = Sweep.from(kernel.program().results(), Node::sources);
      warnOfUnusedSecrets(method, declaration.signature(), used);
      interpreter.tables().forEach(warnings.orElseThrow()::warnOf);
      Map<Node, Statistic> statistics =
          declaration.options().isReal() ? Map.of() : OrderStatistics.among(used);
      return statistics.isEmpty() ? kernel : kernel.withStatistics(statistics);
    } catch (Fault fault) {
      TreePath place = fault.place().orElseGet(() -> found.getPath(method));
      throw new KernelRefusal.At(new SourceSite(place, fault.call(), lines), fault.getMessage());
    } finally {
      RecordConstructors.restore(sources.orElseThrow().constructors(), found);
    }
  }

  private void warnOfUnusedSecrets(
      ExecutableElement method, Signature signature, List<Node> nodes) {
    Set<Integer> used = new HashSet<>();
    for (Node node : nodes) {
      if (node.opcode() == Opcode.INPUT && node.isSecret()) {
        used.add(signature.ownerOf(node.element().parameter()));
      }
    }
    if (used.isEmpty()) {
      reporter.warning(method, Problem.NO_SECRET.message());
    }
    for (int position : signature.declaredPositions(true)) {
      if (!used.contains(position)) {
        Element parameter = method.getParameters().get(position);
        reporter.warning(parameter, Problem.UNUSED_SECRET.message(parameter));
      }
    }
  }

  /** Warns at a site in a kernel, unless {@code @SuppressWarnings} names the suppression. */
  public void warn(ExecutableElement method, Site site, String message, String suppression) {
    warnings.orElseThrow().warn(method, site, message, suppression);
  }

  /** Reports why a kernel is refused: at the expression that is to blame, if one is. */
  public void report(ExecutableElement method, KernelRefusal refusal) {
    if (!(refusal instanceof KernelRefusal.At at && at.site() instanceof SourceSite site)) {
      reporter.error(method, refusal.getMessage());
      return;
    }
    String owner = elements.getBinaryName((TypeElement) method.getEnclosingElement()).toString();
    String name = KernelDeclaration.displayName(owner, method.getSimpleName().toString());
    String call =
        site.call()
            .map(
                path ->
                    " Kernel %s gets here by the call %s at %s."
                        .formatted(name, path.getLeaf(), site.lines().place(path)))
            .orElse("");
    reporter.error(trees.orElseThrow(), site.path(), refusal.getMessage() + call);
  }
}
