/**
 * What generated code and the processor build on. Not API: it changes together with the processor.
 */
package dev.fhekernel.runtime.internal;
