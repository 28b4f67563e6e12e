package dev.fhekernel.runtime.internal.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The words of one line of a plan, which are taken from left to right. */
final class PlanLine {
  private static final Pattern BLANKS = Pattern.compile("\\h+");
  private static final int LONGEST_QUOTE = 40;

  private final int number;
  private final Deque<String> words = new ArrayDeque<>();

  PlanLine(int number, String text) {
    this.number = number;
    int comment = text.indexOf('#');
    BLANKS
        .splitAsStream(comment < 0 ? text : text.substring(0, comment))
        .filter(word -> !word.isEmpty())
        .forEach(words::add);
  }

  boolean hasMore() {
    return !words.isEmpty();
  }

  /** The next word, which stays. Empty at the end. */
  String peek() {
    return hasMore() ? words.peek() : "";
  }

  String word() {
    if (!hasMore()) {
      throw fault("it ends too soon");
    }
    return words.pop();
  }

  PlanLine expect(String expected) {
    String word = word();
    if (!word.equals(expected)) {
      throw unexpected(word, "\"" + expected + "\"");
    }
    return this;
  }

  long number(long min, long max) {
    return number(word(), min, max);
  }

  long number(String word, long min, long max) {
    try {
      long value = Long.parseLong(word);
      if (value >= min && value <= max) {
        return value;
      }
    } catch (NumberFormatException notANumber) {
      throw unexpected(word, "a number");
    }
    throw unexpected(word, "a number from " + min + " to " + max);
  }

  long anyNumber() {
    return number(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  int count() {
    return (int) number(0, Integer.MAX_VALUE);
  }

  <T> T oneOf(List<T> choices, Function<T, String> wordOf) {
    String word = word();
    return choices.stream()
        .filter(choice -> wordOf.apply(choice).equals(word))
        .findFirst()
        .orElseThrow(() -> unexpected(word, "one of " + choices.stream().map(wordOf).toList()));
  }

  boolean flag() {
    return oneOf(List.of(false, true), String::valueOf);
  }

  <T extends Enum<T>> T constant(Class<T> type) {
    return oneOf(List.of(type.getEnumConstants()), PlanWriter::word);
  }

  /** Reads the remaining words, one item at a time. */
  <T> List<T> rest(Function<PlanLine, T> item) {
    List<T> items = new ArrayList<>();
    while (hasMore()) {
      items.add(item.apply(this));
    }
    return items;
  }

  void end() {
    if (hasMore()) {
      throw unexpected(peek(), "the end of the line");
    }
  }

  PlanFormatException unexpected(String word, String expected) {
    String quote = word.length() > LONGEST_QUOTE ? word.substring(0, LONGEST_QUOTE) + "..." : word;
    return fault(
        "expected " + expected + ", but found \"" + quote.replaceAll("\\p{C}", "?") + "\"");
  }

  PlanFormatException fault(String why) {
    return new PlanFormatException("line " + number + ": " + why);
  }
}
