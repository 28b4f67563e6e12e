package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.ValueType;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Matches the types of a plan with the loaded classes, which may have been compiled apart. */
final class ClassMatcher {
  private final String kernel;
  private final MethodHandles.Lookup lookup;

  /** Takes the lookup of a class in the records' module, since their fields are private. */
  ClassMatcher(String kernel, MethodHandles.Lookup lookup) {
    this.kernel = kernel;
    this.lookup = lookup;
  }

  /** For a primitive or an array of them, whose class cannot differ. */
  static JavaType primitive(ValueType type) {
    if (type instanceof ValueType.ArrayOf array) {
      JavaType element = primitive(array.element());
      return new JavaType.ArrayOf(element.javaClass().arrayType(), element);
    }
    return new JavaType.Primitive(((ValueType.Primitive) type).type());
  }

  /** Throws an {@link IllegalStateException} if the class is not what the plan describes. */
  JavaType match(ValueType type, Class<?> loaded) {
    return match(type, loaded, loaded);
  }

  private JavaType match(ValueType type, Class<?> loaded, Class<?> holder) {
    if (type instanceof ValueType.Primitive primitive && primitive.type().primitive() == loaded) {
      return primitive(type);
    }
    if (type instanceof ValueType.Text text && loaded == String.class) {
      return new JavaType.Text(text.min());
    }
    if (type instanceof ValueType.ArrayOf array && loaded.isArray()) {
      return new JavaType.ArrayOf(loaded, match(array.element(), loaded.componentType(), holder));
    }
    if (type instanceof ValueType.Enumerated enumerated && loaded.isEnum()) {
      return constants(enumerated, loaded);
    }
    if (type instanceof ValueType.Tuple tuple && loaded.isRecord()) {
      try {
        return components(tuple, loaded);
      } catch (ReflectiveOperationException closed) {
        throw new IllegalStateException(
            "%s cannot read %s. Package the two in one module.".formatted(kernel, loaded.getName()),
            closed);
      }
    }
    throw changed(holder, "it does not hold the same types");
  }

  private JavaType constants(ValueType.Enumerated type, Class<?> loaded) {
    Object[] constants = loaded.getEnumConstants();
    if (constants == null) {
      throw new IllegalStateException(
          "%s is used while the constants of %s are being made. Call it later."
              .formatted(kernel, loaded.getName()));
    }
    List<String> names = Stream.of(constants).map(each -> ((Enum<?>) each).name()).toList();
    if (!names.equals(type.constants())) {
      throw changed(loaded, "its constants are " + names + ", and were " + type.constants());
    }
    return new JavaType.Enumerated(loaded, List.of(constants));
  }

  private JavaType components(ValueType.Tuple type, Class<?> loaded)
      throws ReflectiveOperationException {
    List<RecordComponent> found = List.of(loaded.getRecordComponents());
    List<String> names = found.stream().map(RecordComponent::getName).toList();
    List<String> compiled = type.components().stream().map(ValueType.Named::name).toList();
    if (!names.equals(compiled)) {
      throw changed(loaded, "its components are " + names + ", and were " + compiled);
    }
    MethodHandles.Lookup inside = MethodHandles.privateLookupIn(loaded, lookup);
    List<JavaType.Component> components = new ArrayList<>();
    List<Class<?>> classes = found.stream().<Class<?>>map(RecordComponent::getType).toList();
    for (int i = 0; i < names.size(); i++) {
      MethodHandle getter = inside.findGetter(loaded, names.get(i), classes.get(i));
      components.add(
          new JavaType.Component(
              names.get(i),
              match(type.components().get(i).type(), classes.get(i), loaded),
              getter.asType(MethodType.genericMethodType(1))));
    }
    MethodHandle constructor =
        inside
            .findConstructor(loaded, MethodType.methodType(void.class, classes))
            .asFixedArity()
            .asSpreader(Object[].class, classes.size())
            .asType(MethodType.genericMethodType(1));
    return new JavaType.Tuple(loaded, components, constructor, type.leaves().size());
  }

  private IllegalStateException changed(Class<?> type, String how) {
    return new IllegalStateException(
        "%s has changed since %s was compiled: %s. Compile the two together."
            .formatted(type.getTypeName(), kernel, how));
  }
}
