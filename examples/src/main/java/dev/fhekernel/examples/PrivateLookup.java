package dev.fhekernel.examples;

import dev.fhekernel.FheKernel;
import dev.fhekernel.Plain;
import dev.fhekernel.Secret;
import java.math.BigInteger;
import java.util.Objects;
import java.util.stream.IntStream;

/** Reads one entry of a server's table, and the server does not learn which. Takes the index. */
public final class PrivateLookup {
  static final int ENTRIES = 1024;

  private PrivateLookup() {}

  /**
   * The client marks its entry. That is far cheaper than a secret index, which must be compared.
   */
  @FheKernel
  static int lookUp(
      @Secret(shape = ENTRIES) boolean[] wanted,
      @Plain(shape = ENTRIES, min = 0, max = 9999) int[] table) {
    int entry = 0;
    for (int i = 0; i < ENTRIES; i++) {
      entry += wanted[i] ? table[i] : 0;
    }
    return entry;
  }

  static int fetch(int index, int[] table) {
    boolean[] wanted = new boolean[ENTRIES];
    wanted[Objects.checkIndex(index, ENTRIES)] = true;
    try (var client = LookUpKernel.newClient();
        var server = LookUpKernel.newServer(client.evaluationKeys());
        var encodedTable = server.prepare(table);
        var request = client.encrypt(wanted);
        var response = server.evaluate(request, encodedTable)) {
      return client.decrypt(response);
    }
  }

  public static void main(String[] arguments) {
    int[] primes =
        IntStream.iterate(2, n -> n + 1)
            .filter(n -> BigInteger.valueOf(n).isProbablePrime(64))
            .limit(ENTRIES)
            .toArray();
    int index = arguments.length == 0 ? 999 : Integer.parseInt(arguments[0]);
    System.out.println(
        "Entry " + index + " of the server's table of primes is " + fetch(index, primes));
  }
}
