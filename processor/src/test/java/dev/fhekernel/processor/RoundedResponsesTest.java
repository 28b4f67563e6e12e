package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.Scheme;
import dev.fhekernel.runtime.FheDataException;
import dev.fhekernel.runtime.internal.Evaluator;
import dev.fhekernel.runtime.internal.Kernel;
import dev.fhekernel.runtime.internal.KeyHolder;
import dev.fhekernel.runtime.internal.Message;
import dev.fhekernel.runtime.internal.SampleInputs;
import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanFormatException;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.wire.Bindings;
import dev.fhekernel.runtime.internal.wire.Kind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Responses that travel without their low bits: on real SEAL, and in kept plans. */
class RoundedResponsesTest {
  private static final int HEADER_BYTES = 68;

  private static final String DOT =
      "@FheKernel(%s) static int k(@Secret(shape = 32) byte[] x, @Secret(shape = 32) byte[] y) { int s = 0; for (int i = 0; i < 32; i++) s += x[i] * y[i]; return s; }";

  /** All minima and all maxima give results at the ends of their bounds. */
  private static final List<String> KERNELS =
      List.of(
          DOT,
          DOT.replace("@Secret(shape = 32) byte[] y", "@Plain(shape = 32) byte[] y"),
          "@FheKernel(%s) static int k(@Secret(min = -32768, max = 32768) int x, @Secret(min = -1, max = 1) int y) { return x * y; }",
          "@FheKernel(%s, layout = Layout.NATURAL) static int k(@Secret byte x, @Secret byte y) { return x * y; }",
          "@FheKernel(%s, goal = Goal.SERVER_TIME, optimizer = Optimizer.NONE) static int k(@Secret byte x, @Secret byte y, @Secret byte z) { return x * y * z; }",
          "@FheKernel(%s, floodBits = 70, publicKey = true) static int k(@Secret byte x, @Plain byte w) { return x * w; }",
          "@FheKernel(%s, batch = true) static int k(@Secret byte x, @Secret byte y) { return x * y + x; }",
          "@FheKernel(%s) static long k(@Secret(min = 0, max = 1 << 20) long x, @Plain(min = 0, max = 1 << 20) long w) { return x * w; }",
          "@FheKernel(%s) static boolean k(@Secret(min = 0, max = 999) int x, @Secret(min = 0, max = 999) int y) { return x + y > 700; }");

  private static final List<String> NAMES = new ArrayList<>();
  private static NativeBuild build;

  @TempDir Path folder;

  @BeforeAll
  static void compile(@TempDir Path classes) throws IOException {
    Map<String, String> members = new LinkedHashMap<>();
    for (String kernel : KERNELS) {
      for (Scheme scheme : List.of(Scheme.BFV, Scheme.BGV)) {
        String name = "Rounded" + members.size();
        NAMES.add(name);
        members.put(
            "Case" + members.size(),
            kernel.formatted("name = \"%s\", scheme = Scheme.%s".formatted(name, scheme)));
      }
    }
    build = new NativeBuild(members, classes);
  }

  @Test
  void theyDecryptRightWithNoMoreNoiseThanPredicted() throws Exception {
    List<Form> forms = new ArrayList<>();
    for (String name : NAMES) {
      Plan plan = build.kernel(name).plan();
      assertWithMessage(name).that(plan.circuit().responseBits()).isNotEmpty();
      forms.add(plan.forms().get(plan.circuit().outputs().get(0)));
      build.check(name, 6);
      assertWithMessage(name).that(build.leastGap(name)).isAtLeast(0);
    }
    assertThat(forms.stream().map(Form::polynomials).toList()).containsAtLeast(2, 3, 4);
    assertThat(forms.stream().map(Form::primes).toList()).containsAtLeast(1, 2, 3);
  }

  @Test
  void theyHaveTheStatedSizeAndAreWrittenAgainAsTheyWereRead() throws Exception {
    for (String name : NAMES) {
      byte[] bytes = response(build.kernel(name));
      assertWithMessage(name)
          .that(bytes.length - HEADER_BYTES - Integer.BYTES)
          .isEqualTo(build.info(name).responseBytes());
      try (Message read = build.kernel(name).readResponse(new ByteArrayInputStream(bytes))) {
        assertWithMessage(name).that(Arrays.mismatch(bytesOf(read), bytes)).isEqualTo(-1);
      }
    }
  }

  @Test
  void anyCoefficientsAreWrittenAgainAsTheyWereRead() throws Exception {
    for (String name : NAMES) {
      Kernel kernel = build.kernel(name);
      byte[] bytes = response(kernel);
      // The end of the last polynomial gets the greatest coefficients, the least and the middle.
      for (int filler : List.of(0xFF, 0, 0x80)) {
        Arrays.fill(bytes, bytes.length - 1000, bytes.length, (byte) filler);
        try (Message read = kernel.readResponse(mended(bytes))) {
          assertWithMessage(name).that(Arrays.mismatch(bytesOf(read), bytes)).isEqualTo(-1);
        }
      }
    }
  }

  @Test
  void aDotProductSendsOneCoefficientOfItsFirstPolynomialAndNoBitMore() throws Exception {
    Kernel kernel = build.kernel(NAMES.get(0));
    List<Integer> bits = kernel.plan().circuit().responseBits();
    assertThat(build.info(NAMES.get(0)).responseBytes())
        .isEqualTo(
            2 * Long.BYTES + kernel.plan().parameters().degree() / 8 * (bits.get(1) + bits.get(2)));
    byte[] bytes = response(kernel);
    bytes[HEADER_BYTES + 2 * Long.BYTES - 1] = 1;
    assertThat(assertThrows(FheDataException.class, () -> kernel.readResponse(mended(bytes))))
        .hasMessageThat()
        .contains("bits beyond its last coefficient");
  }

  @Test
  void aKeptPlanMayHaveMoreBitsButNotFewerAndItsResponsesAreBoundToThem() throws Exception {
    Plan plan = Simulation.checked(DOT.formatted(""), folder).plan();
    List<Integer> bits = plan.circuit().responseBits();
    for (int power = 0; power < bits.size(); power++) {
      List<Integer> changed = new ArrayList<>(bits);
      changed.set(power, bits.get(power) - 1);
      assertThat(errorWith(plan, changed)).contains("overrun when its response is rounded");
    }
    assertThat(errorWith(plan, bits.subList(0, 2))).contains("a number for each polynomial");
    for (List<Integer> other :
        List.of(List.<Integer>of(), List.of(bits.get(0), bits.get(1) + 1, bits.get(2)))) {
      assertThat(errorWith(plan, other)).isNull();
      Bindings changed = new Bindings(plan.with(plan.circuit().roundedTo(other)));
      assertThat(changed.of(Kind.RESPONSE, 0))
          .isNotEqualTo(new Bindings(plan).of(Kind.RESPONSE, 0));
      assertThat(changed.of(Kind.REQUEST, 0)).isEqualTo(new Bindings(plan).of(Kind.REQUEST, 0));
    }
  }

  @Test
  void aKeptPlanCannotHaveAsManyBitsAsItsModulus() throws Exception {
    String sum = "@FheKernel static int k(@Secret byte x, @Secret byte y) { return x + y; }";
    Plan plan = Simulation.checked(sum, folder).plan();
    int bits = plan.parameters().bits(1) - 1;
    String text = PlanWriter.write(plan.with(plan.circuit().roundedTo(List.of(bits, bits))));
    assertThat(Simulation.keeping(text, sum, folder).errors().get("Sample"))
        .contains("at least 2 below the bits");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@FheKernel(batch = true, sumUpTo = 9) static long k(@Secret byte x) { return x; }",
        "@FheKernel(tolerance = 0.01) static double k(@Secret(min = 0, max = 1) double x) { return x * x; }"
      })
  void totalsAndRealsStayWhole(String kernel) throws Exception {
    Simulation simulation = new Simulation(Map.of("Sample", kernel), folder);
    assertThat(simulation.errors()).isEmpty();
    Plan plan = simulation.compiled().get("Sample").plan();
    assertThat(plan.circuit().responseBits()).isEmpty();
    String text = PlanWriter.write(plan.with(plan.circuit().roundedTo(List.of(30, 30))));
    assertThat(assertThrows(PlanFormatException.class, () -> PlanReader.read(text)))
        .hasMessageThat()
        .contains("cannot be rounded");
  }

  private String errorWith(Plan plan, List<Integer> bits) throws IOException {
    String text = PlanWriter.write(plan.with(plan.circuit().roundedTo(bits)));
    return Simulation.keeping(text, DOT.formatted(""), folder).errors().get("Sample");
  }

  private static byte[] response(Kernel kernel) throws IOException {
    Object[] arguments = SampleInputs.forKernel(kernel.plan().signature(), 3, new Random(1));
    int secrets = kernel.plan().signature().declaredPositions(true).size();
    try (KeyHolder client = kernel.newClient();
        Message keys = client.evaluationKeys();
        Evaluator server = kernel.newServer(keys, 1);
        Message request = client.encryption().request(Arrays.copyOf(arguments, secrets));
        Message response =
            server.evaluate(request, Arrays.copyOfRange(arguments, secrets, arguments.length))) {
      return bytesOf(response);
    }
  }

  private static byte[] bytesOf(Message message) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    message.writeTo(out);
    return out.toByteArray();
  }

  /** Makes the payload's checksum right, in place. */
  private static ByteArrayInputStream mended(byte[] bytes) {
    int end = bytes.length - Integer.BYTES;
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, HEADER_BYTES, end - HEADER_BYTES);
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(end, (int) checksum.getValue());
    return new ByteArrayInputStream(bytes);
  }
}
