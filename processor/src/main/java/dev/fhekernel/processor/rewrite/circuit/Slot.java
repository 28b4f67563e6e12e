package dev.fhekernel.processor.rewrite.circuit;

/** Where a scalar is. */
record Slot(Gate gate, int slot) {}
