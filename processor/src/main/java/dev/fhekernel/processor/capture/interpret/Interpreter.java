package dev.fhekernel.processor.capture.interpret;

import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Graph;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.tables.Sources;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.CapturedKernel.Returned;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Runs a kernel on unknown inputs, and lays its result out as cells. */
public final class Interpreter {
  private final Machine machine;
  private final KernelDeclaration declaration;

  public Interpreter(
      Trees trees,
      Elements elements,
      Types types,
      Sources sources,
      Graph graph,
      KernelDeclaration declaration) {
    this.machine =
        new Machine(
            trees,
            elements,
            types,
            sources,
            new Arithmetic(graph, declaration.options().modulus()));
    this.declaration = declaration;
  }

  /** The tables that the run has read, and that may be changed before the kernel is used. */
  public List<StaticTable> tables() {
    return machine.statics.tables();
  }

  /** Throws a {@link Fault} if the method cannot be a kernel. */
  public CapturedKernel run(ExecutableElement method) {
    machine.arithmetic.graph().moveTo(machine.trees.getPath(method));
    List<Value> arguments = new ArrayList<>();
    for (KernelParameter parameter : declaration.parameters()) {
      Value argument = input(parameter, arguments.size(), 0, 0);
      machine.heap.freeze(argument, () -> Problem.INPUT_WRITE.fault(parameter.name()));
      arguments.add(argument);
    }
    Value result = machine.calls.run(method, arguments);
    List<Returned> components = new ArrayList<>();
    for (KernelDeclaration.Component component : declaration.result().components()) {
      boolean inRecord = declaration.result().recordNames().isPresent();
      Returned returned = new Returned(component, new ArrayList<>(), new ArrayList<>());
      flatten(
          inRecord ? machine.heap.component(result, components.size()) : result,
          component.rank(),
          returned);
      requireRoomForResidues(returned);
      components.add(returned);
    }
    if (components.stream().allMatch(returned -> returned.cells().isEmpty())) {
      throw Problem.RESULT_SHAPE.fault();
    }
    return new CapturedKernel(
        declaration,
        components,
        machine.overflows.found(),
        tables().stream().map(StaticTable::captured).toList());
  }

  private void requireRoomForResidues(Returned returned) {
    long modulus = declaration.options().modulus();
    ScalarType type = returned.component().type();
    if (modulus - 1 > type.max() && !returned.range().isWithin(Range.of(0, type.max()))) {
      throw Problem.RESULT_CANNOT_HOLD.fault(modulus, type.primitive());
    }
  }

  private Value input(KernelParameter parameter, int position, int depth, int offset) {
    if (depth == parameter.shape().size()) {
      return machine.arithmetic.input(parameter, position, offset);
    }
    int length = parameter.shape().get(depth);
    return machine.heap.newArray(
        length, i -> input(parameter, position, depth + 1, offset * length + i));
  }

  private void flatten(Value value, int rank, Returned into) {
    if (rank == 0) {
      into.cells().add(Operators.scalar(value).node(machine.arithmetic.graph()));
      return;
    }
    if (value.equals(Values.NULL) || !(machine.heap.length(value) instanceof Scalar.Known)) {
      throw Problem.RESULT_SHAPE.fault();
    }
    List<Value> elements = machine.heap.contents(value);
    into.lengths().add(elements.size());
    elements.forEach(element -> flatten(element, rank - 1, into));
  }
}
