package dev.fhekernel.processor.ir;

/**
 * What operations cost under one goal and one choice of parameters, in any common unit.
 *
 * @param multiply a product of ciphertexts, without its relinearization
 * @param plainMultiply a product with a vector of plain values
 * @param input one more ciphertext in the request
 * @param output one more ciphertext in the response
 * @param depth the share by which all prices grow with each further multiplicative level
 */
public record Prices(
    double add,
    double multiply,
    double plainMultiply,
    double relinearize,
    double rotate,
    double input,
    double output,
    double depth) {}
