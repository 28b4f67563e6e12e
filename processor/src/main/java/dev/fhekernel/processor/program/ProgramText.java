package dev.fhekernel.processor.program;

import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.PlanLine;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.plan.PureFunction;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes and reads a program as the lines that docs/plan-files.md describes. */
public final class ProgramText {
  private static final String UNBOUNDED = "any";
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,78}");
  private static final List<ScalarType> WIDTHS = List.of(ScalarType.INT, ScalarType.LONG);

  private final List<KernelParameter> parameters;
  private final ProgramBuilder builder;
  private final Map<String, Node> nodes = new HashMap<>();
  private final Map<String, Table> tables = new HashMap<>();

  private ProgramText(List<KernelParameter> parameters) {
    this.parameters = parameters;
    builder = new ProgramBuilder(parameters);
  }

  public static List<String> write(Program program) {
    List<String> lines = new ArrayList<>();
    Map<Node, String> names = new HashMap<>();
    Map<Table, String> tables = new HashMap<>();
    for (Node node : program.nodes()) {
      Object detail = node.detail();
      if (detail instanceof Table table && tables.putIfAbsent(table, "t" + tables.size()) == null) {
        String entries = table.values().mapToObj(Long::toString).collect(Collectors.joining(" "));
        lines.add(tables.get(table) + " = table from " + table.from() + " entries " + entries);
      }
      names.put(node, "n" + names.size());
      List<String> words =
          new ArrayList<>(List.of(names.get(node), "=", PlanWriter.word(node.opcode())));
      if (detail instanceof Instruction.Element element) {
        words.add(element.parameter() + " " + element.index());
      } else if (detail instanceof Instruction.Array array) {
        words.add(String.valueOf(array.parameter()));
      } else if (detail instanceof Table table) {
        words.add(tables.get(table));
      } else if (node.isConstant() || detail instanceof PureFunction) {
        words.add(detail.toString());
      } else if (hasType(node.opcode())) {
        words.add(PlanWriter.word(node.type()));
      }
      node.operands().forEach(operand -> words.add(names.get(operand)));
      if (!node.operands().isEmpty()) {
        Range range = node.range();
        words.add("in " + (range.isUnbounded() ? UNBOUNDED : range.min() + " " + range.max()));
      }
      lines.add(String.join(" ", words));
    }
    if (!program.failures().isEmpty()) {
      lines.add(listed("fails", program.failures(), names));
    }
    lines.add(listed("returns", program.results(), names));
    return lines;
  }

  private static String listed(String title, List<Node> nodes, Map<Node, String> names) {
    return nodes.stream().map(names::get).collect(Collectors.joining(" ", title + " ", ""));
  }

  private static boolean hasType(Opcode opcode) {
    return opcode == Opcode.WRAP || (opcode.isBounded() && opcode.takes(2));
  }

  /**
   * Gives each node its stored range. Throws a {@link PlanFormatException} if the lines are no
   * program, or a range does not follow from those of the operands.
   */
  public static Program read(List<String> lines, List<KernelParameter> parameters) {
    ProgramText text = new ProgramText(parameters);
    List<Node> results = new ArrayList<>();
    List<Node> failures = new ArrayList<>();
    for (PlanLine line : PlanLine.allOf(String.join("\n", lines))) {
      String name = line.word();
      if (name.equals("returns")) {
        results.addAll(line.rest(rest -> rest.find(rest.word(), text.nodes)));
      } else if (name.equals("fails")) {
        failures.addAll(line.rest(rest -> rest.find(rest.word(), text.nodes)));
        failures.forEach(failure -> requireCondition(failure, line));
      } else {
        text.define(name, line.expect("="));
      }
      line.end();
    }
    return new Program(parameters, results, failures);
  }

  private void define(String name, PlanLine line) {
    if (nodes.containsKey(name) || tables.containsKey(name)) {
      throw line.unexpected(name, "a new name");
    }
    if (line.peek().equals("table")) {
      tables.put(name, table(line));
      return;
    }
    Opcode opcode = line.constant(Opcode.class);
    Object detail = detail(opcode, line);
    List<Node> operands = new ArrayList<>();
    while (line.hasMore() && !line.peek().equals("in")) {
      operands.add(line.find(line.word(), nodes));
    }
    requireSuitable(opcode, detail, operands, line);
    Range range = operands.isEmpty() ? boundsOf(detail) : range(line.expect("in"));
    nodes.put(
        name,
        builder
            .restored(new Instruction(opcode, operands, detail), range)
            .orElseThrow(() -> line.fault("the range " + range + " may not hold")));
  }

  private static Table table(PlanLine line) {
    long from = line.expect("table").expect("from").number(Integer.MIN_VALUE, Integer.MAX_VALUE);
    List<Long> entries = line.expect("entries").rest(PlanLine::anyNumber);
    if (entries.isEmpty()) {
      throw line.fault("the table is empty");
    }
    return Table.of(Range.of(from, from + entries.size() - 1), i -> entries.get((int) (i - from)));
  }

  private Object detail(Opcode opcode, PlanLine line) {
    return switch (opcode) {
      case INPUT -> {
        int parameter = (int) line.number(0, parameters.size() - 1);
        yield new Instruction.Element(
            parameter, (int) line.number(0, parameters.get(parameter).size() - 1));
      }
      case ELEMENT -> {
        int parameter = (int) line.number(0, parameters.size() - 1);
        if (parameters.get(parameter).secret()) {
          throw line.fault("an element must be of a plain parameter");
        }
        yield new Instruction.Array(parameter, parameters.get(parameter).size());
      }
      case CONSTANT -> line.anyNumber();
      case LOOKUP -> line.find(line.word(), tables);
      case CALL -> PureFunction.read(line);
      case WRAP -> line.constant(ScalarType.class);
      default -> hasType(opcode) ? line.oneOf(WIDTHS, PlanWriter::word) : ScalarType.LONG;
    };
  }

  private static void requireCondition(Node node, PlanLine line) {
    if (!node.range().isWithin(Range.TRUTH)) {
      throw line.fault("a condition must be 0 or 1");
    }
  }

  private static void requireSuitable(
      Opcode opcode, Object detail, List<Node> operands, PlanLine line) {
    if (!opcode.takes(operands.size())
        || (detail instanceof PureFunction function && function.arity() != operands.size())) {
      throw line.fault("it cannot have " + operands.size() + " operands");
    }
    for (int i = 0; i < operands.size(); i++) {
      if (opcode.takesCondition(i)) {
        requireCondition(operands.get(i), line);
      }
    }
    if (opcode == Opcode.REDUCE
        && !(operands.get(1).isConstant() && operands.get(1).constant() > 0)) {
      throw line.fault("a modulus must be a positive constant");
    }
  }

  private Range boundsOf(Object detail) {
    if (detail instanceof Instruction.Element element) {
      KernelParameter parameter = parameters.get(element.parameter());
      return Range.of(parameter.min(), parameter.max());
    }
    return Range.of((Long) detail, (Long) detail);
  }

  private static Range range(PlanLine line) {
    if (line.peek().equals(UNBOUNDED)) {
      line.word();
      return Range.ANY;
    }
    return Range.spanning(bound(line), bound(line));
  }

  private static BigInteger bound(PlanLine line) {
    String word = line.word();
    if (!NUMBER.matcher(word).matches()) {
      throw line.unexpected(word, "a number");
    }
    return new BigInteger(word);
  }
}
