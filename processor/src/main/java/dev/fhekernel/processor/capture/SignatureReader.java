package dev.fhekernel.processor.capture;

import dev.fhekernel.Plain;
import dev.fhekernel.Secret;
import dev.fhekernel.processor.capture.problem.Problem;
import dev.fhekernel.processor.ir.KernelDeclaration.Component;
import dev.fhekernel.processor.ir.KernelDeclaration.Result;
import dev.fhekernel.runtime.internal.plan.KernelParameter;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Reads and checks a kernel's parameters and return type. What is faulty is left out. */
final class SignatureReader {
  private static final int MOST_INPUTS = 1 << 20;

  private final ErrorReporter reporter;

  /** What {@code @Secret} and {@code @Plain} have in common. */
  private record Marking(Class<?> annotation, int[] shape, long min, long max) {}

  SignatureReader(ErrorReporter reporter) {
    this.reporter = reporter;
  }

  List<KernelParameter> parameters(ExecutableElement method) {
    List<KernelParameter> parameters = new ArrayList<>();
    double inputs = 0;
    for (VariableElement element : method.getParameters()) {
      parameter(element).ifPresent(parameters::add);
    }
    for (KernelParameter parameter : parameters) {
      inputs += parameter.shape().stream().mapToDouble(n -> n).reduce(1, (a, b) -> a * b);
    }
    if (inputs > MOST_INPUTS) {
      reporter.error(method, Problem.TOO_MANY_INPUTS.message(MOST_INPUTS));
    }
    return parameters;
  }

  private Optional<KernelParameter> parameter(VariableElement element) {
    String name = element.getSimpleName().toString();
    Optional<Component> typed = component(name, element.asType());
    if (typed.isEmpty()) {
      reporter.error(element, Problem.PARAMETER_TYPE.message(name, element.asType()));
      return Optional.empty();
    }
    ScalarType type = typed.get().type();
    Marking marking = marking(element);
    checkShape(element, marking, typed.get().rank());
    long min = marking.min() == Long.MIN_VALUE ? type.min() : marking.min();
    long max = marking.max() == Long.MAX_VALUE ? type.max() : marking.max();
    if (checkBound(element, marking, "min", min, type)
        && checkBound(element, marking, "max", max, type)
        && min > max) {
      report(element, marking, "min", Problem.MIN_ABOVE_MAX.message(name, min, max));
    }
    List<Integer> shape = Arrays.stream(marking.shape()).boxed().toList();
    return Optional.of(
        new KernelParameter(name, type, shape, min, max, marking.annotation() == Secret.class));
  }

  private Marking marking(VariableElement element) {
    Secret secret = element.getAnnotation(Secret.class);
    Plain plain = element.getAnnotation(Plain.class);
    if (secret != null && plain != null) {
      reporter.error(element, Problem.SECRET_AND_PLAIN.message(element));
    }
    if (secret != null) {
      return new Marking(Secret.class, secret.shape(), secret.min(), secret.max());
    }
    return plain != null
        ? new Marking(Plain.class, plain.shape(), plain.min(), plain.max())
        : new Marking(Secret.class, new int[0], Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private void checkShape(VariableElement element, Marking marking, int rank) {
    int[] shape = marking.shape();
    int shortest = Arrays.stream(shape).min().orElse(1);
    if (shape.length == 0 && rank > 0) {
      String example =
          rank == 1 ? "8" : "{" + String.join(", ", Collections.nCopies(rank, "8")) + "}";
      String annotation = marking.annotation().getSimpleName();
      reporter.error(element, Problem.MISSING_SHAPE.message(element, annotation, example));
    } else if (shape.length != rank) {
      report(element, marking, "shape", Problem.WRONG_SHAPE.message(element, rank, shape.length));
    } else if (shortest < 1) {
      report(element, marking, "shape", Problem.EMPTY_SHAPE.message(element, shortest));
    }
  }

  private boolean checkBound(
      VariableElement element, Marking marking, String member, long bound, ScalarType type) {
    if (bound >= type.min() && bound <= type.max()) {
      return true;
    }
    String message =
        Problem.BOUND_OUTSIDE_TYPE.message(
            element, member, bound, type.primitive(), type.min(), type.max());
    report(element, marking, member, message);
    return false;
  }

  private void report(VariableElement element, Marking marking, String member, String message) {
    reporter.error(element, marking.annotation(), member, message);
  }

  Result result(ExecutableElement method) {
    TypeMirror type = method.getReturnType();
    if (type instanceof DeclaredType declared
        && declared.asElement() instanceof TypeElement record
        && record.getKind() == ElementKind.RECORD
        && record.getTypeParameters().isEmpty()
        && !record.getRecordComponents().isEmpty()) {
      return recordResult(method, record);
    }
    Optional<Component> component = component("result", type);
    if (component.isEmpty()) {
      reporter.error(method, Problem.RESULT_TYPE.message(type));
    }
    return new Result(Optional.empty(), component.stream().toList());
  }

  private Result recordResult(ExecutableElement method, TypeElement record) {
    Deque<String> names = new ArrayDeque<>();
    Element type = record;
    for (; type instanceof TypeElement; type = type.getEnclosingElement()) {
      names.push(type.getSimpleName().toString());
      if (type.getModifiers().contains(Modifier.PRIVATE)) {
        reporter.error(method, Problem.PRIVATE_RECORD.message(type.getSimpleName()));
      }
    }
    List<Component> components = new ArrayList<>();
    for (RecordComponentElement element : record.getRecordComponents()) {
      Optional<Component> component =
          component(element.getSimpleName().toString(), element.asType());
      component.ifPresent(components::add);
      if (component.isEmpty()) {
        String what = "a record with the component " + element.asType() + " " + element;
        reporter.error(method, Problem.RESULT_TYPE.message(what));
      }
    }
    names.push(((PackageElement) type).getQualifiedName().toString());
    return new Result(Optional.of(List.copyOf(names)), components);
  }

  private static Optional<Component> component(String name, TypeMirror type) {
    int rank = 0;
    TypeMirror element = type;
    for (; element.getKind() == TypeKind.ARRAY; rank++) {
      element = ((ArrayType) element).getComponentType();
    }
    for (ScalarType scalar : ScalarType.values()) {
      if (scalar.name().equals(element.getKind().name())) {
        return Optional.of(new Component(name, scalar, rank));
      }
    }
    return Optional.empty();
  }
}
