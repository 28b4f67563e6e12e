package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.processor.ir.Hashes;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kernels of random types, which return their arguments in another order and a part of each. */
class RandomSignaturesTest {
  @Test
  void everyValueArrivesWhereTheMethodPutsIt(@TempDir Path folder) throws Exception {
    Map<String, String> members = new TreeMap<>();
    IntStream.range(0, Integer.getInteger("signatures", 24))
        .forEach(seed -> members.put("Seed" + seed, new Generator(seed).members()));
    Simulation simulation = new Simulation(members, folder);
    assertThat(simulation.errors()).isEmpty();
    for (String name : members.keySet()) {
      simulation.check(name, 8);
      Plan plan = simulation.compiled().get(name).plan();
      assertThat(PlanReader.read(PlanWriter.write(plan)).signature()).isEqualTo(plan.signature());
    }
  }

  /**
   * A type, with the members of its annotation.
   *
   * @param step selects a part of a value, of the type {@code part}
   */
  private record Type(String name, List<Integer> shape, String range, String step, String part) {
    static Type whole(String name, List<Integer> shape, String range) {
      return new Type(name, shape, range, "", name);
    }

    String marked(String annotation, String variable) {
      String lengths = shape.stream().map(String::valueOf).collect(Collectors.joining(", "));
      return "@%s(shape = {%s}%s) %s %s".formatted(annotation, lengths, range, name, variable);
    }
  }

  private static final class Generator {
    private final int seed;
    private final Random random;
    private final List<String> declarations = new ArrayList<>();

    Generator(int seed) {
      this.seed = seed;
      random = new Random(Hashes.mix(seed, 2));
    }

    String members() {
      List<String> parameters = new ArrayList<>();
      List<String> components = new ArrayList<>();
      List<String> values = new ArrayList<>();
      int count = 1 + random.nextInt(3);
      int secret = random.nextInt(count);
      for (int i = 0; i < count; i++) {
        Type type = type(3);
        parameters.add(type.marked(i == secret ? "Secret" : oneOf("Secret", "Plain"), "p" + i));
        components.add(0, "%s whole%s, %s part%2$s".formatted(type.name(), i, type.part()));
        values.add(0, "p%s, p%1$s%s".formatted(i, type.step()));
      }
      return """
          %s
          record Result(%s) {}
          @FheKernel(name = "Signature%s", layout = Layout.%s, optimizer = Optimizer.GREEDY)
          static Result k(%s) { return new Result(%s); }
          """
          .formatted(
              String.join("\n", declarations),
              String.join(", ", components),
              seed,
              oneOf("PACKED", "PER_PARAMETER", "NATURAL"),
              String.join(", ", parameters),
              String.join(", ", values));
    }

    private Type type(int depth) {
      return switch (depth == 0 ? 4 + random.nextInt(4) : random.nextInt(depth == 3 ? 6 : 8)) {
        case 0, 1 -> record(depth);
        case 2, 3 -> array(type(depth - 1));
        case 4 -> enumerated();
        case 5 -> Type.whole("String", List.of(1 + random.nextInt(3)), range('A'));
        case 6 -> Type.whole(oneOf("short", "int", "long"), List.of(), range(-50));
        default -> Type.whole(oneOf("boolean", "byte"), List.of(), "");
      };
    }

    private Type record(int depth) {
      List<Type> parts =
          IntStream.range(0, 1 + random.nextInt(3)).mapToObj(i -> type(depth - 1)).toList();
      String name = "T" + declarations.size();
      declarations.add(
          IntStream.range(0, parts.size())
              .mapToObj(i -> parts.get(i).marked("Bounds", "c" + i))
              .collect(Collectors.joining(", ", "record " + name + "(", ") {}")));
      int chosen = random.nextInt(parts.size());
      Type part = parts.get(chosen);
      return new Type(name, List.of(), "", ".c" + chosen + "()" + part.step(), part.part());
    }

    private Type array(Type element) {
      int length = 1 + random.nextInt(3);
      List<Integer> shape = new ArrayList<>(element.shape());
      shape.add(0, length);
      String step = "[" + random.nextInt(length) + "]" + element.step();
      return new Type(element.name() + "[]", shape, element.range(), step, element.part());
    }

    private Type enumerated() {
      String name = "T" + declarations.size();
      declarations.add(
          IntStream.range(0, 1 + random.nextInt(5))
              .mapToObj(i -> "C" + i)
              .collect(Collectors.joining(", ", "enum " + name + " { ", " }")));
      return Type.whole(name, List.of(), "");
    }

    private String range(int least) {
      int min = least + random.nextInt(40);
      return ", min = " + min + ", max = " + (min + random.nextInt(60));
    }

    private String oneOf(String... choices) {
      return choices[random.nextInt(choices.length)];
    }
  }
}
