package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Range;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Thrown;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One call of a method of a string. */
final class TextMethods {
  private static final Known ZERO = Known.ofInt(0);

  private final Machine machine;
  private final Logic logic;
  private final TextValue text;
  private final Scalar length;
  private final Invocation call;

  TextMethods(Machine machine, TextValue text, Invocation call) {
    this.machine = machine;
    logic = machine.logic;
    this.text = text;
    length = machine.flow.narrow(text.length());
    this.call = call;
  }

  Value call() {
    return switch (call.name()) {
      case "toString" -> text;
      case "length" -> length;
      case "isEmpty" -> logic.equal(length, ZERO);
      case "charAt" -> charAt(call.scalar(0));
      case "toCharArray" -> machine.heap.charsOf(text);
      case "chars" ->
          new StreamSources(machine).ofIndices(length, i -> text.padded(i).as(ScalarType.INT));
      case "contentEquals" -> machine.equality.equal(text, argument());
      case "startsWith" -> matchesAt(argument(), call.count() == 1 ? ZERO : call.scalar(1));
      case "endsWith" -> matchesAt(argument(), minus(length, argument().length()));
      case "contains" -> logic.any(matches(argument()));
      case "indexOf", "lastIndexOf" -> indexOf(call.name().equals("lastIndexOf"));
      case "substring" -> substring(Heap.size(call.argument(0)));
      default -> throw call.unsupported();
    };
  }

  private TextValue argument() {
    return TextValue.from(machine.failures.present(call.argument(0)));
  }

  private Scalar minus(Scalar a, Scalar b) {
    return machine.arithmetic.apply(Opcode.SUBTRACT, a, b);
  }

  private void require(Scalar condition) {
    machine.failures.forbid(logic.not(condition), Thrown.STRING_INDEX, "Test the length first.");
  }

  private Value charAt(Scalar index) {
    require(logic.and(logic.atMost(ZERO, index), logic.less(index, length)));
    return at(
        new NumericFunctions(machine).clamped(index, Math.max(0, text.chars().size() - 1)),
        text::padded);
  }

  private Scalar at(Scalar index, IntFunction<Value> entry) {
    Range range = index.range();
    return (Scalar)
        machine.selection.at(
            index,
            IntStream.rangeClosed((int) range.low(), (int) range.high()).mapToObj(entry).toList());
  }

  private Value substring(long from) {
    Scalar end = call.count() == 1 ? length : Known.ofInt(Heap.size(call.argument(1)));
    require(
        logic.all(
            List.of(
                logic.atMost(ZERO, Known.ofInt(from)),
                logic.atMost(Known.ofInt(from), end),
                logic.atMost(end, length))));
    int size = text.chars().size();
    int first = (int) Range.of(0, size).clamp(from);
    int last = (int) Range.of(first, size).clamp(end.range().high());
    return TextValue.of(
        text.chars().subList(first, last),
        new NumericFunctions(machine).clamped(minus(end, Known.ofInt(first)), last - first));
  }

  /** Whether a part stands at a position, which may be anywhere. */
  private Scalar matchesAt(TextValue part, Scalar position) {
    int size = text.chars().size();
    if (position.range().isWithin(Range.of(-size - part.chars().size(), size + 1))) {
      return at(position, i -> matchesAt(part, i));
    }
    return logic.any(
        IntStream.rangeClosed(0, size)
            .mapToObj(i -> logic.and(logic.equal(position, Known.ofInt(i)), matchesAt(part, i)))
            .toList());
  }

  private Scalar matchesAt(TextValue part, int position) {
    Scalar fits =
        position < 0
            ? Scalar.FALSE
            : logic.atMost(part.length(), minus(length, Known.ofInt(position)));
    if (fits.equals(Scalar.FALSE)) {
      return fits;
    }
    List<Scalar> tests = new ArrayList<>();
    for (int i = 0; i < part.chars().size(); i++) {
      Scalar isPast = logic.atMost(part.length(), Known.ofInt(i));
      tests.add(logic.or(isPast, logic.equal(text.padded(position + i), part.padded(i))));
    }
    // A last char that is no padding shows that the text is long enough.
    boolean isImplied =
        part.length() instanceof Known known
            && known.value() > 0
            && !part.padded((int) known.value() - 1).range().mayBeZero();
    if (!isImplied) {
      tests.add(fits);
    }
    return logic.all(tests);
  }

  /** For each position, the end included, whether the part stands there. */
  private List<Scalar> matches(TextValue part) {
    return IntStream.rangeClosed(0, text.chars().size()).mapToObj(i -> matchesAt(part, i)).toList();
  }

  private Scalar indexOf(boolean backwards) {
    if (call.count() > 2) {
      throw call.unsupported();
    }
    boolean ofChar = call.argument(0) instanceof Scalar;
    List<Scalar> matches = matches(ofChar ? single(call.scalar(0)) : argument());
    if (call.count() == 1) {
      return machine.selection.position(matches, backwards);
    }
    Scalar from = call.scalar(1);
    List<Scalar> allowed = new ArrayList<>();
    for (int i = 0; i < matches.size(); i++) {
      Known position = Known.ofInt(i);
      // The empty string is found at the end, however far past it the search starts.
      Scalar isAhead =
          backwards
              ? logic.atMost(position, from)
              : logic.or(
                  logic.atMost(from, position),
                  ofChar ? Scalar.FALSE : logic.equal(position, length));
      allowed.add(logic.and(matches.get(i), isAhead));
    }
    return machine.selection.position(allowed, backwards);
  }

  /** A number that is no char equals none, but a code point would match a pair of surrogates. */
  private TextValue single(Scalar codePoint) {
    boolean mayBePair =
        !codePoint.range().isWithin(Range.of(Integer.MIN_VALUE, Character.MAX_VALUE))
            && text.chars().stream()
                .anyMatch(each -> each.range().high() >= Character.MIN_SURROGATE);
    if (mayBePair) {
      throw Problem.TEXT.fault(call.name() + " of a code point above 0xFFFF");
    }
    return new TextValue(List.of(codePoint), Known.ofInt(1));
  }
}
