package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.runtime.internal.plan.Form;
import java.nio.LongBuffer;
import java.util.Optional;

/**
 * One ciphertext or part of a key, outside native memory.
 *
 * @param form has one polynomial if a seed stands for the second
 * @param factor BGV's correction factor, and 1 otherwise
 */
public record Part(Form form, LongBuffer coefficients, Optional<LongBuffer> seed, long factor) {}
