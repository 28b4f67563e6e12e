package dev.fhekernel.processor.policy;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.Resources;
import dev.fhekernel.processor.rewrite.Location;
import dev.fhekernel.processor.rewrite.rule.Rules;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A trained network, run by ONNX Runtime on one thread. */
public final class Policy implements AutoCloseable {
  private static final String FINGERPRINT = "fhekernel.fingerprint";

  private final OrtEnvironment environment;
  private final OrtSession session;

  private Policy(byte[] model, String name) {
    try {
      environment = OrtEnvironment.getEnvironment();
    } catch (LinkageError unavailable) {
      throw new KernelRefusal(
          "ONNX Runtime, which runs the policy, cannot be loaded here ("
              + unavailable
              + "). Check that java.io.tmpdir is writable, or use optimizer = Optimizer.GREEDY.");
    }
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      session = environment.createSession(model, options);
      if (!Tokenizer.fingerprint()
          .equals(session.getMetadata().getCustomMetadata().get(FINGERPRINT))) {
        session.close();
        throw new KernelRefusal(
            "The model "
                + name
                + " was made for other rules or tokens. Train it again with this release of fhekernel.");
      }
    } catch (OrtException unreadable) {
      throw new KernelRefusal("The model " + name + " cannot be used: " + unreadable.getMessage());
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
    try (OnnxTensor tokens =
            OnnxTensor.createTensor(
                environment, LongBuffer.wrap(seen.tokens()), new long[] {1, length});
        OnnxTensor segments =
            OnnxTensor.createTensor(
                environment, LongBuffer.wrap(seen.segments()), new long[] {1, length});
        OnnxTensor features = tensor(seen.features(), 1, length, Tokenizer.FEATURES);
        OnnxTensor context = tensor(seen.context(), 1, Tokenizer.CONTEXT);
        OnnxTensor legal = tensor(seen.legal(), 1, Location.MOST, Rules.ALL.size());
        OrtSession.Result result =
            session.run(
                Map.of(
                    "tokens",
                    tokens,
                    "segments",
                    segments,
                    "features",
                    features,
                    "context",
                    context,
                    "legal",
                    legal))) {
      return ((float[][]) result.get(0).getValue())[0];
    } catch (OrtException failure) {
      throw new KernelRefusal("The model failed: " + failure.getMessage());
    }
  }

  private OnnxTensor tensor(float[] values, long... shape) throws OrtException {
    return OnnxTensor.createTensor(environment, FloatBuffer.wrap(values), shape);
  }

  @Override
  public void close() {
    try {
      session.close();
    } catch (OrtException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
