package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/** One run of a loop. Where its condition is not known, the inputs that leave wait at its end. */
final class Loop {
  static final int MOST_UNKNOWN_TURNS = 4096;

  private final Machine machine;
  private final Flow flow;
  private final Flow.Join end;
  private int unknownTurns;

  private Loop(Machine machine) {
    this.machine = machine;
    flow = machine.flow;
    end = flow.newJoin();
  }

  /** Both get the number of turns so far. It ends once no input can meet the condition. */
  static void run(Machine machine, IntFunction<Scalar> condition, IntConsumer body) {
    Loop loop = new Loop(machine);
    for (int turn = 0; machine.flow.isReached(); turn++) {
      loop.turn(turn, condition, body);
    }
    loop.end.complete();
  }

  /** A loop from 0 up to a count. */
  static void times(Machine machine, Scalar count, IntConsumer body) {
    Logic logic = machine.arithmetic.logic();
    run(machine, turn -> logic.less(Scalar.Known.ofInt(turn), machine.flow.narrow(count)), body);
  }

  private void turn(int turn, IntFunction<Scalar> condition, IntConsumer body) {
    flow.unlessImpossible(() -> leaveUnless(condition.apply(turn)));
    if (flow.isReached()) {
      machine.requireTimeLeft();
      flow.unlessImpossible(() -> body.accept(turn));
    }
  }

  private void leaveUnless(Scalar condition) {
    if (condition instanceof Scalar.Known known && known.value() != 0) {
      return;
    }
    if (!(condition instanceof Scalar.Known) && ++unknownTurns > MOST_UNKNOWN_TURNS) {
      throw Problem.LOOP_BOUND.fault(condition.isSecret() ? "secret" : "plain", MOST_UNKNOWN_TURNS);
    }
    Flow.Parked staying = flow.park(isOver(condition) ? Scalar.FALSE : condition);
    end.jump();
    staying.resume();
  }

  /** The conditions on one secret may exclude each other, though each alone can hold. */
  private boolean isOver(Scalar condition) {
    return condition.isSecret()
        && Integer.bitCount(unknownTurns) == 1
        && machine.arithmetic.logic().and(flow.reached(), condition).equals(Scalar.FALSE);
  }
}
