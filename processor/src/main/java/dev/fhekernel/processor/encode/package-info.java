/**
 * Turns a program over integers into polynomials modulo a prime, and a program for what the server
 * computes in the clear. {@link dev.fhekernel.processor.encode.Encoder} is the way in.
 *
 * <p>Where a node is not valid its term may be anything, which the selection above it multiplies by
 * zero.
 */
package dev.fhekernel.processor.encode;
