package dev.fhekernel.processor.lower;

import dev.fhekernel.Scheme;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.List;
import java.util.Optional;

/**
 * What each of SEAL's operations does to the noise. BFV's is scaled by t, so that in both schemes
 * decryption is right while each coefficient is below half the modulus. docs/parameters.md gives
 * the assumptions and the failure probability.
 */
final class NoiseModel {
  /** The deviation of SEAL's error distribution, with the rounding of the message. */
  private static final double ERROR = 3.3;

  /** A complex Gaussian exceeds this multiple of its root mean square with probability 2^-52. */
  private static final double TAIL = 6;

  /** The same for a product of two. */
  private static final double PRODUCT_TAIL = 20;

  /** A real Gaussian exceeds this many deviations with probability 2^-49. */
  private static final double COEFFICIENT_TAIL = 8;

  /**
   * Every BFV product multiplies by the same secret key, whose largest values come to rule. This is
   * an allowance for each product, and no bound on the key: a key may well have a larger value.
   */
  static final double KEY_REUSE = 4;

  /** A response is rounded from a fraction that may be off by 1/256 of a step. */
  private static final double ROUNDING_SLACK = 1.03;

  private static final int MARGIN_BITS = 1;
  private static final double LOG_ERROR = 0.001;
  private static final double LOG_OF_TWO = StrictMath.log(2);

  private final Parameters parameters;
  private final boolean bgv;
  private final double t;
  private final double degree;
  private final double secretRms;
  private final double[] moduli;
  private final double[] modulusBits;
  private final Noise[] keySwitch;
  private final Noise rounding;

  NoiseModel(Parameters parameters) {
    this.parameters = parameters;
    bgv = parameters.scheme() == Scheme.BGV;
    t = parameters.areForReals() ? 1 : (double) parameters.plainModulus();
    degree = parameters.degree();
    secretRms = Math.sqrt(2 * degree / 3) + 1;
    // BGV rounds by adding a multiple of t that is not centered.
    rounding = uniformTimesGaussian(t, !bgv, secretRms);
    modulusBits = new double[parameters.dataPrimes() + 1];
    moduli = new double[modulusBits.length];
    moduli[0] = 1;
    keySwitch = new Noise[modulusBits.length];
    double special = prime(parameters.primes().size() - 1);
    double digits = 0;
    for (int primes = 1; primes < modulusBits.length; primes++) {
      modulusBits[primes] = modulusBits[primes - 1] + log2(prime(primes - 1));
      moduli[primes] = moduli[primes - 1] * prime(primes - 1);
      digits += prime(primes - 1);
      keySwitch[primes] =
          uniformTimesGaussian(digits / special, false, error().rms()).plus(rounding);
    }
  }

  Noise secretKeyEncryption() {
    return error().plus(plaintext());
  }

  /** SEAL encrypts with one more prime, if there is one, and then drops it. */
  Noise publicKeyEncryption(int primes) {
    double rms = 2 * error().rms() * secretRms;
    Noise raw = new Noise(rms, PRODUCT_TAIL * rms).plus(secretKeyEncryption());
    return primes < parameters.primes().size()
        ? switched(raw, new Form(primes + 1, 2)).plus(plaintext())
        : raw;
  }

  Noise product(Noise a, Noise b, int primes) {
    if (bgv) {
      return a.times(b);
    }
    double growth = KEY_REUSE * t * Math.sqrt(degree / 12) * secretRms;
    Noise flooring = uniformTimesGaussian(t * primes, false, secretRms).times(gaussian(secretRms));
    return a.plus(b).times(growth).plus(flooring);
  }

  Noise plainProduct(Noise a, Operation.Plaintext plaintext) {
    Optional<Atom> uniform = plaintext.uniform();
    if (uniform.isEmpty()) {
      return a.times(plaintext());
    }
    // BFV takes a constant as its residue in [0, t), and BGV as the one of least magnitude.
    if (uniform.get() instanceof Atom.Constant constant) {
      double value = (double) constant.value();
      return a.times(Math.max(1, bgv ? Math.min(value, t - value) : value));
    }
    return a.times(bgv ? t / 2 : t);
  }

  /** A product and a sum with random plaintexts, some switches, and an encryption of zero. */
  Noise blinded(Noise a, int primes, int left) {
    return switched(plainSum(masked(a)), primes, left).plus(publicKeyEncryption(left));
  }

  /** Of a ciphertext of two polynomials, from some primes down to others. */
  Noise switched(Noise a, int primes, int left) {
    return primes > left ? switched(switched(a, new Form(primes, 2)), primes - 1, left) : a;
  }

  Noise plainSum(Noise a) {
    return a.plus(plaintext());
  }

  /** BGV first multiplies each operand by a residue, unless their correction factors agree. */
  Noise sum(Noise a, Noise b, boolean sameFactor) {
    return a.plus(b).times(bgv && !sameFactor ? t : 1);
  }

  Noise keySwitched(Noise a, int primes) {
    return a.plus(keySwitch[primes]);
  }

  Noise switched(Noise a, Form from) {
    Noise added = rounding;
    for (int power = 2; power < from.polynomials(); power++) {
      added = added.times(gaussian(secretRms));
    }
    return a.times(1 / prime(from.primes() - 1)).plus(added);
  }

  /** Of the bound on a coefficient, in the unit that flooding adds. */
  int coefficientBits(Noise noise) {
    return (int) Math.max(1, Math.ceil(log2(coefficient(noise) / t) + LOG_ERROR));
  }

  /** With uniform noise of up to 2 to these bits, unless that is 0. */
  Noise flooded(Noise a, int bits) {
    return bits == 0 ? a : a.plus(gaussian(t * Math.scalb(Math.sqrt(degree / 3), bits)));
  }

  /** With each polynomial's coefficients rounded to so many bits, unless there are none. */
  Noise rounded(Noise a, Form form, List<Integer> bits) {
    Noise sum = a;
    for (int power = 0; power < Math.min(form.polynomials(), bits.size()); power++) {
      sum = sum.plus(roundingOf(power, form.primes(), bits.get(power)));
    }
    return sum;
  }

  /** What it adds to round the polynomial that is multiplied by a power of the secret key. */
  Noise roundingOf(int power, int primes, int bits) {
    // The reader rounds once more, to an integer.
    double width = t * (ROUNDING_SLACK * Math.scalb(moduli[primes], -bits) + 1);
    if (power == 0) {
      // No coefficient passes half the width, so this one needs no tail.
      return new Noise(width / 2 * Math.sqrt(degree) / COEFFICIENT_TAIL, width / 2 * degree);
    }
    // The k-th power of a complex Gaussian has the mean square k!. One root may be at its peak.
    double meanSquare = 1;
    double peakSquare = 1;
    double scale = 1;
    for (int k = 1; k <= power; k++) {
      meanSquare *= k;
      peakSquare *= TAIL * TAIL;
      scale *= secretRms;
    }
    Noise keyPower =
        new Noise(Math.sqrt(meanSquare + peakSquare / (degree / 2)), Math.sqrt(peakSquare));
    double rms = width * Math.sqrt(degree / 12) * scale;
    // This error is independent of the key, so the two multiply as their root mean squares do.
    return new Noise(rms * keyPower.rms(), TAIL * rms * keyPower.peak());
  }

  /** With the sum of all slots in each, by a rotation and a sum for each bit of their number. */
  Noise summedOverSlots(Noise a, int primes) {
    Noise sum = a;
    for (int slots = 1; slots < degree; slots *= 2) {
      sum = sum.plus(keySwitched(sum, primes));
    }
    return sum;
  }

  Noise masked(Noise a) {
    return a.times(plaintext());
  }

  static Noise of(Operation.Origin origin) {
    return new Noise(Math.scalb(1.0, origin.rmsBits()), Math.scalb(1.0, origin.peakBits()));
  }

  static Operation.Origin origin(Noise noise, int primes, int depth) {
    return new Operation.Origin(
        primes, Math.getExponent(noise.rms()) + 1, Math.getExponent(noise.peak()) + 1, depth);
  }

  /** The bits left, after the margin. Decryption is safe from 1 up. */
  double budget(Noise noise, int primes) {
    return modulusBits[primes] - log2(2 * coefficient(noise)) - MARGIN_BITS;
  }

  /** The most bits that a response may be rounded to: a step must be at least 2. */
  int mostResponseBits(int primes) {
    return Math.min(
        VectorCircuit.MOST_RESPONSE_BITS, Math.getExponent(Math.nextDown(moduli[primes])) - 1);
  }

  /** The bound on any one. */
  double coefficient(Noise noise) {
    return COEFFICIENT_TAIL * noise.rms() / Math.sqrt(degree);
  }

  private Noise error() {
    return gaussian(t * ERROR * Math.sqrt(degree));
  }

  /**
   * A message, or its rounding. Values that are coefficients may all be alike, and then pile up at
   * one root. Both bounds on those stay at least sqrt(N) and N times their largest coefficient.
   */
  private Noise plaintext() {
    return parameters.packsCoefficients()
        ? new Noise(t / 2 * Math.sqrt(degree), t / 2 * degree)
        : gaussian(t * Math.sqrt(degree / 12));
  }

  private static Noise gaussian(double rms) {
    return new Noise(rms, TAIL * rms);
  }

  /**
   * A polynomial with uniform coefficients times a Gaussian one. Unless the first is centered, its
   * mean piles up at the roots nearest 1, where the second is a single draw and no average.
   */
  private Noise uniformTimesGaussian(double width, boolean centered, double gaussianRms) {
    double rms = width * Math.sqrt(degree / 12) * gaussianRms;
    Noise spread = new Noise(rms, PRODUCT_TAIL * rms);
    Noise mean = new Noise(Math.sqrt(degree) / 2, degree / Math.PI);
    return centered ? spread : spread.plus(mean.times(width * TAIL * gaussianRms));
  }

  private double prime(int index) {
    return (double) parameters.primes().get(index);
  }

  /** To within 0.0002, and alike on every JVM. StrictMath's would take half of a search's time. */
  static double log2(double value) {
    int exponent = Math.getExponent(value);
    double mantissa = Math.scalb(value, -exponent);
    double z = (mantissa - 1) / (mantissa + 1);
    return exponent + 2 * z * (1 + z * z * (1.0 / 3 + z * z * (1.0 / 5 + z * z / 7))) / LOG_OF_TWO;
  }
}
