package dev.fhekernel.processor.capture.tables;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.List;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Tells the two ways to call a method of variable arity apart (JLS 15.12.4.2). */
public final class Varargs {
  private Varargs() {}

  /** Whether the call puts its last arguments into a new array. */
  public static boolean arePacked(
      ExecutableElement method,
      List<? extends ExpressionTree> arguments,
      TreePath call,
      Trees trees,
      Types types) {
    int count = method.getParameters().size();
    if (!method.isVarArgs() || arguments.size() != count) {
      return method.isVarArgs();
    }
    TypeMirror given = trees.getTypeMirror(new TreePath(call, arguments.get(count - 1)));
    // The type of a generic method's name has the type arguments filled in.
    TypeMirror declared =
        call.getLeaf() instanceof MethodInvocationTree tree
                && trees.getTypeMirror(new TreePath(call, tree.getMethodSelect()))
                    instanceof ExecutableType signature
                && signature.getParameterTypes().size() == count
            ? signature.getParameterTypes().get(count - 1)
            : method.getParameters().get(count - 1).asType();
    return given == null || !types.isAssignable(given, types.erasure(declared));
  }
}
