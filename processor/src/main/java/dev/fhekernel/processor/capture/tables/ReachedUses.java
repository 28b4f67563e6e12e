package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.AssertTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LabeledStatementTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.lang.model.element.Element;

/** The reads of a local variable that one of its assignments may reach: reaching definitions. */
final class ReachedUses extends TreePathScanner<Void, Void> {
  private final Trees trees;
  private final Element variable;
  private final Tree definition;
  private final Map<Tree, TreePath> uses = new LinkedHashMap<>();

  /** Whether the variable may hold the definition's value at the tree being scanned. */
  private boolean live;

  /** Whether it may have held it at a break, continue or yield whose target is still open. */
  private boolean liveAtJump;

  private boolean everLive;

  /** The definition is the variable's declaration, or an assignment to it. */
  ReachedUses(Trees trees, Element variable, TreePath definition) {
    this.trees = trees;
    this.variable = variable;
    this.definition = definition.getLeaf();
    scan(Sources.memberAround(definition), null);
  }

  List<TreePath> uses() {
    return List.copyOf(uses.values());
  }

  boolean reachesEnd() {
    return live;
  }

  private boolean names(TreePath path) {
    return path.getLeaf() instanceof IdentifierTree name
        && name.getName().equals(variable.getSimpleName())
        && variable.equals(trees.getElement(path));
  }

  private void define(Tree tree) {
    live = tree.equals(definition);
    everLive |= live;
  }

  @Override
  public Void visitIdentifier(IdentifierTree tree, Void unused) {
    if (live && names(getCurrentPath())) {
      uses.put(tree, getCurrentPath());
    }
    return null;
  }

  @Override
  public Void visitVariable(VariableTree tree, Void unused) {
    scan(tree.getInitializer(), null);
    if (tree.getName().equals(variable.getSimpleName())
        && variable.equals(trees.getElement(getCurrentPath()))) {
      define(tree);
    }
    return null;
  }

  @Override
  public Void visitAssignment(AssignmentTree tree, Void unused) {
    if (!names(Sources.bare(new TreePath(getCurrentPath(), tree.getVariable())))) {
      return super.visitAssignment(tree, null);
    }
    scan(tree.getExpression(), null);
    define(tree);
    return null;
  }

  @Override
  public Void visitIf(IfTree tree, Void unused) {
    return either(tree.getCondition(), tree.getThenStatement(), tree.getElseStatement());
  }

  @Override
  public Void visitConditionalExpression(ConditionalExpressionTree tree, Void unused) {
    return either(tree.getCondition(), tree.getTrueExpression(), tree.getFalseExpression());
  }

  @Override
  public Void visitBinary(BinaryTree tree, Void unused) {
    return either(tree.getLeftOperand(), tree.getRightOperand(), null);
  }

  @Override
  public Void visitAssert(AssertTree tree, Void unused) {
    return perhaps(() -> super.visitAssert(tree, null));
  }

  @Override
  public Void visitLambdaExpression(LambdaExpressionTree tree, Void unused) {
    return perhaps(() -> super.visitLambdaExpression(tree, null));
  }

  @Override
  public Void visitClass(ClassTree tree, Void unused) {
    tree.getMembers().forEach(member -> perhaps(() -> scan(member, null)));
    return null;
  }

  private Void either(Tree first, Tree one, Tree other) {
    scan(first, null);
    boolean before = live;
    scan(one, null);
    boolean afterOne = live;
    live = before;
    scan(other, null);
    live |= afterOne;
    return null;
  }

  private Void perhaps(Runnable part) {
    boolean before = live;
    part.run();
    live |= before;
    return null;
  }

  @Override
  public Void visitWhileLoop(WhileLoopTree tree, Void unused) {
    return loop(tree.getCondition(), tree.getStatement(), List.of());
  }

  @Override
  public Void visitDoWhileLoop(DoWhileLoopTree tree, Void unused) {
    return loop(null, tree.getStatement(), List.of(tree.getCondition()));
  }

  @Override
  public Void visitForLoop(ForLoopTree tree, Void unused) {
    scan(tree.getInitializer(), null);
    return loop(tree.getCondition(), tree.getStatement(), tree.getUpdate());
  }

  @Override
  public Void visitEnhancedForLoop(EnhancedForLoopTree tree, Void unused) {
    scan(tree.getExpression(), null);
    return loop(tree.getVariable(), tree.getStatement(), List.of());
  }

  /** The second turn sees what the first has assigned, and a third would see no more. */
  private Void loop(Tree head, Tree body, List<? extends Tree> tail) {
    for (int turn = 0; turn < 2; turn++) {
      scan(head, null);
      perhaps(
          () -> {
            jumpTarget(() -> scan(body, null));
            scan(tail, null);
          });
    }
    return null;
  }

  @Override
  public Void visitLabeledStatement(LabeledStatementTree tree, Void unused) {
    return jumpTarget(() -> scan(tree.getStatement(), null));
  }

  @Override
  public Void visitSwitch(SwitchTree tree, Void unused) {
    return cases(tree.getExpression(), tree.getCases());
  }

  @Override
  public Void visitSwitchExpression(SwitchExpressionTree tree, Void unused) {
    return cases(tree.getExpression(), tree.getCases());
  }

  private Void cases(Tree selector, List<? extends CaseTree> cases) {
    scan(selector, null);
    boolean atEntry = live;
    jumpTarget(
        () -> {
          for (CaseTree option : cases) {
            live |= atEntry;
            scan(option, null);
            if (option.getCaseKind() == CaseTree.CaseKind.RULE) {
              jump();
            }
          }
        });
    live |= atEntry && cases.stream().noneMatch(option -> option.getExpressions().isEmpty());
    return null;
  }

  /** Any jump in the part may land at its end, or further out. */
  private Void jumpTarget(Runnable part) {
    boolean outer = liveAtJump;
    liveAtJump = false;
    part.run();
    live |= liveAtJump;
    liveAtJump |= outer;
    return null;
  }

  @Override
  public Void visitBreak(BreakTree tree, Void unused) {
    return jump();
  }

  @Override
  public Void visitContinue(ContinueTree tree, Void unused) {
    return jump();
  }

  @Override
  public Void visitYield(YieldTree tree, Void unused) {
    scan(tree.getValue(), null);
    return jump();
  }

  private Void jump() {
    liveAtJump |= live;
    live = false;
    return null;
  }

  @Override
  public Void visitReturn(ReturnTree tree, Void unused) {
    return leave(tree.getExpression());
  }

  @Override
  public Void visitThrow(ThrowTree tree, Void unused) {
    return leave(tree.getExpression());
  }

  private Void leave(Tree operand) {
    scan(operand, null);
    live = false;
    return null;
  }

  /** An exception may come between any two steps. */
  @Override
  public Void visitTry(TryTree tree, Void unused) {
    boolean outer = everLive;
    everLive = live;
    scan(tree.getResources(), null);
    scan(tree.getBlock(), null);
    Stream.concat(tree.getCatches().stream(), Stream.ofNullable(tree.getFinallyBlock()))
        .forEach(
            handler -> {
              live |= everLive;
              perhaps(() -> scan(handler, null));
              liveAtJump |= live;
            });
    everLive |= outer;
    return null;
  }
}
