package dev.fhekernel.processor.check;

import dev.fhekernel.processor.ir.Hashes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Writes one random method in several spellings, and with one thing changed. Its inputs have far
 * too many values to try them all. The seed fixes the meaning, and the style fixes only the
 * spelling.
 */
final class Spellings {
  /** As the place of a change: none. */
  static final int UNCHANGED = -1;

  private final Random meaning;
  private final Random style;
  private final int changeAt;
  private final List<String> locals = new ArrayList<>();
  private int places;

  private Spellings(int seed, int style, int changeAt) {
    meaning = new Random(Hashes.mix(seed, 0));
    this.style = new Random(Hashes.mix(seed, 1 + style));
    this.changeAt = changeAt;
  }

  /** The members of a class whose kernel generates {@code "Spelled" + seed}. */
  static String members(int seed, int style, int changeAt) {
    Spellings spellings = new Spellings(seed, style, changeAt);
    String result =
        spellings.sum(
            spellings.wide(), spellings.wide(), "x[0] + x[1] + x[2] + x[3] + x[4] + x[5]");
    return """
        static final int[] TABLE = {5, -2, 0, 9};
        @FheKernel(name = "Spelled%d")
        static long k(@Secret(shape = 6, min = -8, max = 7) int[] x, @Secret(shape = 2) boolean[] f,
            @Plain(min = -9, max = 9) int w, @Plain int p, @Plain int q) {
          %s
          return %s;
        }
        """
        .formatted(seed, String.join("\n", spellings.locals), result);
  }

  /** How many places a method has where something can be changed. */
  static int places(int seed) {
    Spellings spellings = new Spellings(seed, 0, UNCHANGED);
    spellings.wide();
    spellings.wide();
    return spellings.places;
  }

  private String wide() {
    return switch (meaning.nextInt(5)) {
      case 0 -> distributed(narrow(1), narrow(1), narrow(0));
      case 1 -> commuted(commuted(narrow(1), "*", narrow(0)), "*", "w");
      default -> selection(condition(1), narrow(2), narrow(1));
    };
  }

  /** A value that is narrow enough to compare. */
  private String narrow(int depth) {
    if (depth == 0) {
      return "x[" + (meaning.nextInt(6) + change()) % 6 + "]";
    }
    String a = narrow(depth - 1);
    String value =
        switch (meaning.nextInt(10)) {
          case 0 -> sum(a, narrow(0), constant());
          case 1 -> difference(a, narrow(0));
          case 2 -> extremum(meaning.nextBoolean() ^ (change() == 1), a, narrow(0), narrow(0));
          case 3 -> distance(a, narrow(0));
          case 4 -> "(" + commuted(a, "+", narrow(0)) + " / " + (3 + change()) + ")";
          case 5 ->
              commuted(
                  a, List.of("&", "|", "^").get((meaning.nextInt(3) + change()) % 3), narrow(0));
          case 6 -> "TABLE[" + commuted(a, "&", "3") + "]";
          case 7 -> "(" + regrouped("+", "p", "q", constant()) + " % 5)";
          case 8 -> commuted(a, "*", constant());
          default -> a;
        };
    if (style.nextInt(3) > 0) {
      return value;
    }
    String name = "local" + style.nextInt(1000) + "_" + locals.size();
    locals.add("int " + name + " = " + value + ";");
    return name;
  }

  private String condition(int depth) {
    return switch (meaning.nextInt(depth == 0 ? 6 : 9)) {
      case 0, 1 -> less(narrow(1), narrow(0));
      case 2 -> commuted(narrow(1), change() == 0 ? "==" : "!=", narrow(0));
      case 3 -> less(String.valueOf(meaning.nextInt() / 2 + change()), "p");
      case 4 ->
          commuted(commuted("p", "*", "q"), "==", String.valueOf(meaning.nextInt() / 2 + change()));
      case 5 -> "f[" + (meaning.nextInt(2) + change()) % 2 + "]";
      case 6 -> commuted(condition(0), "^", condition(0));
      default -> junction(meaning.nextBoolean() ^ (change() == 1), condition(0), condition(0));
    };
  }

  private String constant() {
    return String.valueOf(2 + meaning.nextInt(3) + change());
  }

  /** 1 at the place of the change, and else 0. */
  private int change() {
    return places++ == changeAt ? 1 : 0;
  }

  private String sum(String a, String b, String c) {
    return regrouped("+", a, b, c);
  }

  private String regrouped(String operator, String a, String b, String c) {
    return style.nextBoolean()
        ? commuted(commuted(a, operator, b), operator, c)
        : commuted(a, operator, commuted(b, operator, c));
  }

  private String commuted(String a, String operator, String b) {
    return any("(%s " + operator + " %s)", "(%2$s " + operator + " %1$s)").formatted(a, b);
  }

  private String difference(String a, String b) {
    return any("(%s - %s)", "(-%2$s + %1$s)", "(-(%2$s - %1$s))").formatted(a, b);
  }

  private String distributed(String a, String b, String c) {
    return any("(%s * (%s + %s))", "(%1$s * %2$s + %3$s * %1$s)").formatted(a, b, c);
  }

  private String distance(String a, String b) {
    return any(
            "Math.abs(%s - %s)",
            "Math.abs(%2$s - %1$s)", "(%1$s > %2$s ? %1$s - %2$s : %2$s - %1$s)")
        .formatted(a, b);
  }

  private String extremum(boolean greatest, String a, String b, String c) {
    return style.nextBoolean()
        ? extremum(greatest, extremum(greatest, a, b), c)
        : extremum(greatest, a, extremum(greatest, b, c));
  }

  private String extremum(boolean greatest, String a, String b) {
    String form =
        greatest
            ? any("Math.max(%s, %s)", "(%1$s > %2$s ? %1$s : %2$s)", "(%1$s <= %2$s ? %2$s : %1$s)")
            : any(
                "Math.min(%s, %s)", "(%1$s < %2$s ? %1$s : %2$s)", "(%1$s >= %2$s ? %2$s : %1$s)");
    return style.nextBoolean() ? form.formatted(a, b) : form.formatted(b, a);
  }

  private String less(String a, String b) {
    return any(
            "(%s < %s)",
            "(%2$s > %1$s)", "!(%s >= %s)", "((long) %s + 1 <= %s)", "((long) %s - %s < 0)")
        .formatted(a, b);
  }

  private String junction(boolean both, String a, String b) {
    String operator = both ? any("&&", "&") : any("||", "|");
    return style.nextInt(3) > 0
        ? commuted(a, operator, b)
        : "!" + commuted("!" + a, both ? "||" : "&&", "!" + b);
  }

  private String selection(String condition, String a, String b) {
    return any("(%s ? %s : %s)", "(!%1$s ? %3$s : %2$s)").formatted(condition, a, b);
  }

  private String any(String... forms) {
    return forms[style.nextInt(forms.length)];
  }
}
