package dev.fhekernel.processor.real;

import dev.fhekernel.processor.program.Interval;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Site;
import dev.fhekernel.runtime.internal.plan.Atom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** A real value of a method. {@link Formulas} makes them, and they compare by identity. */
public final class Formula {
  /**
   * Each operation may be off by this part of its value. That is eight times a double's rounding,
   * and leaves room for that of the constants which encoding folds together.
   */
  static final double ROUNDING = 0x1p-50;

  /** A polynomial of a higher degree is approximated like any function. */
  private static final int MOST_EXACT_DEGREE = 64;

  /** What a formula does. */
  public enum Kind {
    KNOWN,
    PLAIN,
    SECRET,
    SUM,
    DIFFERENCE,
    PRODUCT,
    FUNCTION,
    /** Its operand as a float. */
    ROUNDED,
    /** Its operand, in a range that does not follow from the operand's. */
    NARROWED
  }

  /**
   * A value that the server computes as the method does.
   *
   * @param mayStray whether it can leave its range, on a side of a branch that is not taken
   */
  public record Plain(Node node, boolean isInteger, boolean mayStray) {}

  private final int id;
  private final Kind kind;
  private final List<Formula> operands;
  private final Object detail;
  private final Interval range;
  private final Site site;
  private final boolean secret;
  private final Formula base;
  private final int chainLength;
  private final boolean curved;

  /** As a polynomial in its base. */
  private final double degree;

  /** The most products on a path from its base. */
  private final int depth;

  Formula(int id, Kind kind, List<Formula> operands, Object detail, Interval range, Site site) {
    this.id = id;
    this.kind = kind;
    this.operands = operands;
    this.detail = detail;
    this.range = range;
    this.site = site;
    secret = kind == Kind.SECRET || operands.stream().anyMatch(Formula::isSecret);
    List<Formula> unknown =
        operands.stream().filter(operand -> !operand.isKnown()).distinct().toList();
    int length = 1 + unknown.stream().mapToInt(operand -> operand.chainLength).max().orElse(0);
    boolean continues =
        secret
            && kind != Kind.NARROWED
            && length <= Chain.MOST_LENGTH
            && unknown.stream().map(Formula::base).distinct().count() == 1;
    boolean isFunction = secret && kind == Kind.FUNCTION;
    base = continues ? unknown.get(0).base : isFunction ? unknown.get(0) : this;
    chainLength = continues ? length : isFunction ? 1 : 0;
    DoubleStream degrees =
        operands.stream().mapToDouble(operand -> operand.isKnown() ? 0 : operand.degree);
    degree = !continues ? 1 : kind == Kind.PRODUCT ? degrees.sum() : degrees.max().orElseThrow();
    depth =
        continues
            ? unknown.stream().mapToInt(operand -> operand.depth).max().orElseThrow()
                + (kind == Kind.PRODUCT && !right().isKnown() ? 1 : 0)
            : 0;
    // A series takes the logarithm of its degree, and a level for its argument.
    boolean isDeep = depth > Math.getExponent(degree) + 2 || degree > MOST_EXACT_DEGREE;
    curved =
        isFunction || isDeep || (continues && unknown.stream().anyMatch(operand -> operand.curved));
  }

  /** Greater than that of any operand. */
  public int id() {
    return id;
  }

  public Kind kind() {
    return kind;
  }

  public List<Formula> operands() {
    return operands;
  }

  public Formula left() {
    return operands.get(0);
  }

  public Formula right() {
    return operands.get(operands.size() - 1);
  }

  /**
   * That of Java's values where the method returns, even on a side of a branch that is not taken.
   */
  public Interval range() {
    return range;
  }

  public Site site() {
    return site;
  }

  public boolean isSecret() {
    return secret;
  }

  public boolean isKnown() {
    return kind == Kind.KNOWN;
  }

  /** That of a known one. */
  public double value() {
    return range.low();
  }

  public Plain plain() {
    return (Plain) detail;
  }

  public Atom.Secret atom() {
    return (Atom.Secret) detail;
  }

  public Elementary function() {
    return (Elementary) detail;
  }

  /** The one secret that it is a function of, with constants alone; or else itself. */
  public Formula base() {
    return base;
  }

  /**
   * Whether a series in its base stands for it. Constant factors and summands at its end stay
   * outside.
   */
  public boolean isFitted() {
    return curved && kind != Kind.ROUNDED && operands.stream().noneMatch(Formula::isKnown);
  }

  /** The most operations on a path from its base. */
  int chainLength() {
    return chainLength;
  }

  /** The formulas that encoding computes it from. */
  public List<Formula> sources() {
    return isFitted() ? List.of(base) : operands;
  }

  /** The most that its own operation is off by, on values of this magnitude. */
  static double rounding(Kind kind, double magnitude) {
    return kind == Kind.ROUNDED ? 0x1.1p-24 * magnitude + Float.MIN_VALUE : ROUNDING * magnitude;
  }

  /** The roots and all that the edges lead to, each after its operands. */
  static List<Formula> reachable(
      Collection<Formula> roots, Function<Formula, List<Formula>> edges) {
    BitSet seen = new BitSet();
    List<Formula> found = new ArrayList<>();
    for (Deque<Formula> pending = new ArrayDeque<>(roots); !pending.isEmpty(); ) {
      Formula formula = pending.pop();
      if (!seen.get(formula.id)) {
        seen.set(formula.id);
        found.add(formula);
        edges.apply(formula).forEach(pending::push);
      }
    }
    // Comparing would fetch each formula from memory many times.
    Formula[] byId = new Formula[seen.length()];
    found.forEach(formula -> byId[formula.id] = formula);
    return seen.stream().mapToObj(id -> byId[id]).toList();
  }

  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return id;
  }
}
