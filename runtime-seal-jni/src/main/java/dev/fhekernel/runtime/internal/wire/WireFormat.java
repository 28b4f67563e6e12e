package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.Scheme;
import dev.fhekernel.runtime.FheDataException;
import dev.fhekernel.runtime.FheDataException.Reason;
import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.KeySet;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.plan.Provenance;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.seal.Seal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.LongBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Writes and reads the objects of one plan. */
public final class WireFormat {
  /** A part's first word is this if it is seeded, and its correction factor otherwise. */
  private static final long SEEDED = 0;

  private static final long LONGEST_PLAN = 1 << 28;

  /** Where the parts of an object come from. */
  public interface Source {
    boolean isSeeded(int chunk, int index);

    Part part(int chunk, int index, Form form);
  }

  /** Where they go. Each is in range, but the checksum is only known after the last. */
  public interface Sink {
    void accept(int chunk, Part part);

    /** Room for a part's coefficients. */
    default LongBuffer allocate(int words) {
      return LongBuffer.allocate(words);
    }
  }

  private final Plan plan;
  private final Contents contents;
  private final long kernel;
  private final long keyOwner;
  private final Bindings bindings;

  private final Keyring keyring;

  /**
   * The keys that go with a plan.
   *
   * @param owner the name of the generated class
   * @param plan gives the text that stored keys carry
   */
  public record Keyring(String owner, KeySet keys, Supplier<String> plan) {}

  public WireFormat(Plan plan) {
    this(plan, new Keyring(plan.signature().name(), plan.keys(), () -> PlanWriter.write(plan)));
  }

  /** For a plan that shares its keys with others. */
  public WireFormat(Plan plan, Keyring keyring) {
    this.plan = plan;
    this.keyring = keyring;
    contents = new Contents(plan, keyring.keys());
    bindings = new Bindings(plan);
    kernel = Bindings.hash(plan.signature().name()).getMostSignificantBits();
    keyOwner = Bindings.hash(keyring.owner()).getMostSignificantBits();
  }

  public KeySet keys() {
    return keyring.keys();
  }

  public Contents contents() {
    return contents;
  }

  public void write(Label label, Source source, OutputStream out) throws IOException {
    boolean isKey = label.kind().isKey();
    byte[] text = (isKey ? keyring.plan().get() : "").getBytes(StandardCharsets.UTF_8);
    int format = plan.provenance().format();
    long[] keyList =
        format > 1 && label.kind() == Kind.EVALUATION_KEYS ? KeyList.words(keys()) : new long[0];
    long length = isKey ? Long.BYTES * (1L + keyList.length) + text.length : 0;
    for (int chunk = 0; chunk < contents.chunks(label); chunk++) {
      int own = chunk;
      length += contents.bytes(label, chunk, index -> source.isSeeded(own, index));
    }
    new Header(
            format,
            label,
            isKey ? keyOwner : kernel,
            bindings.of(label.kind(), label.parameter()),
            length)
        .writeTo(out);
    PayloadWriter payload = new PayloadWriter(out, plan.parameters());
    try {
      if (isKey) {
        payload.words(text.length);
        payload.bytes(text);
        payload.words(keyList);
      }
      for (int chunk = 0; chunk < contents.chunks(label); chunk++) {
        List<Form> forms = contents.forms(label, chunk);
        for (int i = 0; i < forms.size(); i++) {
          writePart(source.part(chunk, i, forms.get(i)), payload);
        }
      }
      payload.finish();
    } finally {
      payload.wipe();
    }
    out.flush();
  }

  private static void writePart(Part part, PayloadWriter payload) throws IOException {
    payload.words(part.seed().isPresent() ? SEEDED : part.factor());
    if (part.seed().isPresent()) {
      payload.words(part.seed().get().array());
    }
    if (part.rounding().isPresent()) {
      payload.words(part.coefficients().array());
    } else {
      payload.coefficients(part.coefficients(), part.form());
    }
  }

  /** Reads one object of the given kind, and of the given parameter if it is an input. */
  public Label read(Kind kind, int parameter, InputStream in, Sink sink) throws IOException {
    Header header = Header.readFrom(in);
    checkKindAndKernel(header, kind);
    Label label = header.label();
    checkParameter(label, parameter);
    checkBinding(header);
    checkRows(label);
    // Evaluation keys may be more than this plan needs, and say so only after their plan.
    if (kind != Kind.EVALUATION_KEYS) {
      long planBytes = kind.isKey() ? Long.BYTES + LONGEST_PLAN : 0;
      requireAtMost(contents.bytes(label, false) + planBytes, header.length());
    }
    PayloadReader payload = new PayloadReader(in, header.length());
    try {
      if (kind.isKey()) {
        transferPlan(payload, OutputStream.nullOutputStream());
      }
      if (kind == Kind.EVALUATION_KEYS) {
        readKeys(keysIn(header, payload), payload, sink);
      } else {
        readChunks(label, payload, sink);
      }
      payload.finish();
    } finally {
      payload.wipe();
    }
    return label;
  }

  private void readChunks(Label label, PayloadReader payload, Sink sink) throws IOException {
    for (int chunk = 0; chunk < contents.chunks(label); chunk++) {
      List<Form> forms = contents.forms(label, chunk);
      if (forms.isEmpty() && chunk >= contents.sharedChunks(label)) {
        return;
      }
      for (int i = 0; i < forms.size(); i++) {
        Optional<Rounding> rounding = contents.rounding(label.kind(), i);
        sink.accept(
            chunk,
            rounding.isPresent()
                ? rounding.get().read(payload, readFactor(label.kind(), payload))
                : readPart(label.kind(), forms.get(i), payload, sink));
      }
    }
  }

  private KeySet keysIn(Header header, PayloadReader payload) throws IOException {
    return header.format() > 1
        ? KeyList.read(payload, plan.parameters())
        : bindings.predecessor().map(Provenance.Predecessor::keys).orElseGet(plan::keys);
  }

  /** Passes on the keys that the plan needs, and skips the others. */
  private void readKeys(KeySet held, PayloadReader payload, Sink sink) throws IOException {
    long partBytes = contents.bytes(contents.keyForm(), true);
    requireAtMost(held.parts(plan.parameters()) * partBytes, payload.left());
    KeySet needed = keys();
    boolean suffices = held.includes(needed);
    for (boolean isNeeded : held.partsIn(needed, plan.parameters())) {
      if (suffices && isNeeded) {
        sink.accept(0, readPart(Kind.EVALUATION_KEYS, contents.keyForm(), payload, sink));
      } else {
        payload.transfer(partBytes, OutputStream.nullOutputStream());
      }
    }
    if (!suffices) {
      // The checksum first, so that damage is never mistaken for a mismatch.
      payload.finish();
      throw new FheDataException(
          Reason.OTHER_PLAN,
          ("These evaluation keys lack one that this plan of %s needs. Their secret key still fits:"
                  + " load it with loadClient, and call evaluationKeys() again.")
              .formatted(keyring.owner()));
    }
  }

  private static void requireAtMost(long most, long bytes) {
    if (bytes > most) {
      throw new FheDataException(
          Reason.OVERSIZED,
          "The data is oversized: " + bytes + " bytes are more than its plan allows.");
    }
  }

  /** A part's first word. */
  private long readFactor(Kind kind, PayloadReader payload) throws IOException {
    Parameters parameters = plan.parameters();
    long factor = payload.word();
    boolean corrected = kind == Kind.RESPONSE && parameters.scheme() == Scheme.BGV;
    if (!contents.allows(kind, factor == SEEDED)
        || factor < 0
        || factor > (corrected ? parameters.plainModulus() - 1 : 1)) {
      throw Header.damaged("a ciphertext is not of the form that its plan gives");
    }
    return factor;
  }

  private Part readPart(Kind kind, Form full, PayloadReader payload, Sink sink) throws IOException {
    Parameters parameters = plan.parameters();
    long factor = readFactor(kind, payload);
    boolean seeded = factor == SEEDED;
    LongBuffer seed = LongBuffer.allocate(seeded ? Seal.SEED_WORDS : 0);
    payload.words(seed);
    Form form = seeded ? new Form(full.primes(), 1) : full;
    LongBuffer coefficients =
        sink.allocate(form.polynomials() * form.primes() * parameters.degree());
    payload.coefficients(coefficients, form, parameters);
    return seeded
        ? new Part(form, coefficients.flip(), Optional.of(seed.flip()), 1)
        : new Part(form, coefficients.flip(), Optional.empty(), factor);
  }

  private void checkKindAndKernel(Header header, Kind expected) {
    String name = expected.isKey() ? keyring.owner() : plan.signature().name();
    Kind kind = header.label().kind();
    if (kind != expected) {
      throw new FheDataException(
          Reason.OTHER_KIND,
          "Expected %s, but the data is of another kind: %s."
              .formatted(expected.description(), kind.description()));
    }
    if (header.kernel() != (expected.isKey() ? keyOwner : kernel)) {
      String what =
          plan.signature().role() == Signature.Role.KERNEL ? "kernel" : "program or record";
      throw new FheDataException(
          Reason.OTHER_KERNEL, "The data belongs to another " + what + " than " + name + ".");
    }
  }

  private void checkBinding(Header header) {
    Label label = header.label();
    boolean own =
        header.format() == plan.provenance().format()
            && (header.binding().equals(bindings.of(label.kind(), label.parameter()))
                || (label.kind() == Kind.RESPONSE
                    && plan.provenance().earlier().contains(header.binding())));
    boolean inherited =
        header.format() == 1
            && label.kind() != Kind.RESPONSE
            && bindings
                .predecessor()
                .filter(old -> old.fingerprint().equals(header.binding()))
                .isPresent();
    if (!own && !inherited) {
      throw new FheDataException(
          Reason.OTHER_PLAN,
          ("The data was made under another plan of %s. To use it, recover that plan from its"
                  + " stored secret key or evaluation keys with `java -cp CLASS_PATH"
                  + " dev.fhekernel.runtime.RecoverPlan KEY_FILE FOLDER`, and compile with"
                  + " -Afhekernel.plans=FOLDER.")
              .formatted(keyring.owner()));
    }
  }

  private void checkRows(Label label) {
    boolean anyRows = plan.signature().batch() && !label.kind().isKey();
    Signature signature = plan.signature();
    int most =
        label.kind() == Kind.RESPONSE
            ? (signature.sums() ? signature.sumUpTo() : Integer.MAX_VALUE)
            : (contents.secretsOf(label).stream().anyMatch(signature::hasRows)
                ? Integer.MAX_VALUE
                : 0);
    if (anyRows ? label.rows() < 0 || label.rows() > most : label.rows() != 1) {
      throw Header.damaged("it cannot have " + label.rows() + " rows");
    }
  }

  private void checkParameter(Label label, int parameter) {
    if (label.parameter() != parameter && label.kind() != Kind.INPUT) {
      throw Header.damaged("it names a parameter");
    }
    if (label.parameter() != parameter) {
      throw new FheDataException(
          Reason.OTHER_KIND,
          "Expected the parameter %s, but the data is of another kind: another parameter."
              .formatted(plan.signature().declared().get(parameter).name()));
    }
  }

  /** Returns the text of the plan that a stored key carries, whatever its kernel. */
  public static String planIn(InputStream in) throws IOException {
    Header header = Header.readFrom(in);
    if (!header.label().kind().isKey()) {
      throw new FheDataException(
          Reason.OTHER_KIND,
          "Only keys carry their plan, and this is " + header.label().kind().description() + ".");
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PayloadReader payload = new PayloadReader(in, header.length());
    try {
      transferPlan(payload, text);
      payload.transfer(payload.left(), OutputStream.nullOutputStream());
      payload.finish();
    } finally {
      payload.wipe();
    }
    return text.toString(StandardCharsets.UTF_8);
  }

  private static void transferPlan(PayloadReader payload, OutputStream to) throws IOException {
    long length = payload.word();
    if (length < 0 || length > Math.min(LONGEST_PLAN, payload.left())) {
      throw Header.damaged("the length of its plan is impossible");
    }
    payload.transfer(length, to);
  }
}
