package dev.fhekernel.runtime.internal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Marks a class that the processor wrote. The JDK's own mark would need one more module. */
@Target(ElementType.TYPE)
public @interface Generated {}
