package dev.fhekernel.processor.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fhekernel.Layout;
import dev.fhekernel.processor.ir.Prices;
import dev.fhekernel.processor.ir.Term;
import dev.fhekernel.processor.rewrite.Location;
import dev.fhekernel.processor.rewrite.Move;
import dev.fhekernel.processor.rewrite.State;
import dev.fhekernel.processor.rewrite.Task;
import dev.fhekernel.processor.rewrite.rule.Rule;
import dev.fhekernel.processor.rewrite.rule.Rules;
import dev.fhekernel.processor.rewrite.vector.Space;
import dev.fhekernel.processor.rewrite.vector.Sums;
import dev.fhekernel.processor.rewrite.vector.Sums.Summand;
import dev.fhekernel.processor.rewrite.vector.Vec;
import dev.fhekernel.runtime.internal.plan.Atom;
import dev.fhekernel.runtime.internal.wire.Sha256;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * Turns a state into tokens that are invariant to identifiers and constants (the paper's ICI):
 * variables and constants are numbered by first appearance, and only 0 and 1 keep their value. A
 * run of isomorphic lanes or operands is written once, with its count, so any kernel is short.
 */
public final class Tokenizer {
  /** Raise it with any change to what a token or a feature means. */
  private static final int VERSION = 2;

  private static final int VARIABLES = 8;
  private static final int CONSTANTS = 3;
  private static final int NODE_FEATURES = 5;
  private static final int TOKENS_PER_LOCATION = 11;
  private static final int RUNS_PER_NODE = 3;

  public static final int VOCABULARY = Word.values().length + VARIABLES + CONSTANTS;
  public static final int FEATURES = NODE_FEATURES + Statistics.COUNT;
  public static final int CONTEXT = 19;
  public static final int EFFECTS = Effects.COUNT;

  private enum Word {
    PAD,
    CLS,
    EVERYTHING,
    ALIKE,
    INPUTS,
    SUM,
    PRODUCT,
    SQUARE,
    SCALED,
    NEGATED,
    ZERO,
    ONE,
    PLAIN
  }

  /** Like terms: the first, how many there are, and the share of them that differ. */
  private record Run(Term term, int count, double variety) {}

  private record Token(int id, int segment, float[] features) {}

  private final State state;
  private final Space space;
  private final List<Token> tokens = new ArrayList<>();
  private final Map<Term, Integer> variables = new HashMap<>();
  private final Map<Term, Integer> constants = new HashMap<>();

  private Tokenizer(State state) {
    this.state = state;
    this.space = state.space();
  }

  /** Names the rules and the tokens. A model works only with those that it was trained on. */
  public static String fingerprint() {
    String text =
        List.of(VERSION, VOCABULARY, FEATURES, CONTEXT, EFFECTS, Location.MOST)
            + Rules.ALL.stream().map(Rule::name).toList().toString();
    return HexFormat.of().formatHex(Sha256.of(List.of(text.getBytes(UTF_8))), 0, Long.BYTES);
  }

  public static Observation observe(State state) {
    return new Tokenizer(state).observation();
  }

  private Observation observation() {
    List<Location> locations = state.locations();
    tokens.add(new Token(Word.CLS.ordinal(), 0, new float[FEATURES]));
    for (int i = 0; i < Location.MOST; i++) {
      float[] features = new float[FEATURES];
      Word word = Word.PAD;
      if (i < locations.size()) {
        word = Word.valueOf(locations.get(i).kind().name());
        System.arraycopy(
            Statistics.of(state, locations.get(i)), 0, features, NODE_FEATURES, Statistics.COUNT);
      }
      tokens.add(new Token(word.ordinal(), i + 1, features));
    }
    for (int i = 0; i < locations.size(); i++) {
      if (locations.get(i).kind() == Location.Kind.ALIKE) {
        describe(locations.get(i).vectors().get(0), i + 1);
      }
    }
    float[] features = new float[tokens.size() * FEATURES];
    for (int i = 0; i < tokens.size(); i++) {
      System.arraycopy(tokens.get(i).features(), 0, features, i * FEATURES, FEATURES);
    }
    Effects ofMoves = new Effects(state);
    FloatBuffer effects = FloatBuffer.allocate(state.moves().size() * EFFECTS);
    state.moves().forEach(move -> effects.put(ofMoves.of(move)));
    return new Observation(
        tokens.stream().mapToLong(Token::id).toArray(),
        tokens.stream().mapToLong(Token::segment).toArray(),
        features,
        context(),
        state.moves().stream().mapToLong(Move::action).toArray(),
        effects.array());
  }

  /** Level by level, so that what is cut off is the deepest. */
  private void describe(Vec vector, int segment) {
    int end = tokens.size() + TOKENS_PER_LOCATION / (segment > 2 ? 2 : 1);
    List<Run> level = runs(vector.used());
    for (int depth = 0; !level.isEmpty(); depth++) {
      List<Run> below = new ArrayList<>();
      for (Run run : level.subList(0, Math.min(level.size(), end - tokens.size()))) {
        Term term = run.term();
        List<Term> operands = operandsOf(term);
        float[] features =
            Statistics.floats(
                Statistics.size(run.count()),
                run.variety(),
                depth / 4.0,
                Statistics.size(operands.size()),
                Statistics.size(term.multiplicativeDepth()));
        tokens.add(new Token(idOf(term), segment, Arrays.copyOf(features, FEATURES)));
        below.addAll(runs(operands));
      }
      level = below;
    }
  }

  private List<Term> operandsOf(Term term) {
    if (term.isClosed()) {
      return List.of();
    }
    if (Sums.isSum(term)) {
      return space.sums().of(term).stream().map(Summand::term).toList();
    }
    return term.isProductOfSecrets() ? space.products().of(term) : term.operands();
  }

  private List<Run> runs(List<Term> terms) {
    Map<Long, List<Term>> groups = new LinkedHashMap<>();
    terms.forEach(
        term ->
            groups
                .computeIfAbsent(space.shapes().of(term).shape(), shape -> new ArrayList<>())
                .add(term));
    return groups.values().stream()
        .sorted(Comparator.comparingInt(group -> -group.size()))
        .limit(RUNS_PER_NODE)
        .map(
            group ->
                new Run(
                    group.get(0),
                    group.size(),
                    (double) new HashSet<>(group).size() / group.size()))
        .toList();
  }

  private int idOf(Term term) {
    int words = Word.values().length;
    if (term.atom() instanceof Atom.Secret) {
      return words
          + Math.min(VARIABLES - 1, variables.computeIfAbsent(term, first -> variables.size()));
    }
    if (term.atom() instanceof Atom.Constant constant && constant.value() > 1) {
      return words
          + VARIABLES
          + Math.min(CONSTANTS - 1, constants.computeIfAbsent(term, first -> constants.size()));
    }
    Word word =
        switch (term.kind()) {
          case ATOM -> term.isConstant(0) ? Word.ZERO : term.isConstant(1) ? Word.ONE : Word.PLAIN;
          case ADD, SUBTRACT -> Word.SUM;
          case NEGATE -> Word.NEGATED;
          // Both split into one operand, and a table is made of powers.
          case TABLE, GROUP, ENTRY -> Word.SQUARE;
          case MULTIPLY ->
              term.isSquare()
                  ? Word.SQUARE
                  : term.isProductOfSecrets() ? Word.PRODUCT : Word.SCALED;
        };
    return word.ordinal();
  }

  private float[] context() {
    Task task = state.task();
    Prices prices = task.prices();
    DoubleUnaryOperator relative = price -> StrictMath.log(price / prices.rotate()) / 2;
    return Statistics.floats(
        relative.applyAsDouble(prices.add()),
        relative.applyAsDouble(prices.multiply()),
        relative.applyAsDouble(prices.plainMultiply()),
        relative.applyAsDouble(prices.input()),
        relative.applyAsDouble(prices.output()),
        StrictMath.sqrt(prices.depth()),
        task.layout() == Layout.PER_PARAMETER ? 1 : 0,
        task.layout() == Layout.NATURAL ? 1 : 0,
        Statistics.size(space.rowSlots()),
        Statistics.size(space.size()),
        Statistics.size(state.vectors().size()),
        Statistics.size(state.steps()),
        state.isVectorized() ? 1 : 0,
        relative.applyAsDouble(state.estimate()) / 2,
        StrictMath.log(state.estimate() / task.start().cost()) / 2,
        Math.max(-2, Math.min(2, state.hope().spareLevels())),
        Math.max(-2, Math.min(2, state.hope().mostSpareLevels() / 2)),
        space.hasDigits() ? 1 : 0,
        space.hasTables() ? 1 : 0);
  }
}
