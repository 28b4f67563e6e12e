package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.SimpleTreeVisitor;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Evaluates the expressions of one call. A visit gets the path of the tree that it visits. */
final class Expressions extends SimpleTreeVisitor<Value, ResolvedPath> {
  /** Something that can be assigned. */
  private record Target(Supplier<Value> read, Consumer<Value> write) {}

  private final Machine machine;
  private final Statements statements;
  private final Map<Element, Cell> locals = new HashMap<>();
  private final Flow flow;
  private final Value self;

  Expressions(Machine machine, Statements statements, Value self) {
    this.self = self;
    this.machine = machine;
    this.statements = statements;
    this.flow = machine.flow;
  }

  void declare(Element variable, Value value) {
    locals.put(variable, flow.newCell(value));
  }

  /** The object whose method runs, which is null in a static one. */
  Value self() {
    return self;
  }

  /** The variables that have been declared, for a lambda to {@link #inherit}. */
  Map<Element, Cell> variables() {
    return new LinkedHashMap<>(locals);
  }

  void inherit(Map<Element, Cell> variables) {
    locals.putAll(variables);
  }

  Value read(Element variable) {
    return read(readable(locals.get(variable)));
  }

  private Value read(Cell variable) {
    return readable(flow.read(variable));
  }

  /** Only code that javac refuses reads a variable that is not declared, or not assigned. */
  private static <T> T readable(T found) {
    if (found == null) {
      throw Problem.UNREADABLE.fault();
    }
    return found;
  }

  Value evaluate(TreePath parent, ExpressionTree tree) {
    ResolvedPath path = machine.path(parent, tree);
    machine.step();
    try {
      Value value = tree.accept(this, path);
      if (value instanceof Values.Elements array && array.type().isEmpty()) {
        machine.casts.noteType(array, machine.type(path));
      }
      return flow.narrow(value);
    } catch (Fault fault) {
      throw fault.at(path);
    }
  }

  /** Evaluates, then converts as an assignment does. */
  Value evaluate(TreePath parent, ExpressionTree tree, TypeMirror type) {
    Value value = evaluate(parent, tree);
    ResolvedPath path = machine.path(parent, tree);
    try {
      return operatorsAt(path).convert(value, type);
    } catch (Fault fault) {
      throw fault.at(path);
    }
  }

  Scalar scalar(TreePath parent, ExpressionTree tree) {
    return machine.operators.unboxed(evaluate(parent, tree));
  }

  TypeMirror typeOf(TreePath parent, ExpressionTree tree) {
    return machine.type(machine.path(parent, tree));
  }

  private Operators operatorsAt(TreePath path) {
    machine.arithmetic.graph().moveTo(path);
    return machine.operators;
  }

  private Heap heapAt(TreePath path) {
    machine.arithmetic.graph().moveTo(path);
    return machine.heap;
  }

  @Override
  protected Value defaultAction(Tree tree, ResolvedPath path) {
    throw Problem.OBJECT.fault(Statements.describe(tree));
  }

  @Override
  public Value visitLiteral(LiteralTree tree, ResolvedPath path) {
    return path.literal();
  }

  @Override
  public Value visitParenthesized(ParenthesizedTree tree, ResolvedPath path) {
    return evaluate(path, tree.getExpression());
  }

  @Override
  public Value visitIdentifier(IdentifierTree tree, ResolvedPath path) {
    Element element = path.element();
    Cell local = locals.get(element);
    if (local != null) {
      return read(local);
    }
    if (path.name().equals("this")) {
      return self;
    }
    return isInstanceField(path) ? field(self, element, path) : machine.statics.read(element);
  }

  private static boolean isInstanceField(ResolvedPath name) {
    return !name.isStatic() && name.element().getKind() == ElementKind.FIELD;
  }

  private Value field(Value owner, Element field, TreePath path) {
    machine.arithmetic.graph().moveTo(path);
    return machine.instances.field(flow.narrow(machine.failures.present(owner)), field);
  }

  @Override
  public Value visitMemberSelect(MemberSelectTree tree, ResolvedPath path) {
    Optional<Value> owningPackage =
        path.name().equals("class") ? machine.weights.owner(tree, path) : Optional.empty();
    if (owningPackage.isPresent()) {
      return owningPackage.get();
    }
    Element member = machine.element(path);
    if (path.isStatic()) {
      evaluateQualifier(path, tree.getExpression());
      return machine.statics.read(member);
    }
    if (path.name().equals("this")) {
      return self;
    }
    Value owner = evaluate(path, tree.getExpression());
    return typeOf(path, tree.getExpression()).getKind() == TypeKind.ARRAY
        ? heapAt(path).length(owner)
        : field(owner, member, path);
  }

  /** What stands before a static member is nearly always a class, but may have effects. */
  void evaluateQualifier(TreePath parent, ExpressionTree qualifier) {
    if (!machine.path(parent, qualifier).isClass()) {
      evaluate(parent, qualifier);
    }
  }

  @Override
  public Value visitArrayAccess(ArrayAccessTree tree, ResolvedPath path) {
    Value array = evaluate(path, tree.getExpression());
    Scalar index = scalar(path, tree.getIndex());
    return heapAt(path).read(array, index);
  }

  @Override
  public Value visitTypeCast(TypeCastTree tree, ResolvedPath path) {
    Value value = evaluate(path, tree.getExpression());
    TypeMirror from = typeOf(path, tree.getExpression());
    Value checked =
        machine.boxes.primitiveOf(from).isPresent()
            ? value
            : machine.casts.checked(value, machine.type(path));
    return operatorsAt(path).convert(checked, machine.type(path));
  }

  @Override
  public Value visitUnary(UnaryTree tree, ResolvedPath path) {
    Tree.Kind kind = path.kind();
    boolean postfix = kind == Tree.Kind.POSTFIX_INCREMENT || kind == Tree.Kind.POSTFIX_DECREMENT;
    if (postfix || kind == Tree.Kind.PREFIX_INCREMENT || kind == Tree.Kind.PREFIX_DECREMENT) {
      Target target = target(path, tree.getExpression());
      Value old = flow.narrow(target.read().get());
      Value updated = update(path, target, old, Known.ofInt(1));
      return postfix ? old : updated;
    }
    Value operand = evaluate(path, tree.getExpression());
    return operatorsAt(path).unary(kind, operand);
  }

  @Override
  public Value visitBinary(BinaryTree tree, ResolvedPath path) {
    Value left = evaluate(path, tree.getLeftOperand());
    Supplier<Value> right = () -> scalar(path, tree.getRightOperand());
    if (path.kind() == Tree.Kind.CONDITIONAL_AND) {
      return flow.choose(machine.operators.unboxed(left), right, () -> Scalar.FALSE);
    }
    if (path.kind() == Tree.Kind.CONDITIONAL_OR) {
      return flow.choose(machine.operators.unboxed(left), () -> Scalar.TRUE, right);
    }
    Value second = evaluate(path, tree.getRightOperand());
    if (path.kind() == Tree.Kind.EQUAL_TO || path.kind() == Tree.Kind.NOT_EQUAL_TO) {
      TypeMirror leftType = typeOf(path, tree.getLeftOperand());
      TypeMirror rightType = typeOf(path, tree.getRightOperand());
      machine.boxes.requireComparable(left, leftType, second, rightType);
      if (!leftType.getKind().isPrimitive() && !rightType.getKind().isPrimitive()) {
        machine.arithmetic.graph().moveTo(path);
        Scalar same = machine.equality.same(left, second);
        return path.kind() == Tree.Kind.EQUAL_TO ? same : machine.logic.not(same);
      }
    }
    return operatorsAt(path).binary(path.kind(), left, second);
  }

  @Override
  public Value visitConditionalExpression(ConditionalExpressionTree tree, ResolvedPath path) {
    TypeMirror type = machine.type(path);
    return flow.choose(
        scalar(path, tree.getCondition()),
        () -> evaluate(path, tree.getTrueExpression(), type),
        () -> evaluate(path, tree.getFalseExpression(), type));
  }

  @Override
  public Value visitSwitchExpression(SwitchExpressionTree tree, ResolvedPath path) {
    return statements.evaluateSwitch(tree, path);
  }

  @Override
  public Value visitAssignment(AssignmentTree tree, ResolvedPath path) {
    Target target = target(path, tree.getVariable());
    Value value = evaluate(path, tree.getExpression(), machine.type(path));
    target.write().accept(value);
    return value;
  }

  @Override
  public Value visitCompoundAssignment(CompoundAssignmentTree tree, ResolvedPath path) {
    Target target = target(path, tree.getVariable());
    Value old = flow.narrow(target.read().get());
    return update(path, target, old, evaluate(path, tree.getExpression()));
  }

  private Value update(ResolvedPath path, Target target, Value old, Value operand) {
    Value exact = operatorsAt(path).binary(path.kind(), old, operand);
    Value value = machine.operators.convert(exact, machine.type(path));
    target.write().accept(value);
    return value;
  }

  private Target target(TreePath parent, ExpressionTree tree) {
    ResolvedPath path = machine.path(parent, tree);
    if (path.kind() == Tree.Kind.PARENTHESIZED) {
      return target(path, ((ParenthesizedTree) tree).getExpression());
    }
    if (path.kind() == Tree.Kind.ARRAY_ACCESS) {
      ArrayAccessTree access = (ArrayAccessTree) tree;
      Value array = evaluate(path, access.getExpression());
      Scalar index = scalar(path, access.getIndex());
      return new Target(
          () -> heapAt(path).read(array, index),
          value -> {
            machine.casts.requireStorable(array, value);
            heapAt(path).write(array, index, value);
          });
    }
    Element variable = machine.element(path);
    if (isInstanceField(path)) {
      Value owner =
          tree instanceof MemberSelectTree select ? evaluate(path, select.getExpression()) : self;
      Cell field = machine.instances.assignable(owner, variable);
      return new Target(() -> evaluate(parent, tree), value -> flow.write(field, value));
    }
    if (variable.getKind().isField()) {
      throw Problem.MUTABLE_STATIC.fault(variable.getSimpleName());
    }
    Cell cell = readable(locals.get(variable));
    return new Target(() -> evaluate(parent, tree), value -> flow.write(cell, value));
  }

  @Override
  public Value visitNewArray(NewArrayTree tree, ResolvedPath path) {
    if (!(machine.type(path) instanceof ArrayType type)) {
      throw Problem.UNREADABLE.fault();
    }
    if (tree.getInitializers() != null) {
      return machine.heap.newArray(
          tree.getInitializers().stream()
              .map(element -> evaluate(path, element, type.getComponentType()))
              .toList());
    }
    List<Long> lengths =
        tree.getDimensions().stream().map(length -> Heap.size(evaluate(path, length))).toList();
    // Java checks all lengths first, even those below a dimension of length 0.
    lengths.forEach(Heap::requireLength);
    return zeros(type, lengths);
  }

  /** The default value of a type, or arrays of it with the given lengths. */
  Value zeros(TypeMirror type, List<Long> lengths) {
    if (lengths.isEmpty()) {
      return machine.operators.zero(type);
    }
    TypeMirror component = ((ArrayType) type).getComponentType();
    return machine.heap.newArray(
        lengths.get(0), i -> zeros(component, lengths.subList(1, lengths.size())));
  }

  @Override
  public Value visitNewClass(NewClassTree tree, ResolvedPath path) {
    machine.instances.requireConstructible(
        machine.element(machine.path(path, tree.getIdentifier())));
    return machine.instances.newRecord(
        machine.calls.invocation(this, machine.calls.methodAt(path), tree.getArguments(), path));
  }

  @Override
  public Value visitLambdaExpression(LambdaExpressionTree tree, ResolvedPath path) {
    return machine.closures.lambda(this, tree, path);
  }

  @Override
  public Value visitMemberReference(MemberReferenceTree tree, ResolvedPath path) {
    return machine.closures.reference(this, tree, path);
  }

  @Override
  public Value visitMethodInvocation(MethodInvocationTree tree, ResolvedPath path) {
    return machine.calls.invoke(this, tree, path);
  }
}
