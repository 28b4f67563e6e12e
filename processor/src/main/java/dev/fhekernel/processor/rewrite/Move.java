package dev.fhekernel.processor.rewrite;

/** A rule at a location, each by its index. */
public record Move(int rule, int location) {}
