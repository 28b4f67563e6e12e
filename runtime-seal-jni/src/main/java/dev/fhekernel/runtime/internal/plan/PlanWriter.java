package dev.fhekernel.runtime.internal.plan;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a plan as the text that docs/plan-files.md describes. Stored data is matched to a plan by
 * hashes of this text and of its parts, so the text of a given plan must never change.
 */
public final class PlanWriter {
  private PlanWriter() {}

  public static String write(Plan plan) {
    StringBuilder text = new StringBuilder(line("fheplan", plan.provenance().format()));
    text.append(signature(plan)).append('\n').append(parameters(plan.parameters())).append('\n');
    if (plan.provenance().format() > 1) {
      text.append(provenance(plan.provenance())).append('\n');
    }
    List<KernelParameter> parameters = plan.signature().parameters();
    if (plan.circuit().period() > 0) {
      text.append(line("period", plan.circuit().period()));
    }
    text.append(responseBits(plan.circuit()));
    LastStepText lastSteps = new LastStepText(parameters);
    lastSteps.lines(plan.circuit()).forEach(step -> text.append(line(step)));
    ClearText.lines(plan.clear(), parameters).forEach(step -> text.append(line(step)));
    List<Operation> operations = plan.circuit().operations();
    for (int i = 0; i < operations.size(); i++) {
      String lists =
          operations.get(i) instanceof Operation.Blind blind ? lastSteps.write(blind) : "";
      text.append(
          line("v" + i, "=", operation(operations.get(i), parameters, plan.parameters()) + lists));
    }
    List<VectorCircuit.Cell> cells = plan.circuit().results();
    Stream<String> results =
        plan.parameters().packsCoefficients()
            ? SlotRuns.write(cells).stream()
            : cells.stream().map(SlotRuns::wordFor);
    return text.append(line(words("results", results))).toString();
  }

  /** The line that says how responses are rounded, if they are. */
  public static String responseBits(VectorCircuit circuit) {
    return circuit.responseBits().isEmpty()
        ? ""
        : line(words("response-bits", circuit.responseBits().stream()));
  }

  /** The lines from the kernel's name to its outputs. */
  public static String signature(Plan plan) {
    StringBuilder text = new StringBuilder(line("kernel", plan.signature().name()));
    text.append(encryption(plan.signature()));
    if (plan.signature().sums()) {
      text.append(line("sum-up-to", plan.signature().sumUpTo()));
    }
    if (plan.signature().role() != Signature.Role.KERNEL) {
      text.append(line("role", word(plan.signature().role())));
    }
    plan.signature().declared().forEach(parameter -> text.append(parameter(parameter)));
    plan.signature().result().ifPresent(type -> text.append(line("returns", TypeText.write(type))));
    for (Output output : plan.outputs()) {
      String lengths = words("lengths", output.lengths().stream());
      String digits = output.digits() > 1 ? " digits " + output.digits() : "";
      String reading =
          output.type().isReal()
              ? "tolerance " + AtomText.write(output.tolerance())
              : "min " + output.min() + digits;
      text.append(line("output", word(output.type()), reading, "rank", output.rank(), lengths));
    }
    return text.toString();
  }

  /** The lines that say how secrets are encrypted. */
  public static String encryption(Signature signature) {
    return line("layout", word(signature.layout()))
        + line("batch", signature.batch())
        + line("public-key", signature.publicKey());
  }

  /** A line for each leaf, after one for the type unless that is primitive. */
  public static String parameter(DeclaredParameter parameter) {
    ValueType type = parameter.type();
    return (type.isPrimitive() ? "" : line("parameter", parameter.name(), TypeText.write(type)))
        + parameter.leaves().stream().map(PlanWriter::leaf).collect(Collectors.joining())
        + (parameter.scope() == DeclaredParameter.Scope.USUAL
            ? ""
            : line("scope", word(parameter.scope())));
  }

  private static String leaf(KernelParameter parameter) {
    return line(
        parameter.secret() ? "secret" : "plain",
        parameter.name(),
        word(parameter.type()),
        "min",
        parameter.min(),
        "max",
        parameter.max(),
        words("shape", parameter.shape().stream()));
  }

  public static String parameters(Parameters parameters) {
    return line("scheme", word(parameters.scheme()))
        + line("degree", parameters.degree())
        + line(words("primes", parameters.primes().stream()))
        + (parameters.areForReals()
            ? line("scale", parameters.scale())
            : line("plain-modulus", parameters.plainModulus()))
        + line("security", parameters.security())
        + (parameters.packsCoefficients() ? line("packing", "coefficients") : "");
  }

  private static String provenance(Provenance provenance) {
    StringBuilder text =
        new StringBuilder(provenance.predecessor().map(PlanWriter::predecessor).orElse(""));
    provenance.earlier().forEach(binding -> text.append(line("accepts", binding)));
    text.append(line(words("encodings", provenance.encodings().stream())));
    if (!provenance.program().isEmpty()) {
      text.append(line("program"));
      provenance.program().forEach(step -> text.append("  ").append(line(step)));
      text.append(line("end program"));
    }
    return text.toString();
  }

  private static String predecessor(Provenance.Predecessor old) {
    return line(
        "succeeds",
        old.fingerprint(),
        "inputs",
        old.inputs(),
        "public-key",
        old.keys().publicKey(),
        "relinearization",
        old.keys().relinearization(),
        words("rotations", old.keys().rotations().stream()));
  }

  private static String operation(
      Operation operation, List<KernelParameter> parameters, Parameters encryption) {
    if (operation instanceof Operation.Source source) {
      return source(source, parameters, encryption);
    }
    String steps =
        operation instanceof Operation.Rotate rotate
            ? " " + rotate.steps()
            : operation instanceof Operation.Flood flood ? " " + flood.bits() : "";
    return words(word(operation), operation.operands().stream().map(position -> "v" + position))
        + steps;
  }

  /** An input or a plaintext, with its slots. */
  public static String source(
      Operation.Source source, List<KernelParameter> parameters, Parameters encryption) {
    String start =
        source instanceof Operation.Input input && input.origin().isPresent()
            ? origin(input.origin().get())
            : word(source);
    return words(
        start,
        encryption.packsCoefficients()
                || (source instanceof Operation.Plaintext && SlotRuns.suit(source.slots()))
            ? SlotRuns.write(source.slots(), parameters).stream()
            : source.slots().stream().map(atom -> AtomText.write(atom, parameters)));
  }

  private static String origin(Operation.Origin origin) {
    return "computed primes %s noise %s %s depth %s"
        .formatted(origin.primes(), origin.rmsBits(), origin.peakBits(), origin.depth());
  }

  /** The word for a constant of an enum. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The word for a kind of operation. */
  public static String word(Operation operation) {
    return operation instanceof Operation.SwitchModulus
        ? "switch-modulus"
        : operation.getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }

  static String element(List<KernelParameter> parameters, int parameter, int index) {
    return parameters.get(parameter).name() + "[" + index + "]";
  }

  static String words(String first, Stream<?> rest) {
    return Stream.concat(Stream.of(first), rest.map(String::valueOf))
        .collect(Collectors.joining(" "));
  }

  private static String line(Object... words) {
    return Stream.of(words).map(String::valueOf).collect(Collectors.joining(" ", "", "\n"));
  }
}
