/** The HTML page that shows what the compiler did to a kernel. It needs no other file. */
package dev.fhekernel.processor.emit.report;
