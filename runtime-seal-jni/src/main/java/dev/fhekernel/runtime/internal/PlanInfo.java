package dev.fhekernel.runtime.internal;

import dev.fhekernel.Optimizer;
import dev.fhekernel.Scheme;
import dev.fhekernel.runtime.KernelInfo;
import dev.fhekernel.runtime.internal.plan.OperationCounts;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.SecurityTable;

/** A kernel's description: what its plan shows, and what only the compiler knew. */
public final class PlanInfo implements KernelInfo {
  private final Plan plan;
  private final OperationCounts counts;
  private final int noiseBudget;
  private final double millis;
  private final Optimizer optimizer;
  private final int rewrites;

  public PlanInfo(Plan plan, int noiseBudget, double millis, Optimizer optimizer, int rewrites) {
    this.plan = plan;
    this.counts = OperationCounts.of(plan.circuit());
    this.noiseBudget = noiseBudget;
    this.millis = millis;
    this.optimizer = optimizer;
    this.rewrites = rewrites;
  }

  @Override
  public Scheme scheme() {
    return plan.parameters().scheme();
  }

  @Override
  public int degree() {
    return plan.parameters().degree();
  }

  @Override
  public int coefficientModulusBits() {
    return plan.parameters().bits(plan.parameters().primes().size());
  }

  @Override
  public int securityTableYear() {
    return SecurityTable.of(plan.parameters()).year();
  }

  @Override
  public long plainModulus() {
    return plan.parameters().plainModulus();
  }

  @Override
  public int inputCiphertexts() {
    return counts.inputs();
  }

  @Override
  public int outputCiphertexts() {
    return counts.outputs();
  }

  @Override
  public int additions() {
    return counts.additions();
  }

  @Override
  public int multiplications() {
    return counts.multiplications();
  }

  @Override
  public int plainMultiplications() {
    return counts.plainMultiplications();
  }

  @Override
  public int rotations() {
    return counts.rotations();
  }

  @Override
  public int relinearizations() {
    return counts.relinearizations();
  }

  @Override
  public int rotationKeys() {
    return plan.circuit().rotationSteps().size();
  }

  @Override
  public int depth() {
    return counts.depth();
  }

  @Override
  public int multiplicativeDepth() {
    return counts.multiplicativeDepth();
  }

  @Override
  public int predictedNoiseBudget() {
    return noiseBudget;
  }

  @Override
  public double predictedMillis() {
    return millis;
  }

  @Override
  public Optimizer optimizer() {
    return optimizer;
  }

  @Override
  public int rewrites() {
    return rewrites;
  }

  @Override
  public int batchRows() {
    return plan.signature().batch() ? degree() : 1;
  }

  @Override
  public String toString() {
    return scheme()
        + " at degree "
        + degree()
        + " with "
        + coefficientModulusBits()
        + " bits: "
        + counts;
  }
}
