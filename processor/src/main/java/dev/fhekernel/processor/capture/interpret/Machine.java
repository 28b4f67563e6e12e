package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.capture.tables.Assertions;
import dev.fhekernel.processor.capture.tables.Sources;
import java.util.HashMap;
import java.util.Map;
import javax.annotation.processing.Filer;
import javax.lang.model.element.Element;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** The state that one run of a kernel shares among its calls. */
final class Machine {
  private static final int MOST_STEPS = 60_000_000;

  /** A loop that makes operations has a limit of its own, and gets these further steps for each. */
  private static final int STEPS_PER_OPERATION = 24;

  final Trees trees;
  final Elements elements;
  final Types types;
  final Arithmetic arithmetic;
  final Logic logic;
  final Selection selection;
  final Reals reals;
  final Operators operators;
  final Flow flow;
  final Heap heap;
  final Failures failures;
  final Overflows overflows;
  final Boxes boxes;
  final Casts casts;
  final Equality equality;
  final Assertions assertions;
  final Instances instances;
  final Closures closures;
  final Calls calls;
  final Statics statics;
  final WeightFiles weights;

  /** Whether the kernel returns reals. */
  final boolean isApproximate;

  private final Map<Tree, ResolvedPath> paths = new HashMap<>();
  private int steps;

  Machine(
      Trees trees,
      Elements elements,
      Types types,
      Filer filer,
      Sources sources,
      Arithmetic arithmetic,
      boolean isApproximate) {
    this.isApproximate = isApproximate;
    this.trees = trees;
    this.elements = elements;
    this.types = types;
    this.arithmetic = arithmetic;
    logic = arithmetic.logic();
    selection = new Selection(arithmetic);
    reals = new Reals(arithmetic);
    flow = new Flow(logic, selection);
    failures = new Failures(arithmetic, flow);
    boxes = new Boxes(types);
    operators = new Operators(arithmetic, failures, boxes);
    heap = new Heap(arithmetic, flow, failures, this::slowStep);
    overflows = new Overflows(arithmetic, failures);
    casts = new Casts(elements, types, flow);
    equality = new Equality(this);
    assertions = new Assertions(sources, types);
    instances = new Instances(this);
    closures = new Closures(this);
    calls = new Calls(this);
    statics = new Statics(this, sources);
    weights = new WeightFiles(this, filer);
  }

  void step() {
    steps++;
  }

  /** A step of work that can repeat without any loop or call. */
  private void slowStep() {
    if (++steps > 2 * MOST_STEPS) {
      requireTimeLeft();
    }
  }

  /** Only loops and calls ask, so that the error points at one of them. */
  void requireTimeLeft() {
    if (steps > MOST_STEPS + STEPS_PER_OPERATION * arithmetic.graph().size()) {
      throw Problem.TOO_LONG.fault(MOST_STEPS);
    }
  }

  /** The path to a child, which is the same one each time. */
  ResolvedPath path(TreePath parent, Tree child) {
    return parent instanceof ResolvedPath resolved
        ? resolved.child(child)
        : paths.computeIfAbsent(parent.getLeaf(), leaf -> resolved(parent)).child(child);
  }

  private ResolvedPath resolved(TreePath path) {
    return new ResolvedPath(path.getParentPath(), path.getLeaf(), trees);
  }

  Element element(TreePath path) {
    return path instanceof ResolvedPath resolved
        ? resolved.element()
        : ResolvedPath.elementAt(path, trees);
  }

  TypeMirror type(TreePath path) {
    return path instanceof ResolvedPath resolved
        ? resolved.type()
        : ResolvedPath.typeAt(path, trees);
  }
}
