package dev.fhekernel.runtime.internal.plan;

/** A value that enters a circuit from outside: a leaf of a term, or one slot of a vector. */
public sealed interface Atom {
  /** A slot that no result depends on. It may hold anything. */
  Atom UNUSED = new Unused();

  /** A row-major element of a secret parameter, which is counted among all the parameters. */
  record Secret(int parameter, int index) implements Atom {}

  /** The value of a step of the clear program, reduced by the plain modulus. */
  record Clear(int step) implements Atom {}

  /** A residue in [0, t). */
  record Constant(long value) implements Atom {}

  /** See {@link #UNUSED}. */
  record Unused() implements Atom {}
}
