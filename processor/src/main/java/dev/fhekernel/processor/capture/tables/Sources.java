package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.fhekernel.runtime.internal.Generated;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/**
 * The compilation's source files, searched by name. Resolving a name makes javac attribute its
 * class, so only the names that are asked for are resolved.
 */
public final class Sources {
  final Trees trees;
  private final Set<CompilationUnitTree> units = new HashSet<>();
  private final List<CompilationUnitTree> unindexed = new ArrayList<>();
  private final Map<String, List<TreePath>> mentions = new HashMap<>();
  private final Map<String, List<TreePath>> methods = new HashMap<>();

  public Sources(Trees trees) {
    this.trees = trees;
  }

  /** Adds the file that declares an element. */
  public void include(Element element) {
    TreePath path = isGenerated(element) ? null : trees.getPath(element);
    if (path != null && units.add(path.getCompilationUnit())) {
      unindexed.add(path.getCompilationUnit());
    }
  }

  /** Whether an element belongs to the classes that we write for a kernel. */
  static boolean isGenerated(Element element) {
    return element != null
        && (element.getAnnotation(Generated.class) != null
            || isGenerated(element.getEnclosingElement()));
  }

  /** The declaration of a method, if its body can be read. */
  Optional<TreePath> bodyOf(ExecutableElement method) {
    include(method);
    return Optional.ofNullable(isGenerated(method) ? null : trees.getPath(method))
        .filter(path -> path.getLeaf() instanceof MethodTree tree && tree.getBody() != null);
  }

  /** The names, method references and {@code new} expressions that stand for a member. */
  List<TreePath> usesOf(Element member) {
    Element named =
        member.getKind() == ElementKind.CONSTRUCTOR ? member.getEnclosingElement() : member;
    return lookUp(mentions, named.getSimpleName()).stream()
        .map(path -> named.equals(member) ? path : path.getParentPath())
        .filter(path -> member.equals(trees.getElement(path)))
        .toList();
  }

  /** The other instance methods that a call of this one may run, judged by name and arity. */
  List<ExecutableElement> overridersOf(ExecutableElement method, Types types) {
    if (method.getKind() != ElementKind.METHOD || isStatic(method) || isPrivate(method)) {
      return List.of();
    }
    TypeMirror owner = types.erasure(method.getEnclosingElement().asType());
    return lookUp(methods, method.getSimpleName()).stream()
        .map(trees::getElement)
        .filter(other -> other != null && !other.equals(method))
        .map(ExecutableElement.class::cast)
        .filter(other -> other.getParameters().size() == method.getParameters().size())
        .filter(other -> !other.getEnclosingElement().equals(method.getEnclosingElement()))
        .filter(
            other -> types.isSubtype(types.erasure(other.getEnclosingElement().asType()), owner))
        .toList();
  }

  /** The declarations of all constructors. */
  public List<TreePath> constructors() {
    return lookUp(methods, "<init>");
  }

  static boolean isStatic(Element member) {
    return member.getModifiers().contains(Modifier.STATIC);
  }

  /** Whether no other compilation can name an element. */
  static boolean isPrivate(Element member) {
    return member.getModifiers().contains(Modifier.PRIVATE);
  }

  /** The nearest tree of one of the given kinds around a path, or null. */
  static TreePath enclosing(TreePath path, Tree.Kind... kinds) {
    TreePath parent = path.getParentPath();
    return parent == null || List.of(kinds).contains(parent.getLeaf().getKind())
        ? parent
        : enclosing(parent, kinds);
  }

  /** The method, field or initializer block that holds a path. */
  static TreePath memberAround(TreePath path) {
    TreePath parent = path.getParentPath();
    return parent == null || parent.getLeaf() instanceof ClassTree ? path : memberAround(parent);
  }

  /** Whether an expression is the left side of an assignment, or incremented. */
  static boolean isAssigned(TreePath path) {
    Tree user = path.getParentPath().getLeaf();
    return (user instanceof AssignmentTree plain && plain.getVariable().equals(path.getLeaf()))
        || (user instanceof CompoundAssignmentTree compound
            && compound.getVariable().equals(path.getLeaf()))
        || user.getKind().name().endsWith("CREMENT")
        || (user instanceof ParenthesizedTree && isAssigned(path.getParentPath()));
  }

  /** An expression without its parentheses and casts. */
  static TreePath bare(TreePath path) {
    if (path.getLeaf() instanceof ParenthesizedTree tree) {
      return bare(new TreePath(path, tree.getExpression()));
    }
    return path.getLeaf() instanceof TypeCastTree cast
        ? bare(new TreePath(path, cast.getExpression()))
        : path;
  }

  /** Calls the visitor on a path and on all below it. */
  static void walk(TreePath root, Consumer<TreePath> visitor) {
    visitor.accept(root);
    new TreePathScanner<Void, Void>() {
      @Override
      public Void scan(Tree tree, Void unused) {
        if (tree != null) {
          visitor.accept(new TreePath(getCurrentPath(), tree));
        }
        return super.scan(tree, null);
      }
    }.scan(root, null);
  }

  private List<TreePath> lookUp(Map<String, List<TreePath>> index, CharSequence name) {
    unindexed.forEach(unit -> walk(new TreePath(unit), this::index));
    unindexed.clear();
    return index.getOrDefault(name.toString(), List.of());
  }

  private void index(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof IdentifierTree identifier) {
      add(mentions, identifier.getName(), path);
    } else if (tree instanceof MemberSelectTree select) {
      add(mentions, select.getIdentifier(), path);
    } else if (tree instanceof MemberReferenceTree reference) {
      add(mentions, reference.getName(), path);
    } else if (tree instanceof MethodTree method) {
      add(methods, method.getName(), path);
    }
  }

  private static void add(Map<String, List<TreePath>> index, CharSequence name, TreePath path) {
    index.computeIfAbsent(name.toString(), unused -> new ArrayList<>()).add(path);
  }
}
