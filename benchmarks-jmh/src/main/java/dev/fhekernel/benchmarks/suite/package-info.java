/**
 * The suite of the CHEHAB RL paper: its kernels, the settings that they are compiled at, and their
 * timing.
 */
package dev.fhekernel.benchmarks.suite;
