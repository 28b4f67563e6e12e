package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.tables.Assertions;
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
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;

/** Static final fields, each as its initializer leaves it. */
final class Statics {
  final Assertions assertions;
  private final Machine machine;
  private final Sources sources;
  private final Map<Element, Value> values = new HashMap<>();
  private final List<StaticTable> tables = new ArrayList<>();
  private final Set<List<Element>> checkedReads = new HashSet<>();
  private final Deque<Element> initializing = new ArrayDeque<>();

  Statics(Machine machine, Sources sources) {
    this.machine = machine;
    this.sources = sources;
    this.assertions = new Assertions(sources, machine.types);
  }

  List<StaticTable> tables() {
    return tables;
  }

  Value read(Element element) {
    if (element instanceof VariableElement variable && variable.getConstantValue() != null) {
      return Operators.constant(variable.getConstantValue());
    }
    if (element.getKind() == ElementKind.ENUM_CONSTANT) {
      return EnumValue.ofConstant(element);
    }
    if (element.getKind() != ElementKind.FIELD
        || !element.getModifiers().contains(Modifier.STATIC)) {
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
      values.put(element, initialize(element));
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
    machine.operators.convert(
        field.asType().getKind().isPrimitive() ? Scalar.FALSE : Values.NULL, field.asType());
    TreePath path = machine.trees.getPath(field);
    if (path == null || ((VariableTree) path.getLeaf()).getInitializer() == null) {
      throw Problem.UNKNOWN_CONSTANT.fault(field.getSimpleName());
    }
    initializing.push(field);
    ExpressionTree initializer = ((VariableTree) path.getLeaf()).getInitializer();
    Value value = new Statements(machine).expressions().evaluate(path, initializer, field.asType());
    initializing.pop();
    if (hasArray(value)) {
      guard(field, value);
    }
    return value;
  }

  private static boolean hasArray(Value value) {
    return value instanceof Values.Elements
        || (value instanceof Values.Tuple tuple
            && tuple.components().stream().anyMatch(Statics::hasArray));
  }

  /** Refuses the writes that can be seen, and notes the table if there may be others. */
  private void guard(Element field, Value table) {
    Supplier<Fault> written = () -> Problem.TABLE_WRITE.fault(field.getSimpleName());
    Exposure exposure = Exposure.of(field, sources, machine.types);
    if (exposure.write().isPresent()) {
      throw written.get().at(exposure.write().get());
    }
    machine.heap.freeze(table, written);
    TypeElement owner = (TypeElement) field.getEnclosingElement();
    boolean escapes = !exposure.escapes().isEmpty();
    // To compare a table is to initialize its class, which a program may not expect.
    if (escapes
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
      return tuple.components().stream().map(Statics::asJava).toArray();
    }
    if (value instanceof Values.Real real) {
      return real.value();
    }
    return value instanceof Scalar.Known known ? known.value() : null;
  }
}
