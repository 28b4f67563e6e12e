package dev.fhekernel.runtime.internal;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Kernels that a release compiled must link with this runtime, or they fail with no word of why.
 * The list holds the internal methods that they call, as {@code javap -v} prints them.
 */
class ReleasedCallsTest {
  @TestFactory
  Stream<DynamicTest> whatReleasedKernelsCallStillExists() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("released-calls.txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(call -> dynamicTest(call, () -> assertExists(call.split("\\.", 2))));
    }
  }

  private static void assertExists(String[] ownerAndMember) throws ClassNotFoundException {
    Class<?> owner = Class.forName(ownerAndMember[0].replace('/', '.'));
    Stream<String> methods = Stream.of(owner.getMethods()).map(ReleasedCallsTest::describe);
    Stream<String> constructors =
        Stream.of(owner.getConstructors()).map(each -> "<init>:" + descriptor(void.class, each));
    assertThat(Stream.concat(methods, constructors).toList()).contains(ownerAndMember[1]);
  }

  private static String describe(Method method) {
    return method.getName() + ":" + descriptor(method.getReturnType(), method);
  }

  private static String descriptor(Class<?> result, Executable member) {
    return MethodType.methodType(result, member.getParameterTypes()).toMethodDescriptorString();
  }
}
