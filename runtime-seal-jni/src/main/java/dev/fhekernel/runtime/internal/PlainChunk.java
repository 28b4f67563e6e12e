package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.LastStep;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.PlainOperands.Encoding;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.SlotGather;
import dev.fhekernel.seal.Seal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The plain operands of one chunk of rows, encoded. */
final class PlainChunk implements AutoCloseable {
  private final Handle<Seal.Plains> plains;

  /** For all rows, or else for each. */
  private final Map<LastStep, List<long[]>> lists = new HashMap<>();

  private PlainChunk(
      Kernel kernel,
      List<Encoding> encodings,
      List<SlotGather> gathers,
      int rows,
      IntFunction<Values> valuesOf) {
    Plan plan = kernel.plan();

    int[] lengths =
        encodings.stream().mapToInt(each -> lengthOf(each.plaintext(), plan, rows)).toArray();
    int[] starts = new int[lengths.length + 1];
    IntStream.range(0, lengths.length)
        .forEach(i -> starts[i + 1] = starts[i] + Math.max(1, lengths[i]));
    long[] slots = new long[starts[lengths.length]];
    for (int row = 0; row < rows; row++) {
      Values values = valuesOf.apply(row);
      for (int i = 0; i < lengths.length; i++) {
        Operation.Plaintext plaintext = encodings.get(i).plaintext();
        if (plan.variesByRow(plaintext)) {
          Atom atom = plaintext.slots().get(0);
          boolean pads =
              row == 0 && plan.parameters().areForReals() && !(atom instanceof Atom.Constant);
          Arrays.fill(
              slots,
              starts[i] + row,
              pads ? starts[i + 1] : starts[i] + row + 1,
              values.of(atom, plan));
        } else if (row == 0) {
          gathers.get(i).fill(values.arguments(), values.clear(), slots, starts[i]);
        }
      }
    }
    int[] nttPrimes = encodings.stream().mapToInt(Encoding::nttPrimes).toArray();
    double[] scales = encodings.stream().mapToDouble(Encoding::scale).toArray();
    plains =
        new Handle<>(
            "prepared operands",
            Seal.encode(kernel.context(), lengths.length, lengths, nttPrimes, scales, slots),
            Seal::release);
  }

  private record Values(long[][] arguments, long[] clear) {
    long of(Atom atom, Plan plan) {
      return plan.inSlot(atom, atom.valueIn(arguments, clear));
    }
  }

  static PlainChunk constants(Kernel kernel) {
    List<Encoding> constants = kernel.operands().constants();
    return new PlainChunk(
        kernel,
        constants,
        gathersOf(constants, kernel.plan()),
        1,
        row -> new Values(new long[0][], new long[0]));
  }

  /** For at least one row. Throws what the method would on these arguments. */
  static PlainChunk of(Kernel kernel, Arguments arguments, int rows) {
    boolean hasTable = kernel.plan().signature().hasTable();
    IntFunction<Values> computed =
        row -> {
          long[][] own = arguments.row(row);
          kernel.overflowChecks().run(own);
          return new Values(own, kernel.plan().clear().run(own));
        };
    Values first = computed.apply(0);
    PlainChunk chunk =
        new PlainChunk(
            kernel,
            kernel.operands().variables(),
            kernel.variableGathers(),
            rows,
            row -> hasTable && row > 0 ? computed.apply(row) : first);
    for (Operation.Blind blind : kernel.plan().circuit().all(Operation.Blind.class)) {
      for (Operation.Listing listing : blind.listings()) {
        chunk.lists.computeIfAbsent(
            listing.step(),
            step ->
                step.readsArguments()
                    ? IntStream.range(0, hasTable ? rows : 1)
                        .mapToObj(row -> step.values(arguments.row(row)))
                        .toList()
                    : List.of(kernel.valuesOf(step)));
      }
    }
    return chunk;
  }

  /** One for each. That of a plaintext which varies by row is not used. */
  static List<SlotGather> gathersOf(List<Encoding> encodings, Plan plan) {
    return encodings.stream()
        .map(Encoding::plaintext)
        .map(
            own ->
                new SlotGather(
                    plan, own, plan.variesByRow(own) ? 0 : Math.max(1, lengthOf(own, plan, 1))))
        .toList();
  }

  /** Zero stands for one value in all slots. */
  private static int lengthOf(Operation.Plaintext plaintext, Plan plan, int rows) {
    return plan.variesByRow(plaintext)
        ? (plan.parameters().areForReals() ? plan.parameters().slots() : rows)
        : plaintext.uniform().isPresent() ? 0 : plan.slotsFilledBy(plaintext);
  }

  /** A last step's value for each of its candidates. */
  long[] valuesOf(LastStep step, int row) {
    List<long[]> own = lists.get(step);
    return own.get(own.size() == 1 ? 0 : row);
  }

  <R> R use(Function<Seal.Plains, R> use) {
    return plains.use(use::apply);
  }

  @Override
  public void close() {
    plains.close();
  }
}
