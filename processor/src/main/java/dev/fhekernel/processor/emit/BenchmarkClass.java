package dev.fhekernel.processor.emit;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.fhekernel.processor.ir.KernelDeclaration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;

/** A JMH benchmark of one kernel's encryption, evaluation and decryption. */
public final class BenchmarkClass {
  private static final String JMH = "org.openjdk.jmh.annotations";

  private BenchmarkClass() {}

  public static JavaFile of(KernelDeclaration declaration, Element origin) {
    JavaNames names = new JavaNames(declaration);
    CodeBlock encrypt = CodeBlock.of("client.encrypt($L)", arguments(names, true));
    CodeBlock plains = arguments(names, false);
    CodeBlock evaluate =
        CodeBlock.of("server.evaluate(request$L$L)", plains.isEmpty() ? "" : ", ", plains);
    MethodSpec setUp =
        method("setUp", "Setup")
            .addStatement("arguments = $T.selfCheck().benchmarkArguments()", names.compiled())
            .addStatement("client = $T.newClient()", names.kernel())
            .addStatement("server = $T.newServer(client.evaluationKeys())", names.kernel())
            .addStatement("request = $L", encrypt)
            .addStatement("response = $L", evaluate)
            .build();
    TypeSpec.Builder type =
        TypeSpec.classBuilder(declaration.className() + "Benchmark")
            .addOriginatingElement(origin)
            .addModifiers(Modifier.PUBLIC)
            .addAnnotation(annotation("State", ClassName.get(JMH, "Scope"), "Thread"))
            .addAnnotation(annotation("BenchmarkMode", ClassName.get(JMH, "Mode"), "AverageTime"))
            .addAnnotation(
                annotation("OutputTimeUnit", ClassName.get(TimeUnit.class), "MILLISECONDS"))
            .addField(Object[].class, "arguments", Modifier.PRIVATE);
    for (String field : List.of("Client", "Server", "Request", "Response")) {
      type.addField(names.nested(field), field.toLowerCase(Locale.ROOT), Modifier.PRIVATE);
    }
    type.addMethod(setUp)
        .addMethod(method("encrypt", "Benchmark").addStatement("$L.close()", encrypt).build())
        .addMethod(method("evaluate", "Benchmark").addStatement("$L.close()", evaluate).build())
        .addMethod(
            method("decrypt", "Benchmark")
                .returns(names.results())
                .addStatement("return client.decrypt(response)")
                .build());
    return JavaNames.file(declaration.packageName(), type);
  }

  private static CodeBlock arguments(JavaNames names, boolean secret) {
    boolean batch = names.signature().batch();
    return names.signature().declaredPositions(secret).stream()
        .map(i -> CodeBlock.of("($T) arguments[$L]", names.parameter(i, batch).type(), i))
        .collect(CodeBlock.joining(", "));
  }

  private static MethodSpec.Builder method(String name, String annotation) {
    return MethodSpec.methodBuilder(name)
        .addAnnotation(ClassName.get(JMH, annotation))
        .addModifiers(Modifier.PUBLIC);
  }

  private static AnnotationSpec annotation(String name, ClassName type, String constant) {
    return AnnotationSpec.builder(ClassName.get(JMH, name))
        .addMember("value", "$T.$L", type, constant)
        .build();
  }
}
