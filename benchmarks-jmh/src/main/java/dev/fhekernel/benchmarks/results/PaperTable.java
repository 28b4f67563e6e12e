package dev.fhekernel.benchmarks.results;

import dev.fhekernel.processor.ir.Resources;
import java.util.List;
import java.util.Map;

/** A kernel's row in the results of the CHEHAB RL paper. */
public record PaperTable(List<String> columns, List<String> cells) {
  public static PaperTable row(String kernel) {
    List<List<String>> table = Resources.table(PaperTable.class, "paper.csv");
    return new PaperTable(
        table.get(0),
        table.stream().filter(row -> row.get(0).equals(kernel)).findFirst().orElseThrow());
  }

  public double get(String column) {
    return Double.parseDouble(cells.get(columns.indexOf(column)));
  }

  /**
   * The time of a circuit's published operation counts, with one relinearization a product. In the
   * columns of CHEHAB RL, the count of products includes the plain ones.
   */
  public double replay(String prefix, Map<String, Double> millis) {
    double plain = get(prefix + "mul_plain");
    return (get(prefix + "mul") - plain) * (millis.get("MULTIPLY") + millis.get("RELINEARIZE"))
        + plain * millis.get("MULTIPLY_UNPREPARED")
        + get(prefix + "rotate") * millis.get("ROTATE")
        + get(prefix + "add") * millis.get("ADD");
  }
}
