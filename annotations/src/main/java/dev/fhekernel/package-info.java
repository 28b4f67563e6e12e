/** What a kernel is written with. Start at {@link dev.fhekernel.FheKernel}. */
package dev.fhekernel;
