/**
 * The benchmarks, which docs/benchmarks.md describes. {@link dev.fhekernel.benchmarks.Main} lists
 * them.
 */
package dev.fhekernel.benchmarks;
