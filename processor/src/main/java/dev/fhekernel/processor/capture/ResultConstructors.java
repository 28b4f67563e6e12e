package dev.fhekernel.processor.capture;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.problem.TypeProblem;
import dev.fhekernel.processor.capture.tables.Sources;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/**
 * Requires the records of a result to keep what their constructors are given. The circuit computes
 * their fields, and the client can only make a record of those by running its constructor again.
 */
final class ResultConstructors {
  /** The library methods that are given an array, or what may hold one, and only read it. */
  private static final Pattern READING =
      Pattern.compile(
          "java\\.util\\.(Objects|stream\\.\\w+)\\.\\w+|dev\\.fhekernel\\.Fhe\\.\\w+"
              + "|java\\.util\\.Arrays\\.(stream|copyOf\\w*|equals|toString|deep\\w+|binarySearch)"
              + "|java\\.lang\\.(String\\.(?!get).*|\\w+(Exception|Error)\\.<init>)");

  private final Trees trees;
  private final Types types;
  private final Sources sources;
  private final Set<Element> checked = new HashSet<>();

  ResultConstructors(Trees trees, Types types, Sources sources) {
    this.trees = trees;
    this.types = types;
    this.sources = sources;
  }

  /** Throws a fault at the first expression that may change a component. */
  void check(TypeMirror type) {
    if (type instanceof ArrayType array) {
      check(array.getComponentType());
    }
    recordOf(type).filter(checked::add).ifPresent(this::check);
  }

  private void check(TypeElement record) {
    record.getRecordComponents().forEach(component -> check(component.asType()));
    ExecutableElement constructor = canonicalConstructor(record);
    List<TreePath> body = treesIn(constructor);
    for (TreePath path : body) {
      Optional<Element> target =
          targetOf(path)
              .map(trees::getElement)
              .filter(each -> constructor.getParameters().contains(each) || isField(each, record));
      if (target.isPresent() && !keeps(path, target.get())) {
        throw TypeProblem.CHANGING_CONSTRUCTOR.fault(target.get(), record.getSimpleName()).at(path);
      }
    }
    if (holdsArray(record.asType())) {
      Set<Element> visited = new HashSet<>(Set.of(constructor));
      for (TreePath path : body) {
        if (mayWriteArray(path, visited)) {
          throw TypeProblem.CHANGING_CONSTRUCTOR
              .fault("an array in the record", record.getSimpleName())
              .at(path);
        }
      }
    }
  }

  private ExecutableElement canonicalConstructor(TypeElement record) {
    List<? extends Element> components = record.getRecordComponents();
    return ElementFilter.constructorsIn(record.getEnclosedElements()).stream()
        .filter(each -> each.getParameters().size() == components.size())
        .filter(
            each ->
                IntStream.range(0, components.size())
                    .allMatch(
                        i ->
                            types.isSameType(
                                each.getParameters().get(i).asType(), components.get(i).asType())))
        .findFirst()
        .orElseThrow();
  }

  private static boolean isField(Element element, TypeElement record) {
    return element.getEnclosingElement().equals(record)
        && !element.getModifiers().contains(Modifier.STATIC);
  }

  /** Whether an assignment gives a component its own argument, or a copy of that. */
  private boolean keeps(TreePath path, Element component) {
    return path.getLeaf() instanceof AssignmentTree assignment
        && isArgument(new TreePath(path, assignment.getExpression()), component);
  }

  private boolean isArgument(TreePath expression, Element component) {
    TreePath path = bare(expression);
    if (path.getLeaf() instanceof IdentifierTree name) {
      return name.getName().equals(component.getSimpleName());
    }
    if (!(path.getLeaf() instanceof MethodInvocationTree call)
        || !(trees.getElement(path) instanceof ExecutableElement method)) {
      return false;
    }
    List<? extends ExpressionTree> arguments = call.getArguments();
    if (nameOf(method).equals("java.util.Objects.requireNonNull")
        || (nameOf(method).equals("java.util.Arrays.copyOf")
            && arguments.get(1).toString().equals(component.getSimpleName() + ".length"))) {
      return isArgument(new TreePath(path, arguments.get(0)), component);
    }
    return component.asType().getKind() == TypeKind.ARRAY
        && method.getSimpleName().contentEquals("clone")
        && arguments.isEmpty()
        && call.getMethodSelect() instanceof MemberSelectTree select
        && isArgument(new TreePath(path, select.getExpression()), component);
  }

  /** It does not follow aliases, so a write to any array counts. */
  private boolean mayWriteArray(TreePath path, Set<Element> visited) {
    if (targetOf(path).filter(each -> each.getLeaf() instanceof ArrayAccessTree).isPresent()) {
      return true;
    }
    boolean calls =
        switch (path.getLeaf().getKind()) {
          case METHOD_INVOCATION, NEW_CLASS, MEMBER_REFERENCE -> true;
          default -> false;
        };
    if (!calls
        || !(trees.getElement(path) instanceof ExecutableElement callee)
        || !visited.add(callee)) {
      return false;
    }
    List<TreePath> body = treesIn(callee);
    if (body.stream().anyMatch(inner -> mayWriteArray(inner, visited))) {
      return true;
    }
    return (body.isEmpty() || mayBeOverridden(callee))
        && !READING.matcher(nameOf(callee)).matches()
        && callee.getParameters().stream().anyMatch(each -> mayHoldArray(each.asType()));
  }

  private static boolean mayBeOverridden(ExecutableElement method) {
    return method.getKind() == ElementKind.METHOD
        && !method.getModifiers().contains(Modifier.STATIC)
        && !method.getEnclosingElement().getModifiers().contains(Modifier.FINAL);
  }

  private static boolean mayHoldArray(TypeMirror type) {
    return !type.getKind().isPrimitive() && !type.toString().equals(String.class.getName());
  }

  private static boolean holdsArray(TypeMirror type) {
    return type.getKind() == TypeKind.ARRAY
        || recordOf(type).stream()
            .flatMap(record -> record.getRecordComponents().stream())
            .anyMatch(component -> holdsArray(component.asType()));
  }

  private static Optional<TypeElement> recordOf(TypeMirror type) {
    return type instanceof DeclaredType declared
            && declared.asElement().getKind() == ElementKind.RECORD
        ? Optional.of((TypeElement) declared.asElement())
        : Optional.empty();
  }

  private static String nameOf(ExecutableElement method) {
    return method.getEnclosingElement() + "." + method.getSimpleName();
  }

  /** What an assignment, an increment or a decrement writes to. */
  private static Optional<TreePath> targetOf(TreePath path) {
    Tree tree = path.getLeaf();
    Optional<Tree> target =
        switch (tree.getKind()) {
          case ASSIGNMENT -> Optional.of(((AssignmentTree) tree).getVariable());
          case PREFIX_INCREMENT, PREFIX_DECREMENT, POSTFIX_INCREMENT, POSTFIX_DECREMENT ->
              Optional.of(((UnaryTree) tree).getExpression());
          default ->
              tree instanceof CompoundAssignmentTree compound
                  ? Optional.of(compound.getVariable())
                  : Optional.empty();
        };
    return target.map(each -> bare(new TreePath(path, each)));
  }

  private static TreePath bare(TreePath path) {
    return path.getLeaf() instanceof ParenthesizedTree parentheses
        ? bare(new TreePath(path, parentheses.getExpression()))
        : path;
  }

  /** The body of a method and all that is in it, or nothing if it has no source. */
  private List<TreePath> treesIn(ExecutableElement method) {
    sources.include(method);
    TreePath source = trees.getPath(method);
    List<TreePath> found = new ArrayList<>();
    if (source != null && source.getLeaf() instanceof MethodTree) {
      new TreePathScanner<Void, Void>() {
        @Override
        public Void visitMethod(MethodTree tree, Void unused) {
          return scan(tree.getBody(), null);
        }

        @Override
        public Void scan(Tree tree, Void unused) {
          if (tree != null) {
            found.add(new TreePath(getCurrentPath(), tree));
          }
          return super.scan(tree, null);
        }
      }.scan(source, null);
    }
    return found;
  }
}
