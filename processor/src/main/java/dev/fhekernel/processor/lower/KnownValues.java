package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.Ring;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.lower.SlotPrints.Print;
import dev.fhekernel.processor.program.Interval;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Recognizes an encoded kernel's terms in the slots of a circuit, however that was rewritten. Their
 * ranges hold what no circuit shows: {@code Fhe.within}, and that Chebyshev polynomials stay small.
 */
final class KnownValues {
  private final SlotPrints prints = new SlotPrints();
  private final RangesByPrint ranges;
  private final List<Print> results;
  private final List<long[]> ownClear;

  KnownValues(EncodedKernel kernel) {
    Map<Term, Interval> known = kernel.reals().orElseThrow().ranges();
    ScalarCircuit circuit = kernel.circuit();
    ownClear = prints.of(kernel.clear());
    List<Term> wanted = Stream.concat(circuit.results().stream(), known.keySet().stream()).toList();
    long[] values =
        new ScalarCircuit(circuit.terms(), wanted)
            .evaluate(
                new Centered(circuit.field()),
                (atom, out, at) ->
                    System.arraycopy(printOf(atom, ownClear), 0, out, at, SlotPrints.WIDTH));
    int count = circuit.results().size();
    results =
        IntStream.range(0, count).mapToObj(i -> Print.at(values, i * SlotPrints.WIDTH)).toList();
    ranges = new RangesByPrint(known.size());
    for (int i = count; i < wanted.size(); i++) {
      ranges.narrow(values, i * SlotPrints.WIDTH, known.get(wanted.get(i)));
    }
  }

  /** An encoded circuit has its negative constants as large residues. */
  private final class Centered implements Ring {
    private final PrimeField field;

    Centered(PrimeField field) {
      this.field = field;
    }

    @Override
    public int width() {
      return SlotPrints.WIDTH;
    }

    @Override
    public void constant(long residue, long[] out, int at) {
      prints.constant(field.centered(residue), out, at);
    }

    @Override
    public void apply(Term.Kind kind, long[] a, int aAt, long[] b, int bAt, long[] out, int at) {
      prints.apply(kind, a, aAt, b, bAt, out, at);
    }
  }

  SlotPrints prints() {
    return prints;
  }

  /** The fingerprints of the kernel's own clear program. */
  List<long[]> ownClear() {
    return ownClear;
  }

  List<Print> results() {
    return results;
  }

  /** Takes the fingerprints of the clear program that the atom belongs to. */
  long[] printOf(Atom atom, List<long[]> clear) {
    if (atom instanceof Atom.Clear read) {
      return clear.get(read.step());
    }
    return RealAtoms.valueOf(atom).map(prints::of).orElseGet(() -> prints.variable(atom));
  }

  Interval rangeOf(long[] slots, int at) {
    return ranges.rangeOf(slots, at);
  }
}
