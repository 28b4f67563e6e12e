package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.PureFunction;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Makes nodes, each once, and leaves out the operations that ranges show to be needless. */
public final class ProgramBuilder {
  private final List<KernelParameter> parameters;
  private final NodeTable nodes = new NodeTable();
  private final Map<Range, Range> ranges = new HashMap<>();
  private final Conditions conditions;
  private final Analysis analysis;
  private final Supplier<Site> site;

  public ProgramBuilder(List<KernelParameter> parameters) {
    this(parameters, () -> Site.NOWHERE);
  }

  /** Each new node is attributed to the site that is current then. */
  public ProgramBuilder(List<KernelParameter> parameters, Supplier<Site> site) {
    this.site = site;
    this.parameters = parameters;
    Curves curves = new Curves();
    conditions = new Conditions(this, curves);
    analysis = new Analysis(this, curves, conditions);
  }

  /** The number of nodes made, which bounds their ids. */
  public int size() {
    return nodes.size();
  }

  public Node input(int parameter, int index) {
    return apply(
        new Instruction(Opcode.INPUT, List.of(), new Instruction.Element(parameter, index)));
  }

  public Node constant(long value) {
    return apply(new Instruction(Opcode.CONSTANT, List.of(), value));
  }

  public Node lookup(Table table, Node index) {
    return apply(new Instruction(Opcode.LOOKUP, List.of(index), table));
  }

  public Node element(int parameter, Node index) {
    Instruction.Array array = new Instruction.Array(parameter, parameters.get(parameter).size());
    return apply(new Instruction(Opcode.ELEMENT, List.of(index), array));
  }

  Range boundsOf(int parameter) {
    KernelParameter leaf = parameters.get(parameter);
    return leaf.type().isReal() ? Range.of(ScalarType.LONG) : Range.of(leaf.min(), leaf.max());
  }

  List<KernelParameter> parameters() {
    return parameters;
  }

  public Node call(PureFunction function, List<Node> operands) {
    return apply(new Instruction(Opcode.CALL, operands, function));
  }

  public Node apply(Opcode opcode, Node... operands) {
    return apply(Instruction.of(opcode, operands));
  }

  public Node apply(Opcode opcode, ScalarType type, Node... operands) {
    return apply(new Instruction(opcode, List.of(operands), type));
  }

  /** A node of the same value as the instruction, which may be a constant or an operand. */
  public Node apply(Instruction instruction) {
    Node known = nodes.find(instruction);
    if (known != null) {
      return known;
    }
    Optional<Node> simpler = Simplifier.simplified(instruction, this);
    if (simpler.isPresent()) {
      return simpler.get();
    }
    Insight insight = insightOf(instruction);
    Range range = insight.range();
    if (range.isSingle() && range.fitsLong() && instruction.opcode() != Opcode.CONSTANT) {
      return constant(range.low());
    }
    Optional<Node> certain = insight.extremum().flatMap(Simplifier::certain);
    return certain.isPresent() ? certain.get() : made(instruction, insight);
  }

  /** The same value without the terms that cancel, as p does in {@code (p + i) - p}. */
  public Node multipliedOut(Node node) {
    return LinearForm.rebuilt(node, this);
  }

  /** The node with what a path tells of it. */
  public Node narrowed(Node node, Node path) {
    Facts facts = conditions.factsOf(path, true);
    if (facts.on(node.value()).isEmpty() && facts.on(Curve.baseOf(node)).isEmpty()) {
      return node;
    }
    Insight insight = conditions.narrowed(node, facts);
    return insight.range().equals(node.range()) && insight.curve().equals(node.curve())
        ? node
        : apply(Opcode.GIVEN, node, path);
  }

  /**
   * The very instruction, with a range that was found for it earlier. It is empty unless today's
   * analysis confirms that range.
   */
  Optional<Node> restored(Instruction instruction, Range claimed) {
    Node known = nodes.find(instruction);
    Insight insight = known == null ? insightOf(instruction) : Insight.of(known.range());
    Range found = insight.range();
    if (!found.isWithin(claimed)) {
      return Optional.empty();
    }
    Range range = new Range(claimed.min(), claimed.max(), found.nonZero());
    return Optional.of(known == null ? made(instruction, insight.in(range)) : known);
  }

  private Insight insightOf(Instruction instruction) {
    if (instruction.detail() instanceof Instruction.Element element) {
      return Insight.of(boundsOf(element.parameter()));
    }
    return instruction.detail() instanceof Long value
        ? Insight.of(Range.of(value, value))
        : analysis.of(instruction, isSecret(instruction));
  }

  private boolean isSecret(Instruction instruction) {
    if (instruction.detail() instanceof Instruction.Element element) {
      return parameters.get(element.parameter()).secret();
    }
    if (instruction.isAlias()) {
      return instruction.operand(instruction.opcode() == Opcode.GIVEN ? 0 : 1).isSecret();
    }
    for (int i = 0; i < instruction.operands().size(); i++) {
      if (instruction.operand(i).isSecret()) {
        return true;
      }
    }
    return false;
  }

  private Node made(Instruction instruction, Insight insight) {
    boolean secret = isSecret(instruction);
    Insight completed = analysis.completed(instruction, secret, insight);
    Range shared = ranges.computeIfAbsent(completed.range(), first -> first);
    // The analysis may have made it meanwhile.
    Node node = nodes.find(instruction);
    if (node == null) {
      node = new Node(size(), instruction, secret, site.get(), completed.in(shared));
      nodes.add(node, instruction);
    }
    return node;
  }
}
