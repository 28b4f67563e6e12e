package dev.fhekernel.processor.emit.report;

import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a circuit in layers, from its inputs down. In a large one, like operations share a box. */
final class CircuitPicture {
  private static final int MOST_IN_A_ROW = 5;
  private static final int MOST_ROWS = 40;
  private static final int COLUMN = 104;
  private static final int ROW = 40;

  /** The operations of one kind in a row; or one of them alone, by its position. */
  private record Box(int row, String kind, int position) {}

  private final VectorCircuit circuit;
  private final List<Box> boxOf = new ArrayList<>();
  private final Map<Box, Integer> counts = new LinkedHashMap<>();
  private final Map<Integer, List<Box>> rows = new TreeMap<>();
  private final int width;

  CircuitPicture(VectorCircuit circuit) {
    this.circuit = circuit;
    int[] rowOf = rowOfEach(circuit.operations());
    int[] crowd = new int[MOST_ROWS];
    IntStream.of(rowOf).forEach(row -> crowd[row]++);
    for (int i = 0; i < rowOf.length; i++) {
      String kind = PlanWriter.word(circuit.operations().get(i));
      Box box = new Box(rowOf[i], kind, crowd[rowOf[i]] > MOST_IN_A_ROW ? -1 : i);
      boxOf.add(box);
      if (counts.merge(box, 1, Integer::sum) == 1) {
        rows.computeIfAbsent(box.row(), row -> new ArrayList<>()).add(box);
      }
    }
    width = COLUMN * rows.values().stream().mapToInt(List::size).max().orElseThrow();
  }

  private static int[] rowOfEach(List<Operation> operations) {
    int[] layers = new int[operations.size()];
    for (int i = 0; i < layers.length; i++) {
      layers[i] =
          operations.get(i).operands().stream()
              .mapToInt(operand -> layers[operand] + 1)
              .max()
              .orElse(0);
    }
    int layersInARow = IntStream.of(layers).max().orElseThrow() / MOST_ROWS + 1;
    return IntStream.of(layers).map(layer -> layer / layersInARow).toArray();
  }

  Html svg() {
    Stream<Html> edges =
        IntStream.range(0, boxOf.size())
            .boxed()
            .flatMap(
                i ->
                    circuit.operations().get(i).operands().stream()
                        .map(operand -> List.of(boxOf.get(operand), boxOf.get(i))))
            .distinct()
            .map(
                edge ->
                    Html.of(
                        "<line x1=\"%d\" y1=\"%d\" x2=\"%d\" y2=\"%d\"/>",
                        x(edge.get(0)), y(edge.get(0)), x(edge.get(1)), y(edge.get(1))));
    return Html.of(
        "<svg viewBox=\"0 0 %d %d\" style=\"max-width: %1$dpx\" role=\"img\">%s%s</svg>",
        width,
        ROW * rows.size(),
        Html.join(edges),
        Html.join(counts.keySet().stream().map(this::box)));
  }

  private Html box(Box box) {
    String label = counts.get(box) > 1 ? counts.get(box) + " × " + box.kind() : box.kind();
    if (box.position() >= 0
        && circuit.operations().get(box.position()) instanceof Operation.Rotate rotate) {
      label += " " + rotate.steps();
    }
    return Html.of(
        "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"100\" height=\"22\" rx=\"5\"/><text x=\"%d\" y=\"%d\">%s</text>",
        box.kind(), x(box) - 50, y(box) - 11, x(box), y(box) + 4, label.replace("-modulus", ""));
  }

  private int x(Box box) {
    List<Box> row = rows.get(box.row());
    return width * (2 * row.indexOf(box) + 1) / (2 * row.size());
  }

  private static int y(Box box) {
    return ROW * box.row() + ROW / 2;
  }
}
