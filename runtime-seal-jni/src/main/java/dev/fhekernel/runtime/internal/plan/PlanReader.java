package dev.fhekernel.runtime.internal.plan;

import dev.fhekernel.Layout;
import dev.fhekernel.Scheme;
import dev.fhekernel.runtime.internal.plan.VectorCircuit.Cell;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a plan's text. Every name in the result refers to something that exists; whether the plan
 * is right and safe is for the processor to check.
 */
public final class PlanReader {
  private static final Pattern NAME = Pattern.compile("[cv]\\w*");
  private static final int MOST_ELEMENTS = 1 << 20;

  private final Deque<PlanLine> lines;
  private final List<KernelParameter> parameters = new ArrayList<>();
  private final ClearText steps = new ClearText(parameters);
  private final LastStepText lastSteps = new LastStepText(parameters);
  private final Map<String, Integer> values = new HashMap<>();

  private PlanReader(Deque<PlanLine> lines) {
    this.lines = lines;
  }

  /** Throws {@link PlanFormatException} if the text is no plan. */
  public static Plan read(String text) {
    Deque<PlanLine> lines = new ArrayDeque<>(PlanLine.allOf(text));
    Plan plan = next(lines);
    if (!lines.isEmpty()) {
      lines.pop().end();
    }
    return plan;
  }

  /** Takes one plan off the lines. */
  static Plan next(Deque<PlanLine> lines) {
    return new PlanReader(lines).plan();
  }

  private Plan plan() {
    int format = line("fheplan", PlanReader::format);
    Signature signature = signature();
    List<Output> outputs = new ArrayList<>();
    while (nextIs("output")) {
      outputs.add(line("output", PlanReader::output));
    }
    Parameters encryption = encryption(format);
    Provenance provenance = format == 1 ? Provenance.FORMAT_1 : provenance(format);
    int period = nextIs("period") ? line("period", PlanLine::count) : 0;
    List<Integer> responseBits =
        format > 1 && nextIs("response-bits")
            ? line("response-bits", line -> responseBits(line, signature, encryption))
            : List.of();
    while (nextIs(LastStepText.KEYWORD)) {
      lastSteps.define(lines);
    }
    List<Operation> operations = new ArrayList<>();
    while (!lines.isEmpty() && !nextIs("results")) {
      PlanLine line = lines.pop();
      String name = line.word();
      if (!NAME.matcher(name).matches() || steps.defines(name) || values.containsKey(name)) {
        throw line.unexpected(name, "a new name that starts with c or v");
      }
      line.expect("=");
      if (name.startsWith("c")) {
        steps.define(name, line);
      } else {
        operations.add(operation(line, encryption.plainModulus()));
        values.put(name, operations.size() - 1);
      }
      line.end();
    }
    List<Cell> results = line("results", line -> SlotRuns.read(line, word -> cell(word, line)));
    VectorCircuit circuit = new VectorCircuit(operations, results, period, responseBits);
    return new Plan(signature, encryption, steps.program(), circuit, outputs, provenance);
  }

  private static List<Integer> responseBits(
      PlanLine line, Signature signature, Parameters encryption) {
    if (!Plan.mayRound(signature, encryption)) {
      throw line.fault("reals, totals and the responses of a program cannot be rounded");
    }
    return line.rest(rest -> (int) rest.number(1, VectorCircuit.MOST_RESPONSE_BITS));
  }

  private Parameters encryption(int format) {
    List<Scheme> schemes =
        format == 1
            ? List.of(Scheme.BFV, Scheme.BGV)
            : List.of(Scheme.BFV, Scheme.BGV, Scheme.CKKS);
    Scheme scheme = line("scheme", line -> line.oneOf(schemes, PlanWriter::word));
    int degree = line("degree", PlanLine::count);
    List<Long> primes = line("primes", line -> line.rest(PlanLine::anyNumber));
    boolean isReal = scheme == Scheme.CKKS;
    long factor = line(isReal ? "scale" : "plain-modulus", line -> line.number(2, Long.MAX_VALUE));
    Parameters inSlots =
        new Parameters(
            scheme,
            degree,
            primes,
            isReal ? 0 : factor,
            line("security", PlanLine::count),
            isReal ? factor : 0);
    return format > 1 && !isReal && nextIs("packing")
        ? line(
            "packing",
            line -> {
              line.expect("coefficients");
              return inSlots.inCoefficients();
            })
        : inSlots;
  }

  private static int format(PlanLine line) {
    int format = line.count();
    if (format < 1 || format > Provenance.LATEST_FORMAT) {
      throw line.fault("this release of fhekernel cannot read format " + format);
    }
    return format;
  }

  private Provenance provenance(int format) {
    Optional<Provenance.Predecessor> predecessor =
        nextIs("succeeds")
            ? Optional.of(line("succeeds", PlanReader::predecessor))
            : Optional.empty();
    List<UUID> earlier = new ArrayList<>();
    while (nextIs("accepts")) {
      earlier.add(line("accepts", PlanReader::hash));
    }
    List<String> encodings = line("encodings", line -> line.rest(PlanLine::word));
    List<String> program = new ArrayList<>();
    if (nextIs("program")) {
      lines.pop().expect("program").end();
      while (!lines.isEmpty() && !nextIs("end")) {
        program.add(String.join(" ", lines.pop().rest(PlanLine::word)));
      }
      line("end", line -> line.expect("program"));
    }
    return new Provenance(format, encodings, program, predecessor, earlier);
  }

  private static Provenance.Predecessor predecessor(PlanLine line) {
    return new Provenance.Predecessor(
        hash(line),
        hash(line.expect("inputs")),
        new KeySet(
            line.expect("public-key").flag(),
            line.expect("relinearization").flag(),
            line.expect("rotations").rest(PlanReader::signed)));
  }

  private static UUID hash(PlanLine line) {
    String word = line.word();
    try {
      return UUID.fromString(word);
    } catch (IllegalArgumentException malformed) {
      throw line.unexpected(word, "a hash");
    }
  }

  private static int signed(PlanLine line) {
    return (int) line.number(-Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  private Signature signature() {
    String name = line("kernel", PlanLine::word);
    Layout layout = line("layout", line -> line.constant(Layout.class));
    boolean batch = line("batch", PlanLine::flag);
    boolean publicKey = line("public-key", PlanLine::flag);
    int sumUpTo = nextIs("sum-up-to") ? line("sum-up-to", PlanLine::count) : 0;
    Signature.Role role =
        nextIs("role")
            ? line("role", line -> line.constant(Signature.Role.class))
            : Signature.Role.KERNEL;
    List<DeclaredParameter> declared = new ArrayList<>();
    while (nextIs("parameter") || nextIsLeaf()) {
      DeclaredParameter next =
          nextIsLeaf() ? DeclaredParameter.of(nextLeaf()) : line("parameter", this::declared);
      declared.add(
          nextIs("scope")
              ? next.in(line("scope", line -> line.constant(DeclaredParameter.Scope.class)))
              : next);
    }
    Optional<ValueType> result =
        nextIs("returns") ? Optional.of(line("returns", TypeText::read)) : Optional.empty();
    return new Signature(name, declared, result, layout, batch, publicKey, sumUpTo, role);
  }

  /** A type, and the lines of its leaves that follow. */
  private DeclaredParameter declared(PlanLine line) {
    String name = line.word();
    ValueType type = TypeText.read(line);
    List<KernelParameter> leaves = new ArrayList<>();
    for (ValueType.Leaf expected : type.leaves()) {
      String leafName = name + expected.path();
      leaves.add(
          (nextIsLeaf() ? Optional.of(nextLeaf()) : Optional.<KernelParameter>empty())
              .filter(leaf -> leaf.name().equals(leafName) && leaf.type() == expected.type())
              .filter(leaf -> leaf.shape().size() == expected.rank())
              .filter(leaf -> leaves.isEmpty() || leaf.secret() == leaves.get(0).secret())
              .orElseThrow(() -> line.fault("the lines below it do not match its type")));
    }
    return new DeclaredParameter(name, type, leaves);
  }

  private boolean nextIsLeaf() {
    return nextIs("secret") || nextIs("plain");
  }

  private KernelParameter nextLeaf() {
    KernelParameter leaf = leaf(lines.pop());
    parameters.add(leaf);
    return leaf;
  }

  private KernelParameter leaf(PlanLine line) {
    boolean secret = line.word().equals("secret");
    String name = line.word();
    if (parameters.stream().anyMatch(other -> other.name().equals(name))) {
      throw line.unexpected(name, "a new name");
    }
    ScalarType type = line.constant(ScalarType.class);
    long min = line.expect("min").anyNumber();
    long max = line.expect("max").anyNumber();
    List<Integer> shape = line.expect("shape").rest(rest -> (int) rest.number(1, MOST_ELEMENTS));
    if (shape.stream().mapToDouble(n -> n).reduce(1, (a, b) -> a * b) > MOST_ELEMENTS) {
      throw line.fault("the shape has more than " + MOST_ELEMENTS + " elements");
    }
    return new KernelParameter(name, type, shape, min, max, secret);
  }

  private static Output output(PlanLine line) {
    ScalarType type = line.constant(ScalarType.class);
    double tolerance = type.isReal() ? line.expect("tolerance").real() : 0;
    if (type.isReal() && tolerance <= 0) {
      throw line.fault("a tolerance must be positive");
    }
    long min = type.isReal() ? 0 : line.expect("min").anyNumber();
    int digits =
        line.peek().equals("digits")
            ? (int) line.expect("digits").number(2, Long.SIZE / Output.DIGIT_BITS)
            : 1;
    int rank = line.expect("rank").count();
    return new Output(
        type, rank, line.expect("lengths").rest(PlanLine::count), min, digits, tolerance);
  }

  private Operation operation(PlanLine line, long plainModulus) {
    String word = line.word();
    IntSupplier operand = () -> line.find(line.word(), values);
    return switch (word) {
      case "input" ->
          new Operation.Input(
              SlotRuns.read(
                  line,
                  parameters,
                  true,
                  plainModulus,
                  rest -> AtomText.secret(rest, parameters, plainModulus)));
      case "computed" -> {
        Operation.Origin origin =
            new Operation.Origin(
                line.expect("primes").count(),
                signed(line.expect("noise")),
                signed(line),
                line.expect("depth").count());
        yield new Operation.Input(
            line.rest(rest -> AtomText.secret(rest, parameters, plainModulus)),
            Optional.of(origin));
      }
      case "plaintext" ->
          new Operation.Plaintext(
              SlotRuns.read(
                  line,
                  parameters,
                  false,
                  plainModulus,
                  rest -> AtomText.plain(rest, steps, plainModulus)));
      case "add" -> new Operation.Add(operand.getAsInt(), operand.getAsInt());
      case "subtract" -> new Operation.Subtract(operand.getAsInt(), operand.getAsInt());
      case "multiply" -> new Operation.Multiply(operand.getAsInt(), operand.getAsInt());
      case "negate" -> new Operation.Negate(operand.getAsInt());
      case "rotate" -> new Operation.Rotate(operand.getAsInt(), signed(line));
      case "relinearize" -> new Operation.Relinearize(operand.getAsInt());
      case "switch-modulus" -> new Operation.SwitchModulus(operand.getAsInt());
      case "rescale" -> new Operation.Rescale(operand.getAsInt());
      case "conceal" -> new Operation.Conceal(operand.getAsInt());
      case "rerandomize" -> new Operation.Rerandomize(operand.getAsInt());
      case "flood" ->
          new Operation.Flood(operand.getAsInt(), (int) line.number(1, Operation.Flood.MOST_BITS));
      case "blind" -> lastSteps.read(operand.getAsInt(), line);
      default -> throw line.unexpected(word, "an operation");
    };
  }

  private Cell cell(String word, PlanLine line) {
    Matcher parts = line.indexed(word);
    return new Cell(
        line.find(parts.group(1), values), (int) line.number(parts.group(2), 0, Integer.MAX_VALUE));
  }

  private boolean nextIs(String keyword) {
    return !lines.isEmpty() && lines.peek().peek().equals(keyword);
  }

  private <T> T line(String keyword, Function<PlanLine, T> content) {
    if (lines.isEmpty()) {
      throw new PlanFormatException("it ends before its \"" + keyword + "\" line");
    }
    PlanLine line = lines.pop().expect(keyword);
    T value = content.apply(line);
    line.end();
    return value;
  }
}
