package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.LastStep;
import java.util.Collection;

/**
 * What can be told of an encoded kernel before it is rewritten.
 *
 * @param levels its least multiplicative depth
 * @param inputs the uses of secret values, each of which may take a slot of a request
 * @param products those of two secrets, outside tables
 * @param tableProducts those of the largest table, which all lanes of a vector share
 * @param weights the plain factors that are not the same for all lanes
 * @param places the slots of its blinded lists
 */
public record Outline(
    long plainModulus,
    int levels,
    long operations,
    long inputs,
    long products,
    long tableProducts,
    long weights,
    long places,
    long results) {
  public static Outline of(ScalarCircuit circuit, Collection<LastStep> lastSteps) {
    long operations = 0;
    long inputs = 0;
    long products = 0;
    long tableProducts = 0;
    long weights = 0;
    for (Term term : circuit.usedTerms()) {
      operations += term.operations();
      inputs +=
          term.operands().stream()
              .filter(operand -> operand.atom() instanceof Atom.Secret)
              .distinct()
              .count();
      products += term.isProductOfSecrets() ? 1 : 0;
      tableProducts = Math.max(tableProducts, term.isTable() ? term.products() : 0);
      weights +=
          term.kind() == Term.Kind.ENTRY
              ? term.operations()
              : term.atom() instanceof Atom.Clear ? 1 : 0;
    }
    return new Outline(
        circuit.field().modulus(),
        circuit.leastLevels(),
        operations,
        inputs,
        products,
        tableProducts,
        weights,
        lastSteps.stream().mapToLong(LastStep::places).sum(),
        circuit.results().size());
  }
}
