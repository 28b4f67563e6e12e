package dev.fhekernel.processor.lower;

import dev.fhekernel.Goal;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.runtime.internal.plan.Form;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Spends the noise budget that a response has left on rounding its coefficients to fewer bits. */
final class ResponseRounder {
  /**
   * With so much budget to spare, a response is within half a bit of the shortest that it can be.
   */
  static final double USEFUL_BITS = 3;

  private final NoiseModel model;
  private final long[] coefficients;
  private final int mostBits;

  /** Of the outputs of each form, only the noisiest counts. */
  private final Map<Form, Noise> noisiest = new HashMap<>();

  ResponseRounder(Trace trace, Response response) {
    model = trace.model();
    coefficients = trace.coefficientsIn(response);
    for (int output : response.outputs()) {
      noisiest.merge(trace.form(output), trace.noise(output), (a, b) -> a.rms() < b.rms() ? b : a);
    }
    mostBits =
        noisiest.keySet().stream()
            .mapToInt(form -> model.mostResponseBits(form.primes()))
            .min()
            .orElse(0);
  }

  /** Not for what may be computed on, nor where all primes are kept for the sake of the budget. */
  static boolean isWanted(KernelOptions options) {
    return !options.inProgram()
        && options.sumUpTo() == 0
        && options.goal() != Goal.NOISE
        && !options.defaultPrimes();
  }

  /** Whether there are bits for each polynomial, and fewer than its modulus has. */
  boolean suit(List<Integer> bits) {
    return bits.size() == coefficients.length
        && bits.stream().allMatch(own -> own >= 1 && own <= mostBits);
  }

  /** Whether every output keeps a bit of budget. */
  boolean fit(List<Integer> bits) {
    for (Map.Entry<Form, Noise> output : noisiest.entrySet()) {
      Form form = output.getKey();
      if (!(model.budget(model.rounded(output.getValue(), form, bits), form.primes()) >= 1)) {
        return false;
      }
    }
    return true;
  }

  /** It is empty if no rounding fits. */
  List<Integer> fewestBits() {
    List<Integer> bits = new ArrayList<>();
    for (int power = 0; power < coefficients.length; power++) {
      bits.add(fairBits(power));
    }
    while (!fit(bits)) {
      if (bits.stream().allMatch(own -> own == mostBits)) {
        return List.of();
      }
      bits.replaceAll(own -> Math.min(own + 1, mostBits));
    }
    // Each was rounded up, and what that left over may save some of them a bit.
    for (int power = bits.size() - 1; power >= 0; power--) {
      do {
        bits.set(power, bits.get(power) - 1);
      } while (bits.get(power) > 0 && fit(bits));
      bits.set(power, bits.get(power) + 1);
    }
    return bits;
  }

  /** The total is least if polynomials share the spare noise as they share the coefficients. */
  private int fairBits(int power) {
    double share = (double) coefficients[power] / (double) LongStream.of(coefficients).sum();
    double bits = 1;
    for (Map.Entry<Form, Noise> output : noisiest.entrySet()) {
      int primes = output.getKey().primes();
      if (power < output.getKey().polynomials()) {
        double spare = 1 - StrictMath.pow(2, 1 - model.budget(output.getValue(), primes));
        double atNoBits = 1 - model.budget(model.roundingOf(power, primes, 0), primes);
        bits = Math.max(bits, spare > 0 ? atNoBits - NoiseModel.log2(share * spare) : mostBits);
      }
    }
    return (int) Math.min(mostBits, Math.ceil(bits));
  }
}
