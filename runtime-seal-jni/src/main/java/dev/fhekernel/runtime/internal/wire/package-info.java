/**
 * The format of stored and sent objects, as docs/wire-format.md gives it. Nothing here touches
 * native code: what is read is checked against the plan, and handed on as plain arrays.
 */
package dev.fhekernel.runtime.internal.wire;
