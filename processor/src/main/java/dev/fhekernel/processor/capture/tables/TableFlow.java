package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BindingPatternTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.FheKernel;
import dev.fhekernel.processor.capture.tables.CallFlow.Entry;
import dev.fhekernel.processor.capture.tables.Reference.Component;
import dev.fhekernel.processor.capture.tables.Reference.Row;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/**
 * Follows one table forwards, from each expression that may refer to it to the expression's user. A
 * user that is not known to be harmless counts as an escape.
 */
final class TableFlow {
  private static final int MOST_STEPS = 6;
  private static final Set<Tree.Kind> HARMLESS_USERS =
      Set.of(
          Tree.Kind.EXPRESSION_STATEMENT,
          Tree.Kind.EQUAL_TO,
          Tree.Kind.NOT_EQUAL_TO,
          Tree.Kind.PLUS,
          Tree.Kind.PLUS_ASSIGNMENT,
          Tree.Kind.ASSERT,
          Tree.Kind.SYNCHRONIZED);

  /**
   * An expression that may refer to the table.
   *
   * @param entry how the table came into the method, if it came as an argument
   */
  record Use(TreePath path, Reference reference, Optional<Entry> entry) {
    Use at(TreePath other) {
      return new Use(other, reference, entry);
    }

    Use with(Reference other) {
      return new Use(path, other, entry);
    }
  }

  private final Sources sources;
  private final Trees trees;
  private final CallFlow calls;
  private final Deque<Use> work = new ArrayDeque<>();
  private final Set<List<Object>> seen = new HashSet<>();
  private final Map<Tree, TreePath> escapes = new LinkedHashMap<>();
  private Optional<TreePath> write = Optional.empty();
  private boolean shared;

  TableFlow(Sources sources, Types types) {
    this.sources = sources;
    this.trees = sources.trees;
    this.calls = new CallFlow(this, sources, types);
  }

  Exposure trace(Element table) {
    holdInField(table, Reference.TABLE);
    run();
    return new Exposure(write, List.copyOf(escapes.values()), shared);
  }

  /** Whether the array that one expression gives is written to. */
  boolean writesThrough(TreePath expression) {
    follow(new Use(expression, Reference.TABLE, Optional.empty()));
    run();
    return write.isPresent();
  }

  private void run() {
    while (write.isEmpty() && !work.isEmpty()) {
      passToUser(work.remove());
    }
  }

  void follow(Use use) {
    TypeMirror type = trees.getTypeMirror(use.path());
    if (type != null && !canLead(type, use.reference())) {
      return;
    }
    if (use.reference().steps().size() > MOST_STEPS) {
      escape(use.path());
    } else if (seen.add(List.of(use.path().getLeaf(), use.reference(), use.entry()))) {
      work.add(use);
    }
  }

  private static boolean canLead(TypeMirror type, Reference reference) {
    return !ArrayFreeTypes.include(type) && (reference.isTable() || !isFlat(type));
  }

  static boolean isFlat(TypeMirror type) {
    return type instanceof ArrayType array && ArrayFreeTypes.include(array.getComponentType());
  }

  void escape(TreePath place) {
    escapes.putIfAbsent(place.getLeaf(), place);
  }

  void noteHolder(Element member) {
    shared |= !Sources.isPrivate(member);
  }

  /** Notes that the elements of an array are replaced. */
  void write(Reference array, TreePath place) {
    if (array.isTable() && array.certain()) {
      write = write.or(() -> Optional.of(place));
    } else if (array.isTable() && !isInKernel(place)) {
      escape(place);
    }
  }

  /** The interpreter knows exactly which array a kernel writes to. */
  private boolean isInKernel(TreePath place) {
    Element member = trees.getElement(Sources.memberAround(place));
    return member != null && member.getAnnotation(FheKernel.class) != null;
  }

  private void passToUser(Use use) {
    Tree self = use.path().getLeaf();
    TreePath parent = use.path().getParentPath();
    Use outer = use.at(parent);
    switch (parent.getLeaf().getKind()) {
      case PARENTHESIZED, TYPE_CAST, CONDITIONAL_EXPRESSION -> follow(outer);
      case YIELD, CASE -> follow(use.at(Sources.enclosing(parent, Tree.Kind.SWITCH_EXPRESSION)));
      case VARIABLE -> define(trees.getElement(parent), outer);
      case ASSIGNMENT -> assign((AssignmentTree) parent.getLeaf(), outer);
      case ARRAY_ACCESS -> index((ArrayAccessTree) parent.getLeaf(), outer);
      case NEW_ARRAY -> collect(((NewArrayTree) parent.getLeaf()).getInitializers(), self, outer);
      case ENHANCED_FOR_LOOP -> iterate((EnhancedForLoopTree) parent.getLeaf(), outer);
      case INSTANCE_OF -> match((InstanceOfTree) parent.getLeaf(), outer);
      case MEMBER_SELECT -> select(outer);
      case MEMBER_REFERENCE -> calls.bind(use);
      case METHOD_INVOCATION, NEW_CLASS -> calls.pass(use);
      case RETURN, LAMBDA_EXPRESSION -> calls.giveBack(use);
      default -> {
        if (!HARMLESS_USERS.contains(parent.getLeaf().getKind())) {
          escape(parent);
        }
      }
    }
  }

  /** Follows the value that a declaration or an assignment gives to a variable. */
  void define(Element variable, Use definition) {
    if (variable == null) {
      escape(definition.path());
    } else if (variable.getKind().isField()) {
      storeInField(variable, definition);
    } else {
      ReachedUses reached = new ReachedUses(trees, variable, definition.path());
      reached.uses().forEach(path -> follow(definition.at(path)));
      if (reached.reachesEnd()) {
        calls.keepAsComponent(variable, definition);
      }
    }
  }

  private void storeInField(Element field, Use store) {
    if (Sources.isStatic(field)) {
      holdInField(field, store.reference());
    } else if (field.getEnclosingElement().getKind() == ElementKind.RECORD) {
      calls.construct(store.with(store.reference().inside(component(field))));
    } else {
      // Objects are not told apart, so this is certain only if the field gets nothing else.
      boolean alone =
          assignmentsOf(field).size() <= 1 && store.entry().map(calls::hasOneCaller).orElse(true);
      holdInField(field, store.reference().certainIf(alone));
    }
  }

  private void holdInField(Element field, Reference reference) {
    noteHolder(field);
    if (trees.getTree(field) == null) {
      sources.usesOf(field).forEach(this::escape);
    }
    sources.usesOf(field).stream()
        .filter(path -> !Sources.isAssigned(path))
        .forEach(path -> follow(new Use(path, reference, Optional.empty())));
  }

  /** The expressions that are assigned to a variable, its initializer included. */
  List<TreePath> assignmentsOf(Element variable) {
    List<TreePath> values = new ArrayList<>();
    TreePath declaration = trees.getPath(variable);
    if (declaration != null
        && declaration.getLeaf() instanceof VariableTree tree
        && tree.getInitializer() != null) {
      values.add(new TreePath(declaration, tree.getInitializer()));
    }
    for (TreePath use : usesOf(variable, declaration)) {
      if (Sources.isAssigned(use)) {
        TreePath assignment = Sources.enclosing(use, Tree.Kind.ASSIGNMENT);
        if (assignment != null && assignment.getLeaf() instanceof AssignmentTree tree) {
          values.add(new TreePath(assignment, tree.getExpression()));
        }
      }
    }
    return values.stream().map(Sources::bare).toList();
  }

  private List<TreePath> usesOf(Element variable, TreePath declaration) {
    if (variable.getKind().isField() || declaration == null) {
      return sources.usesOf(variable);
    }
    List<TreePath> uses = new ArrayList<>();
    Sources.walk(
        Sources.memberAround(declaration),
        path -> {
          if (path.getLeaf() instanceof IdentifierTree && variable.equals(trees.getElement(path))) {
            uses.add(path);
          }
        });
    return uses;
  }

  private void assign(AssignmentTree tree, Use assignment) {
    follow(assignment);
    TreePath target = Sources.bare(new TreePath(assignment.path(), tree.getVariable()));
    if (target.getLeaf() instanceof ArrayAccessTree) {
      store(assignment.at(target));
    } else {
      define(trees.getElement(target), assignment);
    }
  }

  /**
   * Notes that the array which an expression names now holds the table. Only the uses of a variable
   * that is given nothing but new arrays are sure to be all the ways to that array.
   */
  void store(Use holder) {
    TreePath path = Sources.bare(holder.path());
    if (path.getLeaf() instanceof ArrayAccessTree access) {
      Row row = new Row(constantIndex(path, access), true);
      TreePath array = new TreePath(path, access.getExpression());
      if (Sources.bare(array).getLeaf() instanceof ArrayAccessTree) {
        escape(path);
      }
      store(holder.at(array).with(holder.reference().inside(row)));
    } else if (trees.getElement(path) instanceof VariableElement variable) {
      List<TreePath> values = assignmentsOf(variable);
      if (!startsUnassigned(variable)
          || !values.stream().allMatch(value -> value.getLeaf() instanceof NewArrayTree)) {
        escape(path);
      }
      if (variable.getKind().isField()) {
        storeInField(variable, holder);
      } else {
        usesOf(variable, trees.getPath(variable)).stream()
            .filter(use -> !Sources.isAssigned(use))
            .forEach(use -> follow(holder.at(use)));
      }
    } else {
      escape(path);
    }
  }

  /** Whether a variable gets values by assignments alone, as a parameter does not. */
  boolean startsUnassigned(Element variable) {
    TreePath declaration = trees.getPath(variable);
    return declaration != null
        && (variable.getKind() == ElementKind.LOCAL_VARIABLE || variable.getKind().isField())
        && variable.getEnclosingElement().getKind() != ElementKind.RECORD
        && !(declaration.getParentPath().getLeaf() instanceof EnhancedForLoopTree);
  }

  private void index(ArrayAccessTree tree, Use access) {
    if (Sources.isAssigned(access.path())) {
      write(access.reference(), access.path().getParentPath());
    } else {
      access
          .reference()
          .at(constantIndex(access.path(), tree))
          .map(access::with)
          .ifPresent(this::follow);
    }
  }

  private OptionalInt constantIndex(TreePath path, ArrayAccessTree access) {
    Object index =
        access.getIndex() instanceof LiteralTree literal
            ? literal.getValue()
            : trees.getElement(new TreePath(path, access.getIndex()))
                    instanceof VariableElement name
                ? name.getConstantValue()
                : null;
    return index instanceof Integer known ? OptionalInt.of(known) : OptionalInt.empty();
  }

  private void collect(List<? extends ExpressionTree> elements, Tree self, Use array) {
    follow(array.with(array.reference().inside(rowAmong(elements, self, array.path()))));
  }

  /** The place of an expression among those that make an array. */
  Row rowAmong(List<? extends ExpressionTree> elements, Tree self, TreePath parent) {
    boolean amongFresh =
        elements.stream()
            .filter(other -> !other.equals(self))
            .map(other -> trees.getElement(new TreePath(parent, other)))
            .anyMatch(other -> other == null || !other.getKind().isField());
    return new Row(OptionalInt.of(elements.indexOf(self)), amongFresh);
  }

  private void iterate(EnhancedForLoopTree loop, Use use) {
    TreePath variable = new TreePath(use.path(), loop.getVariable());
    use.reference()
        .eachElement()
        .ifPresentOrElse(
            element -> define(trees.getElement(variable), use.at(variable).with(element)),
            () -> escape(use.path()));
  }

  private void match(InstanceOfTree test, Use use) {
    if (test.getPattern() instanceof BindingPatternTree binding) {
      TreePath variable = new TreePath(new TreePath(use.path(), binding), binding.getVariable());
      define(trees.getElement(variable), use.at(variable));
    } else if (test.getPattern() != null) {
      escape(use.path());
    }
  }

  /** Follows a member of an object that refers to the table. */
  void select(Use use) {
    Element member = trees.getElement(use.path());
    if (member instanceof ExecutableElement method) {
      calls.invokeOn(method, use.at(use.path().getParentPath()));
    } else if (member instanceof VariableElement && !Sources.isStatic(member)) {
      use.reference().through(component(member)).map(use::with).ifPresent(this::follow);
    }
  }

  static Component component(Element member) {
    return new Component(member.getSimpleName().toString());
  }
}
