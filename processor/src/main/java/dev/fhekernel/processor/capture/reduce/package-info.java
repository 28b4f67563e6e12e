/** Chooses the plain modulus, and turns a graph of integers into polynomials modulo it. */
package dev.fhekernel.processor.capture.reduce;
