package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeMirror;

/**
 * Finds a write to a static table anywhere in the compilation. It follows the table and its rows
 * through variables, parameters and results, whatever the order of the statements.
 */
public final class TableWrites {
  /** The library methods that write to an array, and which argument that is. */
  private static final Map<String, Integer> WRITERS =
      Map.of(
          "Arrays.fill", 0,
          "Arrays.sort", 0,
          "Arrays.setAll", 0,
          "Arrays.parallelSort", 0,
          "Arrays.parallelSetAll", 0,
          "Arrays.parallelPrefix", 0,
          "System.arraycopy", 2);

  private final Trees trees;
  private final Set<CompilationUnitTree> units = new LinkedHashSet<>();

  public TableWrites(Trees trees) {
    this.trees = trees;
  }

  public void include(Element root) {
    Optional.ofNullable(trees.getPath(root))
        .ifPresent(path -> units.add(path.getCompilationUnit()));
  }

  Optional<TreePath> find(Element table) {
    include(table);
    List<Element> holders = new ArrayList<>(List.of(table));
    for (int i = 0; i < holders.size(); i++) {
      for (TreePath use : usesOf(holders.get(i))) {
        Optional<TreePath> write =
            follow(
                use,
                holder -> {
                  if (holder != null && !holders.contains(holder)) {
                    holders.add(holder);
                  }
                });
        if (write.isPresent()) {
          return write;
        }
      }
    }
    return Optional.empty();
  }

  private List<TreePath> usesOf(Element holder) {
    List<TreePath> named = new ArrayList<>();
    TreePathScanner<Void, Void> scanner =
        new TreePathScanner<>() {
          @Override
          public Void visitIdentifier(IdentifierTree tree, Void unused) {
            return note(tree.getName());
          }

          @Override
          public Void visitMemberSelect(MemberSelectTree tree, Void unused) {
            super.visitMemberSelect(tree, null);
            return note(tree.getIdentifier());
          }

          private Void note(CharSequence name) {
            if (holder.getSimpleName().contentEquals(name)) {
              named.add(getCurrentPath());
            }
            return null;
          }
        };
    // Resolving a name attributes its class, so a local is only looked for in its own method.
    if (holder.getEnclosingElement() instanceof ExecutableElement method
        && trees.getPath(method) != null) {
      scanner.scan(trees.getPath(method), null);
    } else {
      units.forEach(unit -> scanner.scan(new TreePath(unit), null));
    }
    return named.stream()
        .filter(path -> holder.equals(trees.getElement(path)))
        .map(path -> holder instanceof ExecutableElement ? path.getParentPath() : path)
        .toList();
  }

  /** Follows an expression that refers to the table, and passes on whatever comes to hold it. */
  private Optional<TreePath> follow(TreePath path, Consumer<Element> holder) {
    TreePath parent = path.getParentPath();
    Tree self = path.getLeaf();
    Tree user = parent.getLeaf();
    if (assigns(user, self)) {
      return self instanceof IdentifierTree || self instanceof MemberSelectTree
          ? Optional.empty()
          : Optional.of(parent);
    }
    TypeMirror type = trees.getTypeMirror(path);
    if (type == null || (type.getKind().isPrimitive() && !(user instanceof ParenthesizedTree))) {
      return Optional.empty();
    }
    if (user instanceof VariableTree) {
      holder.accept(trees.getElement(parent));
    } else if (user instanceof EnhancedForLoopTree loop) {
      holder.accept(trees.getElement(new TreePath(parent, loop.getVariable())));
    } else if (user instanceof AssignmentTree assignment) {
      holder.accept(trees.getElement(new TreePath(parent, assignment.getVariable())));
    } else if (user instanceof ReturnTree) {
      holder.accept(enclosingMethod(parent));
    } else if (user instanceof MethodInvocationTree call) {
      return followArgument(parent, call, call.getArguments().indexOf(self), holder);
    } else if (user instanceof ArrayAccessTree
        || user instanceof ParenthesizedTree
        || user instanceof TypeCastTree
        || user instanceof ConditionalExpressionTree) {
      return follow(parent, holder);
    }
    return Optional.empty();
  }

  private static boolean assigns(Tree user, Tree target) {
    return (user instanceof AssignmentTree assignment && assignment.getVariable().equals(target))
        || (user instanceof CompoundAssignmentTree compound
            && compound.getVariable().equals(target))
        || user.getKind().name().endsWith("CREMENT");
  }

  private Optional<TreePath> followArgument(
      TreePath path, MethodInvocationTree call, int index, Consumer<Element> holder) {
    if (index >= 0
        && trees.getElement(new TreePath(path, call.getMethodSelect()))
            instanceof ExecutableElement method) {
      if (WRITERS.getOrDefault(Library.nameOf(method), -1) == index) {
        return Optional.of(path);
      }
      if (trees.getTree(method) != null) {
        holder.accept(
            method.getParameters().get(Math.min(index, method.getParameters().size() - 1)));
      }
    }
    return Optional.empty();
  }

  private Element enclosingMethod(TreePath path) {
    return path == null
        ? null
        : path.getLeaf() instanceof MethodTree
            ? trees.getElement(path)
            : enclosingMethod(path.getParentPath());
  }
}
