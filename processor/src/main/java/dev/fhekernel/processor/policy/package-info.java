/**
 * The learned policy: how a state becomes tokens, the network that scores the moves, and the search
 * that follows it. Only this package knows ONNX Runtime.
 */
package dev.fhekernel.processor.policy;
