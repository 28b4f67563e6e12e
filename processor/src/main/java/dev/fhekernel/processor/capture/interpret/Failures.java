package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Graph;
import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Possibility;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.runtime.internal.plan.Thrown;
import java.util.ArrayList;
import java.util.List;

/**
 * The places where the method throws on some inputs. Where plain values alone decide that, the
 * server throws too. Under a secret condition it cannot, and the kernel is refused.
 */
final class Failures {
  private final Graph graph;
  private final Logic logic;
  private final Flow flow;
  private final Possibility possibility;
  private final List<CapturedKernel.Failure> found = new ArrayList<>();

  Failures(Arithmetic arithmetic, Flow flow) {
    graph = arithmetic.graph();
    logic = arithmetic.logic();
    this.flow = flow;
    possibility = new Possibility(arithmetic);
  }

  List<CapturedKernel.Failure> found() {
    return found;
  }

  /** Gives what to throw where the running branch does: its end, or else the given fault. */
  RuntimeException raised(Thrown exception, Fault otherwise) {
    Scalar reached = flow.reached();
    if (reached.isSecret() || reached instanceof Scalar.Known) {
      return otherwise;
    }
    if (logic.always().and(reached, true).areImpossible()) {
      return new Flow.NeverCompletes();
    }
    note(reached, exception, true);
    return flow.thrown();
  }

  /** The method throws under a condition. The code that follows must give some value even then. */
  void forbid(Scalar condition, Thrown exception, String advice) {
    Scalar narrowed = flow.narrow(condition);
    Scalar fails = narrowed.equals(Scalar.FALSE) ? narrowed : logic.and(flow.reached(), narrowed);
    if (fails.equals(Scalar.TRUE)) {
      throw Problem.WOULD_THROW.fault(exception.type().getSimpleName());
    }
    if (fails.isSecret() && !flow.isImpossible(narrowed)) {
      throw Problem.MAY_THROW.fault(exception.type().getSimpleName(), advice);
    }
    if (!fails.isSecret()) {
      note(fails, exception, false);
    }
  }

  /**
   * The same, but for a plain condition on a secret path the server throws wherever the path may be
   * taken. Released programs do this, and must still compile.
   */
  void anticipate(Scalar condition, Thrown exception, String advice) {
    Scalar narrowed = flow.narrow(condition);
    if (narrowed.isSecret() || narrowed instanceof Scalar.Known || !flow.reached().isSecret()) {
      forbid(condition, exception, advice);
    } else if (!flow.isImpossible(narrowed)) {
      note(logic.and(possibility.of(flow.reached()), narrowed), exception, false);
    }
  }

  /** The user's word that a condition holds, which is checked only if it is plain. */
  void trust(Scalar condition) {
    Thrown exception = Thrown.ILLEGAL_ARGUMENT;
    if (condition.equals(Scalar.FALSE)) {
      Fault always =
          Problem.WOULD_THROW.fault(
              "IllegalArgumentException, as the value is never within the bounds");
      note(flow.reached(), exception, true);
      throw flow.reached() instanceof Scalar.Known ? always : flow.thrown();
    }
    if (!condition.equals(Scalar.TRUE)) {
      note(logic.and(flow.reached(), logic.not(condition)), exception, true);
    }
  }

  /** The value, where the method would throw on a null. */
  Value present(Value value) {
    if (!Values.mayBeNull(value)) {
      return value;
    }
    Fault fault = value instanceof OneOf ? onNull() : Values.misused(value);
    return flow.each(
        value,
        option -> {
          if (option instanceof Values.Null) {
            throw raised(Thrown.NULL_POINTER, fault);
          }
          return option;
        });
  }

  static Fault onNull() {
    return Problem.MAY_THROW.fault(
        "NullPointerException", "Test for null first, or use getOrDefault.");
  }

  private void note(Scalar condition, Thrown exception, boolean assumed) {
    if (!condition.equals(Scalar.FALSE)) {
      found.add(
          new CapturedKernel.Failure(condition.node(graph), graph.site(), exception, assumed));
    }
  }
}
