package dev.fhekernel.processor.lower;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.ir.Circuits;
import dev.fhekernel.processor.ir.EncodedKernel;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.KernelOptions;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Lays a circuit that was made for one long row over a ciphertext's two. Those rotate each by
 * itself, so a value that must pass from one to the other takes a swap of the rows.
 */
public final class BothRows {
  private final int rowSlots;
  private final List<Operation> operations = new ArrayList<>();
  private final Map<Operation, Integer> made = new HashMap<>();

  private BothRows(int rowSlots) {
    this.rowSlots = rowSlots;
  }

  /** Whether to seek a circuit for both rows. A last step wants copies in the second. */
  public static boolean mayPay(EncodedKernel kernel) {
    return suit(kernel.declaration()) && kernel.lastSteps().isEmpty();
  }

  /** Reals have one row, and the swap takes a key of its own. */
  static boolean suit(KernelDeclaration declaration) {
    KernelOptions options = declaration.options();
    return suit(declaration.signature()) && !options.isReal() && options.maxRotationKeys() != 1;
  }

  static boolean suit(Signature signature) {
    return !signature.batch()
        && signature.layout() != Layout.NATURAL
        && signature.role() == Signature.Role.KERNEL;
  }

  /** Takes a circuit without a period, which is right for a row of twice these slots. */
  static VectorCircuit apply(VectorCircuit circuit, int rowSlots) {
    SlotSimulator uses = new SlotSimulator(circuit, 2 * rowSlots);
    BothRows laid = new BothRows(rowSlots);
    int[] moved = new int[circuit.operations().size()];
    for (int i = 0; i < moved.length; i++) {
      Operation operation = circuit.operations().get(i).renumbered(position -> moved[position]);
      moved[i] =
          operation instanceof Operation.Rotate rotate
              ? laid.rotated(rotate, uses.needed(i))
              : Circuits.append(laid.operations, operation);
    }
    return circuit.moved(laid.operations, position -> moved[position]);
  }

  private int rotated(Operation.Rotate rotate, int[] needed) {
    IntPredicate crosses =
        slot -> slot / rowSlots != Math.floorMod(slot + rotate.steps(), 2 * rowSlots) / rowSlots;
    int steps = rotate.steps() % rowSlots;
    int within =
        steps == 0 ? rotate.operand() : once(new Operation.Rotate(rotate.operand(), steps));
    if (IntStream.of(needed).noneMatch(crosses)) {
      return within;
    }
    int across = once(new Operation.Rotate(within, Operation.Rotate.SWAP));
    if (IntStream.of(needed).allMatch(crosses)) {
      return across;
    }
    List<Atom> mask =
        IntStream.range(0, 2 * rowSlots)
            .<Atom>mapToObj(slot -> new Atom.Constant(crosses.test(slot) ? 1 : 0))
            .toList();
    int change = once(new Operation.Subtract(across, within));
    int kept = once(new Operation.Multiply(change, once(new Operation.Plaintext(mask))));
    return once(new Operation.Add(within, kept));
  }

  private int once(Operation operation) {
    return made.computeIfAbsent(operation, first -> Circuits.append(operations, first));
  }
}
