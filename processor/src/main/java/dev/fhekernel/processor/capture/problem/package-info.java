/** Everything that can be wrong with a kernel, and the words for it. */
package dev.fhekernel.processor.capture.problem;
