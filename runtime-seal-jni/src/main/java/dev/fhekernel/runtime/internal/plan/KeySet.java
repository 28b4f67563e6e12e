package dev.fhekernel.runtime.internal.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Which evaluation keys there are. Their parts come in the order of these components.
 *
 * @param rotations the step of each rotation key, ascending
 */
public record KeySet(boolean publicKey, boolean relinearization, List<Integer> rotations) {
  public KeySet {
    rotations = List.copyOf(rotations);
  }

  /** The number of ciphertext-sized parts. */
  public int parts(Parameters parameters) {
    int switching = rotations.size() + (relinearization ? 1 : 0);
    return switching * parameters.dataPrimes() + (publicKey ? 1 : 0);
  }

  public boolean includes(KeySet other) {
    return (publicKey || !other.publicKey)
        && (relinearization || !other.relinearization)
        && Set.copyOf(rotations).containsAll(other.rotations);
  }

  /** For each of these keys' parts, whether the other set has it too. */
  public List<Boolean> partsIn(KeySet other, Parameters parameters) {
    List<Boolean> shared = new ArrayList<>();
    if (publicKey) {
      shared.add(other.publicKey);
    }
    if (relinearization) {
      shared.addAll(Collections.nCopies(parameters.dataPrimes(), other.relinearization));
    }
    for (int step : rotations) {
      shared.addAll(Collections.nCopies(parameters.dataPrimes(), other.rotations.contains(step)));
    }
    return shared;
  }
}
