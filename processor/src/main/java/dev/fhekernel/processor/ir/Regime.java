package dev.fhekernel.processor.ir;

/**
 * A plausible choice of parameters, as the rewriter sees it: its prices, and the slots of a row.
 */
public record Regime(Prices prices, int rowSlots) {}
