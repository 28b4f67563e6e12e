package dev.fhekernel;

/** How freely secret inputs may be arranged in ciphertexts. */
public enum Layout {
  /** One party packs all secret inputs together, in whatever order is fastest. */
  PACKED,

  /** Any order, but no ciphertext mixes parameters, so each can come from another party. */
  PER_PARAMETER,

  /**
   * Each parameter is encrypted row-major, a record one component at a time, and the server
   * rearranges it.
   */
  NATURAL
}
