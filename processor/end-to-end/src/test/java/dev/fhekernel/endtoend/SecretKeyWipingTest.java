package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Watches the heap arrays in which a secret key meets its streams. */
class SecretKeyWipingTest {
  /** 64 coefficients of 60 bits. */
  private static final int LONGEST_PIECE = 480;

  /** A call of a stream, so many bytes into it. */
  private record Piece(byte[] array, int start, int length) {}

  private final List<Piece> pieces = new ArrayList<>();

  @Test
  void aKeyIsWrittenAndReadInSmallPiecesThatAreWiped() throws IOException {
    ByteArrayOutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] array, int offset, int length) {
            pieces.add(new Piece(array, count, length));
            super.write(array, offset, length);
          }
        };
    try (var client = SwitchingKernel.newClient()) {
      client.writeSecretKeyTo(out);
    }
    assertSmallAndWiped(out.size());

    pieces.clear();
    SwitchingKernel.loadClient(
            new ByteArrayInputStream(out.toByteArray()) {
              @Override
              public int readNBytes(byte[] array, int offset, int length) {
                pieces.add(new Piece(array, pos, length));
                return super.readNBytes(array, offset, length);
              }
            })
        .close();
    assertSmallAndWiped(out.size());
  }

  /** The header and the plan come first, so the second half is all key. */
  private void assertSmallAndWiped(int size) {
    List<Piece> ofKey = pieces.stream().filter(piece -> piece.start() > size / 2).toList();
    assertThat(ofKey).isNotEmpty();
    assertThat(ofKey.stream().mapToInt(Piece::length).max().orElseThrow()).isAtMost(LONGEST_PIECE);
    for (byte[] array : ofKey.stream().map(Piece::array).distinct().toList()) {
      assertThat(Arrays.mismatch(array, new byte[array.length])).isEqualTo(-1);
    }
  }
}
