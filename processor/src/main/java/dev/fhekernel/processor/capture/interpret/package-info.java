/**
 * Runs a method's tree. What is known is computed, so loops unroll and helpers inline; where a
 * condition is not known, both sides run, and {@code Flow} joins what they wrote.
 */
package dev.fhekernel.processor.capture.interpret;
