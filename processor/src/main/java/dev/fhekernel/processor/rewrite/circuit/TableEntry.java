package dev.fhekernel.processor.rewrite.circuit;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Builds an entry of a large table. The diagonals of each tile meet rotations of the column
 * indicators, by baby and giant steps. That leaves a column, from which the row indicators pick.
 */
final class TableEntry {
  private static final Atom ZERO = new Atom.Constant(0);

  /** Entries are compared by identity, since equal tables share one list. */
  private record Diagonal(
      Identity entries, List<Integer> shape, TableLayout layout, int sheet, int number) {}

  private record Identity(List<Atom> list) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(Object other) {
      return other instanceof Identity identity && identity.list == list;
    }

    @Override
    public int hashCode() {
      return list.size();
    }
  }

  private final Term entry;
  private final TableLayout layout;
  private final Space space;
  private final Gates gates;
  private final Leaves leaves;
  private final List<Integer> shape;

  /** How many entries lie between those of one column and the next. */
  private final int columnStride;

  TableEntry(Term entry, TableLayout layout, Space space, Gates gates, Leaves leaves) {
    this.entry = entry;
    this.layout = layout;
    this.space = space;
    this.gates = gates;
    this.leaves = leaves;
    shape = entry.rows().stream().map(List::size).toList();
    columnStride = strideOf(layout.axis());
  }

  Gate inFirstSlot() {
    // Sheets of the same rows share their product.
    Map<List<Vec>, Gate> columns = new LinkedHashMap<>();
    for (int sheet = 0; sheet < layout.sheets(); sheet++) {
      columns.merge(rowIndicators(sheet), column(sheet), gates::add);
    }
    Gate sum = gates.constant(0);
    for (Map.Entry<List<Vec>, Gate> column : columns.entrySet()) {
      sum = gates.add(sum, gates.multiply(column.getValue(), product(column.getKey())));
    }
    for (int half = layout.width() / 2; half >= 1; half /= 2) {
      sum = gates.add(sum, gates.rotate(sum, half));
    }
    return sum;
  }

  private Gate product(List<Vec> factors) {
    int half = factors.size() / 2;
    return half == 0
        ? leaves.vector(factors.get(0))
        : gates.multiply(
            product(factors.subList(0, half)), product(factors.subList(half, factors.size())));
  }

  /** Each kind of step repeats one rotation, so that two keys do. */
  private Gate column(int sheet) {
    int steps = layout.babySteps();
    List<Gate> babies = new ArrayList<>(List.of(leaves.vector(columnIndicators(sheet))));
    while (babies.size() < steps) {
      babies.add(gates.rotate(babies.get(babies.size() - 1), 1));
    }
    Gate sum = gates.constant(0);
    for (int first = (layout.tileColumns() - 1) / steps * steps; first >= 0; first -= steps) {
      sum = gates.rotate(sum, steps);
      for (int number = first; number < Math.min(first + steps, layout.tileColumns()); number++) {
        sum =
            gates.add(
                sum, gates.multiply(babies.get(number - first), diagonal(sheet, number, first)));
      }
    }
    return sum;
  }

  private Vec columnIndicators(int sheet) {
    List<Term> indicators = entry.rows().get(layout.axis());
    return space.vector(
        layout.tilesPerSheet() * layout.tileWidth(),
        slot -> columnAt(sheet, slot, 0) < 0 ? null : indicators.get(columnAt(sheet, slot, 0)));
  }

  /** They are zero wherever a tile has no row, which clears what the giant steps leave there. */
  private List<Vec> rowIndicators(int sheet) {
    Term zero = space.terms().constant(0);
    List<Vec> vectors = new ArrayList<>();
    for (int axis = 0; axis < shape.size(); axis++) {
      List<Term> indicators = entry.rows().get(axis);
      int stride = strideOf(axis);
      if (axis != layout.axis()) {
        vectors.add(
            space.vector(
                layout.width(),
                slot ->
                    rowAt(sheet, slot) < 0
                        ? zero
                        : indicators.get(
                            positionOf(rowAt(sheet, slot), 0) / stride % indicators.size())));
      }
    }
    return vectors;
  }

  /** Shifted, for the giant steps that follow it. */
  private Gate diagonal(int sheet, int number, int shift) {
    if (space.rowSlots() == 1) {
      return gates.uniform(entryAt(sheet, 0, 0));
    }
    int length = Math.max(2, layout.tilesPerSheet() * layout.tileWidth());
    return gates.plaintext(
        new Diagonal(new Identity(entry.entries()), shape, layout, sheet, number),
        entry.entries().get(0).isPlainInput(),
        () ->
            IntStream.range(0, length)
                .mapToObj(slot -> slot < shift ? ZERO : entryAt(sheet, slot - shift, number))
                .toList());
  }

  private Atom entryAt(int sheet, int slot, int diagonal) {
    int row = rowAt(sheet, slot);
    int column = columnAt(sheet, slot, diagonal);
    return row < 0 || column < 0 ? ZERO : entry.entries().get(positionOf(row, column));
  }

  /** Negative where there is none, as for the column. */
  private int rowAt(int sheet, int slot) {
    int tile = tileAt(sheet, slot);
    int row = tile / layout.tilesAcross() * layout.tileRows() + slot % layout.tileWidth();
    return tile >= 0 && slot % layout.tileWidth() < layout.tileRows() && row < layout.rows()
        ? row
        : -1;
  }

  private int columnAt(int sheet, int slot, int diagonal) {
    int tile = tileAt(sheet, slot);
    int column =
        tile % layout.tilesAcross() * layout.tileColumns()
            + (slot % layout.tileWidth() + diagonal) % layout.tileColumns();
    return tile >= 0 && column < layout.columns() ? column : -1;
  }

  private int tileAt(int sheet, int slot) {
    int tile = sheet * layout.tilesPerSheet() + slot / layout.tileWidth();
    return slot / layout.tileWidth() < layout.tilesPerSheet() && tile < layout.tiles() ? tile : -1;
  }

  private int positionOf(int row, int column) {
    return (row / columnStride * layout.columns() + column) * columnStride + row % columnStride;
  }

  private int strideOf(int axis) {
    return shape.subList(axis + 1, shape.size()).stream().reduce(1, Math::multiplyExact);
  }
}
