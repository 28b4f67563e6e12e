/** Has JMH time several jobs by turns, so that those which are compared meet the same machine. */
package dev.fhekernel.benchmarks.timing;
