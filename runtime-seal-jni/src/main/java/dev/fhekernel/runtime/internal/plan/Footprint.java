package dev.fhekernel.runtime.internal.plan;

import dev.fhekernel.Scheme;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The native memory that a plan takes, in bytes. A coefficient takes a word there. */
public final class Footprint {

  /** A table has a root and its inverse for each coefficient, each with a quotient. */
  private static final int WORDS_OF_A_ROOT = 4;

  private final Plan plan;
  private final List<Form> forms;
  private final PlainOperands operands;
  private final Set<Integer> hoisted;

  public Footprint(Plan plan) {
    this.plan = plan;
    forms = plan.forms();
    operands = new PlainOperands(plan);
    hoisted = plan.circuit().hoisted();
  }

  /**
   * Of the transforms' tables. SEAL has them anew at each level, for its primes and for those of
   * BFV's products. Hoisting adds a row for each prime.
   */
  public long ofContext() {
    int primes = plan.parameters().primes().size();
    long tables = IntStream.rangeClosed(1, primes).map(level -> 2 * level + 3).sum();
    return tables * bytes(new Form(1, WORDS_OF_A_ROOT))
        + (hoisted.isEmpty() ? 0 : bytes(new Form(primes, 1)));
  }

  /** Of a server's copy of some keys. */
  public long ofKeys(KeySet keys) {
    return keys.parts(plan.parameters()) * bytes(new Form(plan.parameters().primes().size(), 2));
  }

  /** Of the constants that a server encodes once. */
  public long ofConstants() {
    return bytes(operands.constants());
  }

  /** Of the plain operands of one call, or of one chunk of rows. */
  public long ofOperands() {
    return bytes(operands.variables());
  }

  /** Of a request and a response, of one call or one chunk of rows. */
  public long ofMessages() {
    VectorCircuit circuit = plan.circuit();
    return circuit.all(Operation.Input.class).size()
            * bytes(new Form(plan.parameters().dataPrimes(), 2))
        + circuit.outputs().stream()
            .mapToLong(output -> circuit.ciphertextsOf(output) * bytes(forms.get(output)))
            .sum();
  }

  /** Of the values of one evaluation. A pool keeps the most that it ever held of each size. */
  public long ofValues() {
    List<Operation> operations = plan.circuit().operations();
    int[] lastUse = new int[operations.size()];
    IntStream.range(0, lastUse.length)
        .forEach(i -> operations.get(i).operands().forEach(operand -> lastUse[operand] = i));
    plan.circuit().outputs().forEach(output -> lastUse[output] = lastUse.length);
    Map<Integer, Integer> lastRotation = new HashMap<>();
    IntStream.range(0, lastUse.length)
        .filter(this::isHoisted)
        .forEach(i -> lastRotation.put(operations.get(i).operands().get(0), i));
    Set<Integer> decomposed = new HashSet<>();
    Pool pool = new Pool();
    // An operation works in its operand's buffer if it can, and a buffer never shrinks.
    int[] rows = new int[lastUse.length];
    for (int i = 0; i < lastUse.length; i++) {
      Operation operation = operations.get(i);
      if (!(operation instanceof Operation.Source)) {
        int position = i;
        int left = operation.operands().get(0);
        int needed = Math.max(rowsOf(forms.get(i)), rowsOf(forms.get(left)));
        boolean inPlace = lastUse[left] == i && rows[left] >= needed;
        rows[i] = inPlace ? rows[left] : pool.take(needed);
        int digits = forms.get(left).primes() * (forms.get(left).primes() + 1);
        if (isHoisted(i) && decomposed.add(left)) {
          pool.take(digits);
        }
        List<Integer> scratch = scratchOf(i);
        scratch.forEach(pool::take);
        scratch.forEach(pool::give);
        if (isHoisted(i) && lastRotation.get(left) == i) {
          pool.give(digits);
        }
        operation.operands().stream()
            .distinct()
            .filter(operand -> lastUse[operand] == position && !(inPlace && operand == left))
            .forEach(operand -> pool.give(rows[operand]));
      }
    }
    return pool.rows() * bytes(new Form(1, 1));
  }

  private boolean isHoisted(int position) {
    return plan.circuit().operations().get(position) instanceof Operation.Rotate rotation
        && hoisted.contains(rotation.operand());
  }

  /** The buffers that an operation computes in, each by its rows of one prime. */
  private List<Integer> scratchOf(int position) {
    Operation operation = plan.circuit().operations().get(position);
    int primes = forms.get(position).primes();
    if (plan.circuit().isProduct(position) && plan.parameters().scheme() == Scheme.BFV) {
      return Collections.nCopies(7, 2 * primes + 1);
    }
    if (isHoisted(position)) {
      return List.of(primes, 1, primes + 1, primes + 1);
    }
    if (operation instanceof Operation.Rotate || operation instanceof Operation.Relinearize) {
      return List.of(primes, primes, primes + 1, primes + 1, 2 * primes);
    }
    if (operation instanceof Operation.Blind blind) {
      int before = forms.get(blind.operand()).primes();
      return List.of(2 * before, 2 * before, before, before, before, 2 * primes, 2 * primes + 2, 5);
    }
    return operation instanceof Operation.Rerandomize
        ? List.of(2 * primes, 2 * primes + 2, primes + 1)
        : List.of();
  }

  private static int rowsOf(Form form) {
    return form.primes() * form.polynomials();
  }

  /** Counts buffers by their size. */
  private static final class Pool {
    private final Map<Integer, Integer> taken = new HashMap<>();
    private final Map<Integer, Integer> most = new HashMap<>();

    int take(int rows) {
      most.merge(rows, taken.merge(rows, 1, Integer::sum), Math::max);
      return rows;
    }

    void give(int rows) {
      taken.merge(rows, -1, Integer::sum);
    }

    long rows() {
      return most.entrySet().stream()
          .mapToLong(each -> (long) each.getKey() * each.getValue())
          .sum();
    }
  }

  private long bytes(List<PlainOperands.Encoding> encodings) {
    return encodings.stream()
        .filter(each -> each.nttPrimes() > 0 || each.plaintext().uniform().isEmpty())
        .mapToLong(each -> bytes(new Form(Math.max(1, each.nttPrimes()), 1)))
        .sum();
  }

  private long bytes(Form form) {
    return (long) Long.BYTES * form.polynomials() * form.primes() * plan.parameters().degree();
  }
}
