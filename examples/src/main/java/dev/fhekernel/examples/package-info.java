/** Small applications, each started by {@code examples/run NAME}. */
package dev.fhekernel.examples;
