package dev.fhekernel.processor.rewrite.vector;

import dev.fhekernel.processor.ir.DeepStack;
import dev.fhekernel.processor.ir.ScalarCircuit;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.ir.Terms;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** The vectors of one circuit, each made once and none wider than a row. */
public final class Space {
  private static final int VAST_SIZE = 15_000;

  private final Terms terms;
  private final int rowSlots;
  private final Shapes shapes;
  private final Sums sums;
  private final Products products;
  private final Map<List<Term>, Vec> vectors = new HashMap<>();
  private final Map<Integer, Integer> parameterSizes = new HashMap<>();
  private final int size;
  private final boolean hasDigits;
  private final boolean hasTables;
  private final List<Term> results;
  private LongSums longSums;
  private long lanesVisited;

  public Space(ScalarCircuit circuit, int rowSlots) {
    this.terms = circuit.terms();
    this.rowSlots = rowSlots;
    results = circuit.results();
    List<Term> all = Term.reachableFrom(circuit.results());
    size = all.size();
    hasDigits =
        all.stream()
            .anyMatch(
                term -> term.atom() instanceof Atom.Secret secret && secret.view().isPresent());
    hasTables = all.stream().anyMatch(Term::isTable);
    shapes = new Shapes(all);
    sums = new Sums(terms, shapes);
    products = new Products(terms, shapes);
    for (Term term : all) {
      if (term.atom() instanceof Atom.Secret secret) {
        parameterSizes.merge(secret.parameter(), secret.index() + 1, Math::max);
      }
    }
  }

  /** Takes null for a lane that nobody reads. */
  public Vec vector(int width, IntFunction<Term> lane) {
    DeepStack.stopIfAsked();
    lanesVisited += width + 1;
    List<Term> lanes = new ArrayList<>(width);
    for (int i = 0; i < width; i++) {
      lanes.add(lane.apply(i));
    }
    while (!lanes.isEmpty() && lanes.get(lanes.size() - 1) == null) {
      lanes.remove(lanes.size() - 1);
    }
    return vectors.computeIfAbsent(lanes, unused -> new Vec(vectors.size(), lanes));
  }

  /** A function of each lane that is read. */
  public Vec map(Vec vector, UnaryOperator<Term> function) {
    return vector(
        vector.width(), i -> vector.lane(i) == null ? null : function.apply(vector.lane(i)));
  }

  /** The terms in order, a row at a time. */
  public List<Vec> blocks(List<Term> lanes) {
    List<Vec> blocks = new ArrayList<>();
    for (int first = 0; first < lanes.size(); first += rowSlots) {
      List<Term> block = lanes.subList(first, Math.min(lanes.size(), first + rowSlots));
      blocks.add(vector(block.size(), block::get));
    }
    return blocks;
  }

  /**
   * How far apart to lay so many stretches of this width. Where they fill over half the slots, they
   * may go into two rows, and none should then straddle those.
   */
  public int strideOf(int width, int count) {
    return count > 1 && 2L * width * count > rowSlots ? VectorCircuit.periodOf(width) : width;
  }

  public Terms terms() {
    return terms;
  }

  public boolean hasDigits() {
    return hasDigits;
  }

  public boolean hasTables() {
    return hasTables;
  }

  /**
   * Whether digits make it so large that each pass takes a second. Its structure is then regular.
   */
  public boolean isVast() {
    return hasDigits && size > VAST_SIZE;
  }

  public int rowSlots() {
    return rowSlots;
  }

  public Shapes shapes() {
    return shapes;
  }

  public Sums sums() {
    return sums;
  }

  public LongSums longSums() {
    longSums = longSums == null ? new LongSums(this, results) : longSums;
    return longSums;
  }

  public Products products() {
    return products;
  }

  /** The lanes of all vectors that have been asked for, new or not. */
  public long lanesVisited() {
    return lanesVisited;
  }

  /** The terms of the circuit before any rewriting. */
  public int size() {
    return size;
  }

  /** The elements of a secret parameter, up to the last that the circuit uses. */
  public int parameterSize(int parameter) {
    return parameterSizes.get(parameter);
  }
}
