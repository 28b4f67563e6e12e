package dev.fhekernel.processor.encode;

import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.plan.Provenance;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The ways to compute what is not a sum or a product. A plan names those that it was made with, and
 * is checked by encoding its program with them again. So the polynomials that a name gives never
 * change: a better way gets a new name.
 */
public enum Encoding {
  /** Any function of a secret of few values is the polynomial through its table. */
  INTERPOLATION,
  /** A running maximum or minimum is regrouped, so that log n comparisons follow one another. */
  TOURNAMENT,
  /** A shift to the left that cannot overflow is a product with a power of two. */
  SCALED_SHIFT,
  /** A selection that keeps a flag which it also tests is split by that flag. */
  SPLIT_FLAG,
  /** The best of several computed values is found by a table for each pair, all side by side. */
  CONTEST,
  /** A search is its first value, plus each change of value times whether the search gets there. */
  FIRST_MATCH,
  /** The client sends the bits of inputs, where those spare a table. */
  BITS(1),
  /** Likewise, indicators of digits of up to two bits. */
  TINY_DIGITS(2),
  /** Likewise, of up to four. */
  SMALL_DIGITS(4),
  /** Likewise, of up to ten. */
  LARGE_DIGITS(10),

  /** With digits, inputs of three to eight values have indicators too. */
  CATEGORIES,
  /** A function of a computed secret that gives a result is a blinded list of candidates. */
  LAST_STEP,

  /** Likewise, where each candidate takes a ciphertext. */
  SHORT_LAST_STEP,

  /**
   * Over the reals, a function of one secret is a Chebyshev series. The tolerance decides its
   * degree.
   */
  CHEBYSHEV;

  /** Those of a new plan that sends its inputs whole. */
  public static final Set<Encoding> WHOLE =
      Set.of(INTERPOLATION, TOURNAMENT, SCALED_SHIFT, SPLIT_FLAG);

  private static final Set<Encoding> FORMAT_1 = Set.of(INTERPOLATION, TOURNAMENT);

  private final int digitBits;

  Encoding() {
    this(0);
  }

  Encoding(int digitBits) {
    this.digitBits = digitBits;
  }

  /** These and this one. */
  Set<Encoding> and(Set<Encoding> others) {
    Set<Encoding> all = EnumSet.copyOf(others);
    all.add(this);
    return all;
  }

  /** Whether a plan has the client send digits. */
  public static boolean sendsDigits(Provenance provenance) {
    return of(provenance).filter(encodings -> digitBits(encodings) > 0).isPresent();
  }

  /** The most bits of a digit, or 0 if inputs are sent whole. */
  static int digitBits(Set<Encoding> encodings) {
    return encodings.stream().mapToInt(encoding -> encoding.digitBits).max().orElse(0);
  }

  public static List<String> names(Set<Encoding> encodings) {
    return encodings.stream().sorted().map(PlanWriter::word).toList();
  }

  /** Those of a plan, unless it names one of a later release. */
  public static Optional<Set<Encoding>> of(Provenance provenance) {
    if (provenance.format() == 1) {
      return Optional.of(FORMAT_1);
    }
    Set<Encoding> named =
        Stream.of(values())
            .filter(encoding -> provenance.encodings().contains(PlanWriter.word(encoding)))
            .collect(Collectors.toUnmodifiableSet());
    return Optional.of(named).filter(known -> names(known).containsAll(provenance.encodings()));
  }
}
