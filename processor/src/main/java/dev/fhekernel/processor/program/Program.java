package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.KernelParameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The value of each cell of a method's result, row-major, as a function of its inputs. */
public record Program(List<KernelParameter> parameters, List<Node> results) {
  public Program {
    parameters = List.copyOf(parameters);
    results = List.copyOf(results);
  }

  /** All that the results and their ranges depend on, each after what it refers to. */
  public List<Node> nodes() {
    return Node.reachable(
        results,
        node ->
            node.argument().isEmpty()
                ? node.operands()
                : Stream.concat(node.operands().stream(), node.argument().stream()).toList());
  }

  /** The same meaning, simplified by all that today's analysis finds. */
  public Program simplified() {
    ProgramBuilder builder = new ProgramBuilder(parameters);
    Map<Node, Node> copies = new HashMap<>();
    for (Node node : nodes()) {
      copies.put(
          node,
          builder.apply(node.instruction().on(node.operands().stream().map(copies::get).toList())));
    }
    return new Program(parameters, results.stream().map(copies::get).toList());
  }
}
