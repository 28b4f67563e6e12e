package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/** Records and enum constants: their constructors, their fields, and which method is theirs. */
final class Instances {
  /** A record whose constructor is running. */
  private record Unfinished(TypeElement type, Map<Element, Cell> fields) implements Value {}

  private final Machine machine;
  private final Map<Element, Map<Element, Cell>> constants = new HashMap<>();
  private final Set<Element> unfinished = new HashSet<>();
  private final Map<List<Element>, ExecutableElement> implementations = new HashMap<>();

  Instances(Machine machine) {
    this.machine = machine;
  }

  static boolean has(Value object) {
    return object instanceof Values.Tuple
        || object instanceof EnumValue
        || object instanceof Unfinished;
  }

  /** Before the arguments are evaluated. */
  void requireConstructible(Element type) {
    if (type.getKind() != ElementKind.RECORD) {
      throw Invocation.unsupported(
          type, "an object of type " + type.getSimpleName(), Problem.OBJECT);
    }
    requireSource(type);
  }

  private void requireSource(Element type) {
    if (machine.trees.getTree(type) == null) {
      throw Problem.TYPE_WITHOUT_SOURCE.fault(type.getSimpleName());
    }
  }

  Value newRecord(Invocation call) {
    TypeElement type = (TypeElement) call.method().getEnclosingElement();
    if (machine.elements.getOrigin(call.method()) != Elements.Origin.EXPLICIT) {
      return new Values.Tuple(type, call.arguments());
    }
    Unfinished self = new Unfinished(type, cellsFor(type));
    machine.calls.entering(call.path(), () -> construct(self, self.fields(), call));
    return new Values.Tuple(type, self.fields().values().stream().map(machine.flow::read).toList());
  }

  private Map<Element, Cell> cellsFor(Element type) {
    Map<Element, Cell> cells = new LinkedHashMap<>();
    fieldsOf(type).forEach(field -> cells.put(field, machine.flow.newCell(null)));
    return cells;
  }

  private static List<VariableElement> fieldsOf(Element type) {
    return ElementFilter.fieldsIn(type.getEnclosedElements()).stream()
        .filter(field -> !field.getModifiers().contains(Modifier.STATIC))
        .toList();
  }

  /** Runs a constructor. Those without source, of Record and Enum, set no field of ours. */
  private Value construct(Value self, Map<Element, Cell> fields, Invocation call) {
    machine
        .calls
        .sourceOf(call.method())
        .ifPresent(
            source -> machine.calls.nested(() -> runConstructor(self, fields, call, source)));
    return self;
  }

  private Value runConstructor(
      Value self, Map<Element, Cell> fields, Invocation call, TreePath source) {
    Element type = call.method().getEnclosingElement();
    Statements frame = machine.calls.frameOf(source, self, call.arguments());
    BlockTree block = ((MethodTree) source.getLeaf()).getBody();
    TreePath body = new TreePath(source, block);
    List<? extends StatementTree> statements = block.getStatements();
    Optional<Invocation> first =
        statements.stream()
            .findFirst()
            .flatMap(statement -> constructorCall(frame, new TreePath(body, statement)));
    first.ifPresent(other -> construct(self, fields, other));
    boolean delegates =
        first.filter(other -> other.method().getEnclosingElement().equals(type)).isPresent();
    if (!delegates) {
      runInitializers(self, fields, source.getParentPath());
    }
    frame.runBody(
        body,
        statements.subList(first.isPresent() ? 1 : 0, statements.size()),
        call.method().getReturnType());
    if (!delegates && type.getKind() == ElementKind.RECORD) {
      assignParameters(frame, call.method(), List.copyOf(fields.values()));
    }
    return self;
  }

  /** A compact constructor does so at its end. */
  private void assignParameters(
      Statements frame, ExecutableElement constructor, List<Cell> fields) {
    for (int i = 0; i < fields.size(); i++) {
      if (machine.flow.read(fields.get(i)) == null) {
        machine.flow.write(
            fields.get(i), frame.expressions().read(constructor.getParameters().get(i)));
      }
    }
  }

  private Optional<Invocation> constructorCall(Statements frame, TreePath statement) {
    if (statement.getLeaf() instanceof ExpressionStatementTree wrapper
        && wrapper.getExpression() instanceof MethodInvocationTree tree) {
      TreePath path = new TreePath(statement, tree);
      ExecutableElement method = machine.calls.methodAt(new TreePath(path, tree.getMethodSelect()));
      if (method.getKind() == ElementKind.CONSTRUCTOR) {
        return Optional.of(
            machine.calls.invocation(frame.expressions(), method, tree.getArguments(), path));
      }
    }
    return Optional.empty();
  }

  private void runInitializers(Value self, Map<Element, Cell> fields, TreePath type) {
    Statements frame = new Statements(machine, self);
    for (Tree member : ((ClassTree) type.getLeaf()).getMembers()) {
      TreePath path = new TreePath(type, member);
      if (member instanceof BlockTree block && !block.isStatic()) {
        frame.runBody(type, List.of(block), machine.types.getNoType(TypeKind.VOID));
      } else if (member instanceof VariableTree variable
          && variable.getInitializer() != null
          && fields.containsKey(machine.element(path))) {
        Element field = machine.element(path);
        machine.flow.write(
            fields.get(field),
            frame.expressions().evaluate(path, variable.getInitializer(), field.asType()));
      }
    }
  }

  /** The cell that a constructor assigns. */
  Cell assignable(Value object, Element field) {
    if (object instanceof Unfinished record) {
      return record.fields().get(field);
    }
    if (object instanceof EnumValue value && unfinished.containsAll(candidates(value))) {
      return fieldsOfConstant(candidates(value).get(0)).get(field);
    }
    throw Problem.MUTABLE_STATIC.fault(field.getSimpleName());
  }

  Value field(Value object, Element field) {
    if (field instanceof VariableElement variable && variable.getConstantValue() != null) {
      return Operators.constant(variable.getConstantValue());
    }
    if (object instanceof Unfinished record) {
      return assigned(record.fields(), field);
    }
    if (field.getEnclosingElement().getKind() == ElementKind.RECORD) {
      return machine.heap.component(object, componentIndex(field));
    }
    if (!field.getModifiers().contains(Modifier.FINAL)) {
      throw Problem.MUTABLE_STATIC.fault(field.getSimpleName());
    }
    return ofEach(EnumValue.from(object), constant -> assigned(fieldsOfConstant(constant), field));
  }

  private Value assigned(Map<Element, Cell> fields, Element field) {
    return Optional.ofNullable(fields.get(field))
        .map(machine.flow::read)
        .orElseThrow(() -> Problem.UNKNOWN_CONSTANT.fault(field.getSimpleName()));
  }

  /** That of the component which a record's field or accessor names, or -1. */
  static int componentIndex(Element member) {
    return ((TypeElement) member.getEnclosingElement())
        .getRecordComponents().stream()
            .map(Element::getSimpleName)
            .toList()
            .indexOf(member.getSimpleName());
  }

  /** A table of something for each constant, at an ordinal. */
  Value ofEach(EnumValue value, Function<Element, Value> entry) {
    return machine.selection.at(value.ordinal(), candidates(value).stream().map(entry).toList());
  }

  private static List<? extends Element> candidates(EnumValue value) {
    return Heap.reachable(EnumValue.constantsOf(value.type()), value.ordinal());
  }

  /** Its constructor runs only once a field is wanted, since it may do what a kernel cannot. */
  private Map<Element, Cell> fieldsOfConstant(Element constant) {
    if (!constants.containsKey(constant)) {
      requireSource(constant.getEnclosingElement());
      Map<Element, Cell> fields = cellsFor(constant.getEnclosingElement());
      cellsFor(classOf(constant)).forEach(fields::putIfAbsent);
      constants.put(constant, fields);
      unfinished.add(constant);
      machine.statics.initializing(
          constant, () -> construct(EnumValue.ofConstant(constant), fields, creation(constant)));
      unfinished.remove(constant);
      fields.forEach((field, cell) -> machine.statics.guard(field, machine.flow.read(cell)));
    }
    return constants.get(constant);
  }

  private Invocation creation(Element constant) {
    TreePath path = creationOf(constant);
    return machine.calls.invocation(
        new Statements(machine, Values.NULL).expressions(),
        machine.calls.methodAt(path),
        ((NewClassTree) path.getLeaf()).getArguments(),
        path);
  }

  private TreePath creationOf(Element constant) {
    TreePath declaration = machine.trees.getPath(constant);
    return new TreePath(declaration, ((VariableTree) declaration.getLeaf()).getInitializer());
  }

  /**
   * The enum, or the class of the constant's body. Only final methods ask of one without source.
   */
  private TypeElement classOf(Element constant) {
    Element member =
        machine.trees.getTree(constant) == null
            ? constant
            : machine.calls.methodAt(creationOf(constant));
    return (TypeElement) member.getEnclosingElement();
  }

  /** Calls the method that a record or an enum has for the one that is named. */
  Value call(Value object, Invocation call) {
    if (object instanceof Values.Tuple tuple) {
      return run(object, implementation(tuple.type(), call.method()), call);
    }
    if (object instanceof Unfinished record) {
      return machine.calls.directly(object, implementation(record.type(), call.method()), call);
    }
    EnumValue value = (EnumValue) object;
    if (!call.method().getModifiers().contains(Modifier.FINAL)) {
      requireSource(value.type());
    }
    Function<Element, ExecutableElement> method =
        constant -> implementation(classOf(constant), call.method());
    List<? extends Element> candidates = candidates(value);
    if (candidates.stream().map(method).distinct().count() == 1) {
      return run(value, method.apply(candidates.get(0)), call);
    }
    List<Value> known = candidates.stream().<Value>map(EnumValue::ofConstant).toList();
    return machine.flow.each(
        OneOf.of(machine.selection.hits(value.ordinal()), known, machine.logic),
        one -> call(one, call));
  }

  private Value run(Value object, ExecutableElement method, Invocation call) {
    boolean isAccessor = method.getParameters().isEmpty() && componentIndex(method) >= 0;
    return isAccessor && !machine.calls.hasSource(method)
        ? machine.heap.component(object, componentIndex(method))
        : machine.calls.directly(object, method, call);
  }

  private ExecutableElement implementation(TypeElement type, ExecutableElement named) {
    return implementations.computeIfAbsent(
        List.of(type, named),
        key -> {
          ExecutableElement found = named;
          for (ExecutableElement member :
              ElementFilter.methodsIn(machine.elements.getAllMembers(type))) {
            found = machine.elements.overrides(member, found, type) ? member : found;
          }
          return found;
        });
  }
}
