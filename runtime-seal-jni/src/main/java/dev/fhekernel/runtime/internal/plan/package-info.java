/**
 * A compiled kernel as data, and its text form. The processor makes a {@link
 * dev.fhekernel.runtime.internal.plan.Plan}, and the runtime takes every layout and size from it.
 */
package dev.fhekernel.runtime.internal.plan;
