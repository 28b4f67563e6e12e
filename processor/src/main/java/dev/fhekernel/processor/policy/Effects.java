package dev.fhekernel.processor.policy;

import static dev.fhekernel.processor.policy.Statistics.size;

import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.Move;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.vector.Definition;
import dev.fhekernel.processor.rewrite.vector.Shapes;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The numbers that tell the network what a move would do: the operations that it adds, and the
 * vectors that it leaves. They are read off its definitions. Only a move that leaves nothing to
 * compute is priced.
 */
final class Effects {
  static final int COUNT = 24;

  /**
   * What is left to do in some vectors. The counts of products ignore what lanes share.
   *
   * @param shapes the shapes that their lanes have, beyond one each
   * @param ideal the products of each one's heaviest lane
   * @param scalar the products of all lanes
   */
  private record Load(
      int vectors,
      int lanes,
      int padding,
      int repeated,
      int shapes,
      double ideal,
      double scalar,
      int depth,
      int width) {
    static final Load NONE = new Load(0, 0, 0, 0, 0, 0, 0, 0, 0);

    Load plus(Load other) {
      return new Load(
          vectors + other.vectors,
          lanes + other.lanes,
          padding + other.padding,
          repeated + other.repeated,
          shapes + other.shapes,
          ideal + other.ideal,
          scalar + other.scalar,
          Math.max(depth, other.depth),
          Math.max(width, other.width));
    }
  }

  /** The operations of some definitions, roughly. */
  private record Spent(double rotations, double products, double masks) {
    static final Spent NONE = new Spent(0, 0, 0);

    Spent plus(Spent other) {
      return new Spent(rotations + other.rotations, products + other.products, masks + other.masks);
    }
  }

  private final State state;
  private final Shapes shapes;
  private final Set<Vec> known;
  private final List<Vec> computed;

  Effects(State state) {
    this.state = state;
    shapes = state.space().shapes();
    known = new HashSet<>(state.vectors());
    computed = state.isVectorized() ? List.of() : state.locations().get(0).vectors();
  }

  float[] of(Move move) {
    Map<Vec, Definition> added = state.addedBy(move);
    Load before = Load.NONE;
    Load open = Load.NONE;
    Load inputs = Load.NONE;
    Spent spent = Spent.NONE;
    Set<Vec> met = new HashSet<>();
    Set<Long> families = new HashSet<>();
    int uses = 0;
    int reused = 0;
    for (Map.Entry<Vec, Definition> entry : added.entrySet()) {
      before = known.contains(entry.getKey()) ? before.plus(loadOf(entry.getKey())) : before;
      spent = spent.plus(spentOn(entry.getKey(), entry.getValue()));
      for (Vec operand : entry.getValue().operands()) {
        if (operand.isPlaintext()) {
          continue;
        }
        uses++;
        if (known.contains(operand) || !met.add(operand)) {
          reused++;
        } else if (operand.isLeaf()) {
          inputs = inputs.plus(loadOf(operand));
        } else if (!added.containsKey(operand)) {
          open = open.plus(loadOf(operand));
          families.add(shapes.of(operand.used().get(0)).shape());
        }
      }
    }
    Load left = open.plus(inputs);
    double lanes = Math.max(1, left.lanes());
    boolean finishes = open.vectors() == 0 && added.keySet().containsAll(computed);
    double change =
        finishes ? StrictMath.log(state.preview(move).estimate() / state.estimate()) : 0;
    return Statistics.floats(
        size(added.size()),
        size(spent.rotations()),
        size(spent.products()),
        size(spent.masks()),
        size(open.vectors()),
        size(open.vectors()) - size(before.vectors()),
        size(families.size()),
        size(inputs.vectors()),
        open.vectors() == 0 ? 1 : 0,
        (double) reused / Math.max(1, uses),
        size((double) open.shapes() / Math.max(1, open.vectors())),
        size(open.shapes()) - size(before.shapes()),
        left.padding() / lanes,
        left.repeated() / lanes,
        size(lanes / Math.max(1, left.vectors())),
        size(left.width()) - size(before.width()),
        Math.min(2, size((double) state.space().rowSlots() / Math.max(1, left.width()) - 1)),
        2 * (size(open.ideal() + spent.products()) - size(before.ideal())),
        2 * (size(open.scalar() + spent.products()) - size(before.scalar())),
        size(open.ideal()),
        Math.max(-2, (open.depth() - before.depth()) / 2.0),
        (double) before.vectors() / state.locations().get(move.location()).vectors().size(),
        finishes ? 1 : 0,
        Math.max(-4, Math.min(4, change)));
  }

  private Load loadOf(Vec vector) {
    return state.remembered(
        Load.class,
        vector,
        () -> {
          Set<Long> forms = new HashSet<>();
          Set<Term> secrets = new HashSet<>();
          int padding = 0;
          int depth = 0;
          double heaviest = 0;
          double all = 0;
          for (Term lane : vector.used()) {
            padding += lane.isSecret() ? 0 : 1;
            if (lane.isSecret() && secrets.add(lane)) {
              Shapes.Form form = shapes.of(lane);
              forms.add(form.shape());
              heaviest = Math.max(heaviest, form.products());
              all += form.products();
              depth = Math.max(depth, lane.multiplicativeDepth());
            }
          }
          int lanes = vector.used().size();
          int repeated = lanes - padding - secrets.size();
          int unlike = Math.max(0, forms.size() - 1);
          return new Load(
              1, lanes, padding, repeated, unlike, heaviest, all, depth, vector.width());
        });
  }

  private Spent spentOn(Vec vector, Definition definition) {
    if (definition instanceof Definition.Shift shift) {
      return new Spent(shift.steps() == 0 ? 0 : 1, 0, 0);
    }
    if (definition instanceof Definition.Product product) {
      return product.right().isPlaintext() ? new Spent(0, 0, 1) : new Spent(0, 1, 0);
    }
    if (definition instanceof Definition.Fold fold) {
      int steps = Parameters.bitLength(fold.count()) + Integer.bitCount(fold.count()) - 2;
      return new Spent(steps, fold.kind() == Term.Kind.MULTIPLY ? steps : 0, 0);
    }
    if (definition instanceof Definition.Scan scan) {
      int steps = 2 * Integer.numberOfTrailingZeros(scan.count()) - 1;
      return new Spent(steps, steps, 0);
    }
    if (definition instanceof Definition.Selection || definition instanceof Definition.Blend) {
      return new Spent(1, 1, definition instanceof Definition.Blend ? 2 : 0);
    }
    if (definition instanceof Definition.Lookup) {
      return new Spent(0, vector.used().stream().mapToInt(Term::products).max().orElse(0), 0);
    }
    if (definition instanceof Definition.Matrix matrix) {
      double diagonals =
          matrix.entries().stream()
              .mapToLong(entry -> ((long) entry.source() << 32) + entry.position() - entry.lane())
              .distinct()
              .count();
      return new Spent(Math.min(diagonals, 2 * Math.sqrt(diagonals)), 0, diagonals);
    }
    return definition instanceof Definition.InPlace
        ? state.remembered(Spent.class, vector, () -> inPlace(Term.reachableFrom(vector.used())))
        : Spent.NONE;
  }

  /** Each shape is computed once, if its inputs lie alike. */
  private Spent inPlace(List<Term> terms) {
    Set<Long> forms = new HashSet<>();
    double rotations = 0;
    double products = 0;
    for (Term term : terms) {
      if (forms.add(shapes.of(term).shape())) {
        rotations += term.operands().size() == 2 && term.right().isSecret() ? 1 : 0;
        products += term.products();
      }
    }
    return new Spent(rotations, products, 0);
  }
}
