package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.runtime.internal.plan.ClearProgram;
import dev.fhekernel.runtime.internal.plan.LastStep;
import dev.fhekernel.runtime.internal.plan.OverflowChecks;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import dev.fhekernel.runtime.internal.plan.Provenance;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Encodes a captured kernel, or any program. */
public final class Encoder {
  /** A program as polynomials in its secrets and in the values of a clear program. */
  public record Encoded(
      ClearProgram clear, ScalarCircuit circuit, Map<Integer, LastStep> lastSteps) {}

  private Encoder() {}

  /** With inputs whole, modulo the least prime that holds the results. */
  public static EncodedKernel encode(CapturedKernel kernel) {
    return encode(kernel, PlainModulus.leastFor(kernel, 0), Encoding.WHOLE, Optional.empty());
  }

  /**
   * Modulo a given prime, which holds the results. Throws a {@link KernelRefusal} if the encodings
   * do not suffice.
   */
  public static EncodedKernel encode(
      CapturedKernel kernel,
      long plainModulus,
      Set<Encoding> encodings,
      Optional<Provenance.Predecessor> predecessor) {
    return new Draft(kernel, plainModulus, encodings, Long.MAX_VALUE).finished(predecessor);
  }

  public static Encoded encode(Program program, PrimeField field, Set<Encoding> encodings) {
    ResidueBuilder builder = new ResidueBuilder(field);
    return encoded(program, new NodeEncoder(builder, program, encodings), builder);
  }

  /** How many residues the subjects of a program's last steps need, or 0 if it has none. */
  static long subjectValues(Program program, long plainModulus, Set<Encoding> encodings) {
    ResidueBuilder builder = new ResidueBuilder(new PrimeField(plainModulus));
    return subjectValues(new NodeEncoder(builder, program, encodings).cuts());
  }

  private static long subjectValues(Map<Node, LastSteps.Cut> cuts) {
    return cuts.values().stream()
        .mapToLong(cut -> cut.numbers().size().longValueExact())
        .max()
        .orElse(0);
  }

  static Encoded encoded(Program program, NodeEncoder nodes, ResidueBuilder builder) {
    Map<Node, LastSteps.Cut> cuts = nodes.cuts();
    if (subjectValues(cuts) > builder.terms().field().modulus()) {
      throw new KernelRefusal("The plain modulus cannot tell the values before a last step apart.");
    }
    ScalarCircuit circuit = nodes.encode(cuts);
    Map<Integer, LastStep> lastSteps = new TreeMap<>();
    for (int i = 0; i < program.results().size(); i++) {
      if (cuts.containsKey(program.results().get(i))) {
        lastSteps.put(i, cuts.get(program.results().get(i)).step());
      }
    }
    return new Encoded(builder.program(), circuit, lastSteps);
  }

  /**
   * The conditions under which the method throws on plain values alone, as the server computes
   * them.
   */
  public static OverflowChecks overflowChecks(CapturedKernel kernel, Parameters parameters) {
    ResidueBuilder builder =
        new ResidueBuilder(
            parameters.areForReals()
                ? new RealTerms().terms().field()
                : new PrimeField(parameters.plainModulus()));
    ClearEncoder clear = new ClearEncoder(builder);
    Map<Integer, OverflowChecks.Place> places = new LinkedHashMap<>();
    for (CapturedKernel.Failure failure : kernel.failures()) {
      if (!failure.condition().isSecret()) {
        places.computeIfAbsent(
            clear.exact(failure.condition(), failure.site()),
            step -> new OverflowChecks.Place(step, failure.site().place(), failure.exception()));
      }
    }
    return new OverflowChecks(builder.program(), List.copyOf(places.values()));
  }
}
