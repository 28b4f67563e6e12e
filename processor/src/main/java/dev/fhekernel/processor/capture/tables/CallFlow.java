package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.tables.Reference.Result;
import dev.fhekernel.processor.capture.tables.Reference.Row;
import dev.fhekernel.processor.capture.tables.TableFlow.Use;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/**
 * Follows a table into calls and out of them. What a method returns of an argument goes back only
 * to the calls that passed it, so a helper may serve tables and other arrays alike.
 */
final class CallFlow {
  private static final int RECEIVER = -1;

  /** A method or lambda, entered with one argument that refers to the table. */
  record Entry(Tree callee, int position, Reference argument) {}

  /** The calls that lead to an entry, and what it gives back to them. */
  private record Summary(List<Use> callers, Set<Reference> results) {}

  private final TableFlow flow;
  private final Sources sources;
  private final Trees trees;
  private final Types types;
  private final Map<Entry, Summary> summaries = new HashMap<>();
  private final Map<Tree, Element> methods = new HashMap<>();

  CallFlow(TableFlow flow, Sources sources, Types types) {
    this.flow = flow;
    this.sources = sources;
    this.trees = sources.trees;
    this.types = types;
  }

  /** Follows an argument into its call. */
  void pass(Use argument) {
    Use call = argument.at(argument.path().getParentPath());
    List<? extends ExpressionTree> arguments = argumentsOf(call.path());
    int position = arguments.indexOf(argument.path().getLeaf());
    if (position < 0 || !(trees.getElement(call.path()) instanceof ExecutableElement method)) {
      flow.escape(call.path());
      return;
    }
    int last = method.getParameters().size() - 1;
    if (position >= last && Varargs.arePacked(method, arguments, call.path(), trees, types)) {
      Row row =
          flow.rowAmong(
              arguments.subList(last, arguments.size()), argument.path().getLeaf(), call.path());
      dispatch(method, last, call.with(call.reference().inside(row)));
    } else {
      dispatch(method, position, call);
    }
  }

  private static List<? extends ExpressionTree> argumentsOf(TreePath call) {
    return call.getLeaf() instanceof NewClassTree creation
        ? creation.getArguments()
        : ((MethodInvocationTree) call.getLeaf()).getArguments();
  }

  /** Follows a receiver into its call. */
  void invokeOn(ExecutableElement method, Use call) {
    Reference receiver = call.reference();
    if (Sources.isStatic(method) || new ElementFlow(flow, this, trees).invokeOn(method, call)) {
      return;
    }
    if (receiver.startsWith(new Result()) && isAbstract(method)) {
      flow.follow(call.with(receiver.through(new Result()).orElseThrow()));
    } else if (method.getSimpleName().contentEquals("clone") && sources.bodyOf(method).isEmpty()) {
      flow.follow(call.with(receiver.copied()));
    } else {
      dispatch(method, RECEIVER, call);
    }
  }

  /** Follows the receiver of a method reference. */
  void bind(Use receiver) {
    if (!TableFlow.isFlat(trees.getTypeMirror(receiver.path()))) {
      flow.escape(receiver.path().getParentPath());
    }
  }

  private static boolean isAbstract(Element method) {
    return method.getModifiers().contains(Modifier.ABSTRACT);
  }

  private void dispatch(ExecutableElement method, int position, Use call) {
    Optional<TreePath> function =
        isAbstract(method) && position != RECEIVER
            ? functionCalledBy(call.path())
            : Optional.empty();
    if (function.isPresent()) {
      apply(function.get(), position, call);
      return;
    }
    boolean onlyReads = LibraryEffect.of(method, position) == LibraryEffect.READS;
    List<ExecutableElement> targets =
        new ArrayList<>(onlyReads ? List.of() : sources.overridersOf(method, types));
    if (!isAbstract(method) || onlyReads) {
      targets.add(method);
    } else {
      flow.escape(call.path());
    }
    Use possible = call.with(call.reference().certainIf(targets.size() == 1));
    targets.forEach(target -> run(target, position, possible));
  }

  /** The lambda or method reference that a call's receiver always is. */
  private Optional<TreePath> functionCalledBy(TreePath call) {
    if (!(call.getLeaf() instanceof MethodInvocationTree tree
        && tree.getMethodSelect() instanceof MemberSelectTree select)) {
      return Optional.empty();
    }
    TreePath receiver =
        Sources.bare(new TreePath(new TreePath(call, select), select.getExpression()));
    List<TreePath> values =
        trees.getElement(receiver) instanceof VariableElement variable
                && flow.startsUnassigned(variable)
            ? flow.assignmentsOf(variable)
            : List.of(receiver);
    return values.stream()
        .filter(
            value ->
                value.getLeaf() instanceof LambdaExpressionTree
                    || value.getLeaf() instanceof MemberReferenceTree)
        .filter(value -> values.size() == 1)
        .findFirst();
  }

  void apply(TreePath function, int position, Use call) {
    if (function.getLeaf() instanceof LambdaExpressionTree lambda) {
      enter(function, lambda.getParameters(), position, call);
    } else if (trees.getElement(function) instanceof ExecutableElement method
        && !method.isVarArgs()
        && !isAbstract(method)
        && method.getParameters().size() == argumentsOf(call.path()).size()) {
      dispatch(method, position, call);
    } else {
      flow.escape(call.path());
    }
  }

  private void run(ExecutableElement method, int position, Use call) {
    Optional<TreePath> body = sources.bodyOf(method);
    if (body.isPresent()) {
      methods.put(body.get().getLeaf(), method);
      enter(body.get(), ((MethodTree) body.get().getLeaf()).getParameters(), position, call);
    } else if (position == RECEIVER && isImplicitAccessor(method)) {
      call.reference().through(TableFlow.component(method)).map(call::with).ifPresent(this::finish);
    } else {
      runLibrary(method, position, call);
    }
  }

  private boolean isImplicitAccessor(ExecutableElement method) {
    return method.getEnclosingElement() instanceof TypeElement type
        && trees.getTree(type) != null
        && type.getRecordComponents().stream()
            .anyMatch(component -> component.getSimpleName().equals(method.getSimpleName()));
  }

  private void runLibrary(ExecutableElement method, int position, Use call) {
    Reference argument = call.reference();
    List<? extends ExpressionTree> arguments = argumentsOf(call.path());
    boolean hasRows =
        arguments.isEmpty()
            || !TableFlow.isFlat(trees.getTypeMirror(new TreePath(call.path(), arguments.get(0))));
    switch (LibraryEffect.of(method, position)) {
      case READS -> {}
      case WRITES -> flow.write(argument, call.path());
      case RETURNS -> flow.follow(call);
      case COPIES -> flow.follow(call.with(moved(argument)));
      case COPIES_INTO -> {
        if (hasRows) {
          flow.store(call.at(new TreePath(call.path(), arguments.get(2))).with(moved(argument)));
        }
      }
      case STREAMS -> {
        if (hasRows && (method.isVarArgs() || method.getSimpleName().contentEquals("stream"))) {
          flow.follow(call);
        } else if (hasRows || (method.getSimpleName().contentEquals("of") && !method.isVarArgs())) {
          flow.escape(call.path());
        }
      }
      case COLLECTS -> {
        // Followed all the same, so that a loop which writes to the elements is an error.
        boolean spreads = method.isVarArgs();
        if (hasRows || !spreads || method.getSimpleName().contentEquals("asList")) {
          flow.escape(call.path());
        }
        flow.follow(
            call.with(
                spreads
                    ? argument.copied()
                    : argument.inside(
                        flow.rowAmong(arguments, arguments.get(position), call.path()))));
      }
      case UNKNOWN -> flow.escape(call.path());
    }
  }

  /** What a copy refers to whose elements may have other indices. */
  private static Reference moved(Reference array) {
    return array
        .eachElement()
        .map(element -> element.inside(new Row(OptionalInt.empty(), !array.isTable())))
        .orElse(array);
  }

  private void enter(
      TreePath callee, List<? extends VariableTree> parameters, int position, Use call) {
    Entry entry = new Entry(callee.getLeaf(), position, call.reference());
    boolean isNew = !summaries.containsKey(entry);
    Summary summary =
        summaries.computeIfAbsent(
            entry, unused -> new Summary(new ArrayList<>(), new LinkedHashSet<>()));
    summary.callers().add(call);
    List.copyOf(summary.results()).forEach(result -> finish(call.with(result)));
    Use inside = new Use(callee, call.reference(), Optional.of(entry));
    if (isNew && position == RECEIVER) {
      Sources.walk(callee, path -> followThis(inside.at(path)));
    } else if (isNew && position < parameters.size()) {
      TreePath parameter = new TreePath(callee, parameters.get(position));
      trees.getElement(callee);
      flow.define(trees.getElement(parameter), inside.at(parameter));
    } else if (isNew) {
      flow.escape(call.path());
    }
  }

  /** Follows {@code this}, also where a member's name implies it. */
  private void followThis(Use use) {
    Tree tree = use.path().getLeaf();
    if (tree instanceof MemberSelectTree select && select.getIdentifier().contentEquals("this")) {
      flow.follow(use);
    } else if (tree instanceof IdentifierTree name) {
      Element member = trees.getElement(use.path());
      if (name.getName().contentEquals("this")) {
        flow.follow(use);
      } else if (member != null
          && (member.getKind() == ElementKind.METHOD
              || (member.getKind() == ElementKind.FIELD
                  && member.getEnclosingElement().getKind() == ElementKind.RECORD))) {
        flow.select(use);
      }
    }
  }

  /** Follows the result of a call, which for {@code this(...)} is the object being made. */
  private void finish(Use call) {
    if (call.path().getLeaf() instanceof MethodInvocationTree
        && trees.getElement(call.path()).getKind() == ElementKind.CONSTRUCTOR) {
      construct(call);
    } else {
      flow.follow(call);
    }
  }

  /** Follows the operand of a return, or the expression that is a lambda's body. */
  void giveBack(Use result) {
    leave(Sources.enclosing(result.path(), Tree.Kind.METHOD, Tree.Kind.LAMBDA_EXPRESSION), result);
  }

  /** Follows the record that the constructor around a path makes. */
  void construct(Use made) {
    leave(Sources.memberAround(made.path()), made);
  }

  /** An implicit or compact constructor assigns its parameters to the fields at its end. */
  void keepAsComponent(Element parameter, Use definition) {
    if (!(parameter.getEnclosingElement() instanceof ExecutableElement constructor)
        || constructor.getKind() != ElementKind.CONSTRUCTOR
        || constructor.getEnclosingElement().getKind() != ElementKind.RECORD) {
      return;
    }
    List<? extends Element> members = constructor.getEnclosingElement().getEnclosedElements();
    List<VariableElement> fields =
        ElementFilter.fieldsIn(members).stream().filter(field -> !Sources.isStatic(field)).toList();
    int position = constructor.getParameters().indexOf(parameter);
    if (position >= 0
        && erasures(fields).equals(erasures(constructor.getParameters()))
        && flow.assignmentsOf(fields.get(position)).isEmpty()) {
      construct(definition.with(definition.reference().inside(TableFlow.component(parameter))));
    }
  }

  private List<String> erasures(List<? extends Element> variables) {
    return variables.stream().map(variable -> types.erasure(variable.asType()).toString()).toList();
  }

  private void leave(TreePath callee, Use result) {
    Optional<Summary> summary =
        result.entry().filter(entry -> entry.callee().equals(callee.getLeaf())).map(summaries::get);
    if (summary.isPresent()) {
      if (summary.get().results().add(result.reference())) {
        List.copyOf(summary.get().callers()).forEach(call -> finish(call.with(result.reference())));
      }
    } else if (callee.getLeaf() instanceof LambdaExpressionTree) {
      flow.follow(result.at(callee).with(result.reference().inside(new Result())));
    } else {
      leaveToAllCallers((ExecutableElement) trees.getElement(callee), result);
    }
  }

  private void leaveToAllCallers(ExecutableElement method, Use result) {
    flow.noteHolder(method);
    if (method.getKind() != ElementKind.METHOD || mayOverride(method)) {
      flow.escape(result.path());
    }
    for (TreePath use : sources.usesOf(method)) {
      Use call = new Use(use, result.reference(), Optional.empty());
      if (use.getLeaf() instanceof MemberReferenceTree) {
        flow.follow(call.with(result.reference().inside(new Result())));
      } else {
        flow.follow(use.getLeaf() instanceof NewClassTree ? call : call.at(use.getParentPath()));
      }
    }
  }

  /** Whether a method may be called under the name of a supertype's. */
  private boolean mayOverride(ExecutableElement method) {
    return !Sources.isStatic(method) && inherits(method.getEnclosingElement().asType(), method);
  }

  private boolean inherits(TypeMirror type, Element method) {
    return types.directSupertypes(type).stream()
        .anyMatch(
            parent ->
                inherits(parent, method)
                    || types.asElement(parent).getEnclosedElements().stream()
                        .anyMatch(member -> member.getSimpleName().equals(method.getSimpleName())));
  }

  /** Whether every call of the entered method passes the table. */
  boolean hasOneCaller(Entry entry) {
    Element method = methods.get(entry.callee());
    return method != null && sources.usesOf(method).size() <= 1;
  }
}
