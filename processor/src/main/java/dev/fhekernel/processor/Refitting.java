package dev.fhekernel.processor;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.encode.Encoder;
import dev.fhekernel.processor.encode.Encoding;
import dev.fhekernel.processor.encode.RealEncoder;
import dev.fhekernel.processor.encode.ResultDigits;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.lower.Lowering;
import dev.fhekernel.processor.lower.Lowering.Lowered;
import dev.fhekernel.processor.lower.PlanChecker;
import dev.fhekernel.processor.lower.PrimeChains;
import dev.fhekernel.processor.lower.Regimes;
import dev.fhekernel.processor.lower.StructureChecker;
import dev.fhekernel.processor.rewrite.circuit.Arrangement;
import dev.fhekernel.processor.rewrite.circuit.StoredInputs;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.wire.Bindings;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Makes a new circuit for a method under the parameters and the inputs of an earlier plan, so that
 * the secret key and the requests of that plan still fit.
 */
final class Refitting {
  private final CapturedKernel kernel;
  private final Plan old;

  Refitting(CapturedKernel kernel, Plan old) {
    this.kernel =
        kernel.declaration().options().isReal() ? kernel : ResultDigits.like(old.outputs(), kernel);
    this.old = old;
  }

  /** Throws a {@link PlanChecker.Rejection} if no circuit is found. */
  Lowered plan(Rewriter rewriter, PrimeChains chains) {
    KernelOptions options = kernel.declaration().options();
    Parameters parameters = old.parameters();
    StoredInputs inputs = new StoredInputs(inputs(), old.circuit().period() == 0);
    PlanChecker.checkParameters(options, parameters);
    new StructureChecker(old).check();
    EncodedKernel encoded = encoded(inputs);
    List<Regime> regimes = Regimes.plausible(options.pinnedTo(parameters), encoded);
    // Told that it may pack as it likes, the policy tends to ask for the inputs that it chose
    // before.
    List<Arrangement> arrangements =
        Stream.of(options.layout(), Layout.NATURAL)
            .distinct()
            .map(
                layout ->
                    Arrangement.of(layout, kernel.declaration().signature(), Optional.of(inputs)))
            .toList();
    Lowering lowering = new Lowering(encoded, chains, old.circuit().period() > 0);
    return rewriter.candidates(encoded, regimes, arrangements).stream()
        .flatMap(
            candidate -> lowering.lowerAt(candidate, parameters, Double.POSITIVE_INFINITY).stream())
        .min(
            Comparator.<Lowered, Boolean>comparing(
                    found -> !old.keys().includes(found.plan().keys()))
                .thenComparingDouble(found -> found.forecast().cost()))
        .orElseThrow(
            () ->
                new PlanChecker.Rejection(
                    "no circuit for the method fits its noise budget and its primes"));
  }

  /** The same, for a plan with values as coefficients. */
  CoefficientPlans.Offer offer(PrimeChains chains) {
    Parameters parameters = old.parameters();
    List<Operation.Input> inputs = inputs();
    PlanChecker.checkParameters(kernel.declaration().options(), parameters);
    new StructureChecker(old).check();
    checkPlainModulus();
    return CoefficientPlans.of(kernel, parameters.plainModulus())
        .flatMap(plans -> plans.offerFrom(inputs, parameters, chains))
        .orElseThrow(
            () ->
                new PlanChecker.Rejection(
                    "its requests hold values as coefficients, which serve only weighted sums and the old products of secrets, within the old noise budget"));
  }

  /** Plain parameters may have come and gone, so secrets may be at other positions. */
  private List<Operation.Input> inputs() {
    Signature now = kernel.declaration().signature();
    PlanChecker.require(
        now.secretsOnly().equals(old.signature().secretsOnly()),
        "its secret parameters, their bounds, its layout, batch or public-key are not the method's");
    List<Integer> before = old.signature().positions(true);
    List<Integer> after = now.positions(true);
    UnaryOperator<Atom> moved =
        atom ->
            atom instanceof Atom.Secret secret
                ? new Atom.Secret(
                    after.get(before.indexOf(secret.parameter())), secret.index(), secret.view())
                : atom;
    return old.circuit().all(Operation.Input.class).stream()
        .map(input -> new Operation.Input(input.slots().stream().map(moved).toList()))
        .toList();
  }

  /** Stored requests hold the digits that they were made with. */
  private Set<Encoding> encodings() {
    Set<Encoding> encodings = EnumSet.copyOf(Encoding.WHOLE);
    Encoding.of(old.provenance()).ifPresent(encodings::addAll);
    if (kernel.declaration().options().sumUpTo() > 0) {
      encodings.remove(Encoding.SHORT_LAST_STEP);
    }
    return encodings;
  }

  private void checkPlainModulus() {
    long plainModulus = old.parameters().plainModulus();
    for (CapturedKernel.Returned part : kernel.returned()) {
      PlanChecker.require(
          kernel.declaration().options().modulus() != 0
              || kernel.decrypted(part.range()).size().compareTo(BigInteger.valueOf(plainModulus))
                  <= 0,
          "its plain modulus cannot tell the results in %s apart",
          part.range());
    }
  }

  private EncodedKernel exactlyEncoded() {
    checkPlainModulus();
    return Encoder.encode(
        kernel, old.parameters().plainModulus(), encodings(), new Bindings(old).asPredecessor());
  }

  private EncodedKernel encoded(StoredInputs inputs) {
    EncodedKernel encoded =
        old.parameters().areForReals() ? RealEncoder.encode(kernel) : exactlyEncoded();
    for (Term term : Term.reachableFrom(encoded.circuit().results())) {
      if (term.atom() instanceof Atom.Secret secret) {
        PlanChecker.require(
            inputs.holds(secret),
            "its requests do not hold element %d of %s",
            secret.index(),
            kernel.declaration().parameters().get(secret.parameter()).name());
      }
    }
    return encoded;
  }
}
