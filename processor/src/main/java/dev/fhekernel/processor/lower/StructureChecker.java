package dev.fhekernel.processor.lower;

import dev.fhekernel.Layout;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.plan.BlindedLists;
import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Operation;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.Signature;
import dev.fhekernel.runtime.internal.plan.VectorCircuit;
import dev.fhekernel.runtime.internal.plan.VectorCircuit.Cell;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Checks that SEAL can run each operation of a plan, and that its inputs keep to its layout. */
public final class StructureChecker {
  private final Plan plan;
  private final VectorCircuit circuit;
  private final Parameters parameters;
  private final int rowSlots;
  private final boolean hasSecondRow;
  private final int slots;
  private final List<Form> forms = new ArrayList<>();

  public StructureChecker(Plan plan) {
    this.plan = plan;
    circuit = plan.circuit();
    parameters = plan.parameters();
    rowSlots = plan.signature().batch() ? 1 : parameters.rowSlots();
    hasSecondRow =
        BothRows.suit(plan.signature())
            && plan.provenance().format() > 1
            && circuit.period() == 0
            && !parameters.areForReals()
            && !parameters.packsCoefficients();
    slots = circuit.period() > 0 ? circuit.period() : hasSecondRow ? 2 * rowSlots : rowSlots;
  }

  /** Whether a kernel's values may be coefficients. Rows and records need their slots. */
  public static boolean allowsCoefficients(Signature signature) {
    return !signature.batch()
        && signature.layout() != Layout.NATURAL
        && signature.role() == Signature.Role.KERNEL;
  }

  public void check() {
    PlanChecker.require(
        circuit.period() == 0
            || (Integer.bitCount(slots) == 1
                && slots <= rowSlots
                && !plan.signature().batch()
                && plan.signature().layout() != Layout.NATURAL),
        "its period is no power of two within a row, or its layout or batch allows none");
    for (Operation operation : circuit.operations()) {
      for (int operand : operation.operands()) {
        require(
            !(circuit.operations().get(operand) instanceof Operation.Conceal
                || circuit.operations().get(operand) instanceof Operation.Blind),
            "uses a concealed value");
      }
      if (operation instanceof Operation.Source source) {
        check(source);
      } else if (operation instanceof Operation.Binary binary) {
        check(binary);
      } else if (operation instanceof Operation.Unary unary) {
        check(unary);
      }
      forms.add(Form.of(operation, circuit.operations(), forms, parameters));
    }
    if (plan.signature().batch()) {
      new RowOperands(plan.signature(), plan.clear(), parameters).check(circuit);
    }
    boolean hasLists = !circuit.all(Operation.Blind.class).isEmpty();
    PlanChecker.require(!hasLists || !plan.signature().sums(), "a blinded list cannot be summed");
    PlanChecker.require(
        plan.provenance().format() > 1 || (!hasLists && circuit.period() == 0),
        "format 1 has no blinded lists and no period");
    PlanChecker.require(
        plan.signature().role() == Signature.Role.MEMBER
            || IndicatorFamilies.missing(circuit, plan.signature()).isEmpty(),
        "its inputs have only some of a digit's indicators");
    PlanChecker.require(!circuit.results().isEmpty(), "it has no result");
    for (Cell cell : circuit.results()) {
      PlanChecker.require(
          !circuit.isPlaintext(cell.operation())
              && cell.slot()
                  < (circuit.operations().get(cell.operation()) instanceof Operation.Blind blind
                      ? blind.listings().size()
                      : slots),
          "a result is not in one of the first %d slots of a ciphertext",
          slots);
    }
    if (parameters.areForReals()) {
      RealPlanChecker.checkScales(plan);
    }
    if (parameters.packsCoefficients()) {
      checkCoefficients();
    }
  }

  private void checkCoefficients() {
    PlanChecker.require(
        allowsCoefficients(plan.signature())
            && circuit.period() == 0
            && circuit.rotationSteps().isEmpty()
            && circuit.all(Operation.Blind.class).isEmpty(),
        "with values as coefficients, it can have no batch, natural layout, period, rotation or blinded list");
    BitSet convolved = new BitSet();
    for (int i = 0; i < circuit.operations().size(); i++) {
      Operation operation = circuit.operations().get(i);
      boolean follows = operation.operands().stream().anyMatch(convolved::get);
      PlanChecker.require(
          !(follows && circuit.isConvolution(i)),
          "operation %d multiplies a product of polynomials again",
          i);
      PlanChecker.require(
          operation instanceof Operation.Multiply
              || operation.operands().stream().noneMatch(circuit::isUniform),
          "operation %d adds a lone value, which would reach only the first coefficient",
          i);
      convolved.set(i, follows || circuit.isConvolution(i));
    }
  }

  private void check(Operation.Source source) {
    int length = source.slots().size();
    Signature signature = plan.signature();
    boolean isByRow =
        signature.batch()
            && source instanceof Operation.Plaintext
            && length == 2
            && source.slots().get(1).equals(Atom.UNUSED);
    require(isByRow || (length >= 1 && length <= slots), "must have from 1 to " + slots + " slots");
    if (source instanceof Operation.Input input && input.origin().isPresent()) {
      int primes = input.origin().get().primes();
      require(
          signature.role() != Signature.Role.KERNEL
              && primes >= 1
              && primes <= parameters.dataPrimes(),
          "cannot have been computed so");
    }
    if (source instanceof Operation.Input input && signature.hasSeparateInputs()) {
      int owner = signature.ownerOf(input);
      Set<List<Integer>> offsets = new HashSet<>();
      for (int slot = 0; slot < length; slot++) {
        if (input.slots().get(slot) instanceof Atom.Secret secret) {
          require(
              signature.layout() != Layout.NATURAL || secret.view().isEmpty(),
              "has digits, which the layout forbids");
          require(
              signature.ownerOf(secret.parameter()) == owner,
              "mixes parameters, which the layout forbids");
          offsets.add(List.of(secret.parameter(), secret.index() - slot));
        }
      }
      require(signature.layout() != Layout.NATURAL || offsets.size() <= 1, "is not row-major");
    }
  }

  private void check(Operation.Binary binary) {
    require(!circuit.isPlaintext(binary.left()), "needs a ciphertext as its first operand");
    if (!circuit.isPlaintext(binary.right())) {
      Form left = forms.get(binary.left());
      Form right = forms.get(binary.right());
      require(left.primes() == right.primes(), "has operands with different primes");
      require(
          !(binary instanceof Operation.Multiply)
              || left.polynomials() + right.polynomials() - 1
                  <= LazyRelinearizer.mostPolynomials(parameters.scheme()),
          "needs relinearized operands");
    }
  }

  private void check(Operation.Unary unary) {
    require(!circuit.isPlaintext(unary.operand()), "needs a ciphertext");
    Form form = forms.get(unary.operand());
    if (unary instanceof Operation.Rotate || unary instanceof Operation.Relinearize) {
      require(parameters.primes().size() > 1, "needs a special prime");
    }
    if (unary instanceof Operation.Rotate
        || unary instanceof Operation.Rerandomize
        || unary instanceof Operation.Rescale
        || unary instanceof Operation.Flood) {
      require(form.polynomials() == 2, "needs a relinearized operand");
    }
    if (unary instanceof Operation.Rotate rotate) {
      require(
          (hasSecondRow || rotate.steps() != Operation.Rotate.SWAP)
              && rotate.steps() == RotationKeySelector.shortest(rotate.steps(), rowSlots),
          "must rotate the short way round a row of " + rowSlots + " slots");
    } else if (unary instanceof Operation.Blind blind) {
      check(blind, form);
    } else if (unary instanceof Operation.Relinearize) {
      require(form.polynomials() == 3, "needs three polynomials to relinearize");
    } else if (unary instanceof Operation.SwitchModulus || unary instanceof Operation.Rescale) {
      require(parameters.areForReals() || unary instanceof Operation.SwitchModulus, "needs CKKS");
      require(form.primes() > 1, "has no prime left to drop");
    }
  }

  private void check(Operation.Blind blind, Form operand) {
    require(operand.polynomials() == 2, "needs a relinearized operand");
    require(
        blind.primes() >= 1 && blind.primes() <= operand.primes(), "cannot have so many primes");
    require(
        circuit.resultSlots().getOrDefault(forms.size(), new TreeSet<>()).size()
                == blind.listings().size()
            && !blind.listings().isEmpty(),
        "lists something that is no result");
    int listed = Math.min(slots, rowSlots);
    Map<Integer, List<Integer>> owners = new HashMap<>();
    for (Operation.Listing listing : blind.listings()) {
      List<Integer> own = listing.slots();
      require(listing.step().count() <= parameters.plainModulus(), "lists a candidate twice");
      require(
          own.equals(own.stream().filter(slot -> slot < listed).sorted().distinct().toList())
              && own.stream()
                  .map(slot -> owners.computeIfAbsent(slot, first -> own))
                  .distinct()
                  .allMatch(own::equals),
          "has lists whose slots overlap, or are not ascending within " + listed);
    }
    require(
        blind.ciphertexts()
                == new BlindedLists(blind.listings(), circuit.period(), parameters.degree())
                    .ciphertexts()
            && (long) blind.ciphertexts() * parameters.degree() <= Operation.Blind.MOST_SLOTS,
        "has too many ciphertexts, or not those that its lists take");
  }

  private void require(boolean condition, String otherwise) {
    PlanChecker.require(condition, "operation %d %s", forms.size(), otherwise);
  }
}
