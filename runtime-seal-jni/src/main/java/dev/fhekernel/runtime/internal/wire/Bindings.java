package dev.fhekernel.runtime.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.plan.Provenance;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What each kind of object is tied to, as a hash that its header carries. Format 1 ties everything
 * to the whole plan. Format 2 ties an object only to what is needed to understand it, so another
 * circuit can take over stored keys and inputs. The hashed texts must never change.
 */
public final class Bindings {
  private final Plan plan;
  private final Contents contents;
  private final Map<List<?>, UUID> known = new ConcurrentHashMap<>();

  public Bindings(Plan plan) {
    this.plan = plan.with(plan.signature().anonymous());
    contents = new Contents(plan);
  }

  /** The plan, as one that takes over its data names it, if it or one before it is of format 1. */
  public Optional<Provenance.Predecessor> asPredecessor() {
    return plan.provenance().format() == 1
        ? Optional.of(new Provenance.Predecessor(of(Kind.REQUEST, 0), request(), plan.keys()))
        : predecessor();
  }

  /** The format 1 plan whose keys and inputs fit this one. */
  Optional<Provenance.Predecessor> predecessor() {
    return plan.provenance().predecessor().filter(old -> old.inputs().equals(of(Kind.REQUEST, 0)));
  }

  /** That of the objects which this plan writes. Only an input has a parameter. */
  public UUID of(Kind kind, int parameter) {
    if (plan.provenance().format() == 1) {
      return known.computeIfAbsent(List.of(), whole -> hash(PlanWriter.write(plan)));
    }
    return known.computeIfAbsent(
        List.of(kind, parameter),
        first ->
            switch (kind) {
              case SECRET_KEY, EVALUATION_KEYS -> hash(PlanWriter.parameters(plan.parameters()));
              case REQUEST, ROWS -> request();
              case INPUT -> inputs(List.of(parameter), contents.inputsOf(parameter));
              case RESPONSE -> response();
            });
  }

  private UUID request() {
    return inputs(
        plan.signature().declaredPositions(true), plan.circuit().all(Operation.Input.class));
  }

  /** Secrets are counted among themselves, so that plain parameters may come and go. */
  private UUID inputs(List<Integer> positions, List<Operation.Input> inputs) {
    List<Integer> secrets = plan.signature().declaredPositions(true);
    Signature named = plan.signature().renamed(position -> "s" + secrets.indexOf(position));
    StringBuilder text = new StringBuilder(PlanWriter.parameters(plan.parameters()));
    text.append(PlanWriter.encryption(named));
    text.append(plan.circuit().period() > 0 ? "repeated\n" : "");
    positions.forEach(
        position -> text.append(PlanWriter.parameter(named.declared().get(position))));
    inputs.forEach(
        input ->
            text.append(PlanWriter.source(input, named.parameters(), plan.parameters()))
                .append('\n'));
    return hash(text.toString());
  }

  private UUID response() {
    if (plan.provenance().program().isEmpty()
        || !plan.circuit().all(Operation.Blind.class).isEmpty()) {
      return hash(PlanWriter.write(plan.with(Provenance.FORMAT_1)) + "response\n");
    }
    StringBuilder text = new StringBuilder(PlanWriter.parameters(plan.parameters()));
    text.append(PlanWriter.signature(plan));
    plan.provenance().program().forEach(line -> text.append(line).append('\n'));
    text.append(PlanWriter.responseBits(plan.circuit()));
    List<Form> forms = plan.forms();
    Map<Integer, Integer> numbers = new HashMap<>();
    for (VectorCircuit.Cell cell : plan.circuit().results()) {
      Form form = forms.get(cell.operation());
      int number = numbers.computeIfAbsent(cell.operation(), first -> numbers.size());
      text.append(
          number + " " + form.primes() + " " + form.polynomials() + " " + cell.slot() + "\n");
    }
    return hash(text.toString());
  }

  static UUID hash(String text) {
    ByteBuffer hash = ByteBuffer.wrap(Sha256.of(List.of(text.getBytes(UTF_8))));
    return new UUID(hash.getLong(), hash.getLong());
  }
}
