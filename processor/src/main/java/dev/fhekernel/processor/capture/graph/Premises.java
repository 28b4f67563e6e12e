package dev.fhekernel.processor.capture.graph;

import dev.fhekernel.processor.program.Enumeration;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.ProgramBuilder;
import dev.fhekernel.processor.program.ProgramEvaluator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The conditions under which some code runs, as far as they narrow ranges. */
public final class Premises {
  /** How many of the latest conditions are asked whether they can all hold. */
  private static final int MOST_ASKED = 512;

  private final Graph graph;

  /** The path in the program, or null where there is no condition yet. */
  private final Node path;

  private Premises(Graph graph, Node path) {
    this.graph = graph;
    this.path = path;
  }

  static Premises none(Graph graph) {
    return new Premises(graph, null);
  }

  /** These, and that one more has the given value. */
  public Premises and(Scalar condition, boolean truth) {
    ProgramBuilder builder = graph.builder();
    Node before = path == null ? builder.constant(1) : path;
    return new Premises(
        graph, builder.apply(truth ? Opcode.WHEN : Opcode.UNLESS, before, condition.node(graph)));
  }

  /** The value, with the range that it has under them. */
  public Value narrow(Value value) {
    if (path == null || !(value instanceof Scalar.Unknown unknown)) {
      return value;
    }
    Node narrowed = graph.builder().narrowed(unknown.node(), path);
    return narrowed.equals(unknown.node()) ? value : Scalar.of(unknown.type(), narrowed);
  }

  /** Whether no input meets them all, though ranges did not show that. This may take a moment. */
  public boolean areImpossible() {
    List<Node> steps =
        Stream.iterate(path, step -> step != null && !step.isConstant(), step -> step.operand(0))
            .limit(MOST_ASKED)
            .toList();
    // The latest alone first, since earlier ones may bring in inputs of too many values.
    return IntStream.rangeClosed(1, steps.size())
            .filter(
                count ->
                    count <= Short.SIZE || Integer.bitCount(count) == 1 || count == steps.size())
            .anyMatch(count -> conflict(steps.subList(0, count)))
        || (steps.size() > 2 && conflict(related(steps)));
  }

  /** The steps that share inputs with the latest, directly or through others. */
  private static List<Node> related(List<Node> steps) {
    Map<Node, List<Node>> inputsOf = new HashMap<>();
    steps.forEach(
        step -> inputsOf.put(step, new ProgramEvaluator(List.of(step.operand(1)), 0).leaves()));
    Set<Node> inputs = new HashSet<>(inputsOf.get(steps.get(0)));
    while (true) {
      List<Node> related =
          steps.stream()
              .filter(step -> inputsOf.get(step).stream().anyMatch(inputs::contains))
              .toList();
      if (!inputs.addAll(related.stream().flatMap(step -> inputsOf.get(step).stream()).toList())) {
        return related;
      }
    }
  }

  private static boolean conflict(List<Node> steps) {
    return Enumeration.proves(
        steps.stream().map(step -> step.operand(1)).toList(),
        values ->
            IntStream.range(0, values.length)
                .anyMatch(i -> (values[i] != 0) != (steps.get(i).opcode() == Opcode.WHEN)));
  }
}
