package dev.fhekernel.processor.capture.graph;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.DeepStack;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.ProgramBuilder;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The program in the making. It knows where in the source it is, and limits the kernel's size. */
public final class Graph {
  /** The most operations and array elements of a kernel that only adds and multiplies. */
  private static final int MOST_POLYNOMIAL_SIZE = 12_000_000;

  private final ProgramBuilder builder;
  private final SourceLines lines;
  private final Optional<LargeTables> largeTables;

  /** By the kernel's own call that led there, if any, and then by the expression. */
  private final Map<Optional<Tree>, Map<Tree, Site>> sites = new HashMap<>();

  private Map<Tree, Site> sitesInCall = sitesIn(Optional.empty());
  private Optional<TreePath> outermostCall = Optional.empty();
  private TreePath expression;
  private long size;
  private int mostSize = MOST_POLYNOMIAL_SIZE;

  /** Unless it may join tables, each read at a secret index is a choice among all entries. */
  public Graph(List<KernelParameter> parameters, SourceLines lines, boolean joinsTables) {
    largeTables = joinsTables ? Optional.of(new LargeTables(this, parameters)) : Optional.empty();
    builder = new ProgramBuilder(parameters, this::site);
    this.lines = lines;
  }

  ProgramBuilder builder() {
    return builder;
  }

  public Optional<LargeTables> largeTables() {
    return largeTables;
  }

  /** Later nodes are attributed to this expression. */
  public void moveTo(TreePath path) {
    expression = path;
  }

  /** Runs a call of a helper. An error inside it will name the kernel's own call that led there. */
  public <T> T calling(TreePath call, Supplier<T> body) {
    if (outermostCall.isPresent()) {
      return body.get();
    }
    enter(Optional.of(call));
    try {
      return body.get();
    } finally {
      enter(Optional.empty());
    }
  }

  private void enter(Optional<TreePath> call) {
    outermostCall = call;
    sitesInCall = sitesIn(call.map(TreePath::getLeaf));
  }

  private Map<Tree, Site> sitesIn(Optional<Tree> call) {
    return sites.computeIfAbsent(call, first -> new IdentityHashMap<>());
  }

  public Site site() {
    Site site = sitesInCall.get(expression.getLeaf());
    if (site == null) {
      site = new SourceSite(expression, outermostCall, lines);
      sitesInCall.put(expression.getLeaf(), site);
    }
    return site;
  }

  /** Counts towards the limit on a kernel's size. */
  public void charge(long amount) {
    DeepStack.stopIfAsked();
    size += amount;
    if (size > mostSize) {
      throw Problem.TOO_LARGE.fault(mostSize);
    }
  }

  /** The operations and array elements so far. */
  public long size() {
    return size;
  }

  Scalar apply(ScalarType type, Opcode opcode, Scalar... operands) {
    return apply(type, opcode, ScalarType.LONG, operands);
  }

  /** The width is the node's own type, for an opcode that has one. */
  Scalar apply(ScalarType type, Opcode opcode, ScalarType width, Scalar... operands) {
    Node[] nodes = new Node[operands.length];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = operands[i].node(this);
    }
    int before = builder.size();
    return counted(type, builder.apply(opcode, width, nodes), before);
  }

  Scalar counted(ScalarType type, Supplier<Node> make) {
    int before = builder.size();
    return counted(type, make.get(), before);
  }

  private Scalar counted(ScalarType type, Node node, int before) {
    mostSize = node.isRingOperation() || node.isAlias() ? mostSize : Program.MOST_SIZE;
    charge(builder.size() > before ? Math.max(1, node.arity() / 2) : 0);
    return Scalar.of(type, node);
  }
}
