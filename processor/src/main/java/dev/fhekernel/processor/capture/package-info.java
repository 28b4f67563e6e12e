/**
 * Reads a kernel from javac: its signature, then its body.
 *
 * <p>{@link dev.fhekernel.processor.capture.KernelReader} is the way in. A body is run by {@code
 * interpret}, which records what depends on inputs in a {@code graph} of integers with ranges, and
 * {@code reduce} turns that graph into polynomials modulo a prime. What can go wrong is listed in
 * {@code problem}.
 */
package dev.fhekernel.processor.capture;
