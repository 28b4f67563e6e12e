package dev.fhekernel.processor.ir;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An s-expression: a word, or a list in parentheses. Rules and training programs are written so.
 */
public record Expression(String word, List<Expression> items) {
  private static final Pattern TOKEN = Pattern.compile("[()]|[^\\s()]+");

  public Expression {
    items = List.copyOf(items);
  }

  /** Throws an {@link IllegalArgumentException} unless the text is exactly one expression. */
  public static Expression parse(String text) {
    Deque<List<Expression>> open = new ArrayDeque<>();
    open.push(new ArrayList<>());
    for (Matcher tokens = TOKEN.matcher(text); tokens.find(); ) {
      String token = tokens.group();
      if (token.equals("(")) {
        open.push(new ArrayList<>());
      } else if (!token.equals(")")) {
        open.peek().add(new Expression(token, List.of()));
      } else if (open.size() == 1 || open.peek().isEmpty()) {
        throw new IllegalArgumentException("unexpected ) at " + tokens.start());
      } else {
        Expression list = new Expression("", open.pop());
        open.peek().add(list);
      }
    }
    if (open.size() != 1 || open.peek().size() != 1) {
      throw new IllegalArgumentException("expected one expression with balanced parentheses");
    }
    return open.peek().get(0);
  }

  public boolean isWord() {
    return items.isEmpty();
  }

  public boolean isNumber() {
    int first = word.startsWith("-") ? 1 : 0;
    return word.length() > first && Character.isDigit(word.charAt(first));
  }

  /** The first word of a list. */
  public String head() {
    return isWord() ? "" : items.get(0).word;
  }

  public List<Expression> arguments() {
    return items.subList(1, items.size());
  }

  /** The operation of a list that is one. */
  public Term.Kind kind() {
    int count = items.size() - 1;
    if (head().equals("-") && (count == 1 || count == 2)) {
      return count == 1 ? Term.Kind.NEGATE : Term.Kind.SUBTRACT;
    }
    if ((head().equals("+") || head().equals("*")) && count >= 2) {
      return head().equals("+") ? Term.Kind.ADD : Term.Kind.MULTIPLY;
    }
    throw new IllegalArgumentException("no operation " + head() + " of " + count + " operands");
  }

  /** The term for an expression of {@code + - *}, given those for its names and other lists. */
  public Term toTerm(Terms terms, Function<Expression, Term> other) {
    if (isNumber()) {
      return terms.constant(Long.parseLong(word));
    }
    if (!Set.of("+", "-", "*").contains(head())) {
      return other.apply(this);
    }
    Term.Kind kind = kind();
    List<Term> operands = arguments().stream().map(item -> item.toTerm(terms, other)).toList();
    return kind == Term.Kind.NEGATE
        ? terms.negate(operands.get(0))
        : operands.stream().reduce((a, b) -> terms.apply(kind, List.of(a, b))).orElseThrow();
  }
}
