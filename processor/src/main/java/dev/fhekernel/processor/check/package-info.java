/**
 * Checks that a plan computes what its method does. {@link
 * dev.fhekernel.processor.check.MeaningChecker} lists the proofs that it tries.
 */
package dev.fhekernel.processor.check;
