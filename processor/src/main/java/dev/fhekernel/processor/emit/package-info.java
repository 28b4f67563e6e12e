/**
 * Writes what users see of a kernel: its Java classes, its C++, and the optional report and
 * benchmark. Users' names enter each only as that language allows.
 */
package dev.fhekernel.processor.emit;
