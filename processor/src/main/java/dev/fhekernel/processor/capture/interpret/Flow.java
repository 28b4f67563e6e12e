package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Follows control through the method: the branch that is running, and those that wait to join. */
final class Flow {
  /** A place where branches meet: the end of a statement, of a turn of a loop, or of a call. */
  final class Join {
    private final Branch entry = current;
    private final int waitingAtEntry = waiting;
    private final int throwsAtEntry = throwsPassed;
    private final List<Branch> arrivals = new ArrayList<>();

    /** Sends the running branch here, so that what follows is not reached. */
    void jump() {
      if (current != null) {
        arrivals.add(current);
        waiting++;
        current = null;
      }
    }

    /** Goes on with all that have come here, the running branch included. */
    void complete() {
      if (!arrivals.isEmpty()) {
        jump();
        waiting -= arrivals.size();
        current = merge(arrivals);
      }
      if (current != null && waiting == waitingAtEntry && !current.equals(entry)) {
        // No branch has left for elsewhere, so this is the one that entered.
        current.since(entry).forEach(branch -> branch.writes.forEach(entry::write));
        entry.premises = throwsPassed == throwsAtEntry ? entry.premises : current.premises;
        current = entry;
      }
    }
  }

  /** A branch that has been set aside, or nothing if its condition is false. */
  final class Parked {
    private final Branch branch;

    private Parked(Branch branch) {
      this.branch = branch;
      waiting += branch == null ? 0 : 1;
    }

    /** Goes on with it, together with the running branch. */
    void resume() {
      if (branch != null) {
        waiting--;
        current = current == null ? branch : merge(List.of(current, branch));
      }
    }
  }

  /** No way through an expression can be taken, so neither can the way to it. */
  static final class NeverCompletes extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final Logic logic;
  private final Selection selection;
  private final Branch root;
  private final Map<Scalar, Scalar> narrowedReals = new HashMap<>();
  private Branch current;
  private int branches;
  private int waiting;
  private int throwsPassed;

  Flow(Logic logic, Selection selection) {
    this.logic = logic;
    this.selection = selection;
    root = new Branch(null, 0, logic.always(), () -> Scalar.TRUE);
    current = root;
  }

  boolean isReached() {
    return current != null;
  }

  /** The condition under which the running branch is taken. */
  Scalar reached() {
    return current.equals(root) ? Scalar.TRUE : taken(current.since(root));
  }

  /**
   * Runs some code. If that has a fault, but no input gets there, the running branch just ends: as
   * at the {@code throw} after a switch whose cases cover all values.
   */
  void unlessImpossible(Runnable code) {
    Branch entered = current;
    int waitingAtEntry = waiting;
    try {
      code.run();
    } catch (NeverCompletes ended) {
      current = null;
    } catch (Fault fault) {
      // A fault is judged once, by the innermost statement, before any branch has left it.
      if (!fault.isExcusable() || waiting != waitingAtEntry || !entered.premises.areImpossible()) {
        throw fault.inexcusable();
      }
      current = null;
    }
  }

  /** Whether no input that gets here meets a condition. This may take a moment. */
  boolean isImpossible(Scalar condition) {
    return narrow(condition).equals(Scalar.FALSE)
        || current.premises.and(condition, true).areImpossible();
  }

  /** Gives what ends the running branch, on whose inputs the method throws. */
  NeverCompletes thrown() {
    throwsPassed++;
    return new NeverCompletes();
  }

  /** Goes on as if a condition held, since the method has thrown where it does not. */
  void assume(Scalar condition) {
    throwsPassed++;
    current.premises = current.premises.and(condition, true);
  }

  /** From here on, on every branch, a real is read as an equal one with a narrower range. */
  void replace(Values.Real real, Values.Real narrowed) {
    if (!(real.bits() instanceof Scalar.Known) && !real.bits().equals(narrowed.bits())) {
      narrowedReals.put(real.bits(), narrowed.bits());
    }
  }

  /** The value of an expression whose branches have just met, unless all of them have ended. */
  Value outcome(Cell cell) {
    if (current == null) {
      throw new NeverCompletes();
    }
    return read(cell);
  }

  Cell newCell(Value value) {
    return new Cell(branches, value);
  }

  Value read(Cell cell) {
    return current.read(cell);
  }

  void write(Cell cell, Value value) {
    current.write(cell, value);
  }

  /** The value, with what the running branch tells of it. */
  Value narrow(Value value) {
    if (value instanceof Scalar.Known) {
      return value;
    }
    if (value instanceof Values.Real real
        && !narrowedReals.isEmpty()
        && narrowedReals.containsKey(real.bits())) {
      return narrow(new Values.Real(narrowedReals.get(real.bits()), real.isFloat()));
    }
    if (value instanceof EnumValue constant) {
      return EnumValue.of(constant.type(), narrow(constant.ordinal()));
    }
    if (value instanceof OneOf choice
        && choice.values().size() == 2
        && choice.values().contains(Values.NULL)
        && narrow(choice.conditions().get(1)) instanceof Scalar.Known second) {
      return narrow(choice.values().get((int) second.value()));
    }
    return current.premises.narrow(value);
  }

  Scalar narrow(Scalar value) {
    return (Scalar) current.premises.narrow(value);
  }

  Join newJoin() {
    return new Join();
  }

  /** Sets aside the part of the running branch where the condition holds, and keeps the rest. */
  Parked park(Scalar condition) {
    Branch whole = current;
    if (condition instanceof Scalar.Known known) {
      current = known.value() == 0 ? whole : null;
      return new Parked(known.value() == 0 ? null : whole);
    }
    branches++;
    current =
        new Branch(
            whole, branches, whole.premises.and(condition, false), () -> logic.not(condition));
    return new Parked(
        new Branch(whole, branches, whole.premises.and(condition, true), () -> condition));
  }

  /** Runs each side that may be taken. */
  void branch(Scalar condition, Runnable ifTrue, Runnable ifFalse) {
    if (condition instanceof Scalar.Known known) {
      (known.value() != 0 ? ifTrue : ifFalse).run();
      return;
    }
    Join end = new Join();
    Parked taken = park(condition);
    Parked other = park(Scalar.TRUE);
    taken.resume();
    unlessImpossible(ifTrue);
    end.jump();
    other.resume();
    unlessImpossible(ifFalse);
    end.complete();
  }

  Value choose(Scalar condition, Supplier<Value> ifTrue, Supplier<Value> ifFalse) {
    Cell result = newCell(null);
    branch(condition, () -> assign(result, ifTrue), () -> assign(result, ifFalse));
    return outcome(result);
  }

  private void assign(Cell cell, Supplier<Value> expression) {
    Value value = expression.get();
    write(cell, value);
  }

  /** Runs code on each value that a selection may stand for, in a branch of its own. */
  Value each(Value value, UnaryOperator<Value> code) {
    return value instanceof OneOf choice ? each(choice, 0, code) : code.apply(value);
  }

  private Value each(OneOf choice, int from, UnaryOperator<Value> code) {
    Supplier<Value> next = () -> each(choice.values().get(from), code);
    return from == choice.values().size() - 1
        ? next.get()
        : choose(narrow(choice.conditions().get(from)), next, () -> each(choice, from + 1, code));
  }

  /** By halves, so that a chain of early exits takes logarithmic depth. */
  private Branch merge(List<Branch> all) {
    if (all.size() == 1) {
      return all.get(0);
    }
    Branch a = merge(all.subList(0, all.size() / 2));
    Branch b = merge(all.subList(all.size() / 2, all.size()));
    Branch origin = a.commonAncestor(b);
    List<Branch> toA = a.since(origin);
    List<Branch> toB = b.since(origin);
    Branch merged =
        new Branch(origin, ++branches, origin.premises, () -> logic.either(taken(toA), taken(toB)));
    Set<Cell> written = new LinkedHashSet<>();
    Stream.concat(toA.stream(), toB.stream())
        .forEach(branch -> written.addAll(branch.writes.keySet()));
    Scalar isA = toA.get(0).number == toB.get(0).number ? toA.get(0).condition() : taken(toA);
    for (Cell cell : written) {
      Value x = a.read(cell);
      Value y = b.read(cell);
      merged.writes.put(cell, x == null ? y : y == null ? x : selection.select(isA, x, y));
    }
    return merged;
  }

  private Scalar taken(List<Branch> chain) {
    int half = chain.size() / 2;
    return half == 0
        ? chain.get(0).condition()
        : logic.and(taken(chain.subList(0, half)), taken(chain.subList(half, chain.size())));
  }
}
