package dev.fhekernel.processor.lower;

import dev.fhekernel.Goal;
import dev.fhekernel.Scheme;
import dev.fhekernel.processor.ir.CostModel;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.processor.ir.Tally;
import dev.fhekernel.processor.ir.Tally.Item;
import dev.fhekernel.processor.lower.Timings.Work;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.SecurityTable;
import java.util.Collections;
import java.util.List;

/**
 * What the back end will charge for a circuit under one scheme, found without searching for primes.
 * The circuit's noise gives the bits of its modulus, those give its degree, and the bits that are
 * left at an operation give the primes that it runs on.
 */
final class Tariff implements CostModel {
  /** What a fresh ciphertext takes beyond the bits of t. */
  private static final int FRESH_BITS = 8;

  /** What a ciphertext takes beyond the bits of t, once it has dropped all primes that it can. */
  private static final int LAST_BITS = 22;

  private static final int USUAL_PRIME_BITS = 42;
  private static final int SPECIAL_BITS = 24;

  /**
   * BGV rotates at the least noise that a level has, where a small special prime would add to it.
   */
  private static final int BGV_SPECIAL_BITS = 36;

  /** BGV's first product is of fresh ciphertexts, whose noise has no high peaks. */
  private static final int BGV_FIRST_LEVEL_SAVING = 7;

  /** By how much a scale exceeds the bits of the tolerance. */
  private static final int SCALE_EXCESS = 22;

  /** The noise is known to about so many bits, so a price rises over them to the next degree's. */
  private static final double DOUBT_BITS = 4;

  /** So that any circuit which fits is cheaper, and less noise is cheaper still. */
  private static final double MISFIT = 1000;

  /** Past the limit on keys, most rotations become chains. */
  private static final double CHAINED_ROTATIONS = 0.7;

  private static final Item[] ITEMS = Item.values();

  /** One degree, and the most bits that its primes may have. */
  private record Rung(Parameters parameters, Timings timings, double mostBits, double product) {}

  private final KernelOptions options;
  private final int rows;

  /** The bits of t, or with reals those of a scale. */
  private final double plainBits;

  private final double reservedBits;
  private final List<Rung> rungs;
  private final NoiseSteps steps;

  /**
   * Takes the scheme, the plain modulus and a plausible degree from the guess.
   *
   * @param rows how many of a ciphertext's two the circuit may use
   * @param reservedBits the noise that is added after the circuit
   */
  Tariff(KernelOptions options, Parameters guess, int rows, double reservedBits) {
    this.rows = rows;
    this.options = options;
    this.reservedBits = reservedBits;
    plainBits =
        options.isReal()
            ? Math.max(ScaleChains.LEAST_BITS, SCALE_EXCESS - NoiseModel.log2(options.tolerance()))
            : NoiseModel.log2((double) guess.plainModulus());
    steps = stepsAt(guess);
    rungs =
        Security.degrees(options, guess.plainModulus()).stream()
            .map(degree -> rung(guess, degree))
            .toList();
  }

  private Tariff(Tariff other, double reservedBits) {
    options = other.options;
    rows = other.rows;
    plainBits = other.plainBits;
    rungs = other.rungs;
    steps = other.steps;
    this.reservedBits = reservedBits;
  }

  /** They follow {@link NoiseModel}. With reals, every product takes a level. */
  private NoiseSteps stepsAt(Parameters at) {
    double degreeBits = NoiseModel.log2(at.degree());
    return options.isReal()
        ? new NoiseSteps(plainBits, plainBits, plainBits, 0)
        : new NoiseSteps(
            plainBits + (at.scheme() == Scheme.BGV ? 1.4 * degreeBits : degreeBits + 1),
            plainBits + degreeBits / 2 + 1,
            plainBits,
            degreeBits / 2 + 2);
  }

  private Rung rung(Parameters guess, int degree) {
    List<Long> primes =
        options.defaultPrimes()
            ? Security.defaultPrimes(options.security(), degree)
            : Collections.nCopies(Timings.MOST_PRIMES + 1, (1L << USUAL_PRIME_BITS) - 1);
    Parameters parameters =
        new Parameters(guess.scheme(), degree, primes, guess.plainModulus(), options.security());
    return new Rung(
        parameters,
        new Timings(parameters),
        options.defaultPrimes()
            ? parameters.bits(parameters.dataPrimes())
            : SecurityTable.values()[0].mostBits(options.security(), degree),
        stepsAt(parameters).product());
  }

  @Override
  public NoiseSteps noiseSteps() {
    return steps;
  }

  @Override
  public CostModel stricter() {
    return new Tariff(this, reservedBits + steps.product());
  }

  @Override
  public Quote of(Tally tally, Tally.Demands demands) {
    int last = rungs.size() - 1;
    int at = 0;
    while (at < last
        && (rows * rungs.get(at).parameters().rowSlots() < demands.width()
            || spareBits(rungs.get(at), tally, demands) < -DOUBT_BITS)) {
      at++;
    }
    double spare = spareBits(rungs.get(at), tally, demands);
    double cost = millis(rungs.get(at), tally, demands);
    if (spare < DOUBT_BITS) {
      double above =
          at < last
              ? millis(rungs.get(at + 1), tally, demands)
              : cost * MISFIT * (1 + (DOUBT_BITS - spare) / steps.product());
      cost *= StrictMath.pow(above / cost, Math.min(1, (1 - spare / DOUBT_BITS) / 2));
    }
    double levels = demands.noiseBits() / steps.product();
    return new Quote(
        options.goal() == Goal.NOISE ? cost * (1 + 3 * levels) * (1 + 3 * levels) : cost,
        spare / steps.product(),
        spareBits(rungs.get(last), tally, demands) / steps.product());
  }

  private double bits(Rung rung, Tally.Demands demands) {
    boolean saves =
        rung.parameters().scheme() == Scheme.BGV && demands.noiseBits() >= steps.product();
    return plainBits
        + FRESH_BITS
        - (saves ? BGV_FIRST_LEVEL_SAVING : 0)
        + reservedBits
        + demands.noiseBits() * rung.product() / steps.product();
  }

  private double spareBits(Rung rung, Tally tally, Tally.Demands demands) {
    double bits = bits(rung, demands);
    boolean needsSpecial =
        !options.defaultPrimes()
            && (bits > PrimeChains.MOST_BITS
                || tally.total(Item.ROTATION, Item.RELINEARIZATION) > 0);
    boolean isLarge = rung.parameters().scheme() != Scheme.BFV && tally.total(Item.ROTATION) > 0;
    return rung.mostBits()
        - bits
        - (needsSpecial ? (isLarge ? BGV_SPECIAL_BITS : SPECIAL_BITS) : 0);
  }

  private double millis(Rung rung, Tally tally, Tally.Demands demands) {
    double bits = options.defaultPrimes() ? rung.mostBits() : bits(rung, demands);
    boolean keepsPrimes = options.defaultPrimes() || options.goal() == Goal.NOISE;
    int keys = RotationKeySelector.limit(options, rung.parameters().degree());
    double chains =
        1
            + CHAINED_ROTATIONS
                * Math.max(0, 1 - (double) keys / Math.max(1, demands.rotationKeys()));
    double millis = 0;
    for (int band = 0; band < tally.bands(); band++) {
      double left = keepsPrimes ? bits : bits - band * Tally.BAND_BITS;
      for (Item item : ITEMS) {
        int count = tally.count(item, band);
        if (count > 0) {
          millis += count * price(item, rung, left) * (item == Item.ROTATION ? chains : 1);
        }
      }
    }
    return millis;
  }

  /** With so many bits of modulus left. */
  private double price(Item item, Rung rung, double bits) {
    double primes =
        options.defaultPrimes()
            ? rung.parameters().dataPrimes()
            : Math.max(1, bits / primeBits(rung) + 0.4);
    Timings timings = rung.timings();
    double clientShare = Ledger.clientShare(options.goal());
    double transfer = rung.parameters().degree() / Ledger.BITS_PER_MILLISECOND;
    Sender sender = Sender.of(options);
    return switch (item) {
      case INPUT ->
          clientShare
              * sender.share()
              * (sender.publicKey()
                  ? timings.between(Work.ENCRYPT_PUBLIC, primes) + 2 * bits * transfer
                  : timings.between(Work.ENCRYPT, primes) + bits * transfer);
      case OUTPUT ->
          clientShare
              * (timings.between(Work.DECRYPT, primes)
                  + 2
                      * Math.max(bits, plainBits + (options.isReal() ? FRESH_BITS : LAST_BITS))
                      * transfer);
      case ADDITION -> timings.between(Work.ADD, primes);
      case PLAIN_SUM -> timings.between(Work.ADD_PLAIN, primes);
      case PRODUCT -> timings.between(Work.MULTIPLY, primes);
      case SQUARE -> timings.between(Work.SQUARE, primes);
      case PLAIN_PRODUCT -> timings.between(Work.MULTIPLY_PLAIN, primes);
      case SCALING -> timings.between(Work.MULTIPLY_SCALAR, primes);
      case ENCODING -> timings.between(Work.ENCODE, primes);
      case RELINEARIZATION -> timings.between(Work.RELINEARIZE, primes) + dropping(timings, primes);
      case ROTATION -> timings.between(Work.ROTATE, primes);
      case HOISTED_ROTATION -> Timings.HOISTED_SHARE * timings.between(Work.ROTATE, primes);
    };
  }

  /** BGV and CKKS spend one prime on each level. */
  private double primeBits(Rung rung) {
    return rung.parameters().scheme() == Scheme.BFV
        ? USUAL_PRIME_BITS
        : Math.min(USUAL_PRIME_BITS, rung.product());
  }

  /** A product is mostly followed by the drop of a prime. */
  private double dropping(Timings timings, double primes) {
    return options.defaultPrimes() ? 0 : timings.between(Work.SWITCH_MODULUS, primes + 1);
  }
}
