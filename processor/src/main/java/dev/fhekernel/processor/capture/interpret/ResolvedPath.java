package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.HashMap;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/**
 * A path that remembers what javac says of its tree, so that a loop asks once and not in each turn.
 * It asks only when the run gets there: code that is never reached need not be readable.
 */
final class ResolvedPath extends TreePath {
  /** Most trees have no more children than this, and find them without hashing. */
  private static final int FEW = 4;

  private final Trees trees;
  private final Tree.Kind kind;
  private final ResolvedPath[] firstChildren = new ResolvedPath[FEW];

  // Each is null until it is asked for.
  private Map<Tree, ResolvedPath> otherChildren;
  private Element element;
  private TypeMirror type;
  private Boolean isStatic;
  private Boolean isClass;
  private String name;
  private Value literal;

  ResolvedPath(TreePath parent, Tree tree, Trees trees) {
    super(parent, tree);
    this.trees = trees;
    kind = tree.getKind();
  }

  /** Asking for an element is what makes javac attribute a class. */
  static Element elementAt(TreePath path, Trees trees) {
    Element element = trees.getElement(path);
    if (element == null
        || element.asType() == null
        || element.asType().getKind() == TypeKind.ERROR) {
      throw Problem.UNREADABLE.fault();
    }
    return element;
  }

  static TypeMirror typeAt(TreePath path, Trees trees) {
    if (trees.getTypeMirror(path) == null) {
      trees.getElement(path);
    }
    TypeMirror type = trees.getTypeMirror(path);
    if (type == null) {
      throw Problem.UNREADABLE.fault();
    }
    return type;
  }

  @SuppressWarnings("ReferenceEquality") // Trees have no other equality.
  ResolvedPath child(Tree tree) {
    for (int i = 0; i < FEW; i++) {
      if (firstChildren[i] == null) {
        firstChildren[i] = new ResolvedPath(this, tree, trees);
      }
      if (firstChildren[i].getLeaf() == tree) {
        return firstChildren[i];
      }
    }
    if (otherChildren == null) {
      otherChildren = new HashMap<>();
    }
    return otherChildren.computeIfAbsent(tree, first -> new ResolvedPath(this, tree, trees));
  }

  Tree.Kind kind() {
    return kind;
  }

  Element element() {
    if (element == null) {
      element = elementAt(this, trees);
    }
    return element;
  }

  TypeMirror type() {
    if (type == null) {
      type = typeAt(this, trees);
    }
    return type;
  }

  /** Whether its element is. */
  boolean isStatic() {
    if (isStatic == null) {
      isStatic = element().getModifiers().contains(Modifier.STATIC);
    }
    return isStatic;
  }

  /** Whether it names a class. */
  boolean isClass() {
    if (isClass == null) {
      isClass = trees.getElement(this) instanceof TypeElement;
    }
    return isClass;
  }

  /** That of an identifier or of a selected member, and else empty. */
  String name() {
    if (name == null) {
      name =
          getLeaf() instanceof MemberSelectTree select
              ? select.getIdentifier().toString()
              : getLeaf() instanceof IdentifierTree own ? own.getName().toString() : "";
    }
    return name;
  }

  /** The value of a literal. */
  Value literal() {
    if (literal == null) {
      literal = Operators.constant(((LiteralTree) getLeaf()).getValue());
    }
    return literal;
  }
}
