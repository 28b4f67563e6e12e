package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.seal.Seal;
import java.nio.LongBuffer;
import java.util.Optional;

/**
 * One ciphertext or part of a key, outside native memory.
 *
 * @param form has one polynomial if a seed stands for the second
 * @param factor BGV's correction factor, and 1 otherwise
 * @param rounding if present, the coefficients are rounded and packed as it says
 */
public record Part(
    Form form,
    LongBuffer coefficients,
    Optional<LongBuffer> seed,
    long factor,
    Optional<Rounding> rounding) {
  public Part(Form form, LongBuffer coefficients, Optional<LongBuffer> seed, long factor) {
    this(form, coefficients, seed, factor, Optional.empty());
  }

  /** Copies it into native memory, as a part of an object of some kind. */
  public void appendTo(Seal.Parts parts, Seal.Context context, Kind kind) {
    if (rounding.isPresent()) {
      rounding.get().append(context, parts, this);
    } else if (seed.isPresent()) {
      Seal.appendSeeded(context, parts, kind.isKey(), coefficients.array(), seed.get().array());
    } else {
      Seal.appendWhole(
          context, parts, form.primes(), form.polynomials(), factor, coefficients.array());
    }
  }
}
