package dev.fhekernel.processor.program;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProgramBuilderTest {
  private static final int INPUTS = 40;

  private final ProgramBuilder builder =
      new ProgramBuilder(
          List.of(new KernelParameter("x", ScalarType.INT, List.of(INPUTS), 1, 9999, true)));
  private final List<Node> nodes = new ArrayList<>();
  private final Map<Instruction, Node> made = new HashMap<>();

  /** Half of the operands are inputs, which so get many users. Most other nodes get few. */
  private void buildAtRandom() {
    Random random = new Random(1);
    for (int i = 0; i < INPUTS; i++) {
      nodes.add(builder.input(0, i));
    }
    for (int i = 0; i < 5000; i++) {
      Instruction instruction =
          Instruction.of(
              random.nextBoolean() ? Opcode.ADD : Opcode.MULTIPLY,
              nodes.get(random.nextInt(random.nextBoolean() ? INPUTS : nodes.size())),
              nodes.get(random.nextInt(random.nextBoolean() ? INPUTS : nodes.size())));
      nodes.add(builder.apply(instruction));
      made.putIfAbsent(instruction, nodes.get(nodes.size() - 1));
    }
  }

  @Test
  void makesEachInstructionOnce() {
    buildAtRandom();
    made.forEach(
        (instruction, node) -> {
          assertThat(node.instruction()).isEqualTo(instruction);
          assertThat(builder.apply(instruction)).isSameInstanceAs(node);
        });
    assertThat(builder.size()).isEqualTo(INPUTS + made.size());
  }

  @Test
  void aSweepFindsWhatASearchDoes() {
    buildAtRandom();
    List<Node> roots = nodes.subList(nodes.size() - 300, nodes.size());
    List<Node> swept = Sweep.from(roots, Node::sources);
    assertThat(swept).isEqualTo(Node.reachable(roots, Node::sources));
    assertThat(swept.size()).isLessThan(builder.size());
  }
}
