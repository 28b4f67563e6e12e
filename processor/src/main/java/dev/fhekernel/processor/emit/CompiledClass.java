package dev.fhekernel.processor.emit;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.fhekernel.Optimizer;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.runtime.KernelInfo;
import dev.fhekernel.runtime.internal.CapturedTable;
import dev.fhekernel.runtime.internal.CapturedTables;
import dev.fhekernel.runtime.internal.Kernel;
import dev.fhekernel.runtime.internal.PlanInfo;
import dev.fhekernel.runtime.internal.SelfCheck;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;

/** The package-private class that ties a kernel's public class to its plan and its native code. */
public final class CompiledClass {
  private CompiledClass() {}

  public static String planFile(KernelDeclaration declaration) {
    return declaration.className() + ".fheplan";
  }

  /** The resource with the method's overflow checks, if it has any. */
  public static Optional<String> checksFile(CompiledKernel kernel) {
    return Optional.of(kernel.declaration().className() + ".fhechecks")
        .filter(name -> !kernel.overflowChecks().places().isEmpty());
  }

  public static JavaFile of(CompiledKernel kernel, String bindingName, Element origin) {
    KernelDeclaration declaration = kernel.declaration();
    JavaNames names = new JavaNames(declaration);
    FieldSpec runtime =
        FieldSpec.builder(Kernel.class, "KERNEL", Modifier.STATIC, Modifier.FINAL)
            .initializer(
                "new $1T($>$>\n$1T.readPlan($2T.class.getResourceAsStream($3S), $3S),\n$4T.class,\n"
                    + "parts -> $5L,\n() -> $6T.$7L()$8L)$9L$<$<",
                Kernel.class,
                names.compiled(),
                planFile(declaration),
                names.result(),
                result(names),
                names.kernel().peerClass(bindingName),
                CppSource.namespace(declaration),
                tables(kernel.source().tables()),
                checksFile(kernel)
                    .map(
                        file ->
                            CodeBlock.of(
                                "\n.checking($1T.class.getResourceAsStream($2S), $2S)",
                                names.compiled(),
                                file))
                    .orElse(CodeBlock.of("")))
            .build();
    FieldSpec info =
        FieldSpec.builder(KernelInfo.class, "INFO", Modifier.STATIC, Modifier.FINAL)
            .initializer(
                "new $T(KERNEL.plan(), $L, $L, $T.$L, $L)",
                PlanInfo.class,
                kernel.forecast().noiseBudget(),
                String.format(Locale.ROOT, "%.4f", kernel.forecast().evaluateMillis()),
                Optimizer.class,
                declaration.options().optimizer(),
                kernel.rewrites().size())
            .build();
    MethodSpec selfCheck =
        MethodSpec.methodBuilder("selfCheck")
            .addModifiers(Modifier.STATIC)
            .returns(SelfCheck.class)
            .addStatement(
                "return new $T(KERNEL, $T.lookup(), $S, $S)",
                SelfCheck.class,
                MethodHandles.class,
                declaration.owner(),
                declaration.method())
            .build();
    return JavaNames.file(
        declaration.packageName(),
        TypeSpec.classBuilder(names.compiled())
            .addOriginatingElement(origin)
            .addModifiers(Modifier.FINAL)
            .addField(runtime)
            .addField(info)
            .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build())
            .addMethod(selfCheck));
  }

  /** The constructor's last argument, if there is a table to compare. */
  private static CodeBlock tables(List<CapturedTable> tables) {
    CodeBlock each =
        tables.stream()
            .map(
                table ->
                    CodeBlock.of(
                        ",\nnew $T($S, $S, $S, $L)",
                        CapturedTable.class,
                        table.owner(),
                        table.field(),
                        table.digest(),
                        table.escapes()))
            .collect(CodeBlock.joining(""));
    return tables.isEmpty()
        ? each
        : CodeBlock.of(
            ",\nnew $T($>$>$T.lookup()$L)$<$<", CapturedTables.class, MethodHandles.class, each);
  }

  private static CodeBlock result(JavaNames names) {
    KernelDeclaration.Result result = names.declaration().result();
    if (result.recordNames().isEmpty()) {
      return CodeBlock.of("parts[0]");
    }
    CodeBlock components =
        IntStream.range(0, result.components().size())
            .mapToObj(
                i -> CodeBlock.of("($T) parts[$L]", JavaNames.type(result.components().get(i)), i))
            .collect(CodeBlock.joining(", "));
    return CodeBlock.of("new $T($L)", names.result(), components);
  }
}
