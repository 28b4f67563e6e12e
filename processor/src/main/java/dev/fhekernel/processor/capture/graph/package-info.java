/**
 * Java's integer types and operators, on values that may depend on inputs. What is not known
 * becomes a node of the {@link dev.fhekernel.processor.program.Program}, and what Java might do
 * otherwise than unbounded integers do is refused or spelled out here.
 */
package dev.fhekernel.processor.capture.graph;
