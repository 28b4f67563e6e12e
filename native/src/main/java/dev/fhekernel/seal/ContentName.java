package dev.fhekernel.seal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/**
 * Names libfhekernel by its content. Linux links a library to the first one in the process that has
 * the SONAME it needs, whatever the class loader. So under one name, a redeployed application would
 * keep the old code. Class loaders with equal content may share a copy.
 *
 * <p>The name is given at load, not at build, so that a kernel does not depend on one build of the
 * runtime.
 */
record ContentName(String hash) {
  /** The SONAME as built. A new one of the same length moves nothing else in an ELF file. */
  private static final String BUILT = "libfhekernel.so";

  private static final String PREFIX = "fhe";

  static ContentName of(byte[] library) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(library);
      String digits = new BigInteger(1, digest).toString(Character.MAX_RADIX);
      return new ContentName(digits.substring(digits.length() - BUILT.length() + PREFIX.length()));
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError("every Java platform has SHA-256", impossible);
    }
  }

  /** The name of its file, as {@link System#mapLibraryName} takes it. */
  String library() {
    return "fhekernel-" + hash;
  }

  /** Returns a library that has, or needs, this SONAME in place of the built one. */
  byte[] writtenInto(byte[] library) {
    return new String(library, ISO_8859_1)
        .replace(BUILT + '\0', PREFIX + hash + '\0')
        .getBytes(ISO_8859_1);
  }
}
