package dev.fhekernel.processor.check;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.fhekernel.processor.Simulation;
import dev.fhekernel.processor.Workbench;
import dev.fhekernel.processor.encode.Encoder;
import dev.fhekernel.processor.encode.Encoding;
import dev.fhekernel.processor.encode.ResultDigits;
import dev.fhekernel.processor.ir.BatchingPrimes;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.ir.Residues;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Program;
import dev.fhekernel.processor.program.ProgramEvaluator;
import dev.fhekernel.runtime.internal.Results;
import dev.fhekernel.runtime.internal.plan.Output;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kernels that decide on wide values. A long run takes {@code -Dwide=10000} for their encodings,
 * and {@code -DwidePlans=300} for the whole compiler.
 */
class RandomWideKernelsTest {
  private static final int AT_ONCE = 100;
  static final PrimeField FIELD =
      new PrimeField(BatchingPrimes.forDegree(0).atLeast(1L << 40).orElseThrow());
  private static final List<Encoding> DIGITS =
      List.of(Encoding.SMALL_DIGITS, Encoding.BITS, Encoding.SMALL_DIGITS, Encoding.LARGE_DIGITS);

  @Test
  void plansGiveWhatMethodsDo(@TempDir Path folder) throws Exception {
    Map<String, String> members = new LinkedHashMap<>();
    IntStream.range(0, Integer.getInteger("widePlans", 4))
        .forEach(
            i ->
                members.put(
                    "Seed" + i, RandomWideKernel.members(Integer.getInteger("seed", 0) + i)));
    Simulation simulation = new Simulation(members, folder);
    for (String name : simulation.compiled().keySet()) {
      simulation.check(name, 16);
    }
    System.out.printf(
        "%d of %d wide kernels compile, and agree.%n",
        simulation.compiled().size(), members.size());
    assertThat(
            simulation.errors().values().stream()
                .filter(why -> why.contains("fault of ours"))
                .toList())
        .isEmpty();
    assertThat(simulation.compiled().size()).isAtLeast(members.size() / 2);
  }

  @Test
  void digitsGiveWhatMethodsDoNearEqualityAndAtThresholds(@TempDir Path folder) throws Exception {
    int wanted = Integer.getInteger("wide", 100);
    int encoded = 0;
    int written = 0;
    while (written < wanted) {
      Map<String, String> members = new LinkedHashMap<>();
      for (int i = 0; i < AT_ONCE; i++, written++) {
        members.put("Seed" + i, RandomWideKernel.members(Integer.getInteger("seed", 0) + written));
      }
      Workbench bench = new Workbench(members, folder);
      for (var kernel : bench.capture().entrySet()) {
        try {
          bench.check(kernel.getKey(), kernel.getValue(), 16);
          encoded += isEncodedRightly(withDigits(kernel.getValue()), encodings(encoded)) ? 1 : 0;
        } catch (AssertionError | RuntimeException mismatch) {
          throw new AssertionError(members.get(kernel.getKey()), mismatch);
        }
      }
    }
    System.out.printf("%d of %d wide kernels are encoded, and agree.%n", encoded, written);
    assertThat(encoded).isAtLeast(written * 8 / 10);
  }

  /** Its last result as digits, which are checked to make it up. */
  private static Program withDigits(CapturedKernel kernel) {
    List<Output> outputs =
        kernel.returned().stream()
            .map(
                leaf ->
                    new Output(
                        leaf.component().type(),
                        0,
                        List.of(),
                        0,
                        leaf.component().type() == ScalarType.LONG ? 4 : 1))
            .toList();
    Program split = ResultDigits.like(outputs, kernel).program();
    ProgramEvaluator whole = new ProgramEvaluator(kernel.program().results(), 0);
    ProgramEvaluator digits = new ProgramEvaluator(split.results(), 0);
    new Samples(split.parameters())
        .drawn(6)
        .forEach(
            arguments -> {
              Iterator<Long> cells = LongStream.of(digits.run(arguments)).iterator();
              assertThat(
                      Stream.of(Results.leaves(outputs, output -> cells.next()))
                          .mapToLong(ScalarType::unbox)
                          .toArray())
                  .isEqualTo(whole.run(arguments));
            });
    return split;
  }

  private static Set<Encoding> encodings(int turn) {
    Encoding digits = DIGITS.get(turn % DIGITS.size());
    Set<Encoding> encodings =
        EnumSet.of(
            Encoding.INTERPOLATION,
            digits == Encoding.BITS ? Encoding.TOURNAMENT : Encoding.CONTEST,
            Encoding.LAST_STEP,
            digits);
    if (turn % 3 > 0) {
      encodings.addAll(List.of(Encoding.CATEGORIES, Encoding.FIRST_MATCH));
    }
    return encodings;
  }

  /** Returns false if the encodings do not suffice. */
  static boolean isEncodedRightly(Program program, Set<Encoding> encodings) {
    Encoder.Encoded encoded;
    try {
      encoded = Encoder.encode(program, FIELD, encodings);
    } catch (KernelRefusal refusal) {
      return false;
    }
    Samples samples = new Samples(program.parameters());
    List<Node> comparisons = program.nodes().stream().filter(Node::isComparison).toList();
    ProgramEvaluator evaluator = new ProgramEvaluator(program.results(), 0);
    Residues ring = new Residues(FIELD, 1);
    for (long[][] arguments :
        Stream.concat(samples.drawn(8), samples.atThresholds(comparisons, 6)).toList()) {
      long[] clear = encoded.clear().run(arguments);
      long[] found =
          encoded.circuit().evaluate(ring, ring.inputs(atom -> atom.valueIn(arguments, clear)));
      encoded
          .lastSteps()
          .forEach((result, step) -> found[result] = step.outcome(found[result], FIELD, arguments));
      assertWithMessage("%s", encodings)
          .that(found)
          .isEqualTo(LongStream.of(evaluator.run(arguments)).map(FIELD::reduce).toArray());
    }
    return true;
  }
}
