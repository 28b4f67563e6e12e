/**
 * What a method means: a graph of operations on unbounded integers, each with its range. Nothing
 * here knows of javac, or of how an operation is computed under encryption.
 *
 * <p>A {@link dev.fhekernel.processor.program.ProgramBuilder} makes the nodes and derives their
 * ranges. A {@link dev.fhekernel.processor.program.Program} has a text form and an evaluator.
 *
 * <p>Both sides of a selection are always there, and a range may hold only where its side is
 * selected. {@link dev.fhekernel.processor.program.Opcode} says which operations assume something.
 * A node is <i>valid</i> on an input where all that it relies on holds, and the results must be
 * valid on every input that meets none of the program's failures.
 */
package dev.fhekernel.processor.program;
