package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;

/** What may run while a class is initialized (JLS 12.4), as far as the sources show. */
public final class ClassInitialization {
  private static final Pattern PURE =
      Pattern.compile(
          "java\\.lang\\.(Object|Record|Math|StrictMath|Integer|Long|String)#.*"
              + "|java\\.util\\.(Arrays|List|Set|Map)#.*|java\\.lang\\.System#arraycopy"
              + "|java\\.lang\\.\\w+Exception#<init>|dev\\.fhekernel\\.Fhe#.*|.*#clone");

  private final Sources sources;
  private final Set<Element> reached = new HashSet<>();
  private boolean quiet = true;

  public ClassInitialization(TypeElement type, Sources sources) {
    this.sources = sources;
    initialize(type);
  }

  /** Whether nobody could tell that it has happened, so that we may cause it. */
  public boolean isQuiet() {
    return quiet;
  }

  private void initialize(TypeElement type) {
    TreePath path = sources.trees.getPath(type);
    if (!reached.add(type) || path == null) {
      quiet &= path != null || type.getQualifiedName().toString().startsWith("java.");
      return;
    }
    Stream.concat(Stream.of(type.getSuperclass()), type.getInterfaces().stream())
        .filter(parent -> parent.getKind() == TypeKind.DECLARED)
        .forEach(parent -> initialize((TypeElement) ((DeclaredType) parent).asElement()));
    for (Tree member : ((ClassTree) path.getLeaf()).getMembers()) {
      TreePath memberPath = new TreePath(path, member);
      if ((member instanceof BlockTree block && block.isStatic())
          || (member instanceof VariableTree
              && Sources.isStatic(sources.trees.getElement(memberPath)))) {
        Sources.walk(memberPath, this::run);
      }
    }
  }

  private void run(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof MethodInvocationTree || tree instanceof NewClassTree) {
      if (sources.trees.getElement(path) instanceof ExecutableElement method) {
        call(method);
      } else {
        quiet = false;
      }
    } else if ((tree instanceof IdentifierTree || tree instanceof MemberSelectTree)
        && sources.trees.getElement(path) instanceof VariableElement field
        && Sources.isStatic(field)
        && field.getConstantValue() == null) {
      quiet &= field.getModifiers().contains(Modifier.FINAL);
      initialize((TypeElement) field.getEnclosingElement());
    }
  }

  private void call(ExecutableElement method) {
    Element owner = method.getEnclosingElement();
    Optional<TreePath> body = sources.bodyOf(method);
    if (body.isEmpty()) {
      quiet &= PURE.matcher(owner + "#" + method.getSimpleName()).matches();
    } else if (reached.add(method)) {
      quiet &= Sources.isStatic(method) || owner.getKind() == ElementKind.RECORD;
      initialize((TypeElement) owner);
      Sources.walk(body.get(), this::run);
    }
  }
}
