package dev.fhekernel.processor.program;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;

/**
 * A function on consecutive integers. Scaled and shifted copies share their entries, so that linear
 * arithmetic on the elements of a large array takes no memory for each.
 */
public final class Table {
  private final long from;
  private final int size;

  /** Null for the identity. */
  private final long[] entries;

  private final long least;
  private final long greatest;
  private final long scale;
  private final long offset;
  private final int entriesHash;

  private Table(long from, int size, long[] entries) {
    this.from = from;
    this.size = size;
    this.entries = entries;
    least = entries == null ? from : LongStream.of(entries).min().orElseThrow();
    greatest = entries == null ? last() : LongStream.of(entries).max().orElseThrow();
    scale = 1;
    offset = 0;
    entriesHash = Arrays.hashCode(entries);
  }

  private Table(Table source, long scale, long offset) {
    from = source.from;
    size = source.size;
    entries = source.entries;
    least = source.least;
    greatest = source.greatest;
    this.scale = scale;
    this.offset = offset;
    entriesHash = source.entriesHash;
  }

  /** The function's values on a domain of few points. */
  public static Table of(Range domain, LongUnaryOperator function) {
    long from = domain.low();
    long[] entries = new long[domain.size().intValueExact()];
    Arrays.setAll(entries, i -> function.applyAsLong(from + i));
    return new Table(from, entries.length, entries);
  }

  static Table identity(Range domain) {
    return new Table(domain.low(), domain.size().intValueExact(), null);
  }

  public long from() {
    return from;
  }

  public int size() {
    return size;
  }

  public Range domain() {
    return Range.of(from, last());
  }

  /** A point outside the domain gives the value at the nearest end. */
  public long at(long point) {
    long inside = Math.max(from, Math.min(last(), point));
    return scale * (entries == null ? inside : entries[(int) (inside - from)]) + offset;
  }

  public LongStream values() {
    return LongStream.rangeClosed(from, last()).map(this::at);
  }

  public Range range() {
    long a = scale * least + offset;
    long b = scale * greatest + offset;
    return Range.of(Math.min(a, b), Math.max(a, b));
  }

  /** This times a factor, plus a term, unless that leaves the longs. */
  Optional<Table> linear(long factor, long term) {
    try {
      long newScale = Math.multiplyExact(scale, factor);
      long newOffset = Math.addExact(Math.multiplyExact(offset, factor), term);
      Range values =
          Range.of(least, greatest)
              .times(Range.of(newScale, newScale))
              .plus(Range.of(newOffset, newOffset));
      return values.fitsLong()
          ? Optional.of(new Table(this, newScale, newOffset))
          : Optional.empty();
    } catch (ArithmeticException overflow) {
      return Optional.empty();
    }
  }

  /** The least interval that has every point with this value, or the domain if none has. */
  Range where(long value) {
    long first = from;
    long last = last();
    while (first < last && at(first) != value) {
      first++;
    }
    while (last > first && at(last) != value) {
      last--;
    }
    return at(first) == value ? Range.of(first, last) : domain();
  }

  private long last() {
    return from + (size - 1);
  }

  /** Tables are equal if they were made alike. Others may still have the same values. */
  @Override
  public boolean equals(Object other) {
    return other instanceof Table table
        && from == table.from
        && size == table.size
        && scale == table.scale
        && offset == table.offset
        && entriesHash == table.entriesHash
        && Arrays.equals(entries, table.entries);
  }

  @Override
  public int hashCode() {
    return Objects.hash(from, size, scale, offset, entriesHash);
  }
}
