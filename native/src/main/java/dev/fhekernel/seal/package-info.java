/** The JavaCPP binding of the C++ that all kernels share. Not API: it checks nothing. */
package dev.fhekernel.seal;
