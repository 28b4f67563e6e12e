package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.seal.Seal;
import java.io.IOException;
import java.nio.LongBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How one ciphertext of a response travels without the bits that decryption does not need. */
public final class Rounding {
  private final Form form;
  private final int degree;
  private final int[] widths;
  private final int[] kept;

  /**
   * Describes a ciphertext.
   *
   * @param bits those of a coefficient, for each polynomial
   * @param kept the first polynomial's coefficients that travel, or none if all do
   */
  Rounding(Form form, int degree, List<Integer> bits, Collection<Integer> kept) {
    this.form = form;
    this.degree = degree;
    widths = bits.stream().limit(form.polynomials()).mapToInt(Integer::intValue).toArray();
    this.kept = kept.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Those of all its polynomials, each of which fills whole words. */
  int words() {
    return wordsOfFirst() + degree / Long.SIZE * (IntStream.of(widths).sum() - widths[0]);
  }

  private int wordsOfFirst() {
    return (bitsOfFirst() + Long.SIZE - 1) / Long.SIZE;
  }

  private int bitsOfFirst() {
    return widths[0] * (kept.length == 0 ? degree : kept.length);
  }

  /** Rounds an entry of a list. */
  public Part of(Seal.Context context, Seal.Parts parts, int index) {
    long[] words = new long[words()];
    return part(words, Seal.readRounded(context, parts, index, widths, kept, kept.length, words));
  }

  /** Any bits are a valid coefficient, so only those that fill up a word can be wrong. */
  Part read(PayloadReader payload, long factor) throws IOException {
    long[] words = new long[words()];
    payload.words(LongBuffer.wrap(words));
    int used = bitsOfFirst() % Long.SIZE;
    if (used > 0 && words[wordsOfFirst() - 1] >>> used != 0) {
      throw Header.damaged("it has bits beyond its last coefficient");
    }
    return part(words, factor);
  }

  void append(Seal.Context context, Seal.Parts to, Part part) {
    Seal.appendRounded(
        context,
        to,
        form.primes(),
        form.polynomials(),
        part.factor(),
        widths,
        kept,
        kept.length,
        part.coefficients().array());
  }

  private Part part(long[] words, long factor) {
    return new Part(form, LongBuffer.wrap(words), Optional.empty(), factor, Optional.of(this));
  }
}
