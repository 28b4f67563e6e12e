package dev.fhekernel.processor.ir;

import dev.fhekernel.processor.program.Instruction;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.Sweep;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A program of nothing but sums and products. It runs on any ring as it is, with no encoding. */
public final class PolynomialProgram {
  private final List<Node> results;
  private final List<Node> nodes;
  private final PrimeField field;

  /** For each node, an atom if it is a leaf, and a kind if it is arithmetic. */
  private final Atom[] atoms;

  private final Term.Kind[] kinds;

  /** The ids of each node and of its two sources, one node after another. */
  private final int[] ids;

  private PolynomialProgram(List<Node> results, List<Node> nodes, PrimeField field) {
    this.results = results;
    this.nodes = nodes;
    this.field = field;
    atoms = new Atom[nodes.size()];
    kinds = new Term.Kind[nodes.size()];
    ids = new int[3 * nodes.size()];
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      List<Node> sources = node.sources();
      ids[3 * i] = node.id();
      if (sources.isEmpty()) {
        atoms[i] = atomOf(node);
      } else {
        kinds[i] = passesOn(node) ? null : Term.Kind.valueOf(node.opcode().name());
        ids[3 * i + 1] = sources.get(0).id();
        ids[3 * i + 2] = sources.get(sources.size() - 1).id();
      }
    }
  }

  /** Empty if the results take anything more, modulo a plain modulus. */
  public static Optional<PolynomialProgram> of(Program program, long plainModulus) {
    Predicate<Node> suits =
        node ->
            node.arity() == 0
                || node.opcode().isArithmetic()
                || node.isAlias()
                || (node.opcode() == Opcode.REDUCE && node.operand(1).is(plainModulus));
    List<Node> nodes =
        Sweep.from(program.results(), node -> suits.test(node) ? node.sources() : List.of());
    return nodes.stream().allMatch(suits)
        ? Optional.of(new PolynomialProgram(program.results(), nodes, new PrimeField(plainModulus)))
        : Optional.empty();
  }

  /** Whether one of its nodes has the residue of that node's first source. */
  public static boolean passesOn(Node node) {
    return node.isAlias() || node.opcode() == Opcode.REDUCE;
  }

  public List<Node> results() {
    return results;
  }

  public List<Node> nodes() {
    return nodes;
  }

  public int size() {
    return nodes.size();
  }

  /** Returns the results' values, one after another. */
  public long[] evaluate(Ring ring, Ring.Inputs inputs) {
    DeepStack.stopIfAsked();
    int width = ring.width();
    long[] values = new long[nodes.isEmpty() ? 0 : (ids[ids.length - 3] + 1) * width];
    for (int i = 0; i < atoms.length; i++) {
      int at = ids[3 * i] * width;
      int left = ids[3 * i + 1] * width;
      if (atoms[i] != null) {
        ring.atom(atoms[i], inputs, values, at);
      } else if (kinds[i] == null) {
        System.arraycopy(values, left, values, at, width);
      } else {
        ring.apply(kinds[i], values, left, values, ids[3 * i + 2] * width, values, at);
      }
    }
    long[] found = new long[results.size() * width];
    for (int i = 0; i < results.size(); i++) {
      System.arraycopy(values, results.get(i).id() * width, found, i * width, width);
    }
    return found;
  }

  private Atom atomOf(Node leaf) {
    if (leaf.isConstant()) {
      return new Atom.Constant(field.reduce(leaf.constant()));
    }
    Instruction.Element element = leaf.element();
    return leaf.isSecret()
        ? new Atom.Secret(element.parameter(), element.index())
        : new Atom.Argument(element.parameter(), element.index());
  }
}
