package dev.fhekernel.endtoend;

import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.Scales;
import dev.fhekernel.runtime.internal.wire.Kind;
import dev.fhekernel.runtime.internal.wire.WireFormat;
import dev.fhekernel.seal.Seal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** A key holder who decrypts every slot of a response, with SEAL's own calls. */
final class Spy {
  private final Plan plan;
  private final Seal.Context context;
  private final Seal.Secret secret;

  Spy(Plan plan, Bytes.Writer key) throws IOException {
    this.plan = plan;
    Parameters parameters = plan.parameters();
    long[] primes = parameters.primes().stream().mapToLong(Long::longValue).toArray();
    context =
        Seal.newContext(
            parameters.scheme().name(),
            parameters.degree(),
            primes,
            primes.length,
            parameters.plainModulus(),
            parameters.scale(),
            parameters.security(),
            parameters.packsCoefficients());
    LongBuffer words =
        ByteBuffer.allocateDirect(primes.length * parameters.degree() * Long.BYTES)
            .order(ByteOrder.nativeOrder())
            .asLongBuffer();
    new WireFormat(plan)
        .read(Kind.SECRET_KEY, 0, Bytes.sent(key), (chunk, part) -> words.put(part.coefficients()));
    secret = Seal.newSecret(context, words.flip());
  }

  /** Those of all its ciphertexts, one after another. */
  long[] slots(Bytes.Writer response) throws IOException {
    LongStream.Builder all = LongStream.builder();
    read(
        response,
        parts -> {
          long[] slots = new long[plan.parameters().slots()];
          double scale =
              new Scales(plan.circuit(), plan.parameters().dataPrimes())
                  .valueOf(plan.circuit().outputs().get(0), Scales.byLevel(plan.parameters()));
          Seal.decrypt(secret, parts, 0, scale, slots, slots.length);
          LongStream.of(slots).forEach(all);
        });
    return all.build().toArray();
  }

  private void read(Bytes.Writer response, Consumer<Seal.Parts> each) throws IOException {
    WireFormat.Sink sink =
        (chunk, part) -> {
          Seal.Parts parts = Seal.newParts();
          part.appendTo(parts, context, Kind.RESPONSE);
          each.accept(parts);
          Seal.release(parts);
        };
    new WireFormat(plan).read(Kind.RESPONSE, 0, Bytes.sent(response), sink);
  }
}
