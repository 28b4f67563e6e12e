package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.tables.Varargs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;

/** Evaluates the operands of a call, finds the method that it means, and runs that. */
final class Calls {
  private static final int MANY_ROWS = 64;

  private static final int MOST_NESTING = 20_000;

  private final Machine machine;
  private final Library library;
  private final Map<Element, Optional<TreePath>> sources = new HashMap<>();
  private final Map<Element, Callee> callees = new HashMap<>();
  private final Set<Element> inKnownClass = new HashSet<>();
  private int nesting;

  Calls(Machine machine) {
    this.machine = machine;
    this.library = new Library(machine);
  }

  Value invoke(Expressions caller, MethodInvocationTree tree, ResolvedPath path) {
    ResolvedPath select = path.child(tree.getMethodSelect());
    ExecutableElement method = methodAt(select);
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      throw Problem.UNSUPPORTED.fault("a statement before this(...)");
    }
    if (!inKnownClass.contains(method)) {
      requireKnownClass(method);
      inKnownClass.add(method);
    }
    Optional<ExpressionTree> qualifier =
        select.getLeaf() instanceof MemberSelectTree member
            ? Optional.of(member.getExpression())
            : Optional.empty();
    if (select.isStatic()) {
      qualifier.ifPresent(type -> caller.evaluateQualifier(select, type));
      return onClass(invocation(caller, method, tree.getArguments(), path));
    }
    boolean isSuper = qualifier.filter(own -> select.child(own).name().equals("super")).isPresent();
    Value receiver =
        qualifier.isEmpty() || isSuper ? caller.self() : caller.evaluate(select, qualifier.get());
    Invocation call = invocation(caller, method, tree.getArguments(), path);
    return isSuper ? directly(receiver, method, call) : onObject(receiver, call);
  }

  Callee callee(ExecutableElement method) {
    return callees.computeIfAbsent(method, first -> Callee.of(method));
  }

  ExecutableElement methodAt(TreePath path) {
    if (machine.element(path) instanceof ExecutableElement method) {
      return method;
    }
    throw Problem.UNREADABLE.fault();
  }

  /** Before the operands are evaluated, which would only fail for a reason that says less. */
  private void requireKnownClass(ExecutableElement method) {
    Element owner = method.getEnclosingElement();
    boolean isStatic = method.getModifiers().contains(Modifier.STATIC);
    if (!hasSource(method)
        && (isStatic ? !Library.knows(owner) : Invocation.isInputOutput(owner))) {
      throw Invocation.unsupported(
          owner, owner.getSimpleName() + "." + method.getSimpleName(), Problem.NO_SOURCE);
    }
  }

  Value onClass(Invocation call) {
    return directly(Values.NULL, call.method(), call);
  }

  Value onObject(Value receiver, Invocation call) {
    machine.arithmetic.graph().moveTo(call.path());
    // A branch for each of many rows would hide that they are one table.
    if (receiver instanceof OneOf rows
        && rows.values().size() > MANY_ROWS
        && call.name().equals("clone")
        && rows.values().stream().allMatch(Values.Elements.class::isInstance)
        && machine.heap.length(rows) instanceof Scalar.Known) {
      return ArrayMethods.typedLike(
          rows.values().get(0), machine.heap.newArray(machine.heap.contents(rows)));
    }
    return machine.flow.each(
        machine.failures.present(receiver),
        object ->
            Instances.has(object)
                ? machine.instances.call(object, call)
                : directly(object, call.method(), call));
  }

  /** Runs this very method. The receiver of a static one is null. */
  Value directly(Value receiver, ExecutableElement method, Invocation call) {
    if (hasSource(method)) {
      return entering(call.path(), () -> run(method, receiver, call.arguments()));
    }
    machine.arithmetic.graph().moveTo(call.path());
    return receiver instanceof Values.Null
        ? library.onClass(call)
        : library.onObject(receiver, call);
  }

  /** Runs code elsewhere in the source, whose errors will name the call that led there. */
  Value entering(TreePath call, Supplier<Value> code) {
    try {
      return machine.arithmetic.graph().calling(call, code);
    } catch (Fault fault) {
      throw fault.within(call);
    }
  }

  /** Runs a kernel. */
  Value run(ExecutableElement kernel, List<Value> arguments) {
    try {
      return run(kernel, Values.NULL, arguments);
    } catch (Flow.NeverCompletes always) {
      throw Problem.WOULD_THROW.fault("on every input");
    }
  }

  private Value run(ExecutableElement method, Value receiver, List<Value> arguments) {
    TreePath source = sourceOf(method).orElseThrow();
    BlockTree body = ((MethodTree) source.getLeaf()).getBody();
    return nested(
        () ->
            frameOf(source, receiver, arguments)
                .runBody(source, List.of(body), method.getReturnType()));
  }

  /** Counts towards the limits on time and on recursion. */
  Value nested(Supplier<Value> code) {
    machine.requireTimeLeft();
    if (nesting >= MOST_NESTING) {
      throw Problem.RECURSION.fault(MOST_NESTING);
    }
    nesting++;
    try {
      return code.get();
    } finally {
      nesting--;
    }
  }

  /** A frame in which the parameters of a method are declared. */
  Statements frameOf(TreePath method, Value receiver, List<Value> arguments) {
    Statements frame = new Statements(machine, receiver);
    List<? extends VariableTree> parameters = ((MethodTree) method.getLeaf()).getParameters();
    for (int i = 0; i < arguments.size(); i++) {
      frame
          .expressions()
          .declare(machine.element(machine.path(method, parameters.get(i))), arguments.get(i));
    }
    return frame;
  }

  boolean hasSource(ExecutableElement method) {
    return sourceOf(method).isPresent();
  }

  Optional<TreePath> sourceOf(ExecutableElement method) {
    return sources.computeIfAbsent(
        method,
        unused ->
            Optional.ofNullable(machine.trees.getPath(method))
                .filter(
                    path -> path.getLeaf() instanceof MethodTree tree && tree.getBody() != null));
  }

  /** Evaluates the arguments of a call or of a {@code new}. */
  Invocation invocation(
      Expressions caller,
      ExecutableElement method,
      List<? extends ExpressionTree> trees,
      TreePath path) {
    boolean packs = Varargs.arePacked(method, trees, path, machine.trees, machine.types);
    List<Value> arguments =
        passed(method, trees.size(), packs, (i, type) -> caller.evaluate(path, trees.get(i), type));
    List<TypeMirror> types = new ArrayList<>(arguments.size());
    for (ExpressionTree tree : trees) {
      types.add(caller.typeOf(path, tree));
    }
    return new Invocation(callee(method), arguments, types, machine.type(path), path);
  }

  /** The values of a method's parameters, given a way to get each argument as a type. */
  List<Value> passed(
      ExecutableElement method,
      int count,
      boolean packs,
      BiFunction<Integer, TypeMirror, Value> argument) {
    List<TypeMirror> types = callee(method).parameters();
    int last = types.size() - 1;
    List<Value> values = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      values.add(
          argument.apply(
              i,
              packs && i >= last
                  ? ((ArrayType) types.get(last)).getComponentType()
                  : types.get(i)));
    }
    if (packs) {
      List<Value> rest = values.subList(last, values.size());
      Value array = machine.heap.newArray(rest);
      rest.clear();
      values.add(array);
    }
    return values;
  }
}
