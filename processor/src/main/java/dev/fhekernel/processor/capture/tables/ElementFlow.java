package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.capture.tables.TableFlow.Use;
import java.util.Optional;
import javax.lang.model.element.ExecutableElement;

/** Follows the rows of a table through the streams and the immutable collections that hold them. */
final class ElementFlow {
  private final TableFlow flow;
  private final CallFlow calls;
  private final Trees trees;

  ElementFlow(TableFlow flow, CallFlow calls, Trees trees) {
    this.flow = flow;
    this.calls = calls;
    this.trees = trees;
  }

  /** Follows a receiver into its call, and gives false if that is of no method that it knows. */
  boolean invokeOn(ExecutableElement method, Use call) {
    String owner = method.getEnclosingElement().toString();
    String name = method.getSimpleName().toString();
    // A collection that is part of a table is immutable, or the interpreter would have refused it.
    boolean isCollection =
        call.reference().isTable()
            && owner.matches("java\\.util\\.(List|Set|Collection|Map(\\.Entry)?)");
    if (!isCollection && !owner.equals("java.util.stream.Stream")) {
      return false;
    }
    if (name.matches("map.*|flatMap.*|.*Match|forEach.*|filter|takeWhile|dropWhile")) {
      passElements(call);
    } else if (!name.matches(
        "size|isEmpty|count|contains.*|indexOf|get.*|values|.*Set|stream|skip|limit")) {
      return false;
    }
    if (!name.matches("map.*|flatMap.*")) {
      flow.follow(call);
    }
    return true;
  }

  /** What the function returns of an element goes on as the result of the call. */
  private void passElements(Use call) {
    Tree argument = ((MethodInvocationTree) call.path().getLeaf()).getArguments().get(0);
    TreePath function = Sources.bare(new TreePath(call.path(), argument));
    Optional<Use> element = call.reference().eachElement().map(call::with);
    if (element.isEmpty()) {
      flow.escape(call.path());
    } else if (function.getLeaf() instanceof LambdaExpressionTree lambda
        && lambda.getParameters().size() == 1) {
      calls.apply(function, 0, element.get());
    } else if (!(function.getLeaf() instanceof MemberReferenceTree
        && trees.getElement(function) instanceof ExecutableElement method)) {
      flow.escape(call.path());
    } else if (method.getParameters().isEmpty()) {
      calls.invokeOn(method, element.get());
    } else {
      calls.apply(function, 0, element.get());
    }
  }
}
