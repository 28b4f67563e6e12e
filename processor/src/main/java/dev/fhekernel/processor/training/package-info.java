/**
 * The environment that {@code training/} drives. It is the compiler's own rewriter, so training and
 * compiling cannot drift apart. The processor itself never uses this package.
 */
package dev.fhekernel.processor.training;
