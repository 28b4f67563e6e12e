package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Arithmetic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.Optional;

/** The functions of {@code Integer} and {@code Long} on bits, made of those on a long's. */
final class BitFunctions {
  private final Arithmetic arithmetic;

  BitFunctions(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
  }

  /** Empty for a function that we do not know. */
  Optional<Scalar> call(String name, Scalar a, Scalar b) {
    int size = sizeOf(a);
    return Optional.ofNullable(
        switch (name) {
          case "bitCount" -> count(a);
          case "numberOfLeadingZeros" -> leadingZeros(a);
          case "numberOfTrailingZeros" ->
              count(
                  on(
                      Opcode.AND,
                      on(Opcode.XOR, a, Known.ofInt(-1)),
                      on(Opcode.SUBTRACT, a, Known.ofInt(1))));
          case "lowestOneBit" -> on(Opcode.AND, a, on(Opcode.SUBTRACT, Known.ofInt(0), a));
          case "highestOneBit" ->
              on(Opcode.AND, a, on(Opcode.SHIFT_RIGHT_UNSIGNED, signBit(a), leadingZeros(a)));
          case "reverse" ->
              arithmetic.wrapped(
                  on(
                      Opcode.SHIFT_RIGHT,
                      on(Opcode.REVERSE, a.as(ScalarType.LONG)),
                      Known.ofInt(Long.SIZE - size)),
                  a.type());
          case "reverseBytes" -> reversedBytes(a);
          case "rotateLeft" -> rotated(a, b);
          case "rotateRight" -> rotated(a, on(Opcode.SUBTRACT, Known.ofInt(0), b));
          case "toUnsignedLong" -> unsigned(a);
          default -> null;
        });
  }

  /** Signed order on these is unsigned order on the originals. */
  Scalar flipSign(Scalar a) {
    return a.type() == ScalarType.INT ? unsigned(a) : on(Opcode.XOR, a, signBit(a));
  }

  private Scalar count(Scalar a) {
    return on(Opcode.BIT_COUNT, unsigned(a)).as(ScalarType.INT);
  }

  private Scalar leadingZeros(Scalar a) {
    return on(
        Opcode.SUBTRACT,
        on(Opcode.LEADING_ZEROS, unsigned(a)).as(ScalarType.INT),
        Known.ofInt(Long.SIZE - sizeOf(a)));
  }

  private Scalar rotated(Scalar a, Scalar left) {
    Known mask = Known.ofInt(sizeOf(a) - 1);
    return on(
        Opcode.OR,
        on(Opcode.SHIFT_LEFT, a, on(Opcode.AND, left, mask)),
        on(
            Opcode.SHIFT_RIGHT_UNSIGNED,
            a,
            on(Opcode.AND, on(Opcode.SUBTRACT, Known.ofInt(0), left), mask)));
  }

  private Scalar reversedBytes(Scalar a) {
    Scalar reversed = new Known(a.type(), 0);
    for (int shift = 0; shift < sizeOf(a); shift += Byte.SIZE) {
      Scalar part =
          on(Opcode.AND, on(Opcode.SHIFT_RIGHT, a, Known.ofInt(shift)), Known.ofInt(0xFF));
      reversed = on(Opcode.OR, on(Opcode.SHIFT_LEFT, reversed, Known.ofInt(Byte.SIZE)), part);
    }
    return reversed;
  }

  private Scalar unsigned(Scalar a) {
    return a.type() == ScalarType.LONG
        ? a
        : on(Opcode.AND, a, new Known(ScalarType.LONG, 0xFFFFFFFFL));
  }

  private static Known signBit(Scalar a) {
    return new Known(a.type(), a.type().min());
  }

  private static int sizeOf(Scalar a) {
    return a.type() == ScalarType.LONG ? Long.SIZE : Integer.SIZE;
  }

  private Scalar on(Opcode opcode, Scalar... operands) {
    return arithmetic.wrapping(opcode, operands);
  }
}
