package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A stream. It runs as the loop that it stands for, one element after the other through all stages.
 *
 * @param counted a source of as many elements that runs no lambda, if Java knows their number too
 * @param ordered false for the elements of a set
 * @param used whether an operation has taken the stream, which only one may
 */
record Pipeline(Source source, Optional<Source> counted, boolean ordered, Cell used)
    implements Value {
  /** Runs a sink on each element, in the branch where that is in the stream. */
  interface Source {
    void forEach(Consumer<Value> sink);
  }

  /** The stream that a value is, for the one operation that takes it. */
  static Pipeline taken(Value value, Flow flow) {
    if (!(value instanceof Pipeline stream)) {
      throw Problem.STREAM.fault("a stream that an input selects here");
    }
    if (!flow.read(stream.used).equals(Scalar.FALSE)) {
      throw Problem.WOULD_THROW.fault("IllegalStateException, as the stream has been used");
    }
    flow.write(stream.used, Scalar.TRUE);
    return stream;
  }

  void requireOrdered() {
    if (!ordered) {
      throw Problem.UNORDERED.fault();
    }
  }
}
