/**
 * Turns a vector circuit into a plan: chooses the parameters, places relinearizations, modulus
 * switches and guards, and checks the outcome. {@link dev.fhekernel.processor.lower.Lowering} lists
 * the passes.
 */
package dev.fhekernel.processor.lower;
