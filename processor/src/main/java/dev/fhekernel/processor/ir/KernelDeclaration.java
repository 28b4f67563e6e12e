package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.ScalarType;
import java.util.List;
import java.util.Optional;

/**
 * What a kernel's signature says, before its body is read.
 *
 * @param className the generated class's simple name
 * @param method the method as a user would name it, such as {@code Scores.risk}
 */
public record KernelDeclaration(
    String packageName,
    String className,
    String method,
    List<Parameter> parameters,
    Result result,
    KernelOptions options) {
  public KernelDeclaration {
    parameters = List.copyOf(parameters);
  }

  /** A parameter. Its shape is empty for a scalar, and its bounds lie within its type's. */
  public record Parameter(
      String name, ScalarType type, List<Integer> shape, long min, long max, boolean secret) {
    public Parameter {
      shape = List.copyOf(shape);
    }

    /** The number of elements. */
    public int size() {
      return shape.stream().reduce(1, Math::multiplyExact);
    }
  }

  /**
   * The return type: a single component, or a record of them.
   *
   * @param recordName the record's canonical name, if it is one
   */
  public record Result(Optional<String> recordName, List<Component> components) {
    public Result {
      components = List.copyOf(components);
    }
  }

  /** A scalar (rank 0) or array that is returned. Outside a record its name is {@code result}. */
  public record Component(String name, ScalarType type, int rank) {}
}
