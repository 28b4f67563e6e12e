package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.tables.ClassInitialization;
import dev.fhekernel.processor.capture.tables.Exposure;
import dev.fhekernel.processor.capture.tables.Sources;
import dev.fhekernel.runtime.internal.CapturedTable;
import dev.fhekernel.runtime.internal.TableDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;

/** Static final fields, each as its initializer leaves it. */
final class Statics {
  private final Machine machine;
  private final Sources sources;
  private final Map<Element, Value> values = new HashMap<>();
  private final List<StaticTable> tables = new ArrayList<>();
  private final Map<Element, Exposure> exposures = new HashMap<>();
  private final Set<List<Element>> checkedReads = new HashSet<>();
  private final Set<Element> fromFiles = new HashSet<>();
  private final Deque<Element> initializing = new ArrayDeque<>();

  Statics(Machine machine, Sources sources) {
    this.machine = machine;
    this.sources = sources;
  }

  List<StaticTable> tables() {
    return tables;
  }

  Value read(Element element) {
    Value known = initializing.isEmpty() ? values.get(element) : null;
    if (known != null) {
      return known;
    }
    if (element instanceof VariableElement variable && variable.getConstantValue() != null) {
      return values.computeIfAbsent(
          element, first -> Operators.constant(variable.getConstantValue()));
    }
    if (!element.getKind().isField() || !element.getModifiers().contains(Modifier.STATIC)) {
      throw Problem.OBJECT.fault(element.getSimpleName());
    }
    if (!element.getModifiers().contains(Modifier.FINAL)) {
      throw Problem.MUTABLE_STATIC.fault(element.getSimpleName());
    }
    // Java would read a zero from a field whose turn has not come.
    List<? extends Element> order = element.getEnclosingElement().getEnclosedElements();
    if (initializing.stream()
        .anyMatch(
            field -> order.contains(field) && order.indexOf(field) <= order.indexOf(element))) {
      throw Problem.UNKNOWN_CONSTANT.fault(element.getSimpleName());
    }
    if (!initializing.isEmpty()) {
      requireNoCycle(initializing.peek().getEnclosingElement(), element);
    }
    if (!values.containsKey(element)) {
      values.put(
          element,
          element.getKind() == ElementKind.ENUM_CONSTANT
              ? EnumValue.ofConstant(element)
              : initialize(element));
    }
    return values.get(element);
  }

  private void requireNoCycle(Element reader, Element field) {
    Element owner = field.getEnclosingElement();
    if (!reader.equals(owner)
        && checkedReads.add(List.of(reader, field))
        && ClassInitialization.mayReadEarly(reader, field, sources, machine.types)) {
      throw Problem.INITIALIZER_CYCLE.fault(
          field.getSimpleName(), owner.getSimpleName(), reader.getSimpleName());
    }
  }

  private Value initialize(Element field) {
    TreePath path = machine.trees.getPath(field);
    if (path == null || ((VariableTree) path.getLeaf()).getInitializer() == null) {
      throw Problem.UNKNOWN_CONSTANT.fault(field.getSimpleName());
    }
    ExpressionTree initializer = ((VariableTree) path.getLeaf()).getInitializer();
    Expressions scope = new Statements(machine, Values.NULL).expressions();
    Value value = initializing(field, () -> scope.evaluate(path, initializer, field.asType()));
    guard(field, value);
    return value;
  }

  /** Runs the initializer of a field or of an enum's constant. */
  Value initializing(Element field, Supplier<Value> initializer) {
    initializing.push(field);
    try {
      return initializer.get();
    } finally {
      initializing.pop();
    }
  }

  /**
   * A file may change, so what comes of it is compared later. Returns false outside an initializer.
   */
  boolean noteFileRead() {
    fromFiles.addAll(initializing);
    return !initializing.isEmpty();
  }

  /** A value, and all that it holds. */
  private static Stream<Value> within(Value value) {
    Stream<Value> parts =
        value instanceof Values.Elements array
            ? array.cells().stream().map(cell -> cell.base)
            : value instanceof Values.Holder holder ? holder.parts().stream() : Stream.empty();
    return Stream.concat(Stream.of(value), parts.flatMap(Statics::within));
  }

  private static boolean hasArray(Value value) {
    return value instanceof Values.Elements
        || (value instanceof Values.Holder holder
            && holder.parts().stream().anyMatch(Statics::hasArray));
  }

  /** Whether it keeps state that no name in the source leads to. */
  private static boolean hidesState(Value value) {
    return value instanceof Pipeline || (value instanceof Values.Closure && hasArray(value));
  }

  private static boolean isComparable(Value value) {
    return value instanceof Scalar
        || value instanceof Values.Real
        || value instanceof Values.Null
        || value instanceof Values.Elements
        || value instanceof Values.Tuple;
  }

  /**
   * Refuses the writes to a field's arrays that can be seen, and notes it if there may be others.
   */
  void guard(Element field, Value table) {
    if (within(table).anyMatch(Statics::hidesState)) {
      throw Problem.OBJECT.fault("a field that holds a stream, or a function with an array");
    }
    if (!hasArray(table)) {
      return;
    }
    Supplier<Fault> written = () -> Problem.TABLE_WRITE.fault(field.getSimpleName());
    Exposure exposure =
        exposures.computeIfAbsent(field, first -> Exposure.of(field, sources, machine.types));
    if (exposure.write().isPresent()) {
      throw written.get().at(exposure.write().get());
    }
    machine.heap.freeze(table, written);
    if (field.getModifiers().contains(Modifier.STATIC)
        && within(table).allMatch(Statics::isComparable)) {
      watch(field, table, exposure);
    } else if (!exposure.escapes().isEmpty()) {
      throw Problem.TABLE_UNWATCHED.fault(field.getSimpleName()).at(exposure.escapes().get(0));
    }
  }

  private void watch(Element field, Value table, Exposure exposure) {
    TypeElement owner = (TypeElement) field.getEnclosingElement();
    boolean escapes = !exposure.escapes().isEmpty();
    // To compare a table is to initialize its class, which a program may not expect.
    if (escapes
        || fromFiles.contains(field)
        || (exposure.shared() && ClassInitialization.isQuiet(owner, sources, machine.types))) {
      CapturedTable captured =
          new CapturedTable(
              machine.elements.getBinaryName(owner).toString(),
              field.getSimpleName().toString(),
              TableDigest.of(asJava(table)),
              escapes);
      tables.add(new StaticTable(field, captured, exposure.escapes()));
    }
  }

  /** A known value as arrays of boxed numbers. */
  private static Object asJava(Value value) {
    if (value instanceof Values.Elements array) {
      return array.cells().stream().map(cell -> asJava(cell.base)).toArray();
    }
    if (value instanceof Values.Tuple tuple) {
      return tuple.parts().stream().map(Statics::asJava).toArray();
    }
    if (value instanceof Values.Real real) {
      return Double.longBitsToDouble(((Scalar.Known) real.bits()).value());
    }
    return value instanceof Scalar.Known known ? known.value() : null;
  }
}
