package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.HashSet;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.Types;

/** A kernel skips its assertions, which is right under {@code -ea} only if they change nothing. */
public final class Assertions {
  private final Sources sources;
  private final Types types;
  private final Set<Tree> checked = new HashSet<>();

  public Assertions(Sources sources, Types types) {
    this.sources = sources;
    this.types = types;
  }

  public void requireNoEffect(TreePath condition) {
    if (!checked.add(condition.getLeaf())) {
      return;
    }
    Set<Element> own = new HashSet<>();
    Sources.walk(
        condition,
        path -> {
          if (path.getLeaf() instanceof VariableTree) {
            own.add(sources.trees.getElement(path));
          } else if (path.getLeaf() instanceof IdentifierTree
              && sources.trees.getElement(path) instanceof VariableElement variable
              && !variable.getKind().isField()
              && !own.contains(variable)
              && (Sources.isAssigned(path) || new TableFlow(sources, types).writesThrough(path))) {
            throw Problem.ASSERTION_EFFECT.fault(variable.getSimpleName()).at(path);
          }
        });
  }
}
