package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.wire.Kind;
import dev.fhekernel.runtime.internal.wire.Label;
import dev.fhekernel.runtime.internal.wire.Part;
import dev.fhekernel.runtime.internal.wire.Rounding;
import dev.fhekernel.runtime.internal.wire.WireFormat;
import dev.fhekernel.seal.Seal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Evaluation keys, a request, an encrypted parameter or a response. It never changes. */
public final class Message implements AutoCloseable {
  private final Kernel kernel;
  private final Label label;
  private final Handle<List<Seal.Parts>> chunks;

  private Message(Kernel kernel, Label label, List<Seal.Parts> chunks) {
    this.kernel = kernel;
    this.label = label;
    this.chunks = new Handle<>(label.kind().description(), chunks, Message::release);
  }

  /** Makes each chunk, on the given number of threads. */
  static Message of(Kernel kernel, Label label, int threads, IntFunction<Seal.Parts> chunk) {
    Seal.Parts[] chunks = new Seal.Parts[kernel.contents().chunks(label)];
    Message message = new Message(kernel, label, Arrays.asList(chunks));
    try {
      Parallel.forEach(chunks.length, threads, index -> chunks[index] = chunk.apply(index));
      return message;
    } catch (RuntimeException | Error failure) {
      message.close();
      throw failure;
    }
  }

  /** Fills a new list of parts. */
  static Seal.Parts parts(Consumer<Seal.Parts> fill) {
    Seal.Parts parts = Seal.newParts();
    try {
      fill.accept(parts);
      return parts;
    } catch (RuntimeException | Error failure) {
      Seal.release(parts);
      throw failure;
    }
  }

  static Message read(Kernel kernel, Kind kind, int parameter, InputStream in) throws IOException {
    List<Seal.Parts> chunks = new ArrayList<>();
    try {
      WireFormat.Sink sink =
          (chunk, part) -> {
            while (chunk >= chunks.size()) {
              chunks.add(Seal.newParts());
            }
            part.appendTo(chunks.get(chunk), kernel.context(), kind);
          };
      Label label = kernel.wire().read(kind, parameter, in, sink);
      if (kind.isKey() && chunks.isEmpty()) {
        chunks.add(Seal.newParts());
      }
      return new Message(kernel, label, chunks);
    } catch (IOException | RuntimeException | Error failure) {
      release(chunks);
      throw failure;
    }
  }

  private static void release(List<Seal.Parts> chunks) {
    for (Seal.Parts chunk : chunks) {
      if (chunk != null) {
        Seal.release(chunk);
      }
    }
  }

  Kernel kernel() {
    return kernel;
  }

  /** The rows of a batch that it holds, or that it is the total of. */
  public int rows() {
    return label.rows();
  }

  /** The same ciphertexts, as an object of another plan that has them in the same order. */
  Message as(Kernel other, Label otherLabel) {
    return use(
        own ->
            of(
                other,
                otherLabel,
                1,
                chunk ->
                    parts(
                        parts ->
                            IntStream.range(0, other.contents().forms(otherLabel, chunk).size())
                                .forEach(i -> Seal.appendShared(parts, own.get(chunk), i)))));
  }

  /** Appends one ciphertext to a list, without copying it. */
  void lend(int chunk, int index, Seal.Parts to) {
    use(
        own -> {
          Seal.appendShared(to, own.get(chunk), index);
          return null;
        });
  }

  /** The total of two responses of one kernel. */
  Message plus(Message other) {
    long rows = (long) rows() + other.rows();
    kernel.requireSummable(rows);
    Label sum = new Label(label.kind(), label.key(), 0, (int) rows);
    return use(
        own ->
            other.use(
                others ->
                    own.isEmpty() || others.isEmpty()
                        ? (own.isEmpty() ? other : this).as(kernel, sum)
                        : of(
                            kernel,
                            sum,
                            1,
                            chunk -> Seal.add(kernel.context(), own.get(0), others.get(0)))));
  }

  Label label() {
    return label;
  }

  <R> R use(Function<List<Seal.Parts>, R> use) {
    return chunks.use(use::apply);
  }

  public void writeTo(OutputStream out) throws IOException {
    chunks.use(
        parts -> {
          kernel.wire().write(label, new NativeSource(parts), out);
          return null;
        });
  }

  /** What a reader gets of it, which for a response may be rounded. */
  public Message transferred() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      writeTo(bytes);
      return read(
          kernel, label.kind(), label.parameter(), new ByteArrayInputStream(bytes.toByteArray()));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  @Override
  public void close() {
    chunks.close();
  }

  private final class NativeSource implements WireFormat.Source {
    private final List<Seal.Parts> parts;
    private final long[] seed = new long[Seal.SEED_WORDS];

    NativeSource(List<Seal.Parts> parts) {
      this.parts = parts;
    }

    @Override
    public boolean isSeeded(int chunk, int index) {
      return Seal.readSeed(parts.get(chunk), index, seed);
    }

    @Override
    public Part part(int chunk, int index, Form full) {
      Optional<Rounding> rounding = kernel.contents().rounding(label.kind(), index);
      if (rounding.isPresent()) {
        return rounding.get().of(kernel.context(), parts.get(chunk), index);
      }
      boolean seeded = isSeeded(chunk, index);
      Form form = seeded ? new Form(full.primes(), 1) : full;
      int degree = kernel.plan().parameters().degree();
      long[] coefficients = new long[form.polynomials() * form.primes() * degree];
      long factor = Seal.readPart(parts.get(chunk), index, form.polynomials(), coefficients);
      Optional<LongBuffer> words = seeded ? Optional.of(LongBuffer.wrap(seed)) : Optional.empty();
      return new Part(form, LongBuffer.wrap(coefficients), words, factor);
    }
  }
}
