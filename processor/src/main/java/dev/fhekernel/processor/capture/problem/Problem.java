package dev.fhekernel.processor.capture.problem;

import java.util.Locale;

/** The diagnostics. Each says what is wrong, then what to write instead. */
public enum Problem {
  NO_TREE_API(
      "fhekernel needs javac's tree API to read a kernel, and this compiler has none. Compile with"
          + " javac; in an IDE, delegate the build to Maven or Gradle."),
  INSTANCE_METHOD("A kernel has no object to run on. Make %s static."),
  NO_BODY("%s has no body in this compilation. Write the kernel in Java source."),
  PARAMETER_TYPE(
      "Parameter %s is of type %s. Use boolean, byte, short, char, int, long, or an array of them;"
          + " scale fractions to integers."),
  RESULT_TYPE(
      "A kernel cannot return %s. Return boolean, byte, short, char, int, long, an array of them,"
          + " or a record of those."),
  PRIVATE_RECORD("The generated class cannot see %s. Remove private from it."),
  SECRET_AND_PLAIN("Parameter %s is both @Secret and @Plain. Keep one."),
  MISSING_SHAPE(
      "Array parameter %s needs a shape, since a circuit has a fixed size. Write @%s(shape = %s)"
          + " with its lengths."),
  WRONG_SHAPE("Parameter %s has %d dimension(s), but its shape has %d. Give one length for each."),
  EMPTY_SHAPE("The shape of %s has a length of %d. Make each at least 1."),
  TOO_MANY_INPUTS("The parameters hold more than %,d values. Split the data over several calls."),
  MIN_ABOVE_MAX("Parameter %s has min = %d above max = %d. Swap or correct them."),
  BOUND_OUTSIDE_TYPE(
      "Parameter %s has %s = %d, but %s holds only [%d, %d]. Correct the bound, or widen the type."),
  DEGREE("degree = %d is not supported. Use 2048, 4096, 8192, 16384 or 32768, or leave it out."),
  SECURITY("security = %d is not supported. Use 128, 192 or 256."),
  ROTATION_KEYS("maxRotationKeys = %d is negative. Give a positive bound, or leave it out."),
  UNUSABLE_MODULUS(
      "modulus = %d is not usable: it must be a prime of at most 60 bits that is 1 modulo %d. The"
          + " nearest is %d%s."),
  INVALID_NAME("\"%s\" cannot name a class. Set name to a Java identifier."),
  NAME_CLASH("The generated class %s clashes with %s. Choose another with @FheKernel(name = ...)."),
  PARAMETER_CLASH("Parameters %s and %s would both generate %s. Rename one."),
  UNREADABLE("This has a compile error of its own, so the kernel cannot be read. Fix that first.");

  private final String format;

  Problem(String format) {
    this.format = format;
  }

  /** The text, with its blanks filled. */
  public String message(Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }
}
