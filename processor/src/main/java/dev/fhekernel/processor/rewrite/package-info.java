/**
 * Vectorizes a scalar circuit, one rule at a time.
 *
 * <p>A {@link dev.fhekernel.processor.rewrite.State} gives definitions to vectors of scalar terms
 * ({@code vector}), by the rules of {@code rule}. Any state can be built and priced ({@code
 * circuit}): a vector without a definition is computed one scalar at a time.
 */
package dev.fhekernel.processor.rewrite;
