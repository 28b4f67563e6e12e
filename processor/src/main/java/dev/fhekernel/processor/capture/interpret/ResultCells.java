package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.problem.TypeProblem;
import dev.fhekernel.processor.ir.CapturedKernel.Returned;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.ValueType;
import java.util.ArrayList;
import java.util.List;

/** Takes a kernel's result apart into the cells of its leaves. */
final class ResultCells {
  /** The most that the text of a plan can list. */
  private static final int MOST_CELLS = 1 << 23;

  private final Machine machine;
  private final long modulus;
  private int count;

  private ResultCells(Machine machine, long modulus) {
    this.machine = machine;
    this.modulus = modulus;
  }

  /** One for each leaf of the declared result. */
  static List<Returned> of(Value result, KernelDeclaration declaration, Machine machine) {
    List<Returned> leaves =
        declaration.resultLeaves().stream()
            .map(leaf -> new Returned(leaf, new ArrayList<>(), new ArrayList<>(), 1))
            .toList();
    ResultCells cells = new ResultCells(machine, declaration.options().modulus());
    cells.add(result, declaration.result(), leaves);
    leaves.forEach(cells::requireRoomForResidues);
    if (leaves.stream().allMatch(leaf -> leaf.cells().isEmpty())) {
      throw Problem.RESULT_SHAPE.fault();
    }
    return leaves;
  }

  /** Adds a value to its own leaves. */
  private void add(Value value, ValueType type, List<Returned> leaves) {
    if (type instanceof ValueType.Primitive) {
      addCell(
          value instanceof Values.Real real ? real.bits() : Operators.scalar(value), leaves.get(0));
    } else if (type instanceof ValueType.ArrayOf array) {
      addArray(value, array.element(), leaves);
    } else if (mayBeNull(value)) {
      throw TypeProblem.NULL_RESULT.fault();
    } else if (type instanceof ValueType.Tuple tuple) {
      addRecord(value, tuple, leaves);
    } else if (type instanceof ValueType.Text) {
      addText(TextValue.from(value), leaves.get(0), leaves.get(1));
    } else {
      addCell(EnumValue.from(value).ordinal(), leaves.get(0));
    }
  }

  private void addArray(Value array, ValueType element, List<Returned> leaves) {
    if (array.equals(Values.NULL) || !(machine.heap.length(array) instanceof Scalar.Known)) {
      throw Problem.RESULT_SHAPE.fault();
    }
    List<Value> elements = machine.heap.contents(array);
    leaves.forEach(leaf -> leaf.lengths().add(elements.size()));
    elements.forEach(each -> add(each, element, leaves));
  }

  private void addRecord(Value record, ValueType.Tuple type, List<Returned> leaves) {
    int first = 0;
    for (int i = 0; i < type.components().size(); i++) {
      ValueType component = type.components().get(i).type();
      int end = first + component.leaves().size();
      add(machine.heap.component(record, i), component, leaves.subList(first, end));
      first = end;
    }
  }

  private void addText(TextValue text, Returned chars, Returned length) {
    if (modulus != 0
        && (text.chars().size() >= modulus
            || !text.chars().stream()
                .allMatch(each -> each.range().isWithin(Range.of(0, modulus - 1))))) {
      throw TypeProblem.TEXT_BEYOND_MODULUS.fault(modulus);
    }
    chars.lengths().add(text.chars().size());
    text.chars().forEach(each -> addCell(each, chars));
    addCell(text.length(), length);
  }

  private void addCell(Scalar value, Returned leaf) {
    if (++count > MOST_CELLS) {
      throw Problem.TOO_LARGE.fault(MOST_CELLS);
    }
    leaf.cells().add(value.node(machine.arithmetic.graph()));
  }

  private static boolean mayBeNull(Value value) {
    return value instanceof OneOf choice
        ? choice.values().stream().anyMatch(ResultCells::mayBeNull)
        : value instanceof Values.Null;
  }

  private void requireRoomForResidues(Returned leaf) {
    ScalarType type = leaf.component().type();
    if (modulus - 1 > type.max() && !leaf.range().isWithin(Range.of(0, type.max()))) {
      throw Problem.RESULT_CANNOT_HOLD.fault(modulus, type.primitive());
    }
  }
}
