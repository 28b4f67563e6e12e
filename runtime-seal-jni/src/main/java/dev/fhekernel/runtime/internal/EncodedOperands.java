package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.PlainOperands.Encoding;
import dev.fhekernel.seal.Seal;
import java.util.List;
import java.util.function.Function;

/** A kernel's plain operands, encoded and ready for any number of evaluations. */
public final class EncodedOperands implements AutoCloseable {
  private final Handle<Seal.Plains> plains;

  private EncodedOperands(Kernel kernel, List<Encoding> encodings, long[] clear) {
    long modulus = kernel.plan().parameters().plainModulus();
    int[] lengths = new int[encodings.size()];
    int[] nttPrimes = new int[encodings.size()];
    long[] values = new long[encodings.stream().mapToInt(e -> e.plaintext().slots().size()).sum()];
    int next = 0;
    for (int i = 0; i < lengths.length; i++) {
      Operation.Plaintext plaintext = encodings.get(i).plaintext();
      lengths[i] = plaintext.uniform().isPresent() ? 0 : plaintext.slots().size();
      nttPrimes[i] = encodings.get(i).nttPrimes();
      for (Atom atom : plaintext.slots()) {
        if (atom instanceof Atom.Clear step) {
          values[next] = Math.floorMod(clear[step.step()], modulus);
        } else if (atom instanceof Atom.Constant constant) {
          values[next] = constant.value();
        }
        next++;
      }
    }
    plains =
        new Handle<>(
            "prepared operands",
            Seal.encode(kernel.context(), lengths.length, lengths, nttPrimes, values),
            Seal::release);
  }

  static EncodedOperands constants(Kernel kernel) {
    return new EncodedOperands(kernel, kernel.operands().constants(), new long[0]);
  }

  static EncodedOperands of(Kernel kernel, Object[] arguments) {
    List<Integer> positions = kernel.plan().signature().declaredPositions(false);
    Arguments checked = new Arguments(kernel.types(), positions, arguments, false);
    kernel.overflowChecks().run(checked.elements());
    long[] clear = kernel.plan().clear().run(checked.elements());
    return new EncodedOperands(kernel, kernel.operands().variables(), clear);
  }

  <R> R use(Function<Seal.Plains, R> use) {
    return plains.use(use::apply);
  }

  @Override
  public void close() {
    plains.close();
  }
}
