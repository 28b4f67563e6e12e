package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.tables.Varargs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;

/** Calls: of helpers, of the library methods that we know, and of records. */
final class Calls {
  private static final int MOST_NESTING = 20_000;
  private static final Pattern IO =
      Pattern.compile("java\\.(io|nio|net|util\\.logging)\\..*|java\\.util\\.Scanner");

  final Boxes boxes;
  private final Machine machine;
  private final Library library;
  private final Map<Element, Optional<TreePath>> sources = new HashMap<>();
  private int nesting;

  Calls(Machine machine) {
    this.machine = machine;
    this.boxes = new Boxes(machine.types);
    this.library = new Library(machine);
  }

  Value invoke(Expressions caller, MethodInvocationTree tree, TreePath path) {
    TreePath select = new TreePath(path, tree.getMethodSelect());
    if (!(machine.element(select) instanceof ExecutableElement method)) {
      throw Problem.UNREADABLE.fault();
    }
    String owner = method.getEnclosingElement().toString();
    if (IO.matcher(owner).matches()) {
      throw Problem.INPUT_OUTPUT.fault();
    }
    Optional<ExpressionTree> receiver =
        select.getLeaf() instanceof MemberSelectTree member
            ? Optional.of(member.getExpression())
            : Optional.empty();
    if (!method.getModifiers().contains(Modifier.STATIC)) {
      return onInstance(caller, method, select, receiver.orElseThrow(Problem.UNREADABLE::fault));
    }
    receiver.ifPresent(qualifier -> caller.evaluateQualifier(select, qualifier));
    if (sourceOf(method).isEmpty()) {
      if (!Library.knows(owner) && !ArrayMethods.OWNERS.contains(owner)) {
        throw Problem.NO_SOURCE.fault(Library.nameOf(method));
      }
      List<Value> arguments = arguments(caller, method, tree.getArguments(), path);
      machine.arithmetic.graph().moveTo(path);
      if (!ArrayMethods.OWNERS.contains(owner)) {
        return library.call(method, arguments);
      }
      List<TypeMirror> types =
          tree.getArguments().stream().map(argument -> caller.typeOf(path, argument)).toList();
      return new ArrayMethods(machine.heap, arguments, types)
          .call(
              Library.nameOf(method),
              () -> caller.zeros(((ArrayType) machine.type(path)).getComponentType(), List.of()));
    }
    List<Value> arguments = arguments(caller, method, tree.getArguments(), path);
    try {
      return machine.arithmetic.graph().calling(path, () -> run(method, arguments));
    } catch (Fault fault) {
      throw fault.within(path);
    }
  }

  /** Runs a method that has a source. */
  Value run(ExecutableElement method, List<Value> arguments) {
    machine.requireTimeLeft();
    if (++nesting > MOST_NESTING) {
      throw Problem.RECURSION.fault(MOST_NESTING);
    }
    TreePath source = sourceOf(method).orElseThrow();
    Statements frame = new Statements(machine);
    List<? extends VariableTree> parameters = ((MethodTree) source.getLeaf()).getParameters();
    for (int i = 0; i < arguments.size(); i++) {
      frame
          .expressions()
          .declare(machine.element(new TreePath(source, parameters.get(i))), arguments.get(i));
    }
    try {
      return frame.runBody(source, method.getReturnType());
    } finally {
      nesting--;
    }
  }

  private Optional<TreePath> sourceOf(ExecutableElement method) {
    return sources.computeIfAbsent(
        method,
        unused ->
            Optional.ofNullable(machine.trees.getPath(method))
                .filter(
                    path -> path.getLeaf() instanceof MethodTree tree && tree.getBody() != null));
  }

  private List<Value> arguments(
      Expressions caller,
      ExecutableElement method,
      List<? extends ExpressionTree> trees,
      TreePath path) {
    List<TypeMirror> types = method.getParameters().stream().map(Element::asType).toList();
    int last = types.size() - 1;
    boolean packs = Varargs.arePacked(method, trees, path, machine.trees, machine.types);
    List<Value> values = new ArrayList<>();
    for (int i = 0; i < trees.size(); i++) {
      TypeMirror type =
          packs && i >= last ? ((ArrayType) types.get(last)).getComponentType() : types.get(i);
      if (type.getKind().isPrimitive()) {
        values.add(caller.evaluate(path, trees.get(i), type));
      } else {
        values.add(caller.evaluate(path, trees.get(i)));
        boxes.pass(values.get(i), type);
      }
    }
    if (packs) {
      List<Value> rest = values.subList(last, values.size());
      Value array = machine.heap.newArray(rest);
      rest.clear();
      values.add(array);
    }
    return values;
  }

  private Value onInstance(
      Expressions caller, ExecutableElement method, TreePath select, ExpressionTree receiver) {
    Value target = caller.evaluate(select, receiver);
    if (method.getSimpleName().contentEquals("clone")
        && machine.type(new TreePath(select, receiver)).getKind() == TypeKind.ARRAY) {
      return machine.heap.newArray(machine.heap.contents(target));
    }
    if (method.getEnclosingElement().getKind() != ElementKind.RECORD
        || !method.getParameters().isEmpty()) {
      throw Problem.OBJECT.fault("the instance method " + method.getSimpleName());
    }
    if (sourceOf(method).isPresent()) {
      throw Problem.RECORD_WITH_CODE.fault(method.getEnclosingElement().getSimpleName());
    }
    return component(target, method, machine.type(select.getParentPath()));
  }

  /** The component that a record's field or accessor names. */
  Value component(Value record, Element member, TypeMirror type) {
    int index =
        ((TypeElement) member.getEnclosingElement())
            .getRecordComponents().stream()
                .map(Element::getSimpleName)
                .toList()
                .indexOf(member.getSimpleName());
    if (index < 0) {
      throw Problem.OBJECT.fault("the instance method " + member.getSimpleName());
    }
    Value value = machine.heap.component(record, index);
    // A selection between records of two classes has the types of just one.
    return value instanceof Scalar && type.getKind().isPrimitive()
        ? machine.operators.convert(value, type)
        : value;
  }

  Value construct(Expressions caller, NewClassTree tree, TreePath path) {
    Element type = machine.element(new TreePath(path, tree.getIdentifier()));
    if (type.getKind() != ElementKind.RECORD) {
      throw IO.matcher(type.toString()).matches()
          ? Problem.INPUT_OUTPUT.fault()
          : Problem.OBJECT.fault("an object of type " + type.getSimpleName());
    }
    if (!(machine.element(path) instanceof ExecutableElement constructor)) {
      throw Problem.UNREADABLE.fault();
    }
    if (machine.trees.getTree(type) == null
        || machine.elements.getOrigin(constructor) == Elements.Origin.EXPLICIT) {
      throw Problem.RECORD_WITH_CODE.fault(type.getSimpleName());
    }
    return new Values.Tuple(
        Set.of(type), arguments(caller, constructor, tree.getArguments(), path));
  }
}
