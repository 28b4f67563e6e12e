package dev.fhekernel.runtime.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a method throws on its plain arguments alone, as an overflow of {@code Math.addExact} does.
 * They come from the method and are no part of its plan, so a kept plan gains them.
 *
 * @param places in the order in which the method comes to them
 */
public record OverflowChecks(ClearProgram program, List<Place> places) {
  public static final OverflowChecks NONE =
      new OverflowChecks(new ClearProgram(List.of()), List.of());

  private static final String THROWS = "throws";

  /** A source line that throws where a step is 1. */
  public record Place(int step, String line, Thrown exception) {}

  public OverflowChecks {
    places = List.copyOf(places);
  }

  /** Throws what the method would, given the row-major elements of each plain parameter. */
  public void run(long[][] arguments) {
    long[] values = program.run(arguments);
    for (Place place : places) {
      if (values[place.step()] != 0) {
        throw place.exception().at(place.line());
      }
    }
  }

  public String text(Signature signature) {
    List<String> lines = new ArrayList<>(ClearText.lines(program, signature.parameters()));
    for (Place place : places) {
      String line = URLEncoder.encode(place.line(), UTF_8);
      lines.add(
          String.join(" ", THROWS, "c" + place.step(), line, PlanWriter.word(place.exception())));
    }
    return String.join("\n", lines) + "\n";
  }

  /** Reads what {@link #text} wrote. A line that names no exception is an overflow. */
  public static OverflowChecks read(String text, Signature signature) {
    ClearText steps = new ClearText(signature.parameters());
    List<Place> places = new ArrayList<>();
    for (PlanLine line : PlanLine.allOf(text)) {
      String first = line.word();
      if (first.equals(THROWS)) {
        places.add(
            new Place(
                steps.reference(line),
                URLDecoder.decode(line.word(), UTF_8),
                line.hasMore() ? line.constant(Thrown.class) : Thrown.ARITHMETIC));
      } else {
        steps.define(first, line.expect("="));
      }
      line.end();
    }
    return new OverflowChecks(steps.program(), places);
  }
}
