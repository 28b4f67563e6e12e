package dev.fhekernel.processor.link;

import dev.fhekernel.processor.capture.problem.ProgramProblem;
import dev.fhekernel.processor.encode.Alternatives;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.ProgramDeclaration;
import dev.fhekernel.processor.ir.ProgramDeclaration.Encrypted;
import dev.fhekernel.processor.ir.ProgramDeclaration.Member;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.lower.Delivery;
import dev.fhekernel.processor.lower.Lowering;
import dev.fhekernel.processor.lower.Lowering.Lowered;
import dev.fhekernel.processor.lower.PlanChecker;
import dev.fhekernel.processor.lower.Regimes;
import dev.fhekernel.runtime.internal.plan.DeclaredParameter;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.ProgramPlan;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Links a program under the parameters and the records of a kept plan. */
final class Relinking {
  private final Linker linker;
  private final ProgramDeclaration program;
  private final ProgramPlan kept;
  private final Path file;
  private final Parameters parameters;
  private final Assembly assembly;

  Relinking(Linker linker, ProgramPlan kept, Path file) {
    this.linker = linker;
    program = linker.program();
    this.kept = kept;
    this.file = file;
    parameters = kept.parameters();
    assembly = new Assembly(new LinkedHashMap<>(), new Records(kept.records()));
  }

  Assembly assembled() {
    for (Member member : program.members()) {
      try {
        PlanChecker.checkParameters(program.options(), parameters);
        Stream.concat(member.takes().stream(), Stream.of(member.returns()))
            .forEach(this::checkStored);
        PlanChecker.require(
            linker.mayBeResponse(member) || linker.valuesOf(member) <= parameters.plainModulus(),
            "its results take %,d values, and the plain modulus tells %,d apart",
            linker.valuesOf(member),
            parameters.plainModulus());
      } catch (PlanChecker.Rejection why) {
        throw new Refusal(member, noRoom(member, why.getMessage()));
      }
    }
    for (Encrypted record : Producers.inOrder(program)) {
      Producers.add(
          linker,
          record,
          assembly,
          (member, delivery) ->
              Optional.of(Refusal.blaming(member, () -> lowered(member, delivery))));
    }
    linker.settleClientRecords(assembly.records(), assembly.members(), parameters);
    return assembly;
  }

  /**
   * The file may have been edited, so a record's plan must be what its slots and bounds would give.
   */
  private void checkStored(Encrypted record) {
    Plan old = kept.records().get(record.name());
    if (old == null) {
      return;
    }
    boolean isReturned = !program.producersOf(record).isEmpty();
    Optional<Signature> now = linker.signatureOf(record);
    PlanChecker.require(
        now.filter(
                signature ->
                    isReturned
                        ? unbounded(signature).equals(unbounded(old.signature()))
                        : signature.equals(old.signature()))
            .isPresent(),
        "the components of %s, their shapes, their bounds or its sumUpTo have changed",
        record.name());
    PlanChecker.require(
        RecordPlans.isSound(old, parameters, isReturned),
        "the plan of %s is not that of such a record",
        record.name());
  }

  private static Signature unbounded(Signature signature) {
    DeclaredParameter value = signature.declared().get(0);
    List<KernelParameter> leaves =
        value.leaves().stream()
            .map(leaf -> new KernelParameter(leaf.name(), leaf.type(), leaf.shape(), 0, 0, true))
            .toList();
    return new Signature(
        signature.name(),
        List.of(new DeclaredParameter(value.name(), value.type(), leaves)),
        signature.result(),
        signature.layout(),
        signature.batch(),
        signature.publicKey(),
        signature.sumUpTo(),
        signature.role());
  }

  private Lowered lowered(Member member, Delivery delivery) {
    Alternatives encodings = linker.encodings(member, parameters.plainModulus());
    Optional<ProgramPlan.Member> old =
        kept.members().stream()
            .filter(other -> other.method().equals(member.kernel().method()))
            .findFirst();
    Optional<Lowered> unchanged = old.flatMap(other -> reused(member, encodings, other));
    if (unchanged.isPresent()) {
      return unchanged.get();
    }
    String record = member.returns().name();
    if (!kept.records().containsKey(record)
        && kept.members().stream()
            .anyMatch(
                other ->
                    other.returns().equals(record) && linker.isResponse(member, other.plan()))) {
      throw noRoom(
          member,
          "each stored "
              + record
              + " is blinded or in digits, and only its own unchanged kernel can read it");
    }
    return encodings.best(
        (encoded, soFar) -> improved(member, encoded, delivery, soFar),
        own -> own.forecast().cost());
  }

  /** Empty unless the kept circuit is still right, for the records as they now are. */
  private Optional<Lowered> reused(Member member, Alternatives encodings, ProgramPlan.Member old) {
    Optional<Plan> record = Optional.ofNullable(kept.records().get(member.returns().name()));
    try {
      Lowered checked =
          linker
              .stages()
              .check(linker.kernelOf(member), encodings.first(), old.plan(), Optional.empty());
      RecordChecker.checkInputs(member, old.plan(), assembly.records());
      boolean fits =
          old.plan().parameters().equals(parameters)
              && member.takes().stream()
                  .allMatch(taken -> assembly.records().planOf(taken).isPresent())
              && record
                  .map(plan -> RecordChecker.fits(old.plan(), plan))
                  .orElse(linker.mayBeResponse(member) && linker.isResponse(member, old.plan()));
      return Optional.of(checked).filter(found -> fits);
    } catch (PlanChecker.Rejection changed) {
      return Optional.empty();
    }
  }

  private Lowered improved(
      Member member, EncodedKernel encoded, Delivery delivery, Optional<Lowered> soFar) {
    if (encoded.plainModulus() != parameters.plainModulus()) {
      throw noRoom(
          member, "it needs a larger plain modulus than %,d".formatted(parameters.plainModulus()));
    }
    Signature signature = encoded.declaration().signature();
    Lowering lowering = new Lowering(encoded, linker.stages().chains());
    List<Regime> regimes =
        Regimes.plausible(member.kernel().options().pinnedTo(parameters), encoded);
    List<Candidate> fed =
        linker.candidates(member, encoded, assembly.records(), regimes).stream()
            .flatMap(
                candidate ->
                    assembly
                        .records()
                        .fed(member, signature, candidate.circuit())
                        .map(candidate::with)
                        .stream())
            .toList();
    if (fed.isEmpty()) {
      throw noRoom(member, "they lack the digits that it needs");
    }
    // The keys that are there come before speed.
    return Stream.concat(
            soFar.stream(),
            fed.stream()
                .flatMap(
                    candidate ->
                        lowering
                            .lowerAt(candidate, parameters, Double.POSITIVE_INFINITY, delivery)
                            .stream()))
        .min(
            Comparator.<Lowered, Boolean>comparing(
                    found -> !kept.keys().includes(found.plan().keys()))
                .thenComparingDouble(found -> found.forecast().cost()))
        .orElseThrow(
            () ->
                noRoom(
                    member,
                    "they leave too little noise budget for its %s of products"
                        .formatted(OperationCounts.counted(encoded.leastLevels(), "level"))));
  }

  private KernelRefusal noRoom(Member member, String why) {
    return new KernelRefusal(
        ProgramProblem.NO_ROOM.message(member.kernel().displayName(), file, why));
  }
}
