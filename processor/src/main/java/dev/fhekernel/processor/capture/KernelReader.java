package dev.fhekernel.processor.capture;

import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.interpret.Interpreter;
import dev.fhekernel.processor.capture.interpret.StaticTable;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.reduce.Reducer;
import dev.fhekernel.processor.capture.tables.Sources;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.lang.annotation.AnnotationTypeMismatchException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/**
 * Reads {@code @FheKernel} methods. Keep one reader for a whole compilation, since it remembers the
 * generated names. Whenever a result is empty, an error has been reported.
 */
public final class KernelReader {
  private final Elements elements;
  private final Types types;
  private final ErrorReporter reporter;
  private final Optional<Trees> trees;
  private final Optional<GeneratedNames> names;
  private final Optional<Sources> sources;
  private final Optional<EscapeWarnings> escapes;
  private TreePath deepest;

  public KernelReader(ProcessingEnvironment environment, ErrorReporter reporter) {
    this.elements = environment.getElementUtils();
    this.types = environment.getTypeUtils();
    this.reporter = reporter;
    this.trees = TreeAccess.of(environment);
    this.names = trees.map(found -> new GeneratedNames(elements, found, reporter));
    this.sources = trees.map(Sources::new);
    this.escapes = trees.map(found -> new EscapeWarnings(found, reporter));
  }

  /** Takes note of a round's classes, any of which might write to a kernel's table. */
  public void see(Set<? extends Element> roots) {
    sources.ifPresent(known -> roots.forEach(known::include));
  }

  /** Reads the signature alone, which is safe before the generated class exists. */
  public Optional<KernelDeclaration> declare(ExecutableElement method) {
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
      KernelDeclaration declaration = declaration(method);
      names.orElseThrow().claim(method, declaration);
      return reporter.errorCount() == errors ? Optional.of(declaration) : Optional.empty();
    } catch (AnnotationTypeMismatchException erroneousMember) {
      reporter.error(method, Problem.UNREADABLE.message());
      return Optional.empty();
    }
  }

  private KernelDeclaration declaration(ExecutableElement method) {
    SignatureReader signature = new SignatureReader(reporter);
    return new KernelDeclaration(
        elements.getPackageOf(method).getQualifiedName().toString(),
        GeneratedNames.classNameOf(method),
        elements.getBinaryName((TypeElement) method.getEnclosingElement()).toString(),
        method.getSimpleName().toString(),
        signature.parameters(method),
        signature.result(method),
        new OptionsReader(reporter).read(method));
  }

  /**
   * Reads the body. Call it in a later round than {@link #declare}, once the generated class
   * exists, with that round's element: javac attributes the method's whole class.
   */
  public Optional<CapturedKernel> capture(ExecutableElement method, KernelDeclaration declaration) {
    Trees found = trees.orElseThrow();
    SourceLines lines = new SourceLines(found);
    try {
      Interpreter interpreter =
          new Interpreter(found, elements, types, sources.orElseThrow(), declaration);
      Reducer reducer = new Reducer(declaration, interpreter.graph(), interpreter.run(method));
      List<Term> terms = Term.reachableFrom(reducer.circuit().results());
      deepest =
          reducer.siteOf(
              Collections.max(terms, Comparator.comparingInt(Term::multiplicativeDepth)));
      warnOfUnusedSecrets(method, declaration, terms);
      interpreter.tables().forEach(escapes.orElseThrow()::warnOf);
      return Optional.of(
          new CapturedKernel(
              declaration,
              reducer.clear(),
              reducer.circuit(),
              reducer.outputs(),
              lines.costs(terms, reducer::siteOf),
              interpreter.tables().stream().map(StaticTable::captured).toList()));
    } catch (Fault fault) {
      String call =
          fault
              .call()
              .map(
                  path ->
                      " Kernel %s gets here by the call %s at %s."
                          .formatted(declaration.displayName(), path.getLeaf(), lines.place(path)))
              .orElse("");
      reporter.error(
          found, fault.place().orElseGet(() -> found.getPath(method)), fault.getMessage() + call);
      return Optional.empty();
    } finally {
      RecordConstructors.restore(sources.orElseThrow().constructors(), found);
    }
  }

  private void warnOfUnusedSecrets(
      ExecutableElement method, KernelDeclaration declaration, List<Term> terms) {
    Set<Integer> used = new HashSet<>();
    for (Term term : terms) {
      if (term.atom() instanceof Atom.Secret secret) {
        used.add(secret.parameter());
      }
    }
    if (used.isEmpty()) {
      reporter.warning(method, Problem.NO_SECRET.message());
    }
    for (int position : declaration.signature().positions(true)) {
      if (!used.contains(position)) {
        Element parameter = method.getParameters().get(position);
        reporter.warning(parameter, Problem.UNUSED_SECRET.message(parameter));
      }
    }
  }

  /** Reports an error at the deepest expression of the kernel that was captured last. */
  public void refuseAtDeepest(String message) {
    reporter.error(trees.orElseThrow(), deepest, message);
  }
}
