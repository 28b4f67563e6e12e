/** What the suite computes, for any size, as a Java programmer would write it. */
package dev.fhekernel.benchmarks.kernels;
