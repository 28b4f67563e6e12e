package dev.fhekernel.processor.capture;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.Term;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Names places in the user's source. */
final class SourceLines {
  private static final int LONGEST_TEXT = 160;

  private final Trees trees;
  private final Map<CompilationUnitTree, List<String>> texts = new HashMap<>();

  SourceLines(Trees trees) {
    this.trees = trees;
  }

  /** Such as {@code Scores.java:12}. */
  String place(TreePath path) {
    String file = path.getCompilationUnit().getSourceFile().getName();
    return file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)
        + ":"
        + line(path);
  }

  /** The work on secrets that each line adds, in the order of the lines' first terms. */
  List<CapturedKernel.LineCost> costs(List<Term> terms, Function<Term, TreePath> siteOf) {
    Map<TreePath, String> places = new HashMap<>();
    Map<String, List<Term>> byLine = new LinkedHashMap<>();
    for (Term term : terms) {
      if (term.kind() != Term.Kind.ATOM) {
        String place = places.computeIfAbsent(siteOf.apply(term), this::place);
        byLine.computeIfAbsent(place, unused -> new ArrayList<>()).add(term);
      }
    }
    List<CapturedKernel.LineCost> costs = new ArrayList<>();
    byLine.forEach(
        (place, own) -> {
          int products = (int) own.stream().filter(Term::isProductOfSecrets).count();
          costs.add(
              new CapturedKernel.LineCost(
                  place, text(siteOf.apply(own.get(0))), products, own.size() - products));
        });
    return costs;
  }

  private int line(TreePath path) {
    CompilationUnitTree unit = path.getCompilationUnit();
    return (int)
        unit.getLineMap()
            .getLineNumber(trees.getSourcePositions().getStartPosition(unit, path.getLeaf()));
  }

  private String text(TreePath path) {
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
