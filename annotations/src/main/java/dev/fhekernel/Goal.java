package dev.fhekernel;

/** What the compiler minimises. */
public enum Goal {
  /** The time to encrypt, transfer at 1 Gbit/s, evaluate and decrypt. */
  ROUND_TRIP,

  /** The time to evaluate. */
  SERVER_TIME,

  /** The noise budget consumed, then the time. */
  NOISE
}
