package dev.fhekernel.processor.check;

import dev.fhekernel.processor.ir.Ring;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A random value for each secret and each plain argument. A clear value follows from those as far
 * as sums and products make it, and is else random too, but alike for steps that compute the same.
 */
final class Point {
  /** A clear value of a higher degree counts as one more variable. */
  static final int MOST_CLEAR_DEGREE = 64;

  private record Value(long[] element, int degree) {}

  private final List<KernelParameter> parameters;
  private final ExtensionField field;
  private final PrimeField residues;
  private final Chance chance;
  private final Supplier<Fingerprints> fingerprints;
  private final Map<Object, long[]> variables = new HashMap<>();
  private final Map<Node, Value> values = new HashMap<>();

  /** By parameter. Each is drawn all at once when first needed, as it may have a million. */
  private final long[][] arguments;

  private final long[][] secrets;

  Point(
      List<KernelParameter> parameters,
      ExtensionField field,
      PrimeField residues,
      Chance chance,
      Supplier<Fingerprints> fingerprints) {
    this.parameters = parameters;
    this.field = field;
    this.residues = residues;
    this.chance = chance;
    this.fingerprints = fingerprints;
    arguments = new long[parameters.size()][];
    secrets = new long[parameters.size()][];
  }

  Ring.Inputs inputs(ClearMeaning clear) {
    return (atom, out, at) -> {
      if (atom instanceof Atom.Argument argument) {
        copy(elementsOf(arguments, argument.parameter()), argument.index(), out, at);
      } else if (atom instanceof Atom.Secret secret && secret.view().isEmpty()) {
        copy(elementsOf(secrets, secret.parameter()), secret.index(), out, at);
      } else if (atom instanceof Atom.Clear step) {
        copy(value(clear.of(step.step())).element(), 0, out, at);
      } else {
        copy(variable(atom).element(), 0, out, at);
      }
    };
  }

  private void copy(long[] elements, int index, long[] out, int at) {
    System.arraycopy(elements, index * field.width(), out, at, field.width());
  }

  /** That of a clear value in the variables, which is the same at every point. */
  int degreeOf(Node node) {
    return value(node).degree();
  }

  private Value value(Node node) {
    Value value = values.get(node);
    if (value == null) {
      value = computed(node);
      value =
          value.degree() > MOST_CLEAR_DEGREE
              ? variable(fingerprints.get().of(node, residues.modulus()))
              : value;
      values.put(node, value);
    }
    return value;
  }

  private Value computed(Node node) {
    if (node.isReduction() && node.operand(1).constant() % residues.modulus() == 0) {
      return value(node.operand(0));
    }
    return switch (node.opcode()) {
      case INPUT -> {
        int at = node.element().index() * field.width();
        yield new Value(
            Arrays.copyOfRange(
                elementsOf(arguments, node.element().parameter()), at, at + field.width()),
            1);
      }
      case CONSTANT -> constant(node.constant());
      case ADD, SUBTRACT, MULTIPLY ->
          apply(
              Term.Kind.valueOf(node.opcode().name()),
              value(node.operand(0)),
              value(node.operand(1)));
      case SELECT -> {
        Value otherwise = value(node.operand(2));
        Value change = apply(Term.Kind.SUBTRACT, value(node.operand(1)), otherwise);
        yield apply(
            Term.Kind.ADD, otherwise, apply(Term.Kind.MULTIPLY, value(node.operand(0)), change));
      }
      default -> {
        // A comparison and its opposite are one variable.
        BigInteger own = fingerprints.get().of(node, 0);
        BigInteger opposite = fingerprints.get().complement(own);
        yield own.compareTo(opposite) <= 0
            ? variable(own)
            : apply(Term.Kind.SUBTRACT, constant(1), variable(opposite));
      }
    };
  }

  private long[] elementsOf(long[][] drawn, int parameter) {
    if (drawn[parameter] == null) {
      drawn[parameter] = field.random(chance, parameters.get(parameter).size());
    }
    return drawn[parameter];
  }

  private Value variable(Object name) {
    return new Value(variables.computeIfAbsent(name, first -> field.random(chance, 1)), 1);
  }

  private Value constant(long value) {
    long[] element = new long[field.width()];
    field.constant(residues.reduce(value), element, 0);
    return new Value(element, 0);
  }

  private Value apply(Term.Kind kind, Value a, Value b) {
    long[] element = new long[field.width()];
    field.apply(kind, a.element(), 0, b.element(), 0, element, 0);
    return new Value(
        element,
        kind == Term.Kind.MULTIPLY ? a.degree() + b.degree() : Math.max(a.degree(), b.degree()));
  }
}
