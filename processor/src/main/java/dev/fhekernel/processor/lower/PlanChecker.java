package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.ir.BatchingPrimes;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.ClearProgram;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToLongFunction;

/**
 * Checks any plan against a kernel, ours as much as one from a file, before anything is emitted.
 */
public final class PlanChecker {
  private static final int CERTAINTY_BITS = 40;

  private final CapturedKernel kernel;
  private final KernelOptions options;
  private final Plan plan;

  /** Why a plan does not do for a kernel. */
  public static final class Rejection extends RuntimeException {
    private static final long serialVersionUID = 1;

    Rejection(String why) {
      super(why);
    }
  }

  private PlanChecker(CapturedKernel kernel, Plan plan) {
    this.kernel = kernel;
    this.options = kernel.declaration().options();
    this.plan = plan;
  }

  /** Returns what is predicted of the plan, or throws a {@link Rejection}. */
  public static Forecast check(CapturedKernel kernel, Plan plan) {
    PlanChecker checker = new PlanChecker(kernel, plan);
    checker.checkSignature();
    checker.checkParameters();
    new StructureChecker(plan).check();
    checker.checkKeysAndGuards();
    checker.checkEquivalence();
    return checker.checkNoise();
  }

  static void require(boolean condition, String otherwise, Object... arguments) {
    if (!condition) {
      throw new Rejection(String.format(Locale.ROOT, otherwise, arguments));
    }
  }

  private void checkSignature() {
    require(
        plan.signature().anonymous().equals(kernel.declaration().signature().anonymous()),
        "its parameters, their bounds, its layout, batch or public-key are not the method's");
    require(
        plan.outputs().equals(kernel.outputs())
            && plan.circuit().results().size() == kernel.circuit().results().size(),
        "its results do not have the method's types, shapes and ranges");
  }

  private void checkParameters() {
    Parameters parameters = plan.parameters();
    long t = kernel.circuit().field().modulus();
    int degree = parameters.degree();
    List<Long> primes = parameters.primes();
    require(parameters.plainModulus() == t, "its plain modulus is not %d", t);
    require(
        Security.degrees(options, t).contains(degree)
            && Security.schemes(options).contains(parameters.scheme())
            && parameters.security() == options.security(),
        "its scheme, degree or security is not one that the kernel allows");
    require(
        !primes.isEmpty()
            && primes.stream().allMatch(BatchingPrimes.forDegree(degree)::contains)
            && !primes.contains(t)
            && Set.copyOf(primes).size() == primes.size(),
        "its primes must be distinct, below 2^60, 1 modulo %d, and not the plain modulus",
        2 * degree);
    require(
        !options.defaultPrimes()
            || primes.equals(Security.defaultPrimes(options.security(), degree)),
        "its primes are not SEAL's default ones");
    // SEAL's default primes reach the limit as a product, so the product is what counts.
    int bits =
        primes.stream()
            .map(BigInteger::valueOf)
            .reduce(BigInteger.ONE, BigInteger::multiply)
            .bitLength();
    int mostBits = Security.mostBits(options.security(), degree);
    require(
        bits <= mostBits,
        "it is insecure: its primes have %d bits, and %d are allowed",
        bits,
        mostBits);
  }

  private void checkKeysAndGuards() {
    VectorCircuit circuit = plan.circuit();
    int limit = RotationKeySelector.limit(options, plan.parameters().degree());
    require(circuit.rotationSteps().size() <= limit, "it has more than %d rotation keys", limit);
    ResponseGuards guards = ResponseGuards.neededBy(plan.signature(), circuit);
    require(
        circuit.outputs().stream().allMatch(output -> guards.areOn(circuit, output)),
        "its response could leak: each output must end in %s",
        guards.rerandomize() ? "rerandomize, then conceal" : "conceal");
  }

  /**
   * Polynomials of degree d that differ agree on at most d/t of all points. A clear value counts as
   * one more variable, named by how it is computed, so a change to that computation is never
   * missed.
   */
  private void checkEquivalence() {
    ScalarCircuit expected = kernel.circuit();
    SlotSimulator simulator =
        new SlotSimulator(plan.circuit(), expected.field(), plan.parameters().rowSlots());
    long[] expectedNames = names(kernel.clear());
    long[] planNames = names(plan.clear());
    double bitsPerTrial =
        NoiseModel.log2((double) expected.field().modulus())
            - OperationCounts.of(plan.circuit()).multiplicativeDepth()
            - 1;
    for (int trial = 0; trial * Math.max(1, bitsPerTrial) < CERTAINTY_BITS; trial++) {
      int mismatch =
          Arrays.mismatch(
              expected.evaluate(randomPoint(trial, expectedNames)),
              simulator.run(randomPoint(trial, planNames)));
      require(mismatch < 0, "it does not compute what the method does, in result %d", mismatch);
    }
  }

  private static ToLongFunction<Atom> randomPoint(int trial, long[] clearNames) {
    return atom ->
        Hashes.mix(
            trial,
            atom instanceof Atom.Secret secret
                ? Hashes.mix(secret.parameter(), secret.index())
                : clearNames[((Atom.Clear) atom).step()]);
  }

  private static long[] names(ClearProgram program) {
    long[] names = new long[program.steps().size()];
    for (int i = 0; i < names.length; i++) {
      ClearProgram.Step step = program.steps().get(i);
      if (step instanceof ClearProgram.Argument argument) {
        names[i] = Hashes.mix(argument.parameter(), argument.index());
      } else if (step instanceof ClearProgram.Literal literal) {
        names[i] = Hashes.mix(-1, literal.value());
      } else if (step instanceof ClearProgram.Apply apply) {
        names[i] = Hashes.mix(-2, apply.operator().name().hashCode());
        for (int operand : apply.operands()) {
          names[i] = Hashes.mix(names[i], names[operand]);
        }
      }
    }
    return names;
  }

  private Forecast checkNoise() {
    Trace trace = Trace.of(plan, NoiseRules.of(plan));
    for (int i = 0; i < plan.circuit().operations().size(); i++) {
      require(trace.budget(i) >= 1, "its noise could overrun at operation %d", i);
    }
    return trace.forecast(plan.circuit().outputs(), options.goal());
  }
}
