package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.ProgramText;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import dev.fhekernel.runtime.internal.plan.Provenance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A kernel's circuit under some encodings, before the work that pays only if it is taken further.
 */
final class Draft {
  /** Past this many nodes, a program of sums and products is left out of its plan. */
  private static final int MOST_STORED_ARITHMETIC = 2000;

  private final CapturedKernel kernel;
  private final Set<Encoding> encodings;
  private final ResidueBuilder builder;
  private final NodeEncoder nodes;
  private final Encoder.Encoded encoded;

  /** Throws a {@link KernelRefusal} if the encodings do not suffice, or take more terms. */
  Draft(CapturedKernel kernel, long plainModulus, Set<Encoding> encodings, long mostTerms) {
    this.kernel = kernel;
    this.encodings = encodings;
    builder = new ResidueBuilder(new PrimeField(plainModulus), mostTerms);
    nodes = new NodeEncoder(builder, kernel.program(), encodings);
    encoded = Encoder.encoded(kernel.program(), nodes, builder);
    builder.allowAnySize();
  }

  Encoder.Encoded encoded() {
    return encoded;
  }

  EncodedKernel finished(Optional<Provenance.Predecessor> predecessor) {
    ScalarCircuit circuit = encoded.circuit();
    List<ScalarCircuit> circuits = new ArrayList<>(List.of(circuit));
    Recurrences.balanced(circuit, builder).ifPresent(circuits::add);
    List<Term> terms = circuit.usedTerms();
    return new EncodedKernel(
        kernel.declaration(),
        builder.program(),
        circuits,
        encoded.lastSteps(),
        PlainModulus.outputs(kernel),
        new Provenance(
            Provenance.LATEST_FORMAT,
            Encoding.names(encodings),
            stored(kernel.program()),
            predecessor),
        nodes.sites(),
        nodes.siteOf(Collections.max(terms, Comparator.comparingInt(Term::multiplicativeDepth))),
        Optional.empty());
  }

  /** Keys carry their plan, and a circuit alone already proves any spelling of a polynomial. */
  private static List<String> stored(Program program) {
    List<Node> nodes = program.nodes();
    return nodes.size() > MOST_STORED_ARITHMETIC && nodes.stream().allMatch(Node::isRingOperation)
        ? List.of()
        : ProgramText.write(program);
  }
}
