package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.problem.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;

/**
 * Requires a loop over a set to give the same in any order. Its body may accumulate into variables
 * that it does not read, each in one way that commutes; or else search, and leave with a constant.
 */
final class AnyOrder extends TreePathScanner<Void, Void> {
  private final Trees trees;
  private final Set<Element> own = new HashSet<>();
  private final Set<Element> read = new HashSet<>();

  /** For each outer variable that is assigned, the ways in which it is. */
  private final Map<Element, Set<String>> ways = new HashMap<>();

  private final List<TreePath> exits = new ArrayList<>();
  private final List<Tree> assignments = new ArrayList<>();

  private AnyOrder(Trees trees) {
    this.trees = trees;
  }

  static void require(TreePath loop, Trees trees) {
    AnyOrder body = new AnyOrder(trees);
    EnhancedForLoopTree tree = (EnhancedForLoopTree) loop.getLeaf();
    body.own.add(trees.getElement(new TreePath(loop, tree.getVariable())));
    body.scan(new TreePath(loop, tree.getStatement()), null);
    if (!body.accumulates() || !body.leavesAlike()) {
      throw Problem.UNORDERED.fault();
    }
  }

  private boolean accumulates() {
    return Collections.disjoint(read, ways.keySet())
        && ways.values().stream().allMatch(all -> all.size() == 1 && !all.contains(""));
  }

  /** An exit may follow nothing but the one assignment of a constant, just before it. */
  private boolean leavesAlike() {
    if (assignments.isEmpty() || exits.isEmpty()) {
      return exits.stream().map(exit -> exit.getLeaf().toString()).distinct().count() <= 1;
    }
    return exits.size() == 1
        && assignments.size() == 1
        && ways.values().iterator().next().iterator().next().startsWith("=")
        && exits.get(0).getParentPath().getLeaf() instanceof BlockTree block
        && block.getStatements().equals(List.of(assignments.get(0), exits.get(0).getLeaf()));
  }

  @Override
  public Void visitVariable(VariableTree tree, Void unused) {
    own.add(trees.getElement(getCurrentPath()));
    return super.visitVariable(tree, null);
  }

  @Override
  public Void visitIdentifier(IdentifierTree tree, Void unused) {
    read.add(trees.getElement(getCurrentPath()));
    return null;
  }

  @Override
  public Void visitUnary(UnaryTree tree, Void unused) {
    boolean assigns = tree.getKind().name().endsWith("CREMENT");
    return assigns && noted(tree.getExpression(), "PLUS") ? null : super.visitUnary(tree, null);
  }

  @Override
  public Void visitCompoundAssignment(CompoundAssignmentTree tree, Void unused) {
    String operator = tree.getKind().name().replace("_ASSIGNMENT", "").replace("MINUS", "PLUS");
    boolean commutes =
        operator.matches("PLUS|MULTIPLY|AND|OR|XOR")
            && isIntegral(tree.getVariable())
            && isIntegral(tree.getExpression());
    return noted(tree.getVariable(), commutes ? operator : "")
        ? scan(tree.getExpression(), null)
        : super.visitCompoundAssignment(tree, null);
  }

  @Override
  public Void visitAssignment(AssignmentTree tree, Void unused) {
    if (tree.getExpression() instanceof MethodInvocationTree call
        && call.getMethodSelect().toString().matches("Math\\.(min|max)")
        && call.getArguments().get(0).toString().equals(tree.getVariable().toString())
        && noted(tree.getVariable(), call.getMethodSelect().toString())) {
      return scan(call.getArguments().get(1), null);
    }
    String way = tree.getExpression() instanceof LiteralTree literal ? "=" + literal : "";
    return noted(tree.getVariable(), way) ? null : super.visitAssignment(tree, null);
  }

  private boolean isIntegral(Tree operand) {
    String type = trees.getTypeMirror(new TreePath(getCurrentPath(), operand)).toString();
    return !type.matches("(?i).*(double|float|string|object)");
  }

  /** Notes an assignment if it is to an outer variable. The heap watches those to arrays. */
  private boolean noted(ExpressionTree target, String way) {
    Element variable = trees.getElement(new TreePath(getCurrentPath(), target));
    if (target instanceof ArrayAccessTree || own.contains(variable)) {
      return false;
    }
    Tree statement = getCurrentPath().getParentPath().getLeaf();
    boolean isPlain =
        target instanceof IdentifierTree && statement instanceof ExpressionStatementTree;
    ways.computeIfAbsent(variable, first -> new HashSet<>()).add(isPlain ? way : "");
    assignments.add(statement);
    return true;
  }

  @Override
  public Void visitReturn(ReturnTree tree, Void unused) {
    if (tree.getExpression() != null && !(tree.getExpression() instanceof LiteralTree)) {
      throw Problem.UNORDERED.fault();
    }
    return leave();
  }

  @Override
  public Void visitBreak(BreakTree tree, Void unused) {
    return leave();
  }

  @Override
  public Void visitContinue(ContinueTree tree, Void unused) {
    return tree.getLabel() == null ? null : leave();
  }

  @Override
  public Void visitYield(YieldTree tree, Void unused) {
    throw Problem.UNORDERED.fault();
  }

  private Void leave() {
    exits.add(getCurrentPath());
    return null;
  }
}
