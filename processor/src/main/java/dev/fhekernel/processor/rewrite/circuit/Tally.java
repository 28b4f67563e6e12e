package dev.fhekernel.processor.rewrite.circuit;

/**
 * What a circuit is priced by.
 *
 * @param scalars how many of its operations compute a single term
 * @param levels its multiplicative depth, to which a plain factor adds a fraction
 */
public record Tally(
    int inputs,
    int outputs,
    int additions,
    int products,
    int plainProducts,
    int plainSums,
    int scalings,
    int relinearizations,
    int rotations,
    int scalars,
    int depth,
    double levels) {}
