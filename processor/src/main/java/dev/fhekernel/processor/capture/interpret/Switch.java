package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.lang.model.element.VariableElement;

/** One run of a switch: it sends each input to its case, and lets the cases fall through. */
final class Switch {
  private final Machine machine;
  private final Flow flow;
  private final Expressions expressions;
  private final TreePath path;
  private final List<? extends CaseTree> cases;

  Switch(Machine machine, Expressions expressions, TreePath path, List<? extends CaseTree> cases) {
    this.machine = machine;
    flow = machine.flow;
    this.expressions = expressions;
    this.path = path;
    this.cases = cases;
  }

  void run(Value selected, BiConsumer<TreePath, CaseTree> body) {
    cases.forEach(option -> requireNoPattern(new TreePath(path, option)));
    Value value = machine.failures.present(selected);
    cases.forEach(option -> openScope(new TreePath(path, option), option));
    Optional<? extends CaseTree> fallback = fallback();
    Map<CaseTree, Flow.Parked> entries = new HashMap<>();
    for (CaseTree option : cases) {
      if (!fallback.equals(Optional.of(option))) {
        entries.put(option, flow.park(flow.isReached() ? matches(value, option) : Scalar.FALSE));
      }
    }
    Flow.Parked unmatched = flow.park(Scalar.TRUE);
    for (CaseTree option : cases) {
      entries.getOrDefault(option, unmatched).resume();
      body.accept(new TreePath(path, option), option);
    }
    if (fallback.isEmpty()) {
      unmatched.resume();
    }
  }

  /** The default. An expression without one covers all values, so its last case needs no test. */
  private Optional<? extends CaseTree> fallback() {
    boolean isExhaustive = path.getLeaf() instanceof SwitchExpressionTree;
    return Stream.concat(
            cases.stream().filter(option -> option.getExpressions().isEmpty()),
            cases.stream().skip(isExhaustive ? cases.size() - 1 : cases.size()))
        .findFirst();
  }

  private Scalar matches(Value value, CaseTree option) {
    machine.arithmetic.graph().moveTo(path);
    Scalar matches = Scalar.FALSE;
    for (ExpressionTree label : option.getExpressions()) {
      Value constant = expressions.evaluate(new TreePath(path, option), label);
      Scalar equal =
          flow.narrow(value) instanceof Scalar number
              ? machine.logic.equal(number, Operators.scalar(constant))
              : machine.equality.equal(flow.narrow(value), constant);
      matches = machine.logic.or(matches, equal);
    }
    return matches;
  }

  /** A pattern would pass for the default, and {@code case null, default} would hide one. */
  private static void requireNoPattern(TreePath option) {
    if (((CaseTree) option.getLeaf())
        .getExpressions().stream().anyMatch(label -> label.getKind() == Tree.Kind.NULL_LITERAL)) {
      throw Problem.OBJECT.fault("references as operands").at(option);
    }
    new TreeScanner<Void, Void>() {
      @Override
      public Void scan(Tree child, Void unused) {
        if (child != null && child.getKind().name().contains("PATTERN")) {
          throw Problem.PATTERN.fault().at(option);
        }
        return null;
      }
    }.visitCase((CaseTree) option.getLeaf(), null);
  }

  /** A case's variables are in scope in the later cases, which skip their declarations. */
  private void openScope(TreePath path, CaseTree option) {
    if (option.getCaseKind() == CaseTree.CaseKind.STATEMENT) {
      for (StatementTree statement : option.getStatements()) {
        if (statement instanceof VariableTree
            && machine.element(new TreePath(path, statement)) instanceof VariableElement variable
            && variable.getConstantValue() == null) {
          expressions.declare(variable, null);
        }
      }
    }
  }
}
