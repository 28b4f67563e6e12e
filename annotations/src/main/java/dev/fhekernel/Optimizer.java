package dev.fhekernel;

/** What steers the rewriting of a circuit. */
public enum Optimizer {
  /** A policy trained by reinforcement learning. */
  POLICY,

  /** Best-improvement search on the same rules. */
  GREEDY,

  /** No rewriting: one ciphertext a scalar. */
  NONE
}
