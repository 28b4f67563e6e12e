/** Compiles generated C++ and its JavaCPP binding into a library, with the user's C++ compiler. */
package dev.fhekernel.processor.toolchain;
