package dev.fhekernel.processor.capture.tables;

import dev.fhekernel.Fhe;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;

/** What a method without source does to one of its arguments. */
enum LibraryEffect {
  /** Keeps nothing of it, and changes nothing. */
  READS(
      "java.util.Arrays#(toString|equals|hashCode|deep\\w+|binarySearch|compare\\w*|mismatch)@.*",
      "java.util.Objects#(equals|deepEquals|hash|hashCode|toString|isNull|nonNull)@.*",
      "java.lang.(String|StringBuilder|StringBuffer)#(<init>|valueOf|join|format\\w*|append)@.*",
      ".*#(equals|hashCode|toString|getClass)@.*",
      "java.lang.System#identityHashCode@0",
      "java.io.Print(Stream|Writer)#(print|println|printf|format|write)@.*",
      "java.util.stream.(Int|Long|Double)Stream#of@0",
      "java.math.BigInteger#<init>@.*",
      "java.util.(BitSet#valueOf|HexFormat#formatHex|Base64.Encoder#encodeToString)@0",
      "java.nio.\\w+Buffer#put@.*",
      "java.nio.file.Files#write@1",
      "java.security.MessageDigest#update@0",
      "org.junit.[\\w.]+#assert(Array)?Equals@.*",
      Fhe.class.getName() + "#.*"),
  WRITES(
      "java.util.Arrays#(fill|sort|setAll|parallel(Sort|SetAll|Prefix))@0",
      "java.lang.System#arraycopy@2",
      "java.lang.reflect.Array#set\\w*@0"),
  RETURNS("java.util.Objects#requireNonNull(Else)?@.*"),
  /** Returns an array of its elements. */
  COPIES("java.util.Arrays#copyOf(Range)?@0"),
  /** Puts its elements into the third argument. */
  COPIES_INTO("java.lang.System#arraycopy@0"),
  /** Returns a stream of its elements. */
  STREAMS("java.util.Arrays#(stream|spliterator)@0", "java.util.stream.Stream#of@0"),
  /** Returns a collection that has it as an element. */
  COLLECTS("java.util.(List#of|Set#of|Arrays#asList)@\\d+"),
  UNKNOWN(".*");

  private final Pattern uses;

  LibraryEffect(String... uses) {
    this.uses = Pattern.compile(String.join("|", uses));
  }

  /** The position of the receiver is -1. */
  static LibraryEffect of(ExecutableElement method, int position) {
    String use = method.getEnclosingElement() + "#" + method.getSimpleName() + "@" + position;
    return Sources.isGenerated(method)
        ? READS
        : Stream.of(values())
            .filter(effect -> effect.uses.matcher(use).matches())
            .findFirst()
            .orElseThrow();
  }
}
