package dev.fhekernel.benchmarks.suite;

import dev.fhekernel.benchmarks.results.PaperTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A tree over distinct inputs, with the operation counts and depths of a row of the paper's table.
 */
final class RandomTree {
  /** The operations, numbered as in a heap: the children of n are 2n and 2n + 1. */
  private final List<Integer> nodes = new ArrayList<>();

  private final Set<Integer> products = new HashSet<>();
  private final Random random;
  private final StringBuilder statements = new StringBuilder();
  private int leaves;

  RandomTree(PaperTable row, int seed) {
    random = new Random(seed);
    int multiplications = (int) row.get("initial_mul");
    grow(multiplications + (int) row.get("initial_add"), (int) row.get("initial_depth"));
    Collections.shuffle(nodes, random);
    products.addAll(nodes.subList(0, multiplications));
    deepenTo((int) row.get("initial_mul_depth"));
    String root = write(1, Set.copyOf(nodes));
    statements.append("return ").append(root).append(';');
  }

  int leaves() {
    return leaves;
  }

  String body() {
    return statements.toString();
  }

  /** One path of the full depth, then operations at random places above that depth. */
  private void grow(int operations, int depth) {
    for (int node = 1; nodes.size() < depth; node = 2 * node + random.nextInt(2)) {
      nodes.add(node);
    }
    while (nodes.size() < operations) {
      int child = 2 * nodes.get(random.nextInt(nodes.size())) + random.nextInt(2);
      if (child < 1 << depth && !nodes.contains(child)) {
        nodes.add(child);
      }
    }
  }

  /** Swaps a product and a sum whenever that takes the tree no further from the depth. */
  private void deepenTo(int depth) {
    for (int distance = distanceFrom(depth); distance > 0; ) {
      int product = nodes.get(random.nextInt(nodes.size()));
      int sum = nodes.get(random.nextInt(nodes.size()));
      if (products.contains(product) && !products.contains(sum)) {
        swap(product, sum);
        if (distanceFrom(depth) > distance) {
          swap(sum, product);
        }
        distance = distanceFrom(depth);
      }
    }
  }

  private void swap(int product, int sum) {
    products.remove(product);
    products.add(sum);
  }

  private int distanceFrom(int depth) {
    int[] depths =
        nodes.stream()
            .mapToInt(
                node ->
                    (int)
                        IntStream.iterate(node, n -> n > 0, n -> n / 2)
                            .filter(products::contains)
                            .count())
            .toArray();
    return IntStream.of(depths).map(own -> Math.max(0, own - depth)).sum()
        + Math.max(0, depth - IntStream.of(depths).max().orElse(0));
  }

  private String write(int node, Set<Integer> operations) {
    if (!operations.contains(node)) {
      return "x[" + leaves++ + "]";
    }
    String left = write(2 * node, operations);
    String right = write(2 * node + 1, operations);
    statements.append(
        "long t%s = Math.floorMod(%s %s %s, Vectors.P);\n"
            .formatted(node, left, products.contains(node) ? "*" : "+", right));
    return "t" + node;
  }
}
