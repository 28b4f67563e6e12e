package dev.fhekernel.processor.ir;

import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.runtime.internal.CapturedTable;
import dev.fhekernel.runtime.internal.plan.Output;
import java.util.List;

/**
 * A method's meaning.
 *
 * @param returned one for each leaf of the declared result
 * @param overflows where the method throws on its plain arguments alone
 * @param tables the static tables that may have changed by the time the kernel runs
 */
public record CapturedKernel(
    KernelDeclaration declaration,
    List<Returned> returned,
    List<Overflow> overflows,
    List<CapturedTable> tables) {
  public CapturedKernel {
    returned = List.copyOf(returned);
    overflows = List.copyOf(overflows);
    tables = List.copyOf(tables);
  }

  /**
   * One leaf of the result.
   *
   * @param lengths those of its arrays, each before those nested in it
   */
  public record Returned(
      KernelDeclaration.Component component, List<Integer> lengths, List<Node> cells) {
    public Range range() {
      return cells.stream().map(Node::range).reduce(Range::union).orElse(Range.of(0, 0));
    }

    /** How it is read from residues, as values from {@code min} up. */
    public Output output(long min) {
      return new Output(component.type(), component.rank(), lengths, min);
    }
  }

  /** A condition on plain values, under which the expression at the site throws. */
  public record Overflow(Node condition, Site site) {}

  public Program program() {
    return new Program(
        declaration.parameters(),
        returned.stream().flatMap(part -> part.cells().stream()).toList());
  }
}
