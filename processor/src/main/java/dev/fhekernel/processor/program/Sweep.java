package dev.fhekernel.processor.program;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/**
 * Finds what {@link Node#reachable} does, by one pass from the highest id down. That is the order
 * of the nodes in memory, so it is the faster way where most of a program is reached.
 */
public final class Sweep {
  private Sweep() {}

  /** Each edge must lead to a lower id. */
  public static List<Node> from(Collection<Node> roots, Function<Node, List<Node>> edges) {
    Node[] byId = new Node[roots.stream().mapToInt(Node::id).max().orElse(-1) + 1];
    roots.forEach(root -> byId[root.id()] = root);
    List<Node> found = new ArrayList<>(byId.length);
    for (int id = byId.length - 1; id >= 0; id--) {
      if (byId[id] != null) {
        found.add(byId[id]);
        List<Node> targets = edges.apply(byId[id]);
        for (int i = 0; i < targets.size(); i++) {
          byId[targets.get(i).id()] = targets.get(i);
        }
      }
    }
    Collections.reverse(found);
    return found;
  }
}
