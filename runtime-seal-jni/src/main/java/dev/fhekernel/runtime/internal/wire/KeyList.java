package dev.fhekernel.runtime.internal.wire;

import dev.fhekernel.runtime.internal.plan.KeySet;
import dev.fhekernel.runtime.internal.plan.Parameters;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** The words by which evaluation keys of format 2 say which keys they hold. */
final class KeyList {
  private static final long PUBLIC_KEY = 1;
  private static final long RELINEARIZATION = 2;

  private KeyList() {}

  static long[] words(KeySet keys) {
    long flags =
        (keys.publicKey() ? PUBLIC_KEY : 0) | (keys.relinearization() ? RELINEARIZATION : 0);
    return LongStream.concat(
            LongStream.of(flags, keys.rotations().size()),
            keys.rotations().stream().mapToLong(Integer::longValue))
        .toArray();
  }

  static KeySet read(PayloadReader payload, Parameters parameters) throws IOException {
    long flags = payload.word();
    long count = payload.word();
    if ((flags & ~(PUBLIC_KEY | RELINEARIZATION)) != 0 || count < 0) {
      throw Header.damaged("it lists keys of no known kind");
    }
    // Ascending steps within a row also bound the count.
    List<Integer> rotations = new ArrayList<>();
    for (long last = -parameters.rowSlots() / 2; rotations.size() < count; ) {
      long step = payload.word();
      if (step <= last || step > parameters.rowSlots() / 2) {
        throw Header.damaged("it lists impossible rotations");
      }
      rotations.add((int) step);
      last = step;
    }
    return new KeySet((flags & PUBLIC_KEY) != 0, (flags & RELINEARIZATION) != 0, rotations);
  }
}
