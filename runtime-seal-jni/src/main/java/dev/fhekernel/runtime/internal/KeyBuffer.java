package dev.fhekernel.runtime.internal;

import dev.fhekernel.runtime.internal.plan.Form;
import dev.fhekernel.runtime.internal.plan.Parameters;
import dev.fhekernel.runtime.internal.wire.Part;
import dev.fhekernel.runtime.internal.wire.WireFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Optional;

/** A secret key on its way to or from a stream: off the heap, which moves, and wiped on close. */
final class KeyBuffer implements WireFormat.Source, WireFormat.Sink, AutoCloseable {
  private final LongBuffer words;

  KeyBuffer(Parameters parameters) {
    int bytes = parameters.degree() * parameters.primes().size() * Long.BYTES;
    words = ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder()).asLongBuffer();
  }

  LongBuffer words() {
    return words.duplicate();
  }

  @Override
  public boolean isSeeded(int chunk, int index) {
    return false;
  }

  @Override
  public Part part(int chunk, int index, Form form) {
    return new Part(form, words(), Optional.empty(), 1);
  }

  @Override
  public LongBuffer allocate(int count) {
    return words();
  }

  @Override
  public void accept(int chunk, Part part) {
    // It was read into our words.
  }

  @Override
  public void close() {
    words().put(new long[words.capacity()]);
  }
}
