package dev.fhekernel.benchmarks.suite;

import dev.fhekernel.benchmarks.kernels.Vectors;
import dev.fhekernel.benchmarks.results.PaperTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The 46 kernels, under the names that the paper's table gives them. */
public final class Suite {
  public static final List<String> TREES =
      List.of(
          "tree50_50_5",
          "tree50_50_10",
          "tree100_50_5",
          "tree100_50_10",
          "tree100_100_5",
          "tree100_100_10");
  public static final int SEED = 1;

  private Suite() {}

  public static List<Source> kernels() {
    List<Source> kernels = new ArrayList<>();
    for (String filter : List.of("boxBlur", "gx", "gy", "roberts")) {
      IntStream.of(3, 4, 5).forEach(n -> kernels.add(filter(filter, n)));
    }
    for (String distance : List.of("dot", "l2", "hamming")) {
      IntStream.of(4, 8, 16, 32).forEach(n -> kernels.add(distance(distance, n)));
    }
    for (int n : List.of(4, 8, 16, 32)) {
      kernels.add(call("Vectors.linReg", n, "long[]", Collections.nCopies(2, List.of(n))));
    }
    for (int n : List.of(4, 8, 16, 32)) {
      kernels.add(call("Vectors.polyReg", n, "long[]", Collections.nCopies(5, List.of(n))));
    }
    IntStream.of(3, 4, 5).forEach(n -> kernels.add(matMul(n)));
    for (int n : List.of(3, 4, 5)) {
      kernels.add(call("Decisions.max", n, "long", List.of(List.of(n), List.of(n * (n - 1) / 2))));
    }
    kernels.add(call("Decisions.sort", 3, "long", List.of(List.of(6), List.of(3))));
    kernels.add(call("Decisions.sort", 4, "long", List.of(List.of(24), List.of(6))));
    TREES.forEach(tree -> kernels.add(tree(tree, SEED)));
    return kernels;
  }

  /** Under its row's name, to which another seed than the suite's is added. */
  public static Source tree(String row, int seed) {
    RandomTree random = new RandomTree(PaperTable.row(row), seed);
    return new Source(
        seed == SEED ? row : row + "_seed" + seed,
        Vectors.P,
        "long",
        List.of(parameter("x", List.of(random.leaves()))),
        random.body());
  }

  public static Source filter(String name, int n) {
    return call("Images." + name, n, "long[][]", List.of(List.of(n, n)));
  }

  public static Source distance(String name, int n) {
    return call("Vectors." + name, n, "long", Collections.nCopies(2, List.of(n)));
  }

  public static Source matMul(int n) {
    return call("Vectors.matMul", n, "long[][]", Collections.nCopies(2, List.of(n, n)));
  }

  private static Source call(String helper, int size, String result, List<List<Integer>> shapes) {
    List<String> names = IntStream.range(0, shapes.size()).mapToObj(i -> "p" + i).toList();
    return new Source(
        helper.substring(helper.indexOf('.') + 1) + size,
        Vectors.P,
        result,
        IntStream.range(0, shapes.size())
            .mapToObj(i -> parameter(names.get(i), shapes.get(i)))
            .toList(),
        "return " + helper + "(" + String.join(", ", names) + ");");
  }

  private static String parameter(String name, List<Integer> shape) {
    return "@Secret(shape = {%s}, min = 0, max = Vectors.P - 1) long%s %s"
        .formatted(
            shape.stream().map(String::valueOf).collect(Collectors.joining(", ")),
            "[]".repeat(shape.size()),
            name);
  }
}
