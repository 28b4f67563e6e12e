package dev.fhekernel.processor.capture;

import com.sun.source.tree.MethodTree;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.KernelDeclaration;
import java.lang.annotation.AnnotationTypeMismatchException;
import java.util.Optional;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.util.Elements;

/**
 * Reads {@code @FheKernel} methods. Keep one reader for a whole compilation, since it remembers the
 * generated names. Whenever a result is empty, an error has been reported.
 */
public final class KernelReader {
  private final Elements elements;
  private final ErrorReporter reporter;
  private final Optional<Trees> trees;
  private final Optional<GeneratedNames> names;

  public KernelReader(ProcessingEnvironment environment, ErrorReporter reporter) {
    this.elements = environment.getElementUtils();
    this.reporter = reporter;
    this.trees = TreeAccess.of(environment);
    this.names = trees.map(found -> new GeneratedNames(elements, found, reporter));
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
        method.getEnclosingElement().getSimpleName() + "." + method.getSimpleName(),
        signature.parameters(method),
        signature.result(method),
        new OptionsReader(reporter).read(method));
  }

  /**
   * Reads the body. Call it in a later round than {@link #declare}, once the generated class
   * exists, with that round's element: javac attributes the method's whole class.
   */
  public Optional<CapturedKernel> capture(ExecutableElement method, KernelDeclaration declaration) {
    reporter.error(method, "The body of " + declaration.method() + " cannot be read yet.");
    return Optional.empty();
  }

  /** Reports that a captured kernel was refused as a whole, at its deepest expression. */
  public void refuse(ExecutableElement method, String message) {
    reporter.error(method, message);
  }
}
