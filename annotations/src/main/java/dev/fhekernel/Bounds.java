package dev.fhekernel;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The shape and range of a record's component, where a kernel takes that record. The parameter's
 * own {@link Secret} or {@link Plain} says whether the record is encrypted.
 *
 * <p>Narrow bounds give faster kernels. An argument outside them is refused with an {@link
 * IllegalArgumentException}. They say nothing about a record that a kernel returns.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Bounds {
  /**
   * The length of each dimension of an array, outermost first. For a {@code String}, or an array of
   * them, the greatest length of a string comes last.
   */
  int[] shape() default {};

  /** The least value of any element or character. By default, that of the Java type. */
  long min() default Long.MIN_VALUE;

  /** The greatest value of any element or character. By default, that of the Java type. */
  long max() default Long.MAX_VALUE;
}
