/** Benchmarks of SEAL itself: single operations, and kernels written by hand in C++. */
package dev.fhekernel.benchmarks.seal;
