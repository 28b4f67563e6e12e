package dev.fhekernel.processor.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The ranges that conditions have narrowed, each for the {@link Node#value} that it bounds. */
final class Facts {
  static final Facts NONE = new Facts(List.of(), List.of());

  /** Older facts are forgotten past this, which only widens ranges. */
  private static final int MOST = 64;

  private final List<Node> values;
  private final List<Range> ranges;

  private Facts(List<Node> values, List<Range> ranges) {
    this.values = values;
    this.ranges = ranges;
  }

  Optional<Range> on(Node value) {
    int index = values.indexOf(value);
    return index < 0 ? Optional.empty() : Optional.of(ranges.get(index));
  }

  Facts with(Node node, Range range) {
    return node.isConstant() ? this : and(new Facts(List.of(node.value()), List.of(range)));
  }

  Facts and(Facts other) {
    List<Node> allValues = new ArrayList<>(values);
    List<Range> allRanges = new ArrayList<>(ranges);
    for (int i = 0; i < other.values.size(); i++) {
      int index = allValues.indexOf(other.values.get(i));
      if (index < 0) {
        allValues.add(other.values.get(i));
        allRanges.add(other.ranges.get(i));
      } else {
        allRanges.set(index, allRanges.get(index).narrowed(other.ranges.get(i)));
      }
    }
    int end = allValues.size();
    int first = Math.max(0, end - MOST);
    return new Facts(
        List.copyOf(allValues.subList(first, end)), List.copyOf(allRanges.subList(first, end)));
  }
}
