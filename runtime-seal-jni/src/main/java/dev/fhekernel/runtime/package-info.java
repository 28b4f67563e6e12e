/** The types that appear in a generated kernel's methods, and the command that recovers a plan. */
package dev.fhekernel.runtime;
