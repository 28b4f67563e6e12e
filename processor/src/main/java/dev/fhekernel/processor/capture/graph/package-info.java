/**
 * Java's integer operators on values that may depend on inputs. Each value has a range, and what is
 * unknown is a node of a {@link dev.fhekernel.processor.capture.graph.Graph}.
 *
 * <p>A range holds only on the path that computed the value. Off that path a lookup may give
 * anything, which the selection where the paths meet multiplies by zero.
 */
package dev.fhekernel.processor.capture.graph;
