package dev.fhekernel.benchmarks.results;

import dev.fhekernel.benchmarks.suite.Workshop;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Named rows of named figures, in the order in which they were put. */
public final class Table {
  private final Map<String, Map<String, Double>> rows = new LinkedHashMap<>();

  public Map<String, Double> row(String name) {
    return rows.computeIfAbsent(name, unused -> new LinkedHashMap<>());
  }

  public Set<String> names() {
    return rows.keySet();
  }

  /** A figure for each row that passes the filter. */
  public DoubleStream values(
      Predicate<Map<String, Double>> filter, ToDoubleFunction<Map<String, Double>> figure) {
    return rows.values().stream().filter(filter).mapToDouble(figure);
  }

  public static double geometricMean(DoubleStream values) {
    return Math.exp(values.map(Math::log).average().orElse(Double.NaN));
  }

  public static String format(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value)
            .round(new MathContext(value == Math.rint(value) ? 0 : 4))
            .stripTrailingZeros()
            .toPlainString()
        : "";
  }

  /** Writes the table into the results folder, and returns its text. */
  public String save(String file) throws IOException {
    List<String> columns =
        rows.values().stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    StringBuilder text = new StringBuilder("name," + String.join(",", columns) + "\n");
    rows.forEach(
        (name, row) ->
            text.append(
                columns.stream()
                    .map(column -> format(row.getOrDefault(column, Double.NaN)))
                    .collect(Collectors.joining(",", name + ",", "\n"))));
    Files.writeString(Files.createDirectories(Workshop.output()).resolve(file), text);
    return text.toString();
  }
}
