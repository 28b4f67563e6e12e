/**
 * Asks whether a static field still is what its initializer made it, by reading the rest of the
 * compilation: who may write to a table, and what initializing a class may do.
 */
package dev.fhekernel.processor.capture.tables;
