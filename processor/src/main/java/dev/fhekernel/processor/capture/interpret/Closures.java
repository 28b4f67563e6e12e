package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.ArrayTypeTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.interpret.Values.Closure;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.program.Opcode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Name;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Lambdas and method references, and the JDK's ways to combine them. */
final class Closures {
  private final Machine machine;
  private final Map<Tree, ExecutableType> descriptors = new HashMap<>();

  Closures(Machine machine) {
    this.machine = machine;
  }

  Value apply(Value function, Value... arguments) {
    List<Value> narrowed = Stream.of(arguments).map(machine.flow::narrow).toList();
    return machine.flow.each(
        machine.failures.present(function),
        option -> {
          if (option instanceof Closure closure) {
            return machine.calls.nested(() -> closure.body().apply(narrowed));
          }
          throw Problem.OBJECT.fault("a record or an enum as a function");
        });
  }

  Scalar test(Value predicate, Value... arguments) {
    return machine.operators.unboxed(apply(predicate, arguments));
  }

  Value lambda(Expressions scope, LambdaExpressionTree tree, TreePath path) {
    TypeMirror result = descriptor(path).getReturnType();
    Map<Element, Cell> captured = scope.variables();
    Function<List<Value>, Value> body =
        arguments -> {
          Statements frame = new Statements(machine, scope.self());
          frame.expressions().inherit(captured);
          for (int i = 0; i < arguments.size(); i++) {
            Element parameter = machine.element(machine.path(path, tree.getParameters().get(i)));
            frame
                .expressions()
                .declare(
                    parameter, machine.operators.convert(arguments.get(i), parameter.asType()));
          }
          return tree.getBody() instanceof ExpressionTree expression
              ? returned(frame.expressions().evaluate(path, expression, result), result)
              : frame.runBody(path, List.of((BlockTree) tree.getBody()), result);
        };
    return new Closure(
        body,
        Stream.concat(Stream.of(scope.self()), captured.values().stream().map(cell -> cell.base))
            .filter(Objects::nonNull)
            .toList());
  }

  private Value returned(Value value, TypeMirror type) {
    return type.getKind() == TypeKind.VOID ? Values.NULL : machine.operators.convert(value, type);
  }

  Value reference(Expressions scope, MemberReferenceTree tree, TreePath path) {
    TypeMirror result = descriptor(path).getReturnType();
    TreePath qualifier = new TreePath(path, tree.getQualifierExpression());
    boolean isBound = !namesType(qualifier);
    Value bound =
        isBound
            ? machine.failures.present(scope.evaluate(path, tree.getQualifierExpression()))
            : Values.NULL;
    Function<List<Value>, Value> target;
    if (tree.getMode() == MemberReferenceTree.ReferenceMode.NEW) {
      target = constructor(scope, machine.type(qualifier), path);
    } else if (machine.element(path).getModifiers().contains(Modifier.STATIC)) {
      target = arguments -> machine.calls.onClass(invocation(path, arguments, 0));
    } else {
      target =
          arguments ->
              machine.calls.onObject(
                  isBound ? bound : arguments.get(0), invocation(path, arguments, isBound ? 0 : 1));
    }
    return new Closure(
        arguments -> {
          try {
            return returned(target.apply(arguments), result);
          } catch (Fault fault) {
            throw fault.at(path);
          }
        },
        List.of(bound));
  }

  private boolean namesType(TreePath qualifier) {
    Element named = machine.trees.getElement(qualifier);
    return qualifier.getLeaf() instanceof ArrayTypeTree
        || named instanceof TypeElement
        || named instanceof TypeParameterElement;
  }

  private Function<List<Value>, Value> constructor(
      Expressions scope, TypeMirror type, TreePath path) {
    if (type instanceof ArrayType) {
      return arguments -> {
        Value array = scope.zeros(type, List.of(Heap.size(arguments.get(0))));
        machine.casts.noteType(array, type);
        return array;
      };
    }
    machine.instances.requireConstructible(machine.types.asElement(type));
    return arguments -> machine.instances.newRecord(invocation(path, arguments, 0));
  }

  /** The call that a method reference makes of the arguments from the given one on. */
  private Invocation invocation(TreePath path, List<Value> all, int first) {
    machine.arithmetic.graph().moveTo(path);
    ExecutableElement method = machine.calls.methodAt(path);
    ExecutableType descriptor = descriptor(path);
    List<TypeMirror> types = List.copyOf(descriptor.getParameterTypes().subList(first, all.size()));
    int last = method.getParameters().size() - 1;
    boolean packs =
        method.isVarArgs()
            && !(types.size() == last + 1
                && machine.types.isAssignable(
                    types.get(last),
                    machine.types.erasure(method.getParameters().get(last).asType())));
    List<Value> arguments =
        machine.calls.passed(
            method,
            types.size(),
            packs,
            (i, type) -> machine.operators.convert(all.get(first + i), type));
    return new Invocation(
        machine.calls.callee(method), arguments, types, method.getReturnType(), path);
  }

  /** The type of the one abstract method of a function's interface. */
  private ExecutableType descriptor(TreePath function) {
    return descriptors.computeIfAbsent(
        function.getLeaf(),
        tree -> {
          if (!(machine.type(function) instanceof DeclaredType type)
              || type.getKind() != TypeKind.DECLARED
              || overridesByDefault(type)) {
            throw Problem.OBJECT.fault("a function of this type");
          }
          return ElementFilter.methodsIn(
                  machine.elements.getAllMembers((TypeElement) type.asElement()))
              .stream()
              .filter(Closures::isFunctional)
              .map(method -> (ExecutableType) machine.types.asMemberOf(type, method))
              .reduce(
                  (a, b) -> machine.types.isSubtype(b.getReturnType(), a.getReturnType()) ? b : a)
              .orElseThrow(Problem.UNREADABLE::fault);
        });
  }

  /** A closure does not know its interface, so a call must mean the same under each one. */
  private boolean overridesByDefault(TypeMirror type) {
    List<? extends TypeMirror> parents = machine.types.directSupertypes(type);
    Set<Name> defaults =
        ElementFilter.methodsIn(machine.types.asElement(type).getEnclosedElements()).stream()
            .filter(ExecutableElement::isDefault)
            .map(Element::getSimpleName)
            .collect(Collectors.toSet());
    return parents.stream().anyMatch(this::overridesByDefault)
        || parents.stream()
            .flatMap(
                parent ->
                    machine
                        .elements
                        .getAllMembers((TypeElement) machine.types.asElement(parent))
                        .stream())
            .anyMatch(member -> defaults.contains(member.getSimpleName()));
  }

  private static boolean isFunctional(ExecutableElement method) {
    return method.getModifiers().contains(Modifier.ABSTRACT)
        && !method.toString().matches("equals\\(java.lang.Object\\)|hashCode\\(\\)|toString\\(\\)");
  }

  /** A method without source, of a function. */
  Value onObject(Closure function, Invocation call) {
    if (isFunctional(call.method())) {
      return machine.operators.convert(
          apply(function, call.arguments().toArray(Value[]::new)), call.result());
    }
    if (!call.method()
            .getEnclosingElement()
            .toString()
            .matches("java\\.util\\.(function\\..*|Comparator)")
        || call.owner().endsWith("Consumer")) {
      throw call.unsupported();
    }
    Value other = call.count() == 0 ? Values.NULL : call.argument(0);
    Flow flow = machine.flow;
    Function<Value[], Value> combined =
        switch (call.name()) {
          case "negate" -> x -> machine.logic.not(test(function, x));
          case "and" ->
              x -> flow.choose(test(function, x), () -> test(other, x), () -> Scalar.FALSE);
          case "or" -> x -> flow.choose(test(function, x), () -> Scalar.TRUE, () -> test(other, x));
          case "andThen" -> x -> apply(other, apply(function, x));
          case "compose" -> x -> apply(function, apply(other, x));
          case "reversed" -> x -> apply(function, x[1], x[0]);
          default -> throw call.unsupported();
        };
    return closure(combined, List.of(function, other));
  }

  /** A static method of a functional interface. */
  Value onClass(Invocation call) {
    return closure(
        switch (call.name()) {
          case "identity" -> x -> x[0];
          case "not" -> x -> machine.logic.not(test(call.argument(0), x));
          case "naturalOrder" -> x -> compared(x[0], x[1]);
          case "reverseOrder" -> x -> compared(x[1], x[0]);
          case "comparing", "comparingInt", "comparingLong" ->
              x -> {
                Value a = apply(call.argument(0), x[0]);
                Value b = apply(call.argument(0), x[1]);
                return call.count() == 1 ? compared(a, b) : apply(call.argument(1), a, b);
              };
          default -> throw call.unsupported();
        },
        call.arguments());
  }

  private static Closure closure(Function<Value[], Value> body, List<Value> captured) {
    return new Closure(arguments -> body.apply(arguments.toArray(Value[]::new)), captured);
  }

  /** As {@code compareTo} of a box or of an enum. */
  Scalar compared(Value a, Value b) {
    if (a instanceof EnumValue constant) {
      return machine.arithmetic.apply(
          Opcode.SUBTRACT,
          constant.ordinal(),
          EnumValue.from(machine.failures.present(b)).ordinal());
    }
    return new NumericFunctions(machine)
        .compare(machine.operators.unboxed(a), machine.operators.unboxed(b));
  }
}
