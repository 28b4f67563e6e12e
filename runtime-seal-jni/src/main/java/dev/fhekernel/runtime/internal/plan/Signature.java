package dev.fhekernel.runtime.internal.plan;

import dev.fhekernel.Layout;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a kernel is called.
 *
 * @param name the generated class's simple name
 */
public record Signature(
    String name,
    List<KernelParameter> parameters,
    Layout layout,
    boolean batch,
    boolean publicKey) {
  public Signature {
    parameters = List.copyOf(parameters);
  }

  /** The positions of the secret parameters, or of the plain ones. */
  public List<Integer> positions(boolean secret) {
    return IntStream.range(0, parameters.size())
        .filter(i -> parameters.get(i).secret() == secret)
        .boxed()
        .toList();
  }

  /** Whether each secret parameter can be encrypted by itself. */
  public boolean hasSeparateInputs() {
    return layout != Layout.PACKED && !positions(true).isEmpty();
  }

  /** The parameter whose party encrypts this input. The first one encrypts mere constants. */
  public int ownerOf(Operation.Input input) {
    for (Atom slot : input.slots()) {
      if (slot instanceof Atom.Secret secret) {
        return secret.parameter();
      }
    }
    return positions(true).get(0);
  }

  /** Without names and plain parameters: what a request depends on. */
  public Signature secretsOnly() {
    return new Signature(
            name,
            parameters.stream().filter(KernelParameter::secret).toList(),
            layout,
            batch,
            publicKey)
        .anonymous();
  }

  /** Without its names, on which stored data does not depend. */
  public Signature anonymous() {
    List<KernelParameter> numbered =
        IntStream.range(0, parameters.size())
            .mapToObj(i -> parameters.get(i).named("p" + i))
            .toList();
    return new Signature("Kernel", numbered, layout, batch, publicKey);
  }
}
