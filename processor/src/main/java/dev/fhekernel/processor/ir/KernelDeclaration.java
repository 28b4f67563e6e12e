package dev.fhekernel.processor.ir;

import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.util.List;
import java.util.Optional;

/**
 * What a kernel's signature says, before its body is read.
 *
 * @param className the generated class's simple name
 * @param owner the binary name of the method's class
 */
public record KernelDeclaration(
    String packageName,
    String className,
    String owner,
    String method,
    List<KernelParameter> parameters,
    Result result,
    KernelOptions options) {
  public KernelDeclaration {
    parameters = List.copyOf(parameters);
  }

  public Signature signature() {
    return new Signature(
        className, parameters, options.layout(), options.batch(), options.publicKey());
  }

  public static String capitalized(String name) {
    int first = name.codePointAt(0);
    return Character.toString(Character.toUpperCase(first))
        + name.substring(Character.charCount(first));
  }

  /** The method as a user would name it, such as {@code Scores.risk}. */
  public String displayName() {
    return displayName(owner, method);
  }

  public static String displayName(String owner, String method) {
    return owner.substring(owner.lastIndexOf('.') + 1).replace('$', '.') + "." + method;
  }

  /**
   * The return type: a single component, or a record of them.
   *
   * @param recordNames the record's package, the classes around it and its own name, if it is one
   */
  public record Result(Optional<List<String>> recordNames, List<Component> components) {
    public Result {
      components = List.copyOf(components);
    }
  }

  /** A scalar (rank 0) or array that is returned. Outside a record its name is {@code result}. */
  public record Component(String name, ScalarType type, int rank) {}
}
