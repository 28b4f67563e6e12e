package dev.fhekernel.runtime.internal.plan;

import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * A step of a {@link VectorCircuit}. Operands are positions of earlier steps. Every step gives a
 * ciphertext, except {@link Plaintext}, which may only be the right operand of a {@link Binary}.
 */
public sealed interface Operation {
  List<Integer> operands();

  /** The same operation on other positions. */
  Operation renumbered(IntUnaryOperator position);

  /**
   * A vector given slot by slot, from the start of the first row. Unused slots, and those past its
   * end, hold zero; but see {@link Plaintext#uniform} and {@link VectorCircuit#period}.
   */
  sealed interface Source extends Operation {
    List<Atom> slots();

    @Override
    default List<Integer> operands() {
      return List.of();
    }

    @Override
    default Operation renumbered(IntUnaryOperator position) {
      return this;
    }
  }

  /** An operation on one ciphertext. */
  sealed interface Unary extends Operation {
    int operand();

    @Override
    default List<Integer> operands() {
      return List.of(operand());
    }
  }

  /** A slot-wise operation on a ciphertext, and a ciphertext or plaintext. */
  sealed interface Binary extends Operation {
    int left();

    int right();

    @Override
    default List<Integer> operands() {
      return List.of(left(), right());
    }
  }

  /**
   * What is known of a ciphertext that the server has computed. Its noise is at most 2 to these
   * bits. In CKKS the first bound its error, and the second the magnitude of any slot.
   *
   * @param depth the most products that it has been through
   */
  record Origin(int primes, int rmsBits, int peakBits, int depth) {
    /** Whether what holds of the other is within this. */
    public boolean covers(Origin other) {
      return equals(joined(other)) && primes == other.primes;
    }

    public Origin joined(Origin other) {
      return new Origin(
          primes,
          Math.max(rmsBits, other.rmsBits),
          Math.max(peakBits, other.peakBits),
          Math.max(depth, other.depth));
    }
  }

  /**
   * Secrets and constants that the client packs and encrypts.
   *
   * @param origin present if the server computed it instead. Its other slots then hold anything.
   */
  record Input(List<Atom> slots, Optional<Origin> origin) implements Source {
    public Input {
      slots = List.copyOf(slots);
    }

    public Input(List<Atom> slots) {
      this(slots, Optional.empty());
    }
  }

  /**
   * Constants and clear values that the server encodes. In a batch, an atom that is followed by an
   * unused slot is encoded for each row, and is zero past the last. In CKKS only a {@link
   * Atom.Constant} is: all else repeats the first row there, which keeps it in range.
   */
  final class Plaintext implements Source {
    private final List<Atom> slots;

    // A parameter search asks thousands of times, so this is no record.
    private final boolean isConstant;

    public Plaintext(List<Atom> slots) {
      this.slots = List.copyOf(slots);
      isConstant = slots.stream().noneMatch(Atom::isPlainInput);
    }

    @Override
    public List<Atom> slots() {
      return slots;
    }

    /** A lone atom stands for itself in every slot, and is encoded as a constant polynomial. */
    public Optional<Atom> uniform() {
      return slots.size() == 1 ? Optional.of(slots.get(0)) : Optional.empty();
    }

    public boolean isConstant() {
      return isConstant;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Plaintext plaintext && slots.equals(plaintext.slots);
    }

    @Override
    public int hashCode() {
      return slots.hashCode();
    }

    @Override
    public String toString() {
      return "Plaintext" + slots;
    }
  }

  /** A sum. */
  record Add(int left, int right) implements Binary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Add(position.applyAsInt(left), position.applyAsInt(right));
    }
  }

  /** A difference. */
  record Subtract(int left, int right) implements Binary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Subtract(position.applyAsInt(left), position.applyAsInt(right));
    }
  }

  /** A product, which is a square if both operands are the same. */
  record Multiply(int left, int right) implements Binary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Multiply(position.applyAsInt(left), position.applyAsInt(right));
    }
  }

  /** A negation. */
  record Negate(int operand) implements Unary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Negate(position.applyAsInt(operand));
    }
  }

  /** Slot i takes the value of slot i + steps of its row, which wraps. Steps may be negative. */
  record Rotate(int operand, int steps) implements Unary {
    /** As steps, and as the step of a key: the two rows change places. */
    public static final int SWAP = 0;

    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Rotate(position.applyAsInt(operand), steps);
    }
  }

  /** Brings a product back to two polynomials. The slots are unchanged. */
  record Relinearize(int operand) implements Unary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Relinearize(position.applyAsInt(operand));
    }
  }

  /** Drops the last prime. The slots are unchanged. */
  record SwitchModulus(int operand) implements Unary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new SwitchModulus(position.applyAsInt(operand));
    }
  }

  /** In CKKS, divides by the last prime and drops it. The scale falls, and the values stay. */
  record Rescale(int operand) implements Unary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Rescale(position.applyAsInt(operand));
    }
  }

  /**
   * Adds fresh uniform randomness to every slot that is not one of the results of this step. In a
   * total it adds that to all slots, and keeps only their sum.
   */
  record Conceal(int operand) implements Unary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Conceal(position.applyAsInt(operand));
    }
  }

  /** Adds a fresh public-key encryption of zero. The slots are unchanged. */
  record Rerandomize(int operand) implements Unary {
    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Rerandomize(position.applyAsInt(operand));
    }
  }

  /** Adds fresh uniform noise of up to 2 to these bits. The slots are unchanged. */
  record Flood(int operand, int bits) implements Unary {
    public static final int MOST_BITS = 900;

    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Flood(position.applyAsInt(operand), bits);
    }
  }

  /**
   * A last step, and the slots that hold its subject.
   *
   * @param slots ascending, and within the circuit's period if it has one
   */
  record Listing(LastStep step, List<Integer> slots) {
    public Listing {
      slots = List.copyOf(slots);
    }
  }

  /**
   * Finishes results by their last steps. It gives several ciphertexts, each with so many primes
   * and under a fresh encryption of zero. A result's cell names a listing in the place of a slot.
   *
   * @param floodBits as in a {@link Flood}, or 0 for none
   */
  record Blind(int operand, int primes, int floodBits, int ciphertexts, List<Listing> listings)
      implements Unary {
    /** The most slots of all its ciphertexts together. */
    public static final int MOST_SLOTS = 1 << 23;

    public Blind {
      listings = List.copyOf(listings);
    }

    @Override
    public Operation renumbered(IntUnaryOperator position) {
      return new Blind(position.applyAsInt(operand), primes, floodBits, ciphertexts, listings);
    }
  }
}
