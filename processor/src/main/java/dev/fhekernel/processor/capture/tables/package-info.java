/**
 * Asks what the code that the interpreter does not run may do: who writes to a static table, what
 * initializing a class sets off, and whether an assertion has effects.
 */
package dev.fhekernel.processor.capture.tables;
