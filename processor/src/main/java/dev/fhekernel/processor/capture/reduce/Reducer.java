package dev.fhekernel.processor.capture.reduce;

import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Graph;
import dev.fhekernel.processor.capture.graph.Node;
import dev.fhekernel.processor.capture.graph.Range;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.interpret.Interpreter.Returned;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.BatchingPrimes;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.PrimeField;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.ClearProgram;
import dev.fhekernel.runtime.internal.plan.Output;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reduces what a kernel returns to a circuit modulo the least plain modulus that holds it. */
public final class Reducer {
  private final KernelDeclaration declaration;
  private final List<Output> outputs = new ArrayList<>();
  private final ResidueBuilder builder;
  private final Map<Node, Term> terms = new HashMap<>();
  private final Map<Node, Integer> steps = new HashMap<>();
  private final List<TreePath> sites = new ArrayList<>();
  private final ScalarCircuit circuit;

  public Reducer(KernelDeclaration declaration, Graph graph, List<Returned> returned) {
    this.declaration = declaration;
    builder = new ResidueBuilder(new PrimeField(chooseModulus(returned)));
    List<Node> results =
        returned.stream()
            .flatMap(part -> part.cells().stream())
            .map(cell -> cell.node(graph))
            .toList();
    // In the order of the source, which keeps arrays' elements side by side for the rewriter.
    for (Node node : reachable(results)) {
      terms.put(node, reduce(node));
      sites.addAll(Collections.nCopies(builder.terms().size() - sites.size(), node.site()));
    }
    circuit = new ScalarCircuit(builder.terms(), results.stream().map(terms::get).toList());
  }

  public ScalarCircuit circuit() {
    return circuit;
  }

  public ClearProgram clear() {
    return builder.program();
  }

  public List<Output> outputs() {
    return outputs;
  }

  /** The expression that a term came from. */
  public TreePath siteOf(Term term) {
    return sites.get(term.id());
  }

  private long chooseModulus(List<Returned> returned) {
    long modulus = declaration.options().modulus();
    long least = 0;
    BatchingPrimes primes = BatchingPrimes.forDegree(declaration.options().degree());
    for (Returned part : returned) {
      KernelDeclaration.Component component = declaration.result().components().get(outputs.size());
      ScalarType type = component.type();
      Range range =
          part.cells().stream().map(Scalar::range).reduce(Range::union).orElse(Range.of(0, 0));
      if (modulus == 0) {
        long size = range.size().min(BigInteger.valueOf(BatchingPrimes.LIMIT)).longValue();
        least =
            Math.max(
                least,
                primes.atLeast(size).orElseThrow(() -> Problem.RESULT_TOO_WIDE.fault(range)));
      } else if (modulus - 1 > type.max() && !range.isWithin(Range.of(0, type.max()))) {
        throw Problem.RESULT_CANNOT_HOLD.fault(modulus, type.primitive());
      }
      outputs.add(
          new Output(type, component.rank(), part.lengths(), modulus == 0 ? range.low() : 0));
    }
    return modulus == 0 ? least : modulus;
  }

  private static List<Node> reachable(List<Node> roots) {
    Set<Node> seen = new HashSet<>(roots);
    List<Node> nodes = new ArrayList<>(seen);
    for (int i = 0; i < nodes.size(); i++) {
      nodes.get(i).operands().stream().filter(seen::add).forEach(nodes::add);
    }
    nodes.sort(Comparator.comparingInt(Node::id));
    return nodes;
  }

  private Term reduce(Node node) {
    Node.Function function = node.function();
    if (function instanceof Node.Literal literal) {
      return builder.terms().constant(literal.value());
    }
    if (function instanceof Node.Input input) {
      return input.secret()
          ? builder.terms().atom(new Atom.Secret(input.parameter(), input.index()))
          : clear(node, new ClearProgram.Argument(input.parameter(), input.index()));
    }
    if (function instanceof Node.Clear clear) {
      return clear(
          node,
          new ClearProgram.Apply(
              clear.operator(), node.operands().stream().map(this::stepOf).toList()));
    }
    List<Term> operands = node.operands().stream().map(terms::get).toList();
    if (function instanceof Node.Lookup table) {
      return Polynomial.of(table, operands.get(0), builder);
    }
    return function instanceof Node.Ring ring
        ? builder.apply(ring.kind(), operands)
        : operands.get(0);
  }

  private Term clear(Node node, ClearProgram.Step step) {
    steps.put(node, builder.step(step));
    return builder.clear(steps.get(node));
  }

  private int stepOf(Node node) {
    if (node.function() instanceof Node.Literal literal) {
      return builder.step(new ClearProgram.Literal(literal.value()));
    }
    return steps.containsKey(node) ? steps.get(node) : builder.step(terms.get(node));
  }
}
