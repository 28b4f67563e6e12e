/** Tables of figures, ours and the paper's, and their plots. */
package dev.fhekernel.benchmarks.results;
