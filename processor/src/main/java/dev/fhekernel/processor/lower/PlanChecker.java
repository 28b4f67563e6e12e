package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.ir.BatchingPrimes;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Checks that any plan, ours as much as one from a file, suits a kernel's signature and options,
 * and is secure and safe to run. What it computes is checked apart from this.
 */
public final class PlanChecker {
  private final KernelOptions options;
  private final Plan plan;

  /** Why a plan does not do for a kernel. */
  public static final class Rejection extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Rejection(String why) {
      super(why);
    }
  }

  private PlanChecker(KernelOptions options, Plan plan) {
    this.options = options;
    this.plan = plan;
  }

  /** Returns what is predicted of the plan, or throws a {@link Rejection}. */
  public static Forecast check(KernelDeclaration declaration, Plan plan) {
    checkForm(declaration, plan);
    return new PlanChecker(declaration.options(), plan).checkGuardsAndNoise();
  }

  /** The part that all schemes share: its signature, parameters, structure and keys. */
  public static void checkForm(KernelDeclaration declaration, Plan plan) {
    require(
        plan.signature().anonymous().equals(declaration.signature().anonymous()),
        "its parameters, their bounds, its result's type, layout, batch or public-key are not the method's");
    checkParameters(declaration.options(), plan.parameters());
    new StructureChecker(plan).check();
    new PlanChecker(declaration.options(), plan).checkKeys();
  }

  public static void require(boolean condition, String otherwise, Object... arguments) {
    if (!condition) {
      throw new Rejection(String.format(Locale.ROOT, otherwise, arguments));
    }
  }

  public static void checkParameters(KernelOptions options, Parameters parameters) {
    long t = parameters.plainModulus();
    int degree = parameters.degree();
    List<Long> primes = parameters.primes();
    require(
        options.modulus() == 0 || t == options.modulus(),
        "its plain modulus is not %d",
        options.modulus());
    require(
        Security.degrees(options, t).contains(degree)
            && Security.schemes(options).contains(parameters.scheme())
            && parameters.security() == options.security(),
        "its scheme, degree or security is not one that the kernel allows");
    require(
        parameters.areForReals() || BatchingPrimes.forDegree(degree).contains(t),
        "its plain modulus is no prime below 2^60");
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
    int bits = parameters.modulus().bitLength();
    int mostBits = Security.mostBits(options.security(), degree);
    require(
        bits <= mostBits,
        "it is insecure: its primes have %d bits, and %d are allowed",
        bits,
        mostBits);
  }

  private void checkKeys() {
    VectorCircuit circuit = plan.circuit();
    int limit = RotationKeySelector.limit(options, plan.parameters().degree());
    require(circuit.rotationSteps().size() <= limit, "it has more than %d rotation keys", limit);
  }

  /** Whether a plan that its own format's noise model accepts is too noisy by the latest one. */
  public static boolean isAtRisk(Plan plan) {
    return NoiseRules.of(plan) != NoiseRules.FORMAT_2
        && firstOverrun(Trace.of(plan, NoiseRules.FORMAT_2)).isPresent();
  }

  private static OptionalInt firstOverrun(Trace trace) {
    return IntStream.range(0, trace.operations().size())
        .filter(i -> !(trace.budget(i) >= 1))
        .findFirst();
  }

  private Forecast checkGuardsAndNoise() {
    Trace trace = Trace.of(plan, NoiseRules.of(plan));
    List<Integer> outputs = plan.circuit().outputs();
    ResponseGuards guards =
        ResponseGuards.neededBy(plan.signature(), plan.circuit(), options.floodBits());
    require(
        outputs.stream().allMatch(output -> guards.areOn(trace, output)),
        "its response could leak: each output must end in %s",
        guards.names());
    OptionalInt overrun = firstOverrun(trace);
    require(overrun.isEmpty(), "its noise could overrun at operation %d", overrun.orElse(0));
    require(
        outputs.stream().allMatch(output -> trace.budget(output) >= 1 + guards.summingBits()),
        "the noise of its total could overrun");
    Response response = Response.of(plan.circuit());
    if (!response.bits().isEmpty()) {
      checkRounding(new ResponseRounder(trace, response), response.bits());
    }
    return trace.forecast(response, options.goal(), guards.summingBits());
  }

  private void checkRounding(ResponseRounder rounder, List<Integer> bits) {
    require(
        plan.provenance().format() > 1 && Plan.mayRound(plan.signature(), plan.parameters()),
        "its response cannot be rounded");
    require(
        rounder.suit(bits),
        "its response-bits must have a number for each polynomial, at least 2 below the bits of the response's modulus");
    require(rounder.fit(bits), "its noise could overrun when its response is rounded");
  }
}
