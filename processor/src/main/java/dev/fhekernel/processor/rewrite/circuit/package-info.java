/** Builds the circuit that some definitions stand for, and prices it. */
package dev.fhekernel.processor.rewrite.circuit;
