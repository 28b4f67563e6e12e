package dev.fhekernel.processor.capture.graph;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Names places in the user's source. */
public final class SourceLines {
  private static final int LONGEST_TEXT = 160;

  private final Trees trees;
  private final Map<CompilationUnitTree, List<String>> texts = new HashMap<>();

  public SourceLines(Trees trees) {
    this.trees = trees;
  }

  /** Such as {@code Scores.java:12}. */
  public String place(TreePath path) {
    String file = path.getCompilationUnit().getSourceFile().getName();
    return file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)
        + ":"
        + line(path);
  }

  private int line(TreePath path) {
    CompilationUnitTree unit = path.getCompilationUnit();
    return (int)
        unit.getLineMap()
            .getLineNumber(trees.getSourcePositions().getStartPosition(unit, path.getLeaf()));
  }

  String text(TreePath path) {
    List<String> lines = texts.computeIfAbsent(path.getCompilationUnit(), SourceLines::read);
    int line = line(path);
    String text = line >= 1 && line <= lines.size() ? lines.get(line - 1).strip() : "";
    return text.substring(0, Math.min(text.length(), LONGEST_TEXT));
  }

  private static List<String> read(CompilationUnitTree unit) {
    try {
      return unit.getSourceFile().getCharContent(true).toString().lines().toList();
    } catch (IOException gone) {
      return List.of();
    }
  }
}
