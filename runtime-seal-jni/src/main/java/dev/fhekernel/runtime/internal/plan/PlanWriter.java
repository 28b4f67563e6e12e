package dev.fhekernel.runtime.internal.plan;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a plan as the text that docs/plan-files.md describes. Stored data is matched to a plan by
 * the hash of this text, so the text of a given plan must never change.
 */
public final class PlanWriter {
  static final int VERSION = 1;

  private final Plan plan;
  private final StringBuilder text = new StringBuilder();

  private PlanWriter(Plan plan) {
    this.plan = plan;
  }

  public static String write(Plan plan) {
    PlanWriter writer = new PlanWriter(plan);
    writer.header();
    writer.clearProgram();
    writer.circuit();
    return writer.text.toString();
  }

  /** The word for a constant of an enum. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private void header() {
    Signature signature = plan.signature();
    line("fheplan", VERSION);
    line("kernel", signature.name());
    line("layout", word(signature.layout()));
    line("batch", signature.batch());
    line("public-key", signature.publicKey());
    for (KernelParameter parameter : signature.parameters()) {
      line(
          parameter.secret() ? "secret" : "plain",
          parameter.name(),
          word(parameter.type()),
          "min",
          parameter.min(),
          "max",
          parameter.max(),
          words("shape", parameter.shape().stream()));
    }
    for (Output output : plan.outputs()) {
      String lengths = words("lengths", output.lengths().stream());
      line("output", word(output.type()), "min", output.min(), "rank", output.rank(), lengths);
    }
    Parameters parameters = plan.parameters();
    line();
    line("scheme", word(parameters.scheme()));
    line("degree", parameters.degree());
    line(words("primes", parameters.primes().stream()));
    line("plain-modulus", parameters.plainModulus());
    line("security", parameters.security());
    line();
  }

  private void clearProgram() {
    List<ClearProgram.Step> steps = plan.clear().steps();
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i) instanceof ClearProgram.Argument argument) {
        line("c" + i, "= argument", element(argument.parameter(), argument.index()));
      } else if (steps.get(i) instanceof ClearProgram.Literal literal) {
        line("c" + i, "= literal", literal.value());
      } else if (steps.get(i) instanceof ClearProgram.Apply apply) {
        Stream<String> operands = apply.operands().stream().map(step -> "c" + step);
        line("c" + i, "=", words(word(apply.operator()), operands));
      }
    }
  }

  private void circuit() {
    List<Operation> operations = plan.circuit().operations();
    for (int i = 0; i < operations.size(); i++) {
      Operation operation = operations.get(i);
      Stream<String> rest =
          operation instanceof Operation.Source source
              ? source.slots().stream().map(this::atom)
              : operation.operands().stream().map(position -> "v" + position);
      String steps = operation instanceof Operation.Rotate rotate ? " " + rotate.steps() : "";
      line("v" + i, "=", words(word(operation), rest) + steps);
    }
    line(
        words(
            "results",
            plan.circuit().results().stream()
                .map(cell -> "v" + cell.operation() + "[" + cell.slot() + "]")));
  }

  /** The word for a kind of operation. */
  public static String word(Operation operation) {
    return operation instanceof Operation.SwitchModulus
        ? "switch-modulus"
        : operation.getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }

  private String atom(Atom atom) {
    if (atom instanceof Atom.Secret secret) {
      return element(secret.parameter(), secret.index());
    }
    if (atom instanceof Atom.Clear clear) {
      return "c" + clear.step();
    }
    return atom instanceof Atom.Constant constant ? Long.toString(constant.value()) : "_";
  }

  private String element(int parameter, int index) {
    return plan.signature().parameters().get(parameter).name() + "[" + index + "]";
  }

  private static String words(String first, Stream<?> rest) {
    return Stream.concat(Stream.of(first), rest.map(String::valueOf))
        .collect(Collectors.joining(" "));
  }

  private void line(Object... words) {
    text.append(Stream.of(words).map(String::valueOf).collect(Collectors.joining(" ")));
    text.append('\n');
  }
}
