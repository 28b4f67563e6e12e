/**
 * The rewriting rules, which {@link dev.fhekernel.processor.rewrite.rule.Rules} lists. Each is an
 * identity of polynomials, and applies to all lanes of a vector at once.
 */
package dev.fhekernel.processor.rewrite.rule;
