package dev.fhekernel.processor.capture.graph;

/** What an expression evaluates to. The interpreter adds the kinds that are not integers. */
public interface Value {}
