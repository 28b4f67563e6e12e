package dev.fhekernel.processor;

import dev.fhekernel.processor.capture.ErrorReporter;
import dev.fhekernel.processor.capture.KernelReader;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.check.MeaningChecker;
import dev.fhekernel.processor.emit.Summary;
import dev.fhekernel.processor.encode.Encoder;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.lower.Lowering;
import dev.fhekernel.processor.lower.Lowering.Lowered;
import dev.fhekernel.processor.lower.PlanChecker;
import dev.fhekernel.processor.lower.PrimeChains;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.processor.rewrite.circuit.Arrangement;
import dev.fhekernel.runtime.internal.plan.Plan;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.lang.model.element.ExecutableElement;

/** Takes kernels through the compiler's stages. */
final class KernelCompiler implements AutoCloseable {
  private final KernelReader reader;
  private final ErrorReporter reporter;
  private final ProcessorOptions options;
  private final Rewriter rewriter;
  private final PrimeChains primeChains = new PrimeChains();

  KernelCompiler(KernelReader reader, ErrorReporter reporter, ProcessorOptions options) {
    this.reader = reader;
    this.reporter = reporter;
    this.options = options;
    rewriter = new Rewriter(options);
  }

  /** The whole pipeline. A stage that cannot go on throws a {@link KernelRefusal}. */
  void compile(
      ExecutableElement method, KernelDeclaration declaration, Consumer<CompiledKernel> emitter) {
    CapturedKernel captured = reader.capture(method, declaration);
    long start = System.nanoTime();
    EncodedKernel encoded = Encoder.encode(captured);
    Lowering lowering = new Lowering(encoded, primeChains);
    lowering.refuseIfTooDeep();
    Optional<Lowered> kept = kept(method, captured, encoded);
    Lowered lowered;
    if (kept.isPresent()) {
      lowered = kept.get();
    } else {
      List<Arrangement> layout = List.of(Arrangement.of(declaration.options().layout()));
      List<Candidate> candidates = rewriter.candidates(encoded, lowering.regimes(), layout);
      lowered = checked(method, captured, encoded, lowering.cheapest(candidates));
    }
    emitter.accept(
        compiled(captured, encoded, lowering, lowered, (System.nanoTime() - start) / 1e9));
  }

  /** The user's plan, or a new one for its data. */
  private Optional<Lowered> kept(
      ExecutableElement method, CapturedKernel captured, EncodedKernel encoded) {
    KernelDeclaration declaration = captured.declaration();
    Optional<KeptPlan> kept = KeptPlan.find(options.plans(), declaration);
    if (!options.refit().contains(declaration.className())) {
      return kept.map(
          file -> file.use(plan -> checked(method, captured, encoded, plan, List.of())));
    }
    KeptPlan file =
        kept.orElseThrow(
            () -> new KernelRefusal(Problem.NOTHING_TO_REFIT.message(declaration.className())));
    return Optional.of(
        file.refit(
            old -> {
              Lowered refitted =
                  checked(
                      method,
                      captured,
                      encoded,
                      new Refitting(captured, old).plan(rewriter, primeChains));
              boolean sameKeys = old.keys().includes(refitted.plan().keys());
              reporter.note(method, Summary.ofRefit(declaration, file.file(), sameKeys));
              return refitted;
            }));
  }

  private Lowered checked(
      ExecutableElement method, CapturedKernel captured, EncodedKernel encoded, Lowered own) {
    return checked(method, captured, encoded, own.plan(), own.rewrites());
  }

  /** Any plan must be safe to run, and compute the method. */
  private Lowered checked(
      ExecutableElement method,
      CapturedKernel captured,
      EncodedKernel encoded,
      Plan plan,
      List<Candidate.Rewrite> rewrites) {
    KernelDeclaration declaration = captured.declaration();
    Forecast forecast = PlanChecker.check(declaration, plan);
    Plan named = plan.with(declaration.signature());
    if (MeaningChecker.check(captured, encoded, named) == MeaningChecker.Verdict.TESTED) {
      reporter.warning(
          method,
          Problem.PLAN_ONLY_TESTED.message(declaration.className(), declaration.className()));
    }
    if (PlanChecker.isAtRisk(named)) {
      reporter.warning(
          method, Problem.PLAN_AT_RISK.message(declaration.className(), declaration.className()));
    }
    return new Lowered(named, forecast, rewrites);
  }

  private static CompiledKernel compiled(
      CapturedKernel captured,
      EncodedKernel encoded,
      Lowering lowering,
      Lowered lowered,
      double seconds) {
    Task unoptimized =
        new Task(
            encoded.circuit(),
            captured.declaration().options().layout(),
            lowering.regimes().get(0));
    return new CompiledKernel(
        captured,
        encoded.lines(),
        unoptimized.scalarCircuit().circuit(),
        lowered.plan(),
        Encoder.overflowChecks(captured, encoded.circuit().field()),
        lowered.forecast(),
        lowered.rewrites(),
        seconds);
  }

  @Override
  public void close() {
    rewriter.close();
  }
}
