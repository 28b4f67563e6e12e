package dev.fhekernel;

/** A homomorphic encryption scheme for exact integer arithmetic. */
public enum Scheme {
  /** Whichever is predicted to be cheaper for the kernel. */
  AUTO,

  /** Brakerski/Fan-Vercauteren. */
  BFV,

  /** Brakerski-Gentry-Vaikuntanathan. */
  BGV
}
