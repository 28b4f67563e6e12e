package dev.fhekernel.processor.lower;

import dev.fhekernel.Goal;
import dev.fhekernel.Scheme;
import dev.fhekernel.processor.ir.Accuracy;
import dev.fhekernel.processor.ir.Circuits;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.lower.Timings.Work;
import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Follows form and time along a circuit, as its operations are appended. */
final class Ledger {
  static final double BITS_PER_MILLISECOND = 1e6;

  /** So that a plan for server time does not waste the client's for next to nothing. */
  private static final double CLIENT_SHARE = 0.02;

  private final Parameters parameters;
  private final Sender sender;
  private final Timings timings;
  private final List<Operation> operations = new ArrayList<>();
  private final List<Form> forms = new ArrayList<>();
  private final BitSet variablePlaintexts = new BitSet();
  private final BitSet rotated = new BitSet();
  private double serverMillis;
  private double clientMillis;

  Ledger(Parameters parameters, Sender sender) {
    this.parameters = parameters;
    this.sender = sender;
    timings = new Timings(parameters);
  }

  static Ledger of(VectorCircuit circuit, Parameters parameters, Sender sender) {
    Ledger ledger = new Ledger(parameters, sender);
    circuit.operations().forEach(ledger::append);
    return ledger;
  }

  /** Returns the operation's position. */
  int append(Operation operation) {
    Form form = Form.of(operation, operations, forms, parameters);
    if (operation instanceof Operation.Input input) {
      clientMillis += input.origin().isPresent() ? 0 : sendingMillis(form.primes());
    } else if (operation instanceof Operation.Plaintext plaintext) {
      variablePlaintexts.set(operations.size(), !plaintext.isConstant());
    } else if (operation instanceof Operation.Rotate rotation) {
      serverMillis += timings.rotationMillis(form.primes(), rotated.get(rotation.operand()));
      rotated.set(rotation.operand());
    } else {
      serverMillis += millis(operation, form);
    }
    forms.add(form);
    return Circuits.append(operations, operation);
  }

  List<Operation> operations() {
    return operations;
  }

  Form form(int position) {
    return forms.get(position);
  }

  /** No forecast from here on has a lower cost. */
  double costSoFar(Goal goal) {
    return serverMillis + clientMillis * clientShare(goal);
  }

  /** Takes what the scheme predicts, and what that adds to the cost. */
  Forecast forecast(
      List<Integer> outputs,
      Goal goal,
      int noiseBudget,
      double penalty,
      Optional<Accuracy> accuracy) {
    return forecast(new Response(outputs, 0, List.of()), goal, noiseBudget, penalty, accuracy);
  }

  /** The same, for a response that may be rounded. */
  Forecast forecast(
      Response response, Goal goal, int noiseBudget, double penalty, Optional<Accuracy> accuracy) {
    List<Integer> bits = response.bits();
    long[] coefficients = coefficientsIn(response);
    double responseMillis = 0;
    for (int power = 0; power < bits.size(); power++) {
      responseMillis += (double) coefficients[power] * bits.get(power) / BITS_PER_MILLISECOND;
    }
    for (int output : response.outputs()) {
      Form form = form(output);
      responseMillis +=
          ciphertextsOf(output)
              * ((bits.isEmpty() ? transferMillis(form) : roundingMillis(form))
                  + timings.millis(Work.DECRYPT, form.primes()) * (form.polynomials() + 2) / 4);
    }
    return new Forecast(
        noiseBudget,
        serverMillis,
        serverMillis + clientMillis + responseMillis,
        costSoFar(goal) + responseMillis * clientShare(goal) + penalty,
        accuracy);
  }

  /** How many coefficients a rounded response has of each polynomial. */
  long[] coefficientsIn(Response response) {
    long[] counts =
        new long[response.outputs().stream().mapToInt(i -> form(i).polynomials()).max().orElse(1)];
    for (int output : response.outputs()) {
      for (int power = 0; power < form(output).polynomials(); power++) {
        counts[power] += (long) ciphertextsOf(output) * parameters.degree();
      }
    }
    if (parameters.packsCoefficients()) {
      counts[0] = response.cells();
    }
    return counts;
  }

  private int ciphertextsOf(int output) {
    return operations.get(output) instanceof Operation.Blind blind ? blind.ciphertexts() : 1;
  }

  /**
   * Rounding a row and restoring it take about as long as packing and unpacking it whole, which has
   * no price. But BGV also transforms it both ways, as an encoding does.
   */
  private double roundingMillis(Form form) {
    return parameters.scheme() == Scheme.BGV
        ? form.polynomials() * form.primes() * timings.millis(Work.ENCODE, 1)
        : 0;
  }

  static double clientShare(Goal goal) {
    return goal == Goal.SERVER_TIME ? CLIENT_SHARE : 1;
  }

  private double sendingMillis(int primes) {
    boolean isWhole = sender.publicKey();
    return sender.share()
        * (timings.millis(isWhole ? Work.ENCRYPT_PUBLIC : Work.ENCRYPT, primes)
            + transferMillis(new Form(primes, isWhole ? 2 : 1)));
  }

  private double transferMillis(Form form) {
    double bits =
        (double) form.polynomials() * parameters.degree() * parameters.bits(form.primes());
    return bits / BITS_PER_MILLISECOND;
  }

  private double millis(Operation operation, Form form) {
    int primes = form.primes();
    double size = form.polynomials() / 2.0;
    if (operation instanceof Operation.Binary binary) {
      return millis(binary, primes, size);
    }
    if (operation instanceof Operation.SwitchModulus && parameters.areForReals()) {
      return size * timings.millis(Work.ADD, primes);
    }
    if (operation instanceof Operation.SwitchModulus || operation instanceof Operation.Rescale) {
      return size * timings.millis(Work.SWITCH_MODULUS, primes + 1);
    }
    if (operation instanceof Operation.Conceal || operation instanceof Operation.Flood) {
      return 2 * timings.millis(Work.ENCODE, 1) + timings.millis(Work.ADD_PLAIN, primes);
    }
    if (operation instanceof Operation.Blind blind) {
      return blind.ciphertexts() * blindingMillis(form(blind.operand()).primes(), primes);
    }
    if (operation instanceof Operation.Negate) {
      return size * timings.millis(Work.ADD, primes);
    }
    if (operation instanceof Operation.Rerandomize) {
      return timings.millis(Work.ENCRYPT_PUBLIC, primes);
    }
    return timings.millis(Work.RELINEARIZE, primes);
  }

  /** Drawing and shuffling take about as long as encoding four times. */
  private double blindingMillis(int before, int after) {
    return 5 * timings.millis(Work.ENCODE, 1)
        + timings.millis(Work.ENCODE, before)
        + timings.millis(Work.MULTIPLY_PLAIN, before)
        + timings.millis(Work.ADD_PLAIN, before)
        + (before - after) * timings.millis(Work.SWITCH_MODULUS, before)
        + timings.millis(Work.ENCRYPT_PUBLIC, after);
  }

  private double millis(Operation.Binary binary, int primes, double size) {
    boolean product = binary instanceof Operation.Multiply;
    if (operations.get(binary.right()) instanceof Operation.Plaintext plaintext) {
      boolean scalar = plaintext.uniform().isPresent();
      boolean encoded = variablePlaintexts.get(binary.right());
      return (encoded ? timings.millis(Work.ENCODE, product ? primes : 1) : 0)
          + (product
              ? size * timings.millis(scalar ? Work.MULTIPLY_SCALAR : Work.MULTIPLY_PLAIN, primes)
              : timings.millis(Work.ADD_PLAIN, primes));
    }
    if (product) {
      Work work = binary.left() == binary.right() ? Work.SQUARE : Work.MULTIPLY;
      return (size - 0.5) * timings.millis(work, primes);
    }
    return size * timings.millis(Work.ADD, primes);
  }
}
