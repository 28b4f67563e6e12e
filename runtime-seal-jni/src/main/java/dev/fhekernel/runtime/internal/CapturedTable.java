package dev.fhekernel.runtime.internal;

/**
 * A static table whose values were compiled into a kernel.
 *
 * @param owner the binary name of the field's class
 * @param digest the {@link TableDigest} of those values
 * @param escapes whether the compiler lost track of it, so that it must be compared; any other is
 *     compared only if it can be read
 */
public record CapturedTable(String owner, String field, String digest, boolean escapes) {
  String displayName() {
    return owner.substring(owner.lastIndexOf('.') + 1).replace('$', '.') + "." + field;
  }
}
