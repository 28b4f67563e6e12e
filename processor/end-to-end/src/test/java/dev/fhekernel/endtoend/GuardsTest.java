package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;

import dev.fhekernel.FheKernel;
import dev.fhekernel.Layout;
import dev.fhekernel.Plain;
import dev.fhekernel.Scheme;
import dev.fhekernel.Secret;
import dev.fhekernel.runtime.internal.Kernel;
import dev.fhekernel.runtime.internal.KeyHolder;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import dev.fhekernel.runtime.internal.plan.PrimeField;
import dev.fhekernel.runtime.internal.plan.ScalarType;
import dev.fhekernel.runtime.internal.wire.Kind;
import dev.fhekernel.runtime.internal.wire.WireFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bytedeco.javacpp.Pointer;
import org.junit.jupiter.api.Test;

/**
 * Each way to read a response is tried twice: on a guarded kernel, and on a twin that computes the
 * same from constants or from one party's inputs, and so has no guard.
 */
class GuardsTest {
  private static final int[] X = {3, 5};

  @FheKernel
  static int fixed(@Secret(shape = 2, min = 0, max = 9) int[] x) {
    return x[0] * 7 + x[1] * 9;
  }

  @Test
  void spareSlotsTellNothingOfPlainOperands() throws IOException {
    var open = FixedKernel.newClient();
    var openServer = FixedKernel.newServer(open.evaluationKeys());
    assertThat(
            spareSlot(
                "Fixed",
                open::writeSecretKeyTo,
                out -> openServer.evaluate(open.encrypt(X)).writeTo(out)))
        .containsExactly(5L * 9);

    var client = StoredKernel.newClient();
    var server = StoredKernel.newServer(client.evaluationKeys());
    assertThat(
            spareSlot(
                    "Stored",
                    client::writeSecretKeyTo,
                    out -> server.evaluate(client.encrypt(X), new int[] {7, 9}).writeTo(out))
                .size())
        .isGreaterThan(4);
  }

  @FheKernel(modulus = Kernels.P, layout = Layout.PER_PARAMETER)
  static long joint(
      @Secret(shape = 2, min = 0, max = Kernels.P - 1) long[] a,
      @Secret(shape = 2, min = 0, max = Kernels.P - 1) long[] b) {
    return Kernels.switching(a, b);
  }

  @Test
  void spareSlotsTellNothingOfAnotherPartysInput() throws IOException {
    long[] a = {3, 5};
    long[] b = {7, 9};
    var open = SwitchingKernel.newClient();
    var openServer = SwitchingKernel.newServer(open.evaluationKeys());
    assertThat(
            spareSlot(
                "Switching",
                open::writeSecretKeyTo,
                out -> openServer.evaluate(open.encrypt(a, b)).writeTo(out)))
        .containsExactly(5L * 9);

    var client = JointKernel.newClient();
    var server = JointKernel.newServer(client.evaluationKeys());
    assertThat(
            spareSlot(
                    "Joint",
                    client::writeSecretKeyTo,
                    out -> server.evaluate(client.encrypt(a, b)).writeTo(out))
                .size())
        .isGreaterThan(4);
  }

  /**
   * The default primes keep a response whole. A rounded one lacks its spare coefficients anyway.
   */
  @FheKernel(defaultPrimes = true)
  static int packed(@Secret(shape = 64) byte[] x, @Plain(shape = 64) byte[] w) {
    int sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * w[i];
    }
    return sum;
  }

  @FheKernel(defaultPrimes = true)
  static int packedConstants(@Secret(shape = 64) byte[] x) {
    int sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * (i + 1);
    }
    return sum;
  }

  /** With one secret of 1, the coefficients below the result would be the weights, last first. */
  @Test
  void spareCoefficientsTellNothingOfPlainOperands() throws IOException {
    byte[] x = new byte[64];
    byte[] w = new byte[64];
    x[0] = 1;
    IntStream.range(0, w.length).forEach(i -> w[i] = (byte) (i + 1));
    var open = PackedConstantsKernel.newClient();
    long[] shown =
        new Spy(planOf("PackedConstants"), open::writeSecretKeyTo)
            .slots(
                PackedConstantsKernel.newServer(open.evaluationKeys()).evaluate(open.encrypt(x))
                    ::writeTo);
    assertThat(Arrays.copyOf(shown, 64))
        .isEqualTo(LongStream.range(0, 64).map(i -> 64 - i).toArray());

    var client = PackedKernel.newClient();
    var server = PackedKernel.newServer(client.evaluationKeys());
    Spy spy = new Spy(planOf("Packed"), client::writeSecretKeyTo);
    var request = client.encrypt(x);
    long[] first = spy.slots(server.evaluate(request, w)::writeTo);
    long[] second = spy.slots(server.evaluate(request, w)::writeTo);
    assertThat(List.of(first[63], second[63])).containsExactly(1L, 1L);
    assertThat(IntStream.range(0, first.length).filter(i -> first[i] == second[i]).count())
        .isLessThan(4);
  }

  /** What the key holder finds in slot 1 of eight responses, by a plan that says to look there. */
  private static Set<Long> spareSlot(String kernel, Bytes.Writer key, Bytes.Writer response)
      throws IOException {
    Plan curious =
        PlanReader.read(PlanWriter.write(planOf(kernel)).replaceFirst("\\[0]\n$", "[1]\n"));
    Kernel spy = new Kernel(curious, Object.class, parts -> parts[0], Pointer::new);
    byte[] own = Bytes.of(spy.newClient()::writeTo);
    Consumer<ByteBuffer> relabel = data -> data.put(Bytes.PLAN_AT, own, Bytes.PLAN_AT, 16);
    KeyHolder holder = spy.loadClient(Bytes.forged(Bytes.of(key), relabel));
    Set<Long> found = new HashSet<>();
    for (int i = 0; i < 8; i++) {
      found.add(
          ScalarType.unbox(
              holder.decrypt(spy.readResponse(Bytes.forged(Bytes.of(response), relabel)))));
    }
    return found;
  }

  @FheKernel(scheme = Scheme.BGV, degree = 4096, defaultPrimes = true, publicKey = true)
  static int scaled(byte x, @Plain byte weight) {
    return x * weight;
  }

  @FheKernel(scheme = Scheme.BGV, degree = 4096, defaultPrimes = true, publicKey = true)
  static int scaledByConstant(byte x) {
    return x * 42;
  }

  @Test
  void anEavesdropperCannotDivideThePlainOperandOut() throws IOException {
    var openKeys = ScaledByConstantKernel.newClient().evaluationKeys();
    var open = ScaledByConstantKernel.newEncryptor(openKeys).encrypt((byte) 5);
    assertThat(
            quotient(
                "ScaledByConstant",
                open::writeTo,
                ScaledByConstantKernel.newServer(openKeys).evaluate(open)::writeTo))
        .isEqualTo(42);

    var keys = ScaledKernel.newClient().evaluationKeys();
    var request = ScaledKernel.newEncryptor(keys).encrypt((byte) 5);
    assertThat(
            quotient(
                "Scaled",
                request::writeTo,
                ScaledKernel.newServer(keys).evaluate(request, (byte) 42)::writeTo))
        .isNotEqualTo(42);
  }

  /** BGV's polynomials travel transformed, so they divide one coefficient at a time. */
  private static long quotient(String kernel, Bytes.Writer request, Bytes.Writer response)
      throws IOException {
    Plan plan = planOf(kernel);
    List<Long> seconds = new ArrayList<>();
    WireFormat.Sink sink =
        (chunk, part) -> seconds.add(part.coefficients().get(part.coefficients().limit() / 2));
    new WireFormat(plan).read(Kind.REQUEST, 0, Bytes.sent(request), sink);
    new WireFormat(plan).read(Kind.RESPONSE, 0, Bytes.sent(response), sink);
    PrimeField field = new PrimeField(plan.parameters().primes().get(0));
    return field.multiply(seconds.get(1), field.inverse(seconds.get(0)));
  }

  static Plan planOf(String kernel) {
    String file = kernel + "Kernel.fheplan";
    return Kernel.readPlan(GuardsTest.class.getResourceAsStream(file), file);
  }
}
