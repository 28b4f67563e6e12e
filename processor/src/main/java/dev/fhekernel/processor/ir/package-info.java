/**
 * The values that pass between the compiler's stages: a method becomes a {@link CapturedKernel} of
 * scalar {@link Term}s, then a {@link VectorCircuit}, then a {@link Plan}.
 */
package dev.fhekernel.processor.ir;
