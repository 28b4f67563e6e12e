package dev.fhekernel.processor.emit;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.seal.Libraries;
import java.util.List;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Platform;

/** The JavaCPP binding of a package's kernels, and the header that it is compiled against. */
public final class BindingClass {
  public static final String HEADER = "kernels.h";

  private BindingClass() {}

  public static JavaFile of(String name, List<KernelDeclaration> kernels) {
    String packageName = kernels.get(0).packageName();
    TypeSpec.Builder type =
        TypeSpec.classBuilder(name)
            .addModifiers(Modifier.FINAL)
            .addAnnotation(
                AnnotationSpec.builder(Platform.class)
                    .addMember("include", "$S", HEADER)
                    .addMember("link", "$S", "fhekernel")
                    .build())
            .addAnnotation(valued(SuppressWarnings.class, "restricted"))
            .addStaticBlock(
                CodeBlock.builder()
                    .addStatement(
                        "$T.load($T.class, path -> $T.load(path))",
                        Libraries.class,
                        ClassName.get(packageName, name),
                        System.class)
                    .build())
            .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build());
    for (KernelDeclaration kernel : kernels) {
      type.addMethod(
          MethodSpec.methodBuilder(CppSource.namespace(kernel))
              .addAnnotation(valued(Name.class, CppSource.namespace(kernel) + "::circuit"))
              .addAnnotation(valued(Cast.class, "const void*"))
              .addModifiers(Modifier.STATIC, Modifier.NATIVE)
              .returns(Pointer.class)
              .build());
    }
    return JavaNames.file(packageName, type);
  }

  /** Declares each kernel's circuit without SEAL's headers, which are slow to read. */
  public static String header(List<KernelDeclaration> kernels) {
    return kernels.stream()
        .map(CppSource::namespace)
        .map("namespace %s { const fhekernel::Circuit* circuit(); }\n"::formatted)
        .collect(Collectors.joining("", "namespace fhekernel { struct Circuit; }\n", ""));
  }

  private static AnnotationSpec valued(Class<?> annotation, String value) {
    return AnnotationSpec.builder(annotation).addMember("value", "$S", value).build();
  }
}
