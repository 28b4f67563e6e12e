package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.program.Node;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.HashMap;
import java.util.Map;

/** What plain values tell of a condition that secrets have a say in. */
public final class Possibility {
  private record Question(Node condition, boolean outcome) {}

  private final Graph graph;
  private final Logic logic;
  private final Map<Question, Scalar> answers = new HashMap<>();

  public Possibility(Arithmetic arithmetic) {
    graph = arithmetic.graph();
    logic = arithmetic.logic();
  }

  /** A plain condition that holds wherever this one does, whatever the secrets are. */
  public Scalar of(Scalar condition) {
    return mayBe(condition.node(graph), true);
  }

  private Scalar mayBe(Node condition, boolean outcome) {
    if (!condition.isSecret()) {
      Scalar plain = Scalar.of(ScalarType.BOOLEAN, condition);
      return outcome ? plain : logic.not(plain);
    }
    Scalar answer = answers.get(new Question(condition, outcome));
    if (answer == null) {
      answer = derived(condition, outcome);
      answers.put(new Question(condition, outcome), answer);
    }
    return answer;
  }

  private Scalar derived(Node condition, boolean outcome) {
    return switch (condition.opcode()) {
      case GIVEN -> mayBe(condition.operand(0), outcome);
      case NOT -> mayBe(condition.operand(0), !outcome);
      case SELECT ->
          logic.or(
              logic.and(mayBe(condition.operand(0), true), mayBe(condition.operand(1), outcome)),
              logic.and(mayBe(condition.operand(0), false), mayBe(condition.operand(2), outcome)));
      case EITHER ->
          outcome
              ? logic.or(mayBe(condition.operand(0), true), mayBe(condition.operand(1), true))
              : logic.and(mayBe(condition.operand(0), false), mayBe(condition.operand(1), false));
      default -> Scalar.TRUE;
    };
  }
}
