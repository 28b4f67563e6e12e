package dev.fhekernel.processor.capture.tables;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** The types whose values can hold no array, and so no table. */
final class ArrayFreeTypes {
  /** These hold nothing but values of their type arguments. */
  private static final Pattern OF_ARGUMENTS =
      Pattern.compile(
          "java\\.lang\\.(String|Boolean|Byte|Short|Character|Integer|Long|Float|Double)"
              + "|java\\.util\\.(List|Set|Collection|Map|Map\\.Entry|Optional\\w*|stream\\.(Int|Long|Double|)Stream)");

  private ArrayFreeTypes() {}

  /** The arrays in an enum's fields are followed by the fields' names. */
  static boolean include(TypeMirror type) {
    return include(type, new HashSet<>());
  }

  private static boolean include(TypeMirror type, Set<Element> entered) {
    if (!(type instanceof DeclaredType declared
        && declared.asElement() instanceof TypeElement element)) {
      return type.getKind().isPrimitive() || type.getKind() == TypeKind.VOID;
    }
    return switch (element.getKind()) {
      case ENUM -> true;
      case RECORD ->
          !entered.add(element)
              || element.getRecordComponents().stream()
                  .allMatch(part -> include(part.asType(), entered));
      default ->
          OF_ARGUMENTS.matcher(element.getQualifiedName()).matches()
              && declared.getTypeArguments().size() == element.getTypeParameters().size()
              && declared.getTypeArguments().stream()
                  .allMatch(argument -> include(argument, entered));
    };
  }
}
