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
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a plan's text. Every name in the result refers to something that exists; whether the plan
 * is right and safe is for the processor to check.
 */
public final class PlanReader {
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final Pattern INDEXED = Pattern.compile("([^\\[]+)\\[([^\\]]*)]");
  private static final int MOST_ELEMENTS = 1 << 20;

  private final Deque<PlanLine> lines = new ArrayDeque<>();
  private final List<KernelParameter> parameters = new ArrayList<>();
  private final Map<String, Integer> parameterNames = new HashMap<>();
  private final Map<String, Integer> steps = new HashMap<>();
  private final Map<String, Integer> values = new HashMap<>();

  private PlanReader(String text) {
    int number = 0;
    for (String line : text.substring(text.startsWith(BYTE_ORDER_MARK) ? 1 : 0).lines().toList()) {
      PlanLine words = new PlanLine(++number, line);
      if (words.hasMore()) {
        lines.add(words);
      }
    }
  }

  /** Throws {@link PlanFormatException} if the text is no plan. */
  public static Plan read(String text) {
    return new PlanReader(text).plan();
  }

  private Plan plan() {
    line("fheplan", PlanReader::version);
    Signature signature = signature();
    List<Output> outputs = new ArrayList<>();
    while (nextIs("output")) {
      outputs.add(line("output", PlanReader::output));
    }
    Parameters encryption =
        new Parameters(
            line("scheme", line -> line.oneOf(List.of(Scheme.BFV, Scheme.BGV), PlanWriter::word)),
            line("degree", PlanLine::count),
            line("primes", line -> line.rest(PlanLine::anyNumber)),
            line("plain-modulus", line -> line.number(2, Long.MAX_VALUE)),
            line("security", PlanLine::count));
    List<ClearProgram.Step> clear = new ArrayList<>();
    List<Operation> operations = new ArrayList<>();
    while (!lines.isEmpty() && !nextIs("results")) {
      PlanLine line = lines.pop();
      String name = line.word();
      if (!name.matches("[cv]\\w*") || steps.containsKey(name) || values.containsKey(name)) {
        throw line.unexpected(name, "a new name that starts with c or v");
      }
      line.expect("=");
      if (name.startsWith("c")) {
        clear.add(step(line));
        steps.put(name, clear.size() - 1);
      } else {
        operations.add(operation(line, encryption.plainModulus()));
        values.put(name, operations.size() - 1);
      }
      line.end();
    }
    List<Cell> results = line("results", line -> line.rest(this::cell));
    if (!lines.isEmpty()) {
      lines.pop().end();
    }
    VectorCircuit circuit = new VectorCircuit(operations, results);
    return new Plan(signature, encryption, new ClearProgram(clear), circuit, outputs);
  }

  private static int version(PlanLine line) {
    int version = line.count();
    if (version != PlanWriter.VERSION) {
      throw line.fault("this release of fhekernel cannot read format " + version);
    }
    return version;
  }

  private Signature signature() {
    String name = line("kernel", PlanLine::word);
    Layout layout = line("layout", line -> line.constant(Layout.class));
    boolean batch = line("batch", PlanLine::flag);
    boolean publicKey = line("public-key", PlanLine::flag);
    while (nextIs("secret") || nextIs("plain")) {
      parameters.add(parameter(lines.pop()));
    }
    return new Signature(name, parameters, layout, batch, publicKey);
  }

  private KernelParameter parameter(PlanLine line) {
    boolean secret = line.word().equals("secret");
    String name = line.word();
    if (parameterNames.put(name, parameters.size()) != null) {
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
    long min = line.expect("min").anyNumber();
    int rank = line.expect("rank").count();
    return new Output(type, rank, line.expect("lengths").rest(PlanLine::count), min);
  }

  private ClearProgram.Step step(PlanLine line) {
    if (line.peek().equals("argument")) {
      Atom.Secret element = element(line.expect("argument"), false);
      return new ClearProgram.Argument(element.parameter(), element.index());
    }
    if (line.peek().equals("literal")) {
      return new ClearProgram.Literal(line.expect("literal").anyNumber());
    }
    ClearProgram.Operator operator = line.constant(ClearProgram.Operator.class);
    List<Integer> operands = new ArrayList<>();
    while (operands.size() < operator.arity()) {
      operands.add(find(line, line.word(), steps));
    }
    return new ClearProgram.Apply(operator, operands);
  }

  private Operation operation(PlanLine line, long plainModulus) {
    String word = line.word();
    IntSupplier operand = () -> find(line, line.word(), values);
    return switch (word) {
      case "input" -> new Operation.Input(line.rest(rest -> atom(rest, true, plainModulus)));
      case "plaintext" ->
          new Operation.Plaintext(line.rest(rest -> atom(rest, false, plainModulus)));
      case "add" -> new Operation.Add(operand.getAsInt(), operand.getAsInt());
      case "subtract" -> new Operation.Subtract(operand.getAsInt(), operand.getAsInt());
      case "multiply" -> new Operation.Multiply(operand.getAsInt(), operand.getAsInt());
      case "negate" -> new Operation.Negate(operand.getAsInt());
      case "rotate" ->
          new Operation.Rotate(
              operand.getAsInt(), (int) line.number(-Integer.MAX_VALUE, Integer.MAX_VALUE));
      case "relinearize" -> new Operation.Relinearize(operand.getAsInt());
      case "switch-modulus" -> new Operation.SwitchModulus(operand.getAsInt());
      case "conceal" -> new Operation.Conceal(operand.getAsInt());
      case "rerandomize" -> new Operation.Rerandomize(operand.getAsInt());
      default -> throw line.unexpected(word, "an operation");
    };
  }

  private Atom atom(PlanLine line, boolean encrypted, long plainModulus) {
    if (line.peek().equals("_")) {
      line.word();
      return Atom.UNUSED;
    }
    char first = line.peek().charAt(0);
    if (first == '-' || Character.isDigit(first)) {
      return new Atom.Constant(line.number(0, plainModulus - 1));
    }
    return encrypted ? element(line, true) : new Atom.Clear(find(line, line.word(), steps));
  }

  private Atom.Secret element(PlanLine line, boolean secret) {
    Matcher parts = indexed(line);
    int position = find(line, parts.group(1), parameterNames);
    KernelParameter parameter = parameters.get(position);
    if (parameter.secret() != secret) {
      throw line.unexpected(parts.group(1), secret ? "a secret parameter" : "a plain parameter");
    }
    return new Atom.Secret(position, (int) line.number(parts.group(2), 0, parameter.size() - 1));
  }

  private Cell cell(PlanLine line) {
    Matcher parts = indexed(line);
    return new Cell(
        find(line, parts.group(1), values),
        (int) line.number(parts.group(2), 0, Integer.MAX_VALUE));
  }

  private static Matcher indexed(PlanLine line) {
    String word = line.word();
    Matcher parts = INDEXED.matcher(word);
    if (!parts.matches()) {
      throw line.unexpected(word, "a name with an index, such as x[0]");
    }
    return parts;
  }

  private static int find(PlanLine line, String name, Map<String, Integer> names) {
    if (!names.containsKey(name)) {
      throw line.unexpected(name, "a name defined above");
    }
    return names.get(name);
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
