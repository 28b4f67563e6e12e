package dev.fhekernel.processor.rewrite;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.ir.Candidate;
import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.ProgramReader;
import dev.fhekernel.processor.ir.Regime;
import dev.fhekernel.processor.ir.Residues;
import dev.fhekernel.processor.ir.Ring;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.lower.Regimes;
import dev.fhekernel.processor.lower.SlotSimulator;
import dev.fhekernel.processor.rewrite.circuit.Arrangement;
import dev.fhekernel.processor.rewrite.rule.Rules;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Takes random moves on random programs, and checks every state over a 61-bit prime field. */
class RulesTest {
  static final PrimeField FIELD = new PrimeField((1L << 61) - 1);
  private static final Regime REGIME = Regimes.plausible(KernelOptions.DEFAULTS, 65537, 2).get(0);
  private static final Pattern HOLE = Pattern.compile("[A-D]");
  private static final List<String> FORMS =
      List.of(
          "(+ A B)",
          "(- A B)",
          "(* A B)",
          "(- A)",
          "(* A 3)",
          "(* A (pt w#))",
          "(+ A 1)",
          "(+ A B C D)",
          "(+ (* x0 (pt a#)) (* x1 (pt b#)) (* z0 (pt c#)) A)",
          "(+ (* x0 (pt a#)) (* x1 (pt b#)) (* z0 (pt c#)))",
          "(* A B C D)",
          "(+ (* 2 A) (* -3 B) (pt w#))",
          "(+ (* A B) (* A C))",
          "(- (* A B) (* A C))",
          "(+ A (* A B))",
          "(* A (+ (* B C) D))",
          "(+ (* A B) (* (- 1 A) C))",
          "(- A (* B (- A C)))",
          "(* (* A A) (* B B))",
          "(- (* A A) (* B B))",
          "(- (+ A B) A)",
          "(+ (* x# y#) (* x@ y@) (* x% y%) #)",
          "(* x# x@ x%)",
          "(poly A " + "7 # 0 @ 2 ".repeat(14) + "1)",
          "(poly A 3 0 5 1)",
          "(poly A # 1 @ 0 0 0 7 2 0 0 1)",
          "(* (- (* A x# x#) (* A y# y#)) (+ (* A x# x#) B))");
  private static final List<String> TURNS =
      List.of(
          "(+ $ A)",
          "(* $ A)",
          "(+ (* y# $) A)",
          "(* y# (- A $))",
          "(+ $ (* y# (- x# $)))",
          "(+ A (* u# A) (* u# v# z0) (* u# v# v@ (pt w#)))",
          "(+ (- 1 u#) (* 2 (- 1 u#) v#) (* (- 1 u#) v# v@) (* (- 1 u#) v# v@ v% A))");
  private static final List<String> LEAVES = List.of("x#", "x#", "y#", "x@", "z0", "x0", "x1");

  @Test
  void everyRuleIsAnIdentity() {
    int[] uses = new int[Rules.ALL.size()];
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(Hashes.mix(seed, 0));
      String program = program(random);
      ScalarCircuit circuit = ProgramReader.read(program, FIELD);
      Regime regime = REGIME.withRowsOf(List.of(4, 16, 1024).get(seed % 3));
      Layout layout = Layout.values()[random.nextInt(3)];
      boolean mayRepeat = layout != Layout.NATURAL && random.nextBoolean();
      State state =
          new Task(circuit, new Arrangement(layout, Optional.empty(), List.of(), mayRepeat), regime)
              .start();
      while (!state.moves().isEmpty() && state.steps() < 8) {
        List<Move> moves = new ArrayList<>(state.moves());
        Collections.shuffle(moves, random);
        Move move =
            seed % 2 == 0
                ? moves.get(0)
                : Collections.min(moves, Comparator.comparingInt(m -> uses[m.rule()]));
        uses[move.rule()]++;
        state = state.after(move);
        assertEquivalent(circuit, state.candidate(), regime.rowSlots(), program);
      }
    }
    for (int rule = 0; rule < uses.length; rule++) {
      assertWithMessage("uses of %s", Rules.ALL.get(rule).name()).that(uses[rule]).isAtLeast(10);
    }
  }

  static void assertEquivalent(
      ScalarCircuit circuit, Candidate candidate, int rowSlots, String program) {
    Residues ring = new Residues(FIELD, 1);
    Ring.Inputs point = ring.inputs(atom -> Hashes.mix(1, atom.toString().hashCode()));
    assertThat(candidate.width()).isAtMost(rowSlots);
    int tightest = Integer.highestOneBit(2 * candidate.width() - 1);
    for (int row : List.of(tightest, 4096)) {
      assertWithMessage("%s on %s in a row of %s", candidate.rewrites(), program, row)
          .that(new SlotSimulator(candidate.circuit(), row).run(ring, point))
          .isEqualTo(circuit.evaluate(ring, point));
    }
  }

  /**
   * Lanes that mostly have one form, on their own elements and their neighbours'. In some programs
   * they are the turns of a loop, or whole searches.
   */
  private static String program(Random random) {
    String usual = form(random, 2);
    String turn = random.nextInt(3) == 0 ? TURNS.get(random.nextInt(TURNS.size())) : "A";
    List<String> lanes = new ArrayList<>();
    for (int lane = 0, count = 1 + random.nextInt(7); lane < count; lane++) {
      lanes.add(
          turn.replace("A", random.nextInt(4) == 0 ? form(random, 2) : usual)
              .replace("#", "" + lane)
              .replace("@", "" + (lane + 1))
              .replace("%", "" + (lane + 2))
              .replace("$", lane == 0 ? "z0" : lanes.get(lane - 1)));
    }
    if (random.nextInt(4) == 0) {
      Collections.reverse(lanes);
    }
    return "(Vec " + String.join(" ", lanes) + ")";
  }

  private static String form(Random random, int depth) {
    if (depth == 0 || (depth == 1 && random.nextBoolean())) {
      return LEAVES.get(random.nextInt(LEAVES.size()));
    }
    Map<String, String> parts = new HashMap<>();
    return HOLE.matcher(FORMS.get(random.nextInt(FORMS.size())))
        .replaceAll(hole -> parts.computeIfAbsent(hole.group(), first -> form(random, depth - 1)));
  }
}
