package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.LastStep;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.OverflowChecks;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.PlainOperands;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import dev.fhekernel.runtime.internal.plan.SlotGather;
import dev.fhekernel.runtime.internal.wire.Contents;
import dev.fhekernel.runtime.internal.wire.Kind;
import dev.fhekernel.runtime.internal.wire.WireFormat;
import dev.fhekernel.seal.Seal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.bytedeco.javacpp.Pointer;

/** A compiled kernel: its plan and its native circuit. A generated class delegates to one. */
public final class Kernel {
  private final Plan plan;
  private final Class<?> resultType;
  private final Supplier<JavaSignature> matcher;
  private final Supplier<Pointer> library;
  private final CapturedTables tables;
  private final WireFormat wire;
  private final List<Operation.Input> inputs;
  private final PlainOperands operands;
  private final ResponseLayout response;
  private final Map<LastStep, long[]> constantLists = new ConcurrentHashMap<>();
  private volatile OverflowChecks overflowChecks = OverflowChecks.NONE;
  private volatile JavaSignature types;
  private volatile Loaded loaded;
  private volatile Optional<Kernel> contextOwner = Optional.empty();
  private volatile EncodedOperands noOperands;
  private volatile List<SlotGather> variableGathers;

  /** Holds the context for as long as the kernel is reachable. */
  private record Loaded(Seal.Circuit circuit, Seal.Context context, Handle<Seal.Context> owner) {}

  /**
   * Makes a kernel, without loading native code yet.
   *
   * @param result makes the method's result from its components
   * @param library loads SEAL and the kernel's library, and gives its circuit
   */
  public Kernel(
      Plan plan,
      Class<?> resultType,
      Function<Object[], Object> result,
      Supplier<Pointer> library) {
    this(plan, resultType, result, library, CapturedTables.NONE);
  }

  /** Makes a kernel that compares its tables whenever a client, server or encryptor is made. */
  public Kernel(
      Plan plan,
      Class<?> resultType,
      Function<Object[], Object> result,
      Supplier<Pointer> library,
      CapturedTables tables) {
    this(
        plan,
        new WireFormat(plan),
        resultType,
        library,
        tables,
        () -> JavaSignature.ofPrimitives(plan.signature(), result));
  }

  /**
   * Makes a kernel whose plan describes the method's types.
   *
   * @param lookup that of a class in the method's module
   */
  public Kernel(
      Plan plan,
      MethodType method,
      MethodHandles.Lookup lookup,
      Supplier<Pointer> library,
      CapturedTables tables) {
    this(
        plan,
        new WireFormat(plan),
        method.returnType(),
        library,
        tables,
        () ->
            JavaSignature.of(
                plan.signature(), plan.signature().result().orElseThrow(), method, lookup));
  }

  private Kernel(
      Plan plan,
      WireFormat wire,
      Class<?> resultType,
      Supplier<Pointer> library,
      CapturedTables tables,
      Supplier<JavaSignature> matcher) {
    this.tables = tables;
    this.plan = plan;
    this.resultType = resultType;
    this.matcher = matcher;
    this.library = library;
    this.wire = wire;
    inputs = plan.circuit().all(Operation.Input.class);
    operands = new PlainOperands(plan);
    response = new ResponseLayout(plan);
  }

  /** One without a circuit, for the keys or a record of this kernel's program. */
  Kernel beside(
      Plan other, WireFormat.Keyring keyring, Class<?> type, Supplier<JavaSignature> otherTypes) {
    return new Kernel(
            other, new WireFormat(other, keyring), type, library, CapturedTables.NONE, otherTypes)
        .sharingContextOf(this);
  }

  /** Call it before any other use. The parameters must be the same. */
  Kernel sharingContextOf(Kernel owner) {
    contextOwner = Optional.of(owner).filter(other -> other != this);
    return this;
  }

  /** Reads the plan that the processor put beside a generated class. */
  public static Plan readPlan(InputStream resource, String file) {
    return PlanReader.read(text(resource, file));
  }

  /** Takes the method's overflow checks from beside its generated class, before any other use. */
  public Kernel checking(InputStream resource, String file) {
    overflowChecks = OverflowChecks.read(text(resource, file), plan.signature());
    return this;
  }

  static String text(InputStream resource, String file) {
    try (InputStream in = resource) {
      if (in == null) {
        throw new IllegalStateException(file + " is missing. Package it with the classes.");
      }
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public KeyHolder newClient() {
    compareWithCompiled();
    return KeyHolder.generate(this);
  }

  public KeyHolder loadClient(InputStream in) throws IOException {
    compareWithCompiled();
    return KeyHolder.read(this, in);
  }

  public Evaluator newServer(Message keys, int threads) {
    compareWithCompiled();
    return Evaluator.withKeys(this, keys, threads);
  }

  public Encryption newEncryptor(Message keys) {
    compareWithCompiled();
    return Encryption.withPublicKey(this, keys);
  }

  /** Encodes plain parameters for any number of evaluations, by any server. */
  public EncodedOperands prepare(Object[] plains) {
    compareWithCompiled();
    return EncodedOperands.prepared(this, plains, Parallel.cores());
  }

  void compareWithCompiled() {
    tables.compare();
    types();
  }

  public Message readKeys(InputStream in) throws IOException {
    return read(Kind.EVALUATION_KEYS, 0, in);
  }

  public Message readRequest(InputStream in) throws IOException {
    return read(Kind.REQUEST, 0, in);
  }

  public Message readResponse(InputStream in) throws IOException {
    return read(Kind.RESPONSE, 0, in);
  }

  public Message readInput(int parameter, InputStream in) throws IOException {
    return read(Kind.INPUT, parameter, in);
  }

  Message read(Kind kind, int parameter, InputStream in) throws IOException {
    load();
    return Message.read(this, kind, parameter, in);
  }

  /** Joins encrypted parameters, given in order, into a request that shares their ciphertexts. */
  public Message join(Message... parameters) {
    return Requests.joined(this, parameters);
  }

  /** Makes keys, encrypts, evaluates and decrypts. */
  public Object run(Object[] secrets, Object[] plains) {
    int threads = plan.signature().batch() ? Parallel.cores() : 1;
    try (KeyHolder client = newClient();
        Message request = client.encryption().request(secrets);
        EncodedOperands encoded = EncodedOperands.of(this, plains);
        Message keys = client.evaluationKeys();
        Evaluator server = newServer(keys, threads);
        Message response = server.evaluate(request, encoded)) {
      return client.decrypt(response);
    }
  }

  public Plan plan() {
    return plan;
  }

  Class<?> resultType() {
    return resultType;
  }

  /** Takes the residues of the result's cells. */
  Object result(LongSupplier residues) {
    tables.compareIfUnsettled();
    return types().result(Results.components(plan, residues));
  }

  List<Operation.Input> inputs() {
    return inputs;
  }

  void requireSummable(long rows) {
    if (rows > plan.signature().sumUpTo()) {
      throw new IllegalArgumentException(
          "The total would have %s rows, but %s has sumUpTo = %s"
              .formatted(rows, plan.signature().name(), plan.signature().sumUpTo()));
    }
  }

  /** Matched on first use, since that initializes enums, whose initializers may name the kernel. */
  JavaSignature types() {
    if (types == null) {
      types = matcher.get();
    }
    return types;
  }

  OverflowChecks overflowChecks() {
    return overflowChecks;
  }

  WireFormat wire() {
    return wire;
  }

  Contents contents() {
    return wire.contents();
  }

  PlainOperands operands() {
    return operands;
  }

  /** Made on first use, which a client never comes to. */
  List<SlotGather> variableGathers() {
    if (variableGathers == null) {
      variableGathers = PlainChunk.gathersOf(operands.variables(), plan);
    }
    return variableGathers;
  }

  ResponseLayout response() {
    return response;
  }

  /** The values of a last step that reads no argument, which all servers share. */
  long[] valuesOf(LastStep step) {
    return constantLists.computeIfAbsent(step, first -> step.values(new long[0][]));
  }

  /** What each evaluation of a kernel without plain parameters takes. It is never closed. */
  EncodedOperands noOperands() {
    if (noOperands == null) {
      // Threads that race make equal ones, and the cleaner frees those that are dropped.
      noOperands = EncodedOperands.of(this, new Object[0]);
    }
    return noOperands;
  }

  Seal.Context context() {
    tables.compareIfUnsettled();
    return load().context();
  }

  Seal.Circuit circuit() {
    tables.compareIfUnsettled();
    return load().circuit();
  }

  private Loaded load() {
    if (loaded == null) {
      synchronized (this) {
        if (loaded == null) {
          Seal.Circuit circuit = new Seal.Circuit(library.get());
          Loaded owner = contextOwner.map(Kernel::load).orElse(null);
          Seal.Context context = owner == null ? newContext(plan.parameters()) : owner.context();
          loaded =
              new Loaded(
                  circuit,
                  context,
                  owner == null ? new Handle<>("a kernel", context, Seal::release) : owner.owner());
        }
      }
    }
    return loaded;
  }

  private static Seal.Context newContext(Parameters parameters) {
    long[] primes = parameters.primes().stream().mapToLong(Long::longValue).toArray();
    return Seal.newContext(
        parameters.scheme().name(),
        parameters.degree(),
        primes,
        primes.length,
        parameters.plainModulus(),
        parameters.scale(),
        parameters.security(),
        parameters.packsCoefficients());
  }
}
