package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;

/** Static final fields, each as its initializer leaves it. */
final class Statics {
  private final Machine machine;
  private final TableWrites writes;
  private final Map<Element, Value> values = new HashMap<>();
  private final Deque<Element> initializing = new ArrayDeque<>();

  Statics(Machine machine, TableWrites writes) {
    this.machine = machine;
    this.writes = writes;
  }

  Value read(Element element) {
    if (element instanceof VariableElement variable && variable.getConstantValue() != null) {
      return Operators.constant(variable.getConstantValue());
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
    if (!values.containsKey(element)) {
      values.put(element, initialize(element));
    }
    return values.get(element);
  }

  private Value initialize(Element field) {
    machine.operators.convert(
        field.asType().getKind().isPrimitive() ? Scalar.FALSE : Values.NULL, field.asType());
    TreePath path = machine.trees.getPath(field);
    if (path == null || ((VariableTree) path.getLeaf()).getInitializer() == null) {
      throw Problem.UNKNOWN_CONSTANT.fault(field.getSimpleName());
    }
    Supplier<Fault> written = () -> Problem.TABLE_WRITE.fault(field.getSimpleName());
    Optional<TreePath> write =
        field.asType().getKind().isPrimitive() ? Optional.empty() : writes.find(field);
    if (write.isPresent()) {
      throw written.get().at(write.get());
    }
    initializing.push(field);
    ExpressionTree initializer = ((VariableTree) path.getLeaf()).getInitializer();
    Value value = new Statements(machine).expressions().evaluate(path, initializer, field.asType());
    initializing.pop();
    machine.heap.freeze(value, written);
    return value;
  }
}
