package dev.fhekernel.processor.ir;

import dev.fhekernel.processor.program.Opcode;
import dev.fhekernel.processor.program.Site;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A source line, with its products of two secrets and its other scalar operations. */
public record LineCost(Site site, int products, int others) {
  /** A product takes about this many times as long as the others do on average. */
  private static final int PRODUCT_WEIGHT = 30;

  /** The costliest first. */
  public static List<LineCost> of(EncodedKernel kernel) {
    return byLine(
        kernel.circuit().usedTerms().stream()
            .filter(term -> term.kind() != Term.Kind.ATOM)
            .map(
                term ->
                    new LineCost(
                        kernel.sites().get(term.id()),
                        term.products(),
                        term.operations() - term.products())));
  }

  public static List<LineCost> of(PolynomialProgram program) {
    return byLine(
        program.nodes().stream()
            .filter(node -> node.isSecret() && node.opcode().isArithmetic())
            .map(
                node ->
                    node.opcode() == Opcode.MULTIPLY
                            && node.operand(0).isSecret()
                            && node.operand(1).isSecret()
                        ? new LineCost(node.site(), 1, 0)
                        : new LineCost(node.site(), 0, 1)));
  }

  private static List<LineCost> byLine(Stream<LineCost> operations) {
    Map<Site, String> places = new HashMap<>();
    Map<String, LineCost> costs = new LinkedHashMap<>();
    operations.forEach(
        cost -> costs.merge(places.computeIfAbsent(cost.site, Site::place), cost, LineCost::plus));
    return costs.values().stream()
        .sorted(Comparator.comparingLong(LineCost::weight).reversed())
        .toList();
  }

  public long percentOf(List<LineCost> all) {
    return Math.round(
        100.0 * weight() / Math.max(1, all.stream().mapToLong(LineCost::weight).sum()));
  }

  private long weight() {
    return (long) PRODUCT_WEIGHT * products + others;
  }

  private LineCost plus(LineCost other) {
    return new LineCost(site, products + other.products, others + other.others);
  }
}
