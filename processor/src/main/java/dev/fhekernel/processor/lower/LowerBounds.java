package dev.fhekernel.processor.lower;

import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.lower.Timings.Work;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;

/** What a circuit takes at least, whatever its primes. This spares the search most of its grid. */
final class LowerBounds {
  private final VectorCircuit circuit;
  private final Parameters base;
  private final KernelOptions options;

  /** For each value, the bits of modulus that it needs for all that is still done with it. */
  private final double[] bitsNeeded;

  LowerBounds(VectorCircuit circuit, Parameters base, KernelOptions options) {
    this.circuit = circuit;
    this.base = base;
    this.options = options;
    bitsNeeded = new double[circuit.operations().size()];
    Arrays.fill(bitsNeeded, bits(base.plainModulus(), base.degree(), 0));
    for (int i = bitsNeeded.length - 1; i >= 0; i--) {
      for (int operand : circuit.operations().get(i).operands()) {
        bitsNeeded[operand] = Math.max(bitsNeeded[operand], bitsNeeded[i] + bitsSpent(i));
      }
    }
  }

  /** No modulus of fewer bits can hold this many levels of products. */
  static double bits(long plainModulus, int degree, int levels) {
    double t = NoiseModel.log2((double) plainModulus);
    return t + levels * (t + NoiseModel.log2(degree) - 1);
  }

  /** Those of a fresh ciphertext's modulus. */
  double bits() {
    return DoubleStream.of(bitsNeeded).max().orElseThrow();
  }

  private double bitsSpent(int position) {
    if (circuit.operations().get(position) instanceof Operation.Blind) {
      return NoiseModel.log2(base.plainModulus() * Math.sqrt(base.degree()));
    }
    if (!(circuit.operations().get(position) instanceof Operation.Multiply product)) {
      return 0;
    }
    long t = base.plainModulus();
    if (!(circuit.operations().get(product.right()) instanceof Operation.Plaintext factor)) {
      return bits(t, base.degree(), 1) - bits(t, base.degree(), 0);
    }
    if (factor.uniform().orElse(Atom.UNUSED) instanceof Atom.Constant constant) {
      return NoiseModel.log2(
          (double) Math.max(1, Math.min(constant.value(), t - constant.value())));
    }
    if (base.packsCoefficients()) {
      return 0;
    }
    return NoiseModel.log2(t * (factor.uniform().isPresent() ? 0.5 : Math.sqrt(base.degree())));
  }

  /** At the fewest primes that have those bits. It is infinite if no parameters do. */
  double cost() {
    return bits() > Security.mostBits(base.security(), base.degree())
        ? Double.POSITIVE_INFINITY
        : cost((int) Math.ceil(bits() / PrimeChains.MOST_BITS));
  }

  /** The inputs at this many primes, and the products and key switches at their fewest. */
  double cost(int primes) {
    List<Long> smallest = Collections.nCopies(primes + 1, (1L << PrimeChains.LEAST_BITS) - 1);
    Parameters parameters = base.with(smallest);
    Ledger inputs = new Ledger(parameters, Sender.of(options));
    Timings timings = new Timings(parameters);
    BitSet rotated = new BitSet();
    double millis = 0;
    for (int i = 0; i < bitsNeeded.length; i++) {
      Operation operation = circuit.operations().get(i);
      int fewest = Math.min(primes, (int) Math.ceil(bitsNeeded[i] / PrimeChains.MOST_BITS));
      if (operation instanceof Operation.Input) {
        inputs.append(operation);
      } else if (operation instanceof Operation.Blind blind) {
        millis += blind.ciphertexts() * timings.millis(Work.ENCRYPT_PUBLIC, 1);
      } else if (circuit.isProduct(i)) {
        millis += timings.millis(Work.SQUARE, fewest);
      } else if (operation instanceof Operation.Rotate rotation) {
        int operand = rotation.operand();
        millis += timings.rotationMillis(fewest, rotated.get(operand));
        rotated.set(operand);
      } else if (operation instanceof Operation.Relinearize) {
        millis += timings.millis(Work.RELINEARIZE, fewest);
      }
    }
    return millis + inputs.costSoFar(options.goal());
  }
}
