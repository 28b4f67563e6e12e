package dev.fhekernel.processor.capture;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.interpret.StaticTable;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.runtime.internal.CapturedTable;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Warns of each table that may be changed unseen, once however many kernels read it. */
final class EscapeWarnings {
  private static final String SUPPRESSION = "fhekernel:table";

  private final Trees trees;
  private final ErrorReporter reporter;
  private final Set<CapturedTable> warned = new HashSet<>();

  EscapeWarnings(Trees trees, ErrorReporter reporter) {
    this.trees = trees;
    this.reporter = reporter;
  }

  void warnOf(StaticTable table) {
    if (warned.add(table.captured()) && !isSuppressed(trees.getPath(table.field()))) {
      String message = Problem.TABLE_ESCAPE.message(table.field().getSimpleName());
      table.escapes().stream()
          .filter(place -> !isSuppressed(place))
          .findFirst()
          .ifPresent(place -> reporter.warning(trees, place, message));
    }
  }

  private boolean isSuppressed(TreePath path) {
    if (path == null) {
      return false;
    }
    Tree tree = path.getLeaf();
    boolean declares =
        tree instanceof VariableTree || tree instanceof MethodTree || tree instanceof ClassTree;
    return Optional.ofNullable(declares ? trees.getElement(path) : null)
            .map(element -> element.getAnnotation(SuppressWarnings.class))
            .filter(annotation -> List.of(annotation.value()).contains(SUPPRESSION))
            .isPresent()
        || isSuppressed(path.getParentPath());
  }
}
