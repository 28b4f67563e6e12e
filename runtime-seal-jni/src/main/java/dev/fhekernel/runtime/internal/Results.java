package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.Output;
import dev.fhekernel.runtime.internal.plan.Plan;
import java.lang.reflect.Array;
import java.util.Iterator;
import java.util.function.LongSupplier;

/** Turns the residues of a call's result cells into Java values. */
public final class Results {
  private final long modulus;
  private final LongSupplier residues;

  private Results(long modulus, LongSupplier residues) {
    this.modulus = modulus;
    this.residues = residues;
  }

  /** Returns the components of the result, given its cells one after another. */
  public static Object[] components(Plan plan, LongSupplier residues) {
    Results results = new Results(plan.parameters().plainModulus(), residues);
    Object[] components = new Object[plan.outputs().size()];
    for (int i = 0; i < components.length; i++) {
      Output output = plan.outputs().get(i);
      components[i] = results.value(output, output.rank(), output.lengths().iterator());
    }
    return components;
  }

  private Object value(Output output, int rank, Iterator<Integer> lengths) {
    if (rank == 0) {
      long offset = residues.getAsLong() - Math.floorMod(output.min(), modulus);
      return output.type().box(output.min() + Math.floorMod(offset, modulus));
    }
    int length = lengths.next();
    Object array = Array.newInstance(output.type().arrayOf(rank - 1), length);
    for (int i = 0; i < length; i++) {
      Array.set(array, i, value(output, rank - 1, lengths));
    }
    return array;
  }
}
