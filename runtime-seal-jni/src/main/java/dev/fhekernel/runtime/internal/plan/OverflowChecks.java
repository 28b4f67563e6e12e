package dev.fhekernel.runtime.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Where a method throws an {@link ArithmeticException} on its plain arguments alone. They come from
 * the method and are no part of its plan, so a kept plan gains them.
 *
 * @param places for each step that is 1 where the method throws, the source line that does
 */
public record OverflowChecks(ClearProgram program, SortedMap<Integer, String> places) {
  public static final OverflowChecks NONE =
      new OverflowChecks(new ClearProgram(List.of()), new TreeMap<>());

  private static final String THROWS = "throws";

  public OverflowChecks {
    places = Collections.unmodifiableSortedMap(new TreeMap<>(places));
  }

  /** Throws what the method would, given the row-major elements of each plain parameter. */
  public void run(long[][] arguments) {
    long[] values = program.run(arguments);
    places.forEach(
        (step, place) -> {
          if (values[step] != 0) {
            throw new ArithmeticException("The plain arguments cause an overflow at " + place);
          }
        });
  }

  public String text(Signature signature) {
    List<String> lines = new ArrayList<>(ClearText.lines(program, signature.parameters()));
    places.forEach(
        (step, place) -> lines.add(THROWS + " c" + step + " " + URLEncoder.encode(place, UTF_8)));
    return String.join("\n", lines) + "\n";
  }

  /** Reads what {@link #text} wrote. */
  public static OverflowChecks read(String text, Signature signature) {
    ClearText steps = new ClearText(signature.parameters());
    SortedMap<Integer, String> places = new TreeMap<>();
    for (PlanLine line : PlanLine.allOf(text)) {
      String first = line.word();
      if (first.equals(THROWS)) {
        places.put(steps.reference(line), URLDecoder.decode(line.word(), UTF_8));
      } else {
        steps.define(first, line.expect("="));
      }
      line.end();
    }
    return new OverflowChecks(steps.program(), places);
  }
}
