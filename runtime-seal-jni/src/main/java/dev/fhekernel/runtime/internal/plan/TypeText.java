package dev.fhekernel.runtime.internal.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads and writes a type, such as {@code array record ( count int tier enum ( LOW HIGH ) )}. */
public final class TypeText {
  /** How deep arrays and records may nest. */
  public static final int MOST_NESTING = 512;

  private TypeText() {}

  public static String write(ValueType type) {
    if (type instanceof ValueType.Primitive primitive) {
      return PlanWriter.word(primitive.type());
    }
    if (type instanceof ValueType.Enumerated enumerated) {
      return list("enum", enumerated.constants().stream());
    }
    if (type instanceof ValueType.Text text) {
      return "string min " + text.min();
    }
    if (type instanceof ValueType.ArrayOf array) {
      return "array " + write(array.element());
    }
    return list(
        "record",
        ((ValueType.Tuple) type)
            .components().stream().map(part -> part.name() + " " + write(part.type())));
  }

  private static String list(String kind, Stream<String> items) {
    return items.collect(Collectors.joining(" ", kind + " ( ", " )"));
  }

  static ValueType read(PlanLine line) {
    return read(line, 0);
  }

  private static ValueType read(PlanLine line, int depth) {
    if (depth > MOST_NESTING) {
      throw line.fault("the type nests more than " + MOST_NESTING + " deep");
    }
    return switch (line.peek()) {
      case "enum" -> new ValueType.Enumerated(items(line.expect("enum"), line::word));
      case "string" ->
          new ValueType.Text(line.expect("string").expect("min").number(0, Character.MAX_VALUE));
      case "array" -> new ValueType.ArrayOf(read(line.expect("array"), depth + 1));
      case "record" ->
          new ValueType.Tuple(
              items(
                  line.expect("record"),
                  () -> new ValueType.Named(line.word(), read(line, depth + 1))));
      default -> new ValueType.Primitive(line.constant(ScalarType.class));
    };
  }

  /** One item or more, in parentheses. */
  private static <T> List<T> items(PlanLine line, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    line.expect("(");
    do {
      items.add(item.get());
    } while (!line.peek().equals(")"));
    line.expect(")");
    return items;
  }
}
