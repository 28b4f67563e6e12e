/** Vectors of scalar terms, the ways to define one by others, and views of terms as n-ary. */
package dev.fhekernel.processor.rewrite.vector;
