package dev.fhekernel.processor.capture;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.lang.reflect.Field;
import java.util.List;

/**
 * Undoes a trace that attribution leaves. Javac adds {@code super()} to a record's compact or
 * canonical constructor, and when it attributes the record again after the last round, it takes
 * that call for the user's and reports it. No API edits a tree, so this goes through {@code
 * Unsafe}, and only for such constructors.
 */
final class RecordConstructors {
  private RecordConstructors() {}

  static void restore(List<TreePath> constructors, Trees trees) {
    SourcePositions positions = trees.getSourcePositions();
    for (TreePath path : constructors) {
      BlockTree body = ((MethodTree) path.getLeaf()).getBody();
      if (path.getParentPath().getLeaf().getKind() == Tree.Kind.RECORD
          && body != null
          && !body.getStatements().isEmpty()) {
        // What javac adds has the position of the tree around it.
        CompilationUnitTree unit = path.getCompilationUnit();
        long start = positions.getStartPosition(unit, body);
        if (start > positions.getStartPosition(unit, path.getLeaf())
            && start == positions.getStartPosition(unit, body.getStatements().get(0))) {
          dropFirstStatement(body);
        }
      }
    }
  }

  private static void dropFirstStatement(BlockTree body) {
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      var offset = type.getMethod("objectFieldOffset", Field.class);
      List<?> statements = body.getStatements();
      Object rest =
          type.getMethod("getObject", Object.class, long.class)
              .invoke(
                  unsafe,
                  statements,
                  offset.invoke(unsafe, statements.getClass().getField("tail")));
      type.getMethod("putObject", Object.class, long.class, Object.class)
          .invoke(unsafe, body, offset.invoke(unsafe, body.getClass().getField("stats")), rest);
    } catch (ReflectiveOperationException unavailable) {
      // Javac then reports the constructor itself, on its line.
    }
  }
}
