package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParameterizedTypeTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.FheKernel;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/** What may run while a class is initialized (JLS 12.4), as far as the sources show. */
public final class ClassInitialization {
  private static final Pattern PURE =
      Pattern.compile(
          "java\\.lang\\.(Object|Record|Enum|Math|StrictMath|Integer|Long|Character|String)#.*"
              + "|java\\.util\\.(Arrays|List|Set|Map|Optional\\w*|stream\\.\\w*Stream)#.*|java\\.lang\\.System#arraycopy"
              + "|java\\.lang\\.\\w+Exception#<init>|dev\\.fhekernel\\.Fhe#.*|.*#clone");

  private final Sources sources;
  private final Types types;
  private final Set<Element> reached = new HashSet<>();
  private boolean quiet = true;

  /** Follows a class's initializers up to that of the given field, or else all of them. */
  private ClassInitialization(
      TypeElement type, Optional<Element> last, Sources sources, Types types) {
    this.sources = sources;
    this.types = types;
    initialize(type, last);
  }

  /** Whether nobody could tell that a class has been initialized, so that we may cause it. */
  public static boolean isQuiet(TypeElement type, Sources sources, Types types) {
    return new ClassInitialization(type, Optional.empty(), sources, types).quiet;
  }

  /**
   * Whether the initializers of one class may find a field of another still unassigned. They do if
   * the field's class starts first, and sets theirs off before it has come past the field.
   */
  public static boolean mayReadEarly(Element reader, Element field, Sources sources, Types types) {
    TypeElement owner = (TypeElement) field.getEnclosingElement();
    return new ClassInitialization(owner, Optional.of(field), sources, types)
            .reached.contains(reader)
        && mayStartBefore(owner, reader, sources);
  }

  /** A class that is used by nothing but another one starts after it. */
  private static boolean mayStartBefore(TypeElement type, Element other, Sources sources) {
    boolean isExtended =
        sources.usesOf(type).stream()
            .anyMatch(
                use ->
                    use.getParentPath().getLeaf() instanceof ClassTree
                        || use.getParentPath().getLeaf() instanceof ParameterizedTypeTree);
    if (isExtended || type.getModifiers().contains(Modifier.PUBLIC)) {
      return true;
    }
    return type.getEnclosedElements().stream()
        .filter(member -> !(member instanceof TypeElement) && !isConstant(member))
        .anyMatch(
            member ->
                member.getAnnotation(FheKernel.class) != null
                    || member.getSimpleName().contentEquals("main")
                    || sources.usesOf(member).stream()
                        .map(
                            use ->
                                sources.trees.getElement(Sources.memberAround(use).getParentPath()))
                        .anyMatch(user -> !type.equals(user) && !other.equals(user)));
  }

  private static boolean isConstant(Element member) {
    return member instanceof VariableElement field && field.getConstantValue() != null;
  }

  private void initialize(TypeElement type, Optional<Element> last) {
    TreePath path = sources.trees.getPath(type);
    if (!reached.add(type) || path == null) {
      quiet &= path != null || type.getQualifiedName().toString().startsWith("java.");
      return;
    }
    if (!type.getKind().isInterface()) {
      initializeSupertypes(type);
    }
    for (Tree member : ((ClassTree) path.getLeaf()).getMembers()) {
      TreePath memberPath = new TreePath(path, member);
      if (member instanceof BlockTree block && block.isStatic()) {
        Sources.walk(memberPath, this::run);
      } else if (member instanceof VariableTree variable) {
        Element field = sources.trees.getElement(memberPath);
        if (Sources.isStatic(field) && !isFunction(variable.getInitializer())) {
          Sources.walk(memberPath, this::run);
        }
        if (last.equals(Optional.of(field))) {
          return;
        }
      }
    }
  }

  /** Of the interfaces, only those with default methods go with a class. */
  private void initializeSupertypes(TypeElement type) {
    for (TypeMirror supertype : types.directSupertypes(type.asType())) {
      TypeElement parent = (TypeElement) types.asElement(supertype);
      if (!parent.getKind().isInterface()
          || ElementFilter.methodsIn(parent.getEnclosedElements()).stream()
              .anyMatch(ExecutableElement::isDefault)) {
        initialize(parent, Optional.empty());
      }
      initializeSupertypes(parent);
    }
  }

  /** A function that is only stored runs no sooner than its field is read. */
  private static boolean isFunction(Tree tree) {
    return tree instanceof LambdaExpressionTree || tree instanceof MemberReferenceTree;
  }

  private void run(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof MethodInvocationTree
        || tree instanceof NewClassTree
        || tree instanceof MemberReferenceTree) {
      if (sources.trees.getElement(path) instanceof ExecutableElement method) {
        call(method);
        sources.overridersOf(method, types).forEach(this::call);
      } else {
        quiet = false;
      }
    } else if ((tree instanceof IdentifierTree || tree instanceof MemberSelectTree)
        && sources.trees.getElement(path) instanceof VariableElement field
        && Sources.isStatic(field)
        && !isConstant(field)
        && !field.getSimpleName().contentEquals("class")) {
      read(field);
    }
  }

  private void read(VariableElement field) {
    quiet &= field.getModifiers().contains(Modifier.FINAL);
    initialize((TypeElement) field.getEnclosingElement(), Optional.empty());
    if (reached.add(field)
        && sources.trees.getTree(field) instanceof VariableTree declaration
        && isFunction(declaration.getInitializer())) {
      Sources.walk(sources.trees.getPath(field), this::run);
    }
  }

  private void call(ExecutableElement method) {
    Element owner = method.getEnclosingElement();
    Optional<TreePath> body = sources.bodyOf(method);
    if (body.isEmpty() && owner.getKind() == ElementKind.ENUM) {
      initialize((TypeElement) owner, Optional.empty());
    } else if (body.isEmpty()) {
      quiet &= PURE.matcher(owner + "#" + method.getSimpleName()).matches();
    } else if (reached.add(method)) {
      quiet &=
          Sources.isStatic(method)
              || owner.getKind() == ElementKind.RECORD
              || owner.getKind() == ElementKind.ENUM;
      initialize((TypeElement) owner, Optional.empty());
      Sources.walk(body.get(), this::run);
      if (method.getKind() == ElementKind.CONSTRUCTOR) {
        runInstanceInitializers(body.get().getParentPath());
      }
    }
  }

  private void runInstanceInitializers(TreePath type) {
    for (Tree member : ((ClassTree) type.getLeaf()).getMembers()) {
      TreePath path = new TreePath(type, member);
      if ((member instanceof BlockTree block && !block.isStatic())
          || (member instanceof VariableTree
              && !Sources.isStatic(sources.trees.getElement(path)))) {
        Sources.walk(path, this::run);
      }
    }
  }
}
