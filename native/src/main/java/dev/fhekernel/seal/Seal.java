package dev.fhekernel.seal;

import java.nio.LongBuffer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.annotation.Cast;
import org.bytedeco.javacpp.annotation.Const;
import org.bytedeco.javacpp.annotation.Name;
import org.bytedeco.javacpp.annotation.Namespace;
import org.bytedeco.javacpp.annotation.Opaque;
import org.bytedeco.javacpp.annotation.Platform;
import org.bytedeco.javacpp.annotation.Properties;

/**
 * The functions of {@code bridge.h}. Call {@link Libraries#loadSeal} first. Each object must be
 * released once, and then never used; objects may be released in any order. A C++ exception arrives
 * as a {@link RuntimeException}.
 */
@Properties(@Platform(include = "bridge.h", link = "fhekernel"))
@Namespace("fhekernel")
public final class Seal {
  /** The length of a ciphertext's seed, in longs. */
  public static final int SEED_WORDS = 8;

  private Seal() {}

  /** A generated kernel, which lives as long as its library. */
  @Opaque
  public static final class Circuit extends Pointer {
    /** Throws {@link UnsatisfiedLinkError} if this runtime cannot run it. */
    public Circuit(Pointer pointer) {
      super(pointer);
      // A kernel that makes no server may have no circuit.
      if (!isNull() && !canRun(this)) {
        throw new UnsatisfiedLinkError(
            "The kernel was compiled for another runtime: for another version of fhekernel, or of"
                + " SEAL. "
                + Libraries.COMPILE_AGAIN);
      }
    }
  }

  /** Encryption parameters. */
  @Opaque
  public static final class Context extends Pointer {}

  /** A list of ciphertexts, or of the parts of keys. */
  @Opaque
  public static final class Parts extends Pointer {}

  /** A list of encoded plaintexts. */
  @Opaque
  public static final class Plains extends Pointer {}

  /** What encrypts without the secret key. */
  @Opaque
  public static final class PublicKey extends Pointer {}

  /** A secret key, which is wiped on release. */
  @Opaque
  public static final class Secret extends Pointer {}

  /** A circuit with its keys and constants. */
  @Opaque
  public static final class Server extends Pointer {}

  /**
   * Chooses the widest vectors that the CPU has, up to so many bits, for the whole process. Returns
   * their bits, or 0 for SEAL's own code. More than 512 also allows AVX-512 IFMA.
   */
  @Name("use_vector_code")
  public static native int useVectorCode(int mostBits);

  /**
   * Throws if SEAL finds the parameters invalid, or below the security level. In CKKS, a slot is
   * the bits of a double wherever it is else a residue.
   *
   * @param scheme BFV, BGV or CKKS
   * @param packsCoefficients whether slots are a plaintext's coefficients, in BFV or BGV
   */
  @Name("new_context")
  public static native Context newContext(
      String scheme,
      int degree,
      @Const long[] primes,
      int primeCount,
      long plainModulus,
      long scale,
      int security,
      boolean packsCoefficients);

  /**
   * Encodes plaintexts from consecutive runs of residues.
   *
   * @param lengths the slots of each, or 0 for one value in all slots
   * @param nttPrimes the level at which each is put in NTT form, or 0 for none
   * @param scales read only in CKKS
   */
  public static native Plains encode(
      Context context,
      int count,
      @Const int[] lengths,
      @Const int[] nttPrimes,
      @Const double[] scales,
      @Const long[] values);

  @Name("new_parts")
  public static native Parts newParts();

  /** Appends a fresh ciphertext or a part of a key, from its first polynomial and its seed. */
  @Name("append_seeded")
  public static native void appendSeeded(
      Context context,
      Parts parts,
      @Cast("bool") boolean key,
      @Const long[] first,
      @Const long[] seed);

  /** Appends a ciphertext. The factor is BGV's correction factor, and 1 in BFV. */
  @Name("append_whole")
  public static native void appendWhole(
      Context context,
      Parts parts,
      int primes,
      int polynomials,
      long factor,
      @Const long[] coefficients);

  /** Appends an entry of another list, without copying it. */
  @Name("append_shared")
  public static native void appendShared(Parts parts, Parts source, int index);

  /** Returns whether the entry has a seed. */
  @Name("read_seed")
  public static native boolean readSeed(Parts parts, int index, long[] seed);

  /** Copies an entry's first polynomials, and returns its correction factor. */
  @Name("read_part")
  public static native long readPart(Parts parts, int index, int polynomials, long[] coefficients);

  /**
   * Packs an entry of BFV or BGV with its coefficients rounded, and returns its correction factor.
   *
   * @param widths for each polynomial, the bits of a coefficient
   * @param kept the first polynomial's coefficients to pack, or none for all
   */
  @Name("read_rounded")
  public static native long readRounded(
      Context context,
      Parts parts,
      int index,
      @Const int[] widths,
      @Const int[] kept,
      int keptCount,
      long[] words);

  /** Appends a ciphertext from what {@link #readRounded} gave. Any words make a valid one. */
  @Name("append_rounded")
  public static native void appendRounded(
      Context context,
      Parts parts,
      int primes,
      int polynomials,
      long factor,
      @Const int[] widths,
      @Const int[] kept,
      int keptCount,
      @Const long[] words);

  /** Takes the key from direct memory, of which JNI leaves no copy, or makes one if given null. */
  @Name("new_secret")
  public static native Secret newSecret(Context context, @Const LongBuffer coefficients);

  @Name("read_secret")
  public static native void readSecret(Secret secret, LongBuffer coefficients);

  /** Lists the public key, the relinearization key's parts, then those of each rotation's key. */
  @Name("new_keys")
  public static native Parts newKeys(
      Secret secret,
      @Cast("bool") boolean publicKey,
      @Cast("bool") boolean relinKey,
      @Const int[] steps,
      int stepCount);

  /** Appends a seeded encryption of residues. Slots past them hold zero. */
  @Name("encrypt_secret")
  public static native void encrypt(Secret secret, @Const long[] slots, int length, Parts parts);

  @Name("encrypt_public")
  public static native void encrypt(PublicKey key, @Const long[] slots, int length, Parts parts);

  /** The scale is read only in CKKS. */
  public static native void decrypt(
      Secret secret, Parts parts, int index, double scale, long[] slots, int length);

  /** The sum of all slots in CKKS, whatever the polynomial's other coefficients hold. */
  @Name("decrypt_sum")
  public static native double decryptSum(Secret secret, Parts parts, int index, double scale);

  @Name("noise_budget")
  public static native int noiseBudget(Secret secret, Parts parts, int index);

  @Name("new_public_key")
  public static native PublicKey newPublicKey(Context context, Parts keys);

  /** Whether the circuit was compiled against types of the same layout as ours. */
  @Name("can_run")
  private static native boolean canRun(Circuit circuit);

  /** Takes keys as {@link #newKeys} lists them. */
  @Name("new_server")
  public static native Server newServer(
      Context context,
      Circuit circuit,
      Parts keys,
      @Cast("bool") boolean publicKey,
      @Cast("bool") boolean relinKey,
      @Const int[] steps,
      int stepCount,
      Plains constants);

  /** Runs the whole circuit. Rows are the calls that the slots hold: one, unless batched. */
  public static native Parts evaluate(
      Server server, Parts request, Plains plains, int rows, int threads);

  /** Fills an array from SEAL's generator, which the system seeds anew for each call. */
  @Name("random_words")
  public static native void randomWords(long[] words, int count);

  /**
   * Appends an entry times factors plus terms, slot by slot, at so many primes and under a fresh
   * encryption of zero. It is flooded with noise of so many bits, unless that is 0.
   */
  public static native void blind(
      Server server,
      Parts values,
      int index,
      @Const long[] factors,
      @Const long[] terms,
      int primes,
      int floodBits,
      Parts response);

  /** Adds two lists of ciphertexts of the same forms, entry by entry. */
  public static native Parts add(Context context, Parts a, Parts b);

  /**
   * Appends an entry with the sum of its slots in each, or with one slot's value if that is not
   * negative. The server needs the keys for every power of two, and for 0, which swaps the rows.
   * CKKS takes the scale of each level, and spends one on picking a slot.
   */
  @Name("sum_slots")
  public static native void sumSlots(
      Server server, Parts values, int index, int onlySlot, @Const double[] scales, Parts parts);

  /** Hands freed memory back to the operating system, as releasing a server does. */
  @Name("trim_memory")
  public static native void trimMemory();

  /** A server for another circuit, which shares this one's keys. */
  @Name("new_server_like")
  public static native Server newServerLike(Server other, Circuit circuit, Plains constants);

  public static native void release(Context context);

  public static native void release(Parts parts);

  public static native void release(Plains plains);

  public static native void release(PublicKey key);

  public static native void release(Secret secret);

  public static native void release(Server server);
}
