package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.AssertTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EmptyStatementTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LabeledStatementTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.SimpleTreeVisitor;
import com.sun.source.util.TreePath;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.runtime.internal.plan.Thrown;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;

/** Runs the statements of one call. A visit gets the path of the tree that it visits. */
final class Statements extends SimpleTreeVisitor<Void, ResolvedPath> {
  /** Where a return or a yield goes, and where it leaves its value. */
  private record Exit(Flow.Join join, Cell value, TypeMirror type) {}

  private final Machine machine;
  private final Flow flow;
  private final Expressions expressions;
  private final Map<Tree, Flow.Join> breaks = new HashMap<>();
  private final Map<Tree, Flow.Join> continues = new HashMap<>();
  private final Deque<Exit> exits = new ArrayDeque<>();

  /** Takes the object whose method it runs, which is null for a static one. */
  Statements(Machine machine, Value self) {
    this.machine = machine;
    this.flow = machine.flow;
    this.expressions = new Expressions(machine, this, self);
  }

  Expressions expressions() {
    return expressions;
  }

  static String describe(Tree tree) {
    return "this " + tree.getKind().name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Runs the body of a method or of a lambda, and returns its result. */
  Value runBody(TreePath parent, List<? extends StatementTree> body, TypeMirror returnType) {
    return untilExit(returnType, () -> runAll(parent, body));
  }

  private Value untilExit(TypeMirror type, Runnable body) {
    Exit exit = new Exit(flow.newJoin(), flow.newCell(null), type);
    exits.push(exit);
    try {
      body.run();
    } finally {
      exits.pop();
    }
    exit.join().complete();
    return Objects.requireNonNullElse(flow.outcome(exit.value()), Values.NULL);
  }

  private void run(TreePath parent, Tree tree) {
    if (tree != null && flow.isReached()) {
      ResolvedPath path = machine.path(parent, tree);
      machine.step();
      try {
        flow.unlessImpossible(() -> tree.accept(this, path));
      } catch (Fault fault) {
        throw fault.at(path);
      }
    }
  }

  private void runAll(TreePath parent, List<? extends StatementTree> trees) {
    for (StatementTree tree : trees) {
      run(parent, tree);
    }
  }

  @Override
  protected Void defaultAction(Tree tree, ResolvedPath path) {
    // A local class does nothing by being declared.
    if (tree instanceof EmptyStatementTree || tree instanceof ClassTree) {
      return null;
    }
    throw Problem.UNSUPPORTED.fault(describe(tree) + " statement");
  }

  @Override
  public Void visitAssert(AssertTree tree, ResolvedPath path) {
    machine.assertions.requireNoEffect(machine.path(path, tree.getCondition()));
    return null;
  }

  @Override
  public Void visitThrow(ThrowTree tree, ResolvedPath path) {
    machine.arithmetic.graph().moveTo(path);
    throw machine.failures.raised(
        nearest(expressions.typeOf(path, tree.getExpression())), Problem.THROWS.fault());
  }

  /** The server has only some of the JDK's exceptions, and throws the nearest superclass. */
  private Thrown nearest(TypeMirror exception) {
    if (!(machine.types.asElement(exception) instanceof TypeElement type)) {
      return Thrown.RUNTIME;
    }
    return Stream.of(Thrown.values())
        .filter(known -> type.getQualifiedName().contentEquals(known.type().getName()))
        .findFirst()
        .orElseGet(() -> nearest(type.getSuperclass()));
  }

  @Override
  public Void visitBlock(BlockTree tree, ResolvedPath path) {
    runAll(path, tree.getStatements());
    return null;
  }

  @Override
  public Void visitExpressionStatement(ExpressionStatementTree tree, ResolvedPath path) {
    expressions.evaluate(path, tree.getExpression());
    return null;
  }

  @Override
  public Void visitVariable(VariableTree tree, ResolvedPath path) {
    Element variable = machine.element(path);
    ExpressionTree initializer = tree.getInitializer();
    expressions.declare(variable, null);
    if (initializer != null) {
      expressions.declare(variable, expressions.evaluate(path, initializer, variable.asType()));
    }
    return null;
  }

  @Override
  public Void visitIf(IfTree tree, ResolvedPath path) {
    flow.branch(
        expressions.scalar(path, tree.getCondition()),
        () -> run(path, tree.getThenStatement()),
        () -> run(path, tree.getElseStatement()));
    return null;
  }

  @Override
  public Void visitReturn(ReturnTree tree, ResolvedPath path) {
    return leave(exits.getLast(), path, tree.getExpression());
  }

  @Override
  public Void visitYield(YieldTree tree, ResolvedPath path) {
    return leave(exits.getFirst(), path, tree.getValue());
  }

  private Void leave(Exit exit, TreePath path, ExpressionTree result) {
    if (result != null) {
      Value value = expressions.evaluate(path, result, exit.type());
      flow.write(exit.value(), value);
    }
    exit.join().jump();
    return null;
  }

  @Override
  public Void visitWhileLoop(WhileLoopTree tree, ResolvedPath path) {
    return loop(path, turn -> holds(path, tree.getCondition()), tree.getStatement(), List.of());
  }

  @Override
  public Void visitDoWhileLoop(DoWhileLoopTree tree, ResolvedPath path) {
    return loop(
        path,
        turn -> turn == 0 ? Scalar.TRUE : holds(path, tree.getCondition()),
        tree.getStatement(),
        List.of());
  }

  @Override
  public Void visitForLoop(ForLoopTree tree, ResolvedPath path) {
    runAll(path, tree.getInitializer());
    return loop(
        path, turn -> holds(path, tree.getCondition()), tree.getStatement(), tree.getUpdate());
  }

  @Override
  public Void visitEnhancedForLoop(EnhancedForLoopTree tree, ResolvedPath path) {
    Value iterated = machine.failures.present(expressions.evaluate(path, tree.getExpression()));
    Element variable = machine.element(machine.path(path, tree.getVariable()));
    Consumer<Value> turn =
        element -> {
          expressions.declare(variable, machine.operators.convert(element, variable.asType()));
          runTurn(path, tree.getStatement());
        };
    return breakable(path, () -> forEach(iterated, path, turn));
  }

  private void forEach(Value iterated, TreePath loop, Consumer<Value> turn) {
    StreamSources sources = new StreamSources(machine);
    if (iterated instanceof Values.Listing listing && !listing.ordered()) {
      AnyOrder.require(loop, machine.trees);
      machine.heap.unordered(() -> sources.ofListing(listing).source().forEach(turn));
    } else if (iterated instanceof Values.Listing listing) {
      sources.ofListing(listing).source().forEach(turn);
    } else if (iterated instanceof OneOf choice && choice.holds(Values.Listing.class)) {
      throw Problem.COLLECTION.fault("a loop over a collection that an input selects");
    } else {
      sources.ofArray(iterated).source().forEach(turn);
    }
  }

  private Scalar holds(TreePath loop, ExpressionTree condition) {
    return condition == null ? Scalar.TRUE : expressions.scalar(loop, condition);
  }

  private Void loop(
      TreePath path,
      IntFunction<Scalar> proceeds,
      StatementTree body,
      List<? extends StatementTree> update) {
    IntConsumer turn =
        number -> {
          runTurn(path, body);
          runAll(path, update);
        };
    return breakable(path, () -> Loop.run(machine, proceeds, turn));
  }

  private void runTurn(TreePath loop, StatementTree body) {
    Flow.Join next = flow.newJoin();
    continues.put(loop.getLeaf(), next);
    run(loop, body);
    next.complete();
  }

  private Void breakable(TreePath path, Runnable body) {
    Flow.Join end = flow.newJoin();
    breaks.put(path.getLeaf(), end);
    body.run();
    end.complete();
    return null;
  }

  @Override
  public Void visitLabeledStatement(LabeledStatementTree tree, ResolvedPath path) {
    return breakable(path, () -> run(path, tree.getStatement()));
  }

  @Override
  public Void visitBreak(BreakTree tree, ResolvedPath path) {
    return jump(breaks, path, tree.getLabel());
  }

  @Override
  public Void visitContinue(ContinueTree tree, ResolvedPath path) {
    return jump(continues, path, tree.getLabel());
  }

  /** Goes to the innermost target; or with a label, to the outermost one that it encloses. */
  private static Void jump(Map<Tree, Flow.Join> targets, TreePath from, CharSequence label) {
    Flow.Join target = null;
    for (Tree enclosing : from) {
      boolean labeled = enclosing instanceof LabeledStatementTree;
      target = label == null && labeled ? target : targets.getOrDefault(enclosing, target);
      if (label == null
          ? target != null
          : labeled && ((LabeledStatementTree) enclosing).getLabel().contentEquals(label)) {
        break;
      }
    }
    Optional.ofNullable(target).orElseThrow(Problem.UNREADABLE::fault).jump();
    return null;
  }

  @Override
  public Void visitSwitch(SwitchTree tree, ResolvedPath path) {
    return breakable(path, () -> runCases(path, tree.getExpression(), tree.getCases()));
  }

  Value evaluateSwitch(SwitchExpressionTree tree, TreePath path) {
    return untilExit(
        machine.type(path), () -> runCases(path, tree.getExpression(), tree.getCases()));
  }

  private void runCases(TreePath path, ExpressionTree selector, List<? extends CaseTree> cases) {
    new Switch(machine, expressions, path, cases)
        .run(expressions.evaluate(path, selector), this::runCase);
  }

  private void runCase(TreePath path, CaseTree option) {
    Tree owner = path.getParentPath().getLeaf();
    if (option.getCaseKind() == CaseTree.CaseKind.STATEMENT) {
      runAll(path, option.getStatements());
    } else if (option.getBody() instanceof ExpressionTree result) {
      if (flow.isReached()) {
        flow.unlessImpossible(() -> leave(exits.getFirst(), path, result));
      }
    } else {
      run(path, option.getBody());
      if (owner instanceof SwitchTree) {
        breaks.get(owner).jump();
      }
    }
  }
}
