package dev.fhekernel.processor.policy;

import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.Resources;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.Buffer;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** A trained network, which rates the moves of a state. */
public final class Policy implements AutoCloseable {
  private static final String FINGERPRINT = "fhekernel.fingerprint";

  /** An {@link OnnxNetwork} of another class loader. */
  private final Function<Map<String, Map.Entry<Buffer, long[]>>, float[]> network;

  @SuppressWarnings("unchecked") // The interfaces of OnnxNetwork.
  private Policy(byte[] model, String name) {
    network = (Function<Map<String, Map.Entry<Buffer, long[]>>, float[]>) load(model, name);
    if (!Tokenizer.fingerprint()
        .equals(((Supplier<Map<String, String>>) network).get().get(FINGERPRINT))) {
      close();
      throw new KernelRefusal(
          "The model "
              + name
              + " was made for other rules or tokens. Train it again with this release of fhekernel.");
    }
  }

  private static Object load(byte[] model, String name) {
    try {
      return SharedRuntime.networkOf(model);
    } catch (IOException | ReflectiveOperationException failure) {
      Throwable cause = failure instanceof InvocationTargetException ? failure.getCause() : failure;
      throw new KernelRefusal(
          failure instanceof InvocationTargetException && cause instanceof Exception
              ? "The model " + name + " cannot be used: " + cause.getMessage()
              : "ONNX Runtime, which runs the policy, cannot be loaded here ("
                  + cause
                  + "). Check that java.io.tmpdir is writable, or use optimizer = Optimizer.GREEDY.");
    }
  }

  public static Policy shipped() {
    return new Policy(Resources.bytes(Policy.class, "policy.onnx"), "in fhekernel-processor");
  }

  public static Policy fromFile(Path file) {
    try {
      return new Policy(Files.readAllBytes(file), file.toString());
    } catch (IOException failure) {
      throw new KernelRefusal("The model " + file + " cannot be read: " + failure);
    }
  }

  /**
   * The logarithm of each move's probability, at {@code location * rules + rule}, and then that of
   * ending.
   */
  public float[] logProbabilities(Observation seen) {
    long length = seen.tokens().length;
    try {
      return network.apply(
          Map.of(
              "tokens",
              tensor(LongBuffer.wrap(seen.tokens()), 1, length),
              "segments",
              tensor(LongBuffer.wrap(seen.segments()), 1, length),
              "features",
              tensor(FloatBuffer.wrap(seen.features()), 1, length, Tokenizer.FEATURES),
              "context",
              tensor(FloatBuffer.wrap(seen.context()), 1, Tokenizer.CONTEXT),
              "moves",
              tensor(LongBuffer.wrap(seen.moves()), 1, seen.moves().length),
              "effects",
              tensor(FloatBuffer.wrap(seen.effects()), 1, seen.moves().length, Tokenizer.EFFECTS)));
    } catch (IllegalStateException failure) {
      throw new KernelRefusal("The model failed: " + failure.getMessage());
    }
  }

  private static Map.Entry<Buffer, long[]> tensor(Buffer values, long... shape) {
    return Map.entry(values, shape);
  }

  @Override
  public void close() {
    try {
      ((AutoCloseable) network).close();
    } catch (Exception failure) {
      throw new IllegalStateException(failure);
    }
  }
}
