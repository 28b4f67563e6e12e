package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.Fhe;
import dev.fhekernel.Weights;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.runtime.internal.plan.PureFunction;
import dev.fhekernel.runtime.internal.plan.Thrown;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;

/** Hands each method without source to the class that knows what it does. */
final class Library {
  private static final Set<String> NUMERIC =
      Set.of(
          "Math",
          "StrictMath",
          "Boolean",
          "Byte",
          "Short",
          "Character",
          "Integer",
          "Long",
          "Float",
          "Double");
  private static final Set<String> SPELLED_OUT = Set.of("Math", "StrictMath", "Integer", "Long");
  private static final Set<String> DIVISIONS =
      Set.of("ceilDiv", "ceilMod", "divideUnsigned", "remainderUnsigned");
  private static final Pattern KNOWN =
      Pattern.compile(
          "java\\.lang\\.(System|"
              + String.join("|", NUMERIC)
              + ")"
              + "|java\\.util\\.(Arrays|Objects|List|Set|Map|Comparator|function\\..*|stream\\.(Int|Long|Double|)Stream)|"
              + Fhe.class.getName()
              + "|"
              + Weights.class.getName());

  private final Machine machine;
  private final NumericFunctions functions;

  // A loop may call one method millions of times.
  private final Map<Element, Boolean> isKnownType = new HashMap<>();
  private final Map<ExecutableElement, PureFunction> pureFunctions = new HashMap<>();

  Library(Machine machine) {
    this.machine = machine;
    functions = new NumericFunctions(machine);
  }

  /** Whether some static methods of a class can be called. */
  static boolean knows(Element type) {
    return type.getKind() == ElementKind.ENUM || KNOWN.matcher(type.toString()).matches();
  }

  Value onClass(Invocation call) {
    TypeElement owner = (TypeElement) call.method().getEnclosingElement();
    if (owner.getKind() == ElementKind.ENUM && call.name().equals("values") && call.count() == 0) {
      return machine.heap.newArray(
          EnumValue.constantsOf(owner).stream().map(machine.statics::read).toList());
    }
    if (owner.getKind() == ElementKind.ENUM
        || !isKnownType.computeIfAbsent(owner, Library::knows)) {
      throw call.unsupported();
    }
    return switch (call.owner()) {
      case "Fhe" -> new FheHelpers(machine).call(call);
      case "Weights" -> machine.weights.call(call);
      case "Arrays", "System" -> new ArrayMethods(machine, call).call();
      case "Objects" -> onObjects(call);
      case "List", "Set", "Map" -> new CollectionMethods(machine, call).create();
      case "Stream", "IntStream", "LongStream", "DoubleStream" ->
          new StreamSources(machine).create(call);
      default -> NUMERIC.contains(call.owner()) ? numeric(call) : machine.closures.onClass(call);
    };
  }

  Value onObject(Value receiver, Invocation call) {
    if (receiver instanceof Values.Closure function) {
      return machine.closures.onObject(function, call);
    }
    if (call.name().equals("equals") && call.count() == 1) {
      return machine.equality.equal(receiver, call.argument(0));
    }
    if (receiver instanceof Values.Elements array && call.name().equals("clone")) {
      return ArrayMethods.typedLike(array, machine.heap.newArray(machine.heap.contents(array)));
    }
    if (receiver instanceof TextValue text) {
      return new TextMethods(machine, text, call).call();
    }
    if (receiver instanceof EnumValue constant) {
      return onEnum(constant, call);
    }
    if (receiver instanceof Pipeline stream) {
      return new StreamStages(machine, stream, call).call();
    }
    if (receiver instanceof Values.Maybe optional) {
      return onOptional(optional, call);
    }
    if (receiver instanceof Scalar || receiver instanceof Values.Real) {
      return onBox(receiver, call);
    }
    return new CollectionMethods(machine, call).on(receiver);
  }

  private Value onObjects(Invocation call) {
    return switch (call.name()) {
      case "requireNonNull" -> machine.failures.present(call.argument(0));
      case "isNull" -> machine.equality.isNull(call.argument(0));
      case "nonNull" -> machine.logic.not(machine.equality.isNull(call.argument(0)));
      case "equals" -> machine.equality.equal(call.argument(0), call.argument(1));
      default -> throw call.unsupported();
    };
  }

  private Value onEnum(EnumValue value, Invocation call) {
    return switch (call.title()) {
      case "Enum.ordinal" -> value.ordinal();
      case "Enum.compareTo", "Comparable.compareTo" ->
          machine.closures.compared(value, call.argument(0));
      case "Enum.name", "Enum.toString", "Object.toString" ->
          machine.instances.ofEach(
              value, constant -> TextValue.of(constant.getSimpleName().toString()));
      default -> throw call.unsupported();
    };
  }

  private Value onBox(Value box, Invocation call) {
    if (call.name().endsWith("Value")) {
      return machine.operators.convert(box, call.method().getReturnType());
    }
    if (call.name().equals("compareTo")) {
      return machine.closures.compared(box, call.argument(0));
    }
    throw call.unsupported();
  }

  private Value onOptional(Values.Maybe optional, Invocation call) {
    Flow flow = machine.flow;
    Function<Supplier<Value>, Value> orElse =
        other -> flow.choose(flow.narrow(optional.present()), optional::content, other);
    return switch (call.name()) {
      case "isPresent" -> optional.present();
      case "isEmpty" -> machine.logic.not(optional.present());
      case "orElse" -> orElse.apply(() -> call.argument(0));
      case "orElseGet" -> orElse.apply(() -> machine.closures.apply(call.argument(0)));
      case "map" -> {
        Value mapped =
            flow.choose(
                flow.narrow(optional.present()),
                () -> machine.closures.apply(call.argument(0), optional.content()),
                () -> Values.NULL);
        yield new Values.Maybe(machine.logic.not(machine.equality.isNull(mapped)), mapped);
      }
      case "get", "getAsInt", "getAsLong", "getAsDouble", "orElseThrow" ->
          orElse.apply(
              () -> {
                throw machine.failures.raised(
                    call.count() == 0 ? Thrown.NO_SUCH_ELEMENT : Thrown.RUNTIME,
                    Problem.MAY_THROW.fault("NoSuchElementException", "Use orElse."));
              });
      default -> throw call.unsupported();
    };
  }

  private Value numeric(Invocation call) {
    ExecutableElement method = call.method();
    if (call.name().equals("valueOf")
        && method.getParameters().get(0).asType().getKind().isPrimitive()) {
      return call.argument(0);
    }
    PureFunction function = pureFunctions.computeIfAbsent(method, first -> functionOf(call));
    boolean isKnown = true;
    List<Scalar> integers = new ArrayList<>(call.count());
    for (Value value : call.arguments()) {
      isKnown &= (value instanceof Values.Real real ? real.bits() : value) instanceof Known;
      if (value instanceof Scalar integer) {
        integers.add(integer);
      }
    }
    Optional<Scalar> spelledOut =
        !isKnown && integers.size() == call.count() ? spelledOut(call, integers) : Optional.empty();
    if (spelledOut.isPresent()) {
      return machine.arithmetic.cast(spelledOut.get(), function.resultType().orElseThrow());
    }
    if (!isKnown) {
      requireNoThrow(call);
    }
    return machine.reals.call(function, call.arguments());
  }

  private static PureFunction functionOf(Invocation call) {
    String parameters =
        call.method().getParameters().stream()
            .map(each -> each.asType().getKind().name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(",", "(", ")"));
    return PureFunction.of(call.title() + parameters).orElseThrow(call::unsupported);
  }

  /** What operators can express, they compute on any number of secrets. */
  private Optional<Scalar> spelledOut(Invocation call, List<Scalar> arguments) {
    return SPELLED_OUT.contains(call.owner()) || call.name().equals("compare")
        ? functions.call(call.name(), arguments)
        : Optional.empty();
  }

  private void requireNoThrow(Invocation call) {
    if (call.name().endsWith("Exact") || call.name().equals("clamp")) {
      throw Problem.KNOWN_ONLY.fault(call.title());
    }
    if (DIVISIONS.contains(call.name()) && machine.arithmetic.mayBeZero(call.scalar(1))) {
      throw Problem.DIVISION_BY_ZERO.fault(call.scalar(1).range());
    }
  }
}
