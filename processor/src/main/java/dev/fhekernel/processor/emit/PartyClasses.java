package dev.fhekernel.processor.emit;

import static dev.fhekernel.processor.emit.Wrappers.method;
import static dev.fhekernel.processor.emit.Wrappers.streaming;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import dev.fhekernel.runtime.internal.Encryption;
import dev.fhekernel.runtime.internal.Evaluator;
import dev.fhekernel.runtime.internal.KeyHolder;
import dev.fhekernel.runtime.internal.plan.Signature;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** The generated classes that act: the client, the encryptor and the server. */
final class PartyClasses {
  private static final String BOUNDS =
      "\n\n@throws IllegalArgumentException if an argument is outside its shape or bounds";

  private final JavaNames names;
  private final Signature signature;
  private final ClassName request;
  private final ClassName response;

  PartyClasses(JavaNames names) {
    this.names = names;
    signature = names.signature();
    request = names.nested("Request");
    response = names.nested("Response");
  }

  TypeSpec client() {
    ClassName keys = names.nested("EvaluationKeys");
    TypeSpec.Builder client =
        Wrappers.around(
                names.nested("Client"), KeyHolder.class, "Holds the secret key, until closed.")
            .addMethod(
                method("evaluationKeys", "Makes the keys that a server needs. They are not secret.")
                    .returns(keys)
                    .addStatement("return new $T(this.delegate.evaluationKeys())", keys)
                    .build())
            .addMethods(encryptMethods("this.delegate.encryption()"))
            .addMethod(
                method("decrypt", "Returns what the method would have returned.")
                    .addParameter(response, "response")
                    .returns(names.results())
                    .addStatement(
                        "return ($T) this.delegate.decrypt(response.delegate)", names.results())
                    .build())
            .addMethod(
                method(
                        "noiseBudget",
                        "Returns the bits left. Never tell the server: that can leak the key.")
                    .addParameter(response, "response")
                    .returns(int.class)
                    .addStatement("return this.delegate.noiseBudget(response.delegate)")
                    .build())
            .addMethod(
                streaming(
                        method("writeSecretKeyTo", "Writes the secret key, unprotected."),
                        OutputStream.class,
                        "out")
                    .addStatement("this.delegate.writeTo(out)")
                    .build());
    if (signature.batch()) {
      TypeName results = WildcardTypeName.supertypeOf(names.result().box());
      client.addMethod(
          streaming(
                  method("decryptAll", "Passes on each row of what {@code evaluateAll} wrote."),
                  InputStream.class,
                  "in")
              .addParameter(
                  ParameterizedTypeName.get(ClassName.get(Consumer.class), results), "rows")
              .addStatement(
                  "this.delegate.stream(in, row -> rows.accept(($T) row))", names.result().box())
              .build());
    }
    return client.build();
  }

  TypeSpec encryptor() {
    return Wrappers.around(
            names.nested("Encryptor"), Encryption.class, "Encrypts with the public key.")
        .addMethods(encryptMethods("this.delegate"))
        .build();
  }

  private List<MethodSpec> encryptMethods(String encryption) {
    List<Integer> secrets = signature.declaredPositions(true);
    List<MethodSpec> methods = new ArrayList<>();
    methods.add(
        method("encrypt", "Encrypts the secret parameters." + BOUNDS)
            .addParameters(names.parameters(secrets))
            .returns(request)
            .addStatement(
                "return new $T($L.request($L))", request, encryption, names.array(secrets, "$L"))
            .build());
    for (int position : signature.hasSeparateInputs() ? secrets : List.<Integer>of()) {
      ClassName input = names.input(position);
      methods.add(
          method("encrypt" + names.capitalized(position), "Encrypts one parameter." + BOUNDS)
              .addParameters(names.parameters(List.of(position)))
              .returns(input)
              .addStatement(
                  "return new $T($L.input($L, $L))",
                  input,
                  encryption,
                  position,
                  names.variable(position))
              .build());
    }
    if (signature.batch()) {
      TypeName rows = ParameterizedTypeName.get(ClassName.get(Iterator.class), names.nested("Row"));
      MethodSpec.Builder all =
          method(
                  "encryptAll",
                  "Encrypts any number of rows to a stream, in bounded memory." + BOUNDS)
              .addParameter(rows, "rows");
      methods.add(
          streaming(all, OutputStream.class, "out")
              .addStatement(
                  "$L.stream(rows, row -> $L, out)", encryption, names.array(secrets, "row.$L()"))
              .build());
    }
    return methods;
  }

  TypeSpec server() {
    List<Integer> plains = signature.declaredPositions(false);
    CodeBlock arguments = names.array(plains, "$L");
    TypeSpec.Builder server =
        Wrappers.around(
                names.nested("Server"),
                Evaluator.class,
                "Evaluates requests, from any number of threads.")
            .addMethod(
                evaluate("Runs the kernel. The request stays unchanged." + BOUNDS, arguments)
                    .addParameters(names.parameters(plains))
                    .build());
    if (!plains.isEmpty()) {
      ClassName prepared = names.nested("Prepared");
      server
          .addMethod(
              method("prepare", "Encodes the plain parameters once, for many evaluations." + BOUNDS)
                  .addParameters(names.parameters(plains))
                  .returns(prepared)
                  .addStatement("return new $T(this.delegate.prepare($L))", prepared, arguments)
                  .build())
          .addMethod(
              evaluate("Runs the kernel on prepared parameters.", CodeBlock.of("prepared.delegate"))
                  .addParameter(prepared, "prepared")
                  .build());
    }
    if (signature.batch()) {
      MethodSpec.Builder all =
          method("evaluateAll", "Answers all that {@code encryptAll} wrote, in bounded memory.")
              .addParameter(InputStream.class, "requests");
      server.addMethod(
          streaming(all, OutputStream.class, "responses")
              .addParameters(names.parameters(plains))
              .addStatement("this.delegate.stream(requests, responses, $L)", arguments)
              .build());
    }
    return server.build();
  }

  private MethodSpec.Builder evaluate(String javadoc, CodeBlock plains) {
    return method("evaluate", javadoc)
        .addParameter(request, "request")
        .returns(response)
        .addStatement(
            "return new $T(this.delegate.evaluate(request.delegate, $L))", response, plains);
  }
}
