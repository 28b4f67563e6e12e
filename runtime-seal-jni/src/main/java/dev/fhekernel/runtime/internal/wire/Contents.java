package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.KeySet;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.seal.Seal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/** What a plan says that each kind of object consists of. */
public final class Contents {
  private final Plan plan;
  private final Signature signature;
  private final List<Operation.Input> inputs;
  private final List<Form> response;
  private final List<Rounding> roundings = new ArrayList<>();
  private final int keyParts;

  public Contents(Plan plan) {
    this(plan, plan.keys());
  }

  /** For evaluation keys that serve other plans too. */
  public Contents(Plan plan, KeySet keys) {
    this.plan = plan;
    signature = plan.signature();
    inputs = plan.circuit().all(Operation.Input.class);
    List<Form> forms = plan.forms();
    response =
        plan.circuit().outputs().stream()
            .flatMap(
                output ->
                    Collections.nCopies(plan.circuit().ciphertextsOf(output), forms.get(output))
                        .stream())
            .toList();
    keyParts = keys.parts(plan.parameters());
    if (!plan.circuit().responseBits().isEmpty()) {
      plan.circuit()
          .resultSlots()
          .forEach((output, slots) -> round(output, forms.get(output), slots));
    }
  }

  /** A result that is a coefficient needs only that one of the first polynomial. */
  private void round(int output, Form form, Set<Integer> slots) {
    Parameters parameters = plan.parameters();
    Rounding rounding =
        new Rounding(
            form,
            parameters.degree(),
            plan.circuit().responseBits(),
            parameters.packsCoefficients() ? slots : Set.of());
    roundings.addAll(Collections.nCopies(plan.circuit().ciphertextsOf(output), rounding));
  }

  /** That of a part of a chunk, unless it travels whole. */
  public Optional<Rounding> rounding(Kind kind, int index) {
    return kind == Kind.RESPONSE && !roundings.isEmpty()
        ? Optional.of(roundings.get(index))
        : Optional.empty();
  }

  /** The calls that one ciphertext holds. */
  public int rowsPerChunk() {
    return signature.batch() ? plan.parameters().slots() : 1;
  }

  /** The chunks that so many rows take. */
  public int chunksFor(int rows) {
    return rows == 0 ? 0 : (rows - 1) / rowsPerChunk() + 1;
  }

  /** The rows in one of those. */
  public int rowsIn(int chunk, int rows) {
    return Math.min(rowsPerChunk(), rows - chunk * rowsPerChunk());
  }

  /** The lists of parts of an object. A total has one, whatever its rows. */
  public int chunks(Label label) {
    int chunks = chunksFor(label.rows());
    return label.kind() == Kind.RESPONSE && signature.sums()
        ? Math.min(1, chunks)
        : sharedChunks(label) + chunks;
  }

  /** Secrets that all rows share are a chunk of their own, before those of the rows. */
  public int sharedChunks(Label label) {
    return secretsOf(label).stream().anyMatch(signature::isShared) ? 1 : 0;
  }

  /** The positions of the declared parameters that an object holds. */
  public List<Integer> secretsOf(Label label) {
    return switch (label.kind()) {
      case REQUEST -> signature.declaredPositions(true);
      case INPUT -> List.of(label.parameter());
      case ROWS -> signature.declaredPositions(true, true);
      default -> List.of();
    };
  }

  /** The inputs in a chunk of a request or an encrypted parameter. */
  public List<Operation.Input> inputs(Label label, int chunk) {
    List<Operation.Input> held = label.kind() == Kind.INPUT ? inputsOf(label.parameter()) : inputs;
    return signature.batch()
        ? held.stream()
            .filter(input -> plan.fillsAllSlots(input) == (chunk < sharedChunks(label)))
            .toList()
        : held;
  }

  List<Operation.Input> inputsOf(int parameter) {
    return inputs.stream().filter(input -> plan.signature().ownerOf(input) == parameter).toList();
  }

  /** The full form of each part of evaluation keys. */
  Form keyForm() {
    return new Form(plan.parameters().primes().size(), 2);
  }

  /** The full form of each part of a chunk. */
  public List<Form> forms(Label label, int chunk) {
    Parameters parameters = plan.parameters();
    return switch (label.kind()) {
      case SECRET_KEY -> List.of(new Form(parameters.primes().size(), 1));
      case EVALUATION_KEYS -> Collections.nCopies(keyParts, keyForm());
      case REQUEST, INPUT, ROWS ->
          Collections.nCopies(inputs(label, chunk).size(), new Form(parameters.dataPrimes(), 2));
      case RESPONSE -> response;
    };
  }

  /** The bytes of a part: a word, then a seed and one polynomial or else all its polynomials. */
  public long bytes(Form form, boolean seeded) {
    long polynomial =
        plan.parameters().degree() / Byte.SIZE * (long) plan.parameters().bits(form.primes());
    return Long.BYTES
        + (seeded ? Seal.SEED_WORDS * Long.BYTES + polynomial : form.polynomials() * polynomial);
  }

  /** The bytes of a chunk's parts, given which of them are seeded. */
  long bytes(Label label, int chunk, IntPredicate isSeeded) {
    List<Form> forms = forms(label, chunk);
    long bytes = 0;
    for (int i = 0; i < forms.size(); i++) {
      Optional<Rounding> rounding = rounding(label.kind(), i);
      bytes +=
          rounding.isPresent()
              ? Long.BYTES * (1L + rounding.get().words())
              : bytes(forms.get(i), isSeeded.test(i));
    }
    return bytes;
  }

  boolean allows(Kind kind, boolean seeded) {
    return switch (kind) {
      case SECRET_KEY, RESPONSE -> !seeded;
      case EVALUATION_KEYS -> seeded;
      case REQUEST, INPUT, ROWS -> seeded || plan.signature().publicKey();
    };
  }

  /** The bytes of all parts, if each is seeded as preferred where it may be. */
  public long bytes(Label label, boolean preferSeeded) {
    boolean seeded = allows(label.kind(), preferSeeded) == preferSeeded;
    IntToLongFunction chunk = index -> bytes(label, index, part -> seeded);
    int shared = sharedChunks(label);
    return shared * chunk.applyAsLong(0) + (chunks(label) - shared) * chunk.applyAsLong(shared);
  }
}
