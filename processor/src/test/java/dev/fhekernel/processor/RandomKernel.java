package dev.fhekernel.processor;

import dev.fhekernel.processor.ir.Hashes;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes a random kernel in all the syntax that kernels may have. A template's holes are named by a
 * letter after {@code #}: E an int, B a boolean, S statements, V a variable, A an array, I an
 * index, K a constant, D a divisor, C a comparison, P a plain int, T a static table, M a residue of
 * the modulus, W a string, G an enum's constant, Q a stream, and N a name of its own.
 */
public final class RandomKernel {
  private static final Pattern HOLE = Pattern.compile("#([A-Z])");
  private static final String HELPERS =
      """
      static final int LIMIT = 3;
      static final int[] TABLE = {4, -1, 0, 7};
      static final int[][] GRID = {{1, 2}, {-3, 5}, {0, 0}, {2, 2}};
      record Pair(int first, boolean second, long[] rest) {}
      static int clamp(int x, int most) { if (x > most) { return most; } return x; }
      static int sumTo(int[] x, int n) { return n == 0 ? 0 : x[n - 1] + sumTo(x, n - 1); }
      static void bump(int[] x, int by) { x[1] += by; }
      static final int[] BUILT = multiples(-2), SAME = TABLE, COPY = bumped(TABLE, 3);
      static final Pair PAIR = new Pair(BUILT[1], true, new long[] {2, 0, -1, 3});
      static int[] multiples(int of) { int[] x = new int[4]; for (int i = 0; i < 4; i++) { x[i] = i * of; } return x; }
      static int[] bumped(int[] x, int by) { x = x.clone(); bump(x, by); return x; }
      static int[] either(boolean first, int[] x, int[] y) { return first ? x : y; }
      static int add(Integer x, Long y) { return (int) (x + y); }
      static int unbox(Object x) { return (int) x; }
      static boolean same(Integer x, Integer y) { return x == y; }
      static boolean equal(Integer x, int y) { return x == y; }
      static int count(Object... things) { return things.length; }
      static int last(Integer... boxes) { return boxes[boxes.length - 1]; }
      enum Grade {
        LOW(-1), MID(2) { int scaled(int x) { return x + weight; } }, TOP(3);
        final int weight;
        Grade(int weight) { this.weight = weight; }
        int scaled(int x) { return x * weight; }
      }
      record Gap(int low, int high) {
        Gap { if (low < -1_000_000_000) { throw new IllegalArgumentException(); } }
        static Gap upTo(int high) { return new Gap(0, high); }
        int width() { return high - low; }
      }
      static final List<Integer> LIST = List.of(2, -1, 2, 0);
      static final Set<Integer> SET = Set.of(-1, 1, 2);
      static final Map<Integer, Integer> MAP = Map.of(0, 3, 2, -2);
      static final Map<String, Grade> GRADES = Map.of("ab", Grade.TOP, "", Grade.MID);
      static final int[] STREAMED = java.util.stream.IntStream.range(0, 4).map(i -> 2 - i).toArray();
      static int twiceOver(java.util.function.IntUnaryOperator step, int x) { return step.andThen(step).applyAsInt(x); }
      static final class Nested {
        static final int[] MIXED = {BUILT[3], TABLE[0], COPY[1], LIMIT};
        static int twice(int x) { return x + x; }
      }
      """;
  private static final Map<String, List<String>> LEAVES =
      Map.of(
          "E",
              List.of(
                  "a",
                  "b",
                  "a",
                  "#V",
                  "#V",
                  "#A[#J]",
                  "xs[#J]",
                  "#K",
                  "p",
                  "m[1][0]",
                  "(c - 'a')",
                  "(int) w"),
          "B", List.of("f", "f", "g", "(a #C #K)", "(b #C a)", "(p #C #K)", "(#V #C #K)"),
          "S",
              List.of(
                  "#V = #E;",
                  "#V += #E;",
                  "#V -= #E;",
                  "#V++;",
                  "--#V;",
                  "#A[#J] = #E;",
                  "#A[#J] += #E;"),
          "I", List.of("#J", "#J", "b", "(p & 3)"),
          "P", List.of("p", "q", "#K"),
          "V", List.of("u", "v"),
          "A", List.of("t", "alias"),
          "J", List.of("0", "1", "2", "3"),
          "K", List.of("0", "1", "2", "-1", "-2", "5", "LIMIT", "Math.max(2, -7)", "xs.length"),
          "C", List.of("<", "<=", ">", ">=", "==", "!="));
  private static final Map<String, List<String>> OBJECTS =
      Map.of(
          "W", List.of("\"ab\"", "\"\"", "(f ? \"bab\" : \"a\")", "(g ? \"b\" : \"abc\")"),
          "G", List.of("Grade.MID", "(f ? Grade.LOW : Grade.TOP)", "Grade.values()[c - 'a']"),
          "Q",
              List.of(
                  "Arrays.stream(xs)",
                  "Arrays.stream(#A)",
                  "Arrays.stream(#T, 1, 3)",
                  "java.util.stream.IntStream.range(#J, b)"));
  private static final List<String> TABLES =
      List.of("TABLE", "BUILT", "SAME", "COPY", "Nested.MIXED", "STREAMED");
  private static final List<String> DIVISORS = List.of("2", "3", "-2", "4", "(b + 1)");
  private static final Map<String, List<String>> BRANCHES =
      Map.of(
          "E",
          lines(
              """
              (#E + #E)¦(#E - #E)¦(#E * #E)¦(#E + #E)¦(#E * #K)¦(- #E)¦(~#E)¦(#B ? #E : #E)¦(#B ? #E : #E)
              Math.abs(#E)¦Math.min(#E, #E)¦Math.max(#E, #E)¦Math.floorDiv(#E, #D)¦Math.floorMod(#E, #D)
              (#E / #D)¦(#E % #D)¦(#E << #J)¦(#E >> #J)¦((#E & 7) >>> 1)¦(#E & #K)¦(#E | #K)¦(#E ^ #K)
              (byte) #E¦(short) #E¦(int) ((long) #E * #E)¦TABLE[#I]¦GRID[#I][1]¦#A[#I]¦xs[#I]¦(#P % 5)
              clamp(#E, #E)¦sumTo(#A, 3)¦Nested.twice(#E)¦Fhe.sum(#A)¦Fhe.square(#E)¦Fhe.power(b, 3)
              (#V++)¦(#V = #E)¦(a != 0 ? 12 / a : #E)¦new Pair(#E, #B, new long[0]).first()
              #T[#I]¦#T[#J]¦either(#B, #T, #A)[#J]¦bumped(#T, #E)[1]¦sumTo(#T, 2)¦(int) PAIR.rest()[#I]
              add((int) #E, 2L)¦unbox((int) #E)¦last(1, (int) #E)¦count(#A)¦count(#E, #B)¦count((Object[]) GRID)
              (switch (#I) { case 0: int #N = #E; yield #N; default: if (#B) { #N = #K; } else { #N = #E; } yield #N; })
              (switch (#I) { case 0 -> #E; case 1, 2 -> { yield 0 + #E; } default -> #K; })
              Gap.upTo(#E).width()¦#G.weight¦#G.scaled(#E)¦#G.compareTo(#G)¦(switch (#G) { case TOP -> #E; case LOW, MID -> #K; })
              #W.length()¦#W.indexOf(c)¦#W.indexOf(#W)¦("abca".charAt(#I) - 'a')¦(switch (#W) { case "a", "b" -> #E; default -> #K; })
              (int) LIST.get(#I)¦LIST.indexOf((int) #E)¦(int) MAP.getOrDefault((int) #E, #K)¦(Character.toUpperCase(c) - 'B')
              #Q.sum()¦(int) #Q.count()¦#Q.max().orElse(#K)¦#Q.findFirst().orElse(#E)¦#Q.reduce(#E, Math::min)¦twiceOver(#N -> #N + b, #E)
              (int) Math.sqrt(b * 5)¦(int) Math.round(a * 0.7)¦(int) (3 * Math.sin(#P))¦Fhe.within(#E, -30, 30)¦(#P & 1) * (p - (p - 1))
              """),
          "W",
          lines("(#B ? #W : #W)¦#G.name()"),
          "G",
          lines("(#B ? #G : #G)¦GRADES.getOrDefault(#W, #G)"),
          "Q",
          lines(
              "#Q.filter(#N -> #N #C #K)¦#Q.map(#N -> #N * #K + a)¦#Q.map(Math::abs)¦#Q.limit(#J)¦#Q.takeWhile(#N -> #N #C b)"),
          "B",
          lines(
              "(#E #C #E)¦(#E #C #E)¦(#B && #B)¦(#B || #B)¦(#B ^ #B)¦(#B & #B)¦(#B | #B)¦(!#B)¦(#B == #B)¦(#P #C #P)¦same((int) #I, (int) #I)¦equal(#V + 200, 200 + #E)"
                  + "¦(#G == #G)¦#W.equals(#W)¦#W.startsWith(#W)¦#W.endsWith(#W)¦#W.contains(#W)¦SET.contains((int) #E)¦Arrays.equals(#A, xs)"
                  + "¦#Q.anyMatch(#N -> #N #C #K)¦#Q.allMatch(#N -> #N #C a)"),
          "I",
          lines("(#E & 3)¦Math.floorMod(#E, 4)¦(#B ? #J : #J)¦b¦#J"),
          "P",
          lines(
              "(#P * #P)¦(#P + #P)¦(#P >>> #P)¦(#P << #P)¦(#P ^ #P)¦(#P / -3)¦(byte) #P¦Math.abs(#P)¦(g ? #P : #P)"),
          "S",
          lines(
              """
              if (#B) { #S }¦if (#B) { #S } else { #S }¦if (#B) { #S } else { #S }¦if (#B) { return #R; }
              #V *= #E;¦#V %= #D;¦#V >>= 1;¦#A[#I] = #E;¦#A[#I]++;¦#V = #E;¦#V += #E;
              for (int #N = 0; #N < 2; #N++) { u += xs[#N] * #E; }¦for (int #N : xs) { v -= #N; }
              for (int #N = 3; #N > 1; --#N) { if (#B) { break; } #S }
              for (var #N : new int[] {#E, #K}) { if (#B) { continue; } #V += #N; }
              #N: for (int #Ni = 0; #Ni < 2; #Ni++) { for (int #Nj = 0; #Nj < 2; #Nj++) { if (f) { continue #N; } u += #Nj; } v++; }
              #N: { if (#B) { break #N; } #S }¦int #N = 0; while (#N++ < 2) { #S }
              int #N = 1; do { #S } while (--#N > 0);¦var #N = #E; #V = #N * #N;¦long #N = #E; v += #N;
              switch (#I) { case 0: #S case 1: #S break; default: #S }
              switch (#I) { case 1 -> { #S } case 2, 3 -> #V++; default -> {} }
              switch (#I) { case 0: int #N = #E; #V += #N; break; default: if (#B) { #N = #E; } else { #N = #K; } #V -= #N; }
              switch (#J) { case 1: int #N; #S case 2: #N = #K; if (#B) { #N = #E; } u += #N; break; default: #N = 1; v += #N; }
              switch (#J) { case 3: int[] #N = t; break; default: if (#B) { #N = t; } else { #N = alias; } #N[#J] = #E; }
              alias = #T.clone();¦t = bumped(#T, #E);¦int[] #N = #T; #V += #N[#I]; #N = t; #N[0]++;
              for (int[] #N : new int[][] {#T, #T}) { v += #N[#J]; }¦System.arraycopy(#T, 1, #A, 0, 2);
              for (int #N = 0; #N < 6; #N++) { if (#N % 2 == 0 ? g : p > #N - 3) { int[] #Nt = t; t = alias; alias = #Nt; } }
              alias = t.clone();¦alias = #B ? t : new int[] {#E, 0, 1, #E};¦Arrays.fill(#A, #E);
              for (int #N : #A) { if (#N #C u) { u = #N; } }¦for (int #N : #A) { v = v #C #N ? v : #N; }
              for (int #N : #A) { u = Math.max(u, #N); v = Math.min(#N, v); }
              for (int #N : xs) { if (#N #C #K) { return #R; } }
              System.arraycopy(#A, 0, #A, 1, 2);¦bump(#A, #E);¦t = Fhe.rotateLeft(#A, #K);
              t = Fhe.multiply(xs, #A);¦alias = Fhe.subtract(Fhe.rotateRight(xs, 1), t);
              int[][] #N = new int[2][2]; #N[f ? 1 : 0][1] = #E; #V += #N[1][1] - #N[0][1];
              for (int #N = 0; #N < #I; #N++) { #V += xs[#N]; }¦for (int #N = #I; #N > 0; #N--) { #S }¦for (int #N : LIST) { #V += #N; }
              Arrays.setAll(#A, #N -> xs[3 - #N] - #N);¦t = Arrays.stream(#A).map(#N -> #N + b).toArray();¦byte #N = b; #N += 126; #V += #N / 64;
              switch (#G) { case LOW: #S case TOP: #V++; break; default: }¦Fhe.within(a + b, 0, 4);
              """));
  private static final List<String> RESULTS =
      List.of(
          "int=u + #E",
          "long=(long) v * #E - u",
          "boolean=#B",
          "int[]=#A",
          "short[][]=new short[][] {{(short) u}, {(short) v, (short) t[1]}}",
          "Pair=new Pair(u, #B, new long[] {v, alias[1]})");

  /** What is usually refused, and must be right when it is not. */
  private static final List<String> RISKS =
      lines("(#E * 700_000_000)¦(byte) (#E * 40)¦(7 / #E)¦xs[#E]¦(same(a + 126, b + 126) ? 1 : 0)");

  /**
   * These reduce as they go, so that the method does not overflow where the kernel is unbounded.
   */
  private static final List<String> RESIDUES =
      lines(
          """
          Math.floorMod(#M * #M, MODULUS)¦Math.floorMod(#M + #M, MODULUS)¦Math.floorMod(#M - #M * 40_000, MODULUS)
          Math.floorMod(#M * q, MODULUS)¦Math.floorMod(-#M, MODULUS)¦(#B ? #M : #M)
          """);

  private static final List<String> MODULAR_RESULTS =
      List.of("long=#M", "long[]=new long[] {#M, u - v}");
  private static final List<String> MODULI = List.of("65537", "786433");
  private static final List<String> OPTIONS =
      List.of(
          "",
          "",
          "",
          "",
          ", layout = Layout.NATURAL",
          ", layout = Layout.PER_PARAMETER, publicKey = true",
          ", optimizer = Optimizer.GREEDY",
          ", optimizer = Optimizer.NONE",
          ", batch = true",
          ", scheme = Scheme.BFV",
          ", goal = Goal.SERVER_TIME",
          ", maxRotationKeys = 2");

  private final Random random;
  private final String[] result;
  private final boolean modular;
  private int names;

  private RandomKernel(long seed) {
    random = new Random(Hashes.mix(seed, 0));
    modular = random.nextInt(6) == 0;
    result = pick(modular ? MODULAR_RESULTS : RESULTS).split("=", 2);
  }

  /** The members of a class, whose kernel generates the class {@code "Random" + seed}. */
  public static String members(long seed) {
    RandomKernel kernel = new RandomKernel(seed);
    return """
        %s
        @FheKernel(name = "Random%d"%s)
        static %s compute(
            @Secret(min = %d, max = %d) int a, @Secret(min = 0, max = 3) byte b, boolean f,
            @Secret(shape = 4, min = -1, max = 2) int[] xs, @Secret(min = 'a', max = 'c') char c,
            @Secret(shape = {2, 1}, min = -2, max = 0) short[][] m, @Secret(min = 3, max = 4) long w,
            @Plain(min = -2, max = 3) int p, @Plain int q, @Plain boolean g) {
          int u = a, v = 1;
          int[] t = xs.clone(), alias = t;
          %s
          return %s;
        }
        """
        .formatted(
            HELPERS + "static final long MODULUS = " + kernel.pick(MODULI) + ";",
            seed,
            kernel.pick(OPTIONS) + (kernel.modular ? ", modulus = MODULUS" : ""),
            kernel.result[0],
            -kernel.random.nextInt(4),
            1 + kernel.random.nextInt(4),
            kernel.fill("#S\n  ".repeat(1 + kernel.random.nextInt(3)), 2),
            kernel.fill("#R", kernel.modular ? 2 : 1));
  }

  private String fill(String template, int depth) {
    return HOLE.matcher(template.replace("#N", "n" + names++))
        .replaceAll(hole -> Matcher.quoteReplacement(expand(hole.group(1), depth)));
  }

  private String expand(String hole, int depth) {
    if (hole.equals("R") || hole.equals("D")) {
      return fill(hole.equals("R") ? result[1] : pick(DIVISORS), depth);
    }
    if (hole.equals("T")) {
      return pick(TABLES);
    }
    if (hole.equals("M")) {
      return depth > 0 ? fill(pick(RESIDUES), depth - 1) : fill("((long) #E * 9_001)", 0);
    }
    if (hole.equals("P") && modular) {
      // With a modulus, plain arithmetic does not wrap as the method's would.
      return fill(pick(List.of("p", "#K")), depth);
    }
    if (hole.equals("E") && depth > 0 && !modular && random.nextInt(15) == 0) {
      return fill(pick(RISKS), depth - 1);
    }
    boolean branches = depth > 0 && BRANCHES.containsKey(hole) && random.nextInt(5) < 2 + depth;
    return fill(
        pick((branches ? BRANCHES : OBJECTS.containsKey(hole) ? OBJECTS : LEAVES).get(hole)),
        branches || !hole.equals("S") ? depth - 1 : depth);
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static List<String> lines(String templates) {
    return List.of(templates.split("[¦\n]"));
  }
}
