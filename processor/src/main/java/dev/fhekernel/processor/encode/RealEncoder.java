package dev.fhekernel.processor.encode;

import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.RealFacts;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.program.Interval;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.processor.real.Approximation;
import dev.fhekernel.processor.real.Approximations;
import dev.fhekernel.processor.real.Families;
import dev.fhekernel.processor.real.Formula;
import dev.fhekernel.processor.real.FormulaReader;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Output;
import dev.fhekernel.runtime.internal.plan.Provenance;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Encodes a kernel of reals as polynomials that follow it within most of its tolerance. */
public final class RealEncoder {
  private RealEncoder() {}

  /** Throws a {@link KernelRefusal}. */
  public static EncodedKernel encode(CapturedKernel kernel) {
    KernelOptions options = kernel.declaration().options();
    List<Formula> results = FormulaReader.resultsOf(kernel);
    Families families = new Families(results);
    double narrowing = narrowingError(kernel, results);
    Approximation approximation =
        Approximations.within(
            options.tolerance() / Math.max(1, options.sumUpTo()) - narrowing, families);

    RealTerms terms = new RealTerms();
    FormulaEncoder encoder = new FormulaEncoder(terms, approximation, results);
    ScalarCircuit circuit =
        new ScalarCircuit(terms.terms(), results.stream().map(encoder::term).toList());
    List<Term> all = circuit.usedTerms();
    Site widest = families.widest().site();
    RealFacts.Source toFloat =
        new RealFacts.Source(narrowing, RealFacts.Source.DECRYPT, "making a float");
    RealFacts facts =
        new RealFacts(
            terms.ranges(),
            approximation.error() + narrowing,
            Stream.concat(approximation.sources().stream(), Stream.of(toFloat)).toList(),
            levels(all),
            widest);
    return new EncodedKernel(
        kernel.declaration(),
        terms.program(),
        List.of(circuit),
        Map.of(),
        outputs(kernel),
        new Provenance(
            Provenance.LATEST_FORMAT,
            Encoding.names(Set.of(Encoding.CHEBYSHEV)),
            List.of(),
            Optional.empty()),
        encoder.sites(),
        widest,
        Optional.of(facts));
  }

  /** The range of each leaf of the result, in one call. */
  public static List<Interval> rangesOf(CapturedKernel kernel) {
    return rangesOf(kernel, FormulaReader.resultsOf(kernel));
  }

  private static List<Interval> rangesOf(CapturedKernel kernel, List<Formula> results) {
    Iterator<Formula> cells = results.iterator();
    List<Interval> ranges = new ArrayList<>();
    for (CapturedKernel.Returned part : kernel.returned()) {
      ranges.add(
          Stream.generate(cells::next)
              .limit(part.cells().size())
              .map(Formula::range)
              .reduce(Interval::union)
              .orElse(Interval.of(0)));
    }
    return ranges;
  }

  /** What the client loses in making a float of a decrypted double. */
  private static double narrowingError(CapturedKernel kernel, List<Formula> results) {
    List<Interval> ranges = rangesOf(kernel, results);
    double tolerance = kernel.declaration().options().tolerance();
    return IntStream.range(0, ranges.size())
        .filter(i -> kernel.returned().get(i).component().type() == ScalarType.FLOAT)
        .mapToDouble(i -> Math.ulp((float) (ranges.get(i).magnitude() + tolerance)) / 2.0)
        .max()
        .orElse(0);
  }

  private static List<Output> outputs(CapturedKernel kernel) {
    double tolerance = kernel.declaration().options().tolerance();
    return kernel.returned().stream()
        .map(
            part ->
                new Output(
                    part.component().type(),
                    part.component().rank(),
                    part.lengths(),
                    0,
                    1,
                    tolerance))
        .toList();
  }

  private static int levels(List<Term> terms) {
    int[] levels = new int[terms.get(terms.size() - 1).id() + 1];
    for (Term term : terms) {
      boolean takesOne =
          term.kind() == Term.Kind.MULTIPLY && !(term.right().atom() instanceof Atom.Constant);
      levels[term.id()] =
          term.operands().stream().mapToInt(operand -> levels[operand.id()]).max().orElse(0)
              + (takesOne ? 1 : 0);
    }
    return IntStream.of(levels).max().orElseThrow();
  }
}
