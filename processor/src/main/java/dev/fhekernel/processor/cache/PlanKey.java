package dev.fhekernel.processor.cache;

import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.program.Instruction;
import dev.fhekernel.processor.program.Node;
import dev.fhekernel.processor.program.Table;
import dev.fhekernel.runtime.internal.wire.Sha256;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * A hash of captured kernels, and of whatever else decides their plans. It tells which nodes share
 * a source line but not which line that is, so an edit elsewhere in the file leaves it as it was.
 */
public final class PlanKey {
  private static final int LONGEST_NUMBER = 10;

  private final MessageDigest digest = Sha256.digest();
  private final ByteBuffer numbers = ByteBuffer.allocate(1 << 12);
  private final Map<Object, Integer> described = new HashMap<>();
  private final Map<Table, Integer> tables = new HashMap<>();
  private final SiteNumbers sites = new SiteNumbers();
  private final String name;

  PlanKey(Collection<CapturedKernel> kernels, List<String> settings) {
    add(settings.size());
    settings.forEach(this::add);
    kernels.forEach(this::add);
    flush();
    name = "plan-" + HexFormat.of().formatHex(digest.digest());
  }

  String name() {
    return name;
  }

  SiteNumbers sites() {
    return sites;
  }

  private void add(CapturedKernel kernel) {
    KernelDeclaration declaration = kernel.declaration();
    add(
        List.of(
                declaration.signature(),
                declaration.result(),
                declaration.options(),
                new TreeSet<>(declaration.returnedParameters()))
            .toString());
    List<Node> conditions =
        kernel.failures().stream().map(CapturedKernel.Failure::condition).toList();
    List<Node> nodes = kernel.nodes();
    int[] positions = new int[nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).id() + 1];
    add(nodes.size());
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      positions[node.id()] = i;
      add(node.opcode().ordinal());
      addDetail(node.detail());
      addDescribed(node.range());
      add(sites.assign(node.site()));
      add(node.arity());
      for (int operand = 0; operand < node.arity(); operand++) {
        add(i - positions[node.operand(operand).id()]);
      }
    }
    for (CapturedKernel.Returned part : kernel.returned()) {
      add(List.of(part.component(), part.lengths(), part.digits()).toString());
      add(part.cells(), positions);
    }
    add(conditions, positions);
    for (CapturedKernel.Failure failure : kernel.failures()) {
      add(failure.exception() + " " + failure.assumed());
      add(sites.assign(failure.site()));
    }
  }

  private void addDetail(Object detail) {
    if (detail instanceof Table table) {
      if (tables.putIfAbsent(table, tables.size()) == null) {
        add(table.domain().toString());
        table.values().forEach(this::add);
      }
      add(tables.get(table));
    } else if (detail instanceof Instruction.Element element) {
      add(element.parameter());
      add(element.index());
    } else {
      addDescribed(detail);
    }
  }

  /** By its text the first time, and else by its number. */
  private void addDescribed(Object value) {
    Integer number = described.get(value);
    add(number == null ? 0 : number + 1);
    if (number == null) {
      described.put(value, described.size());
      add(value.toString());
    }
  }

  private void add(List<Node> nodes, int[] positions) {
    add(nodes.size());
    nodes.forEach(node -> add(positions[node.id()]));
  }

  private void add(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    add(bytes.length);
    flush();
    digest.update(bytes);
  }

  /** Seven bits to a byte, as most numbers are small and hashing takes time for each byte. */
  private void add(long value) {
    if (numbers.remaining() < LONGEST_NUMBER) {
      flush();
    }
    long rest = value;
    for (; (rest & ~0x7F) != 0; rest >>>= 7) {
      numbers.put((byte) (rest | 0x80));
    }
    numbers.put((byte) rest);
  }

  private void flush() {
    digest.update(numbers.flip());
    numbers.clear();
  }
}
