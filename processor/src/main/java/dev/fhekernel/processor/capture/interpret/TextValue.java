package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A string. It has as many chars as it can be long, and <b>those past its length are 0</b>. A char
 * before that may be 0 too.
 */
record TextValue(List<Scalar> chars, Scalar length) implements Value {
  private static final Known PADDING = new Known(ScalarType.CHAR, 0);

  static TextValue of(List<? extends Scalar> chars, Scalar length) {
    return new TextValue(
        chars.stream().map(each -> each.as(ScalarType.CHAR)).toList(), length.as(ScalarType.INT));
  }

  static TextValue of(String constant) {
    return of(constant.chars().mapToObj(Known::ofInt).toList(), Known.ofInt(constant.length()));
  }

  /** Refuses a value that may be null. */
  static TextValue from(Value value) {
    if (value instanceof TextValue text) {
      return text;
    }
    throw Values.misused(value);
  }

  /** The char at any position that is not negative. */
  Scalar padded(int position) {
    return position < chars.size() ? chars.get(position) : PADDING;
  }

  /** The string, if it is known at compile time. */
  Optional<String> constant() {
    if (!(length instanceof Known size) || !chars.stream().allMatch(Known.class::isInstance)) {
      return Optional.empty();
    }
    return Optional.of(
        chars.stream()
            .limit(size.value())
            .map(each -> String.valueOf((char) ((Known) each).value()))
            .collect(Collectors.joining()));
  }
}
