package dev.fhekernel.benchmarks.suite;

import java.util.Locale;

/** The members of {@code @FheKernel} that a kernel is compiled with. */
public enum Setting {
  DEFAULT(""),
  /** The default, for plans from elsewhere. */
  KEPT(""),
  NONE(", optimizer = Optimizer.NONE"),
  GREEDY(", optimizer = Optimizer.GREEDY"),
  BATCH(", batch = true"),
  PAPER(Setting.PAPERS),
  PAPER_NONE(Setting.PAPERS + ", optimizer = Optimizer.NONE"),
  PAPER_NATURAL(Setting.PAPERS + ", layout = Layout.NATURAL");

  private static final String PAPERS =
      ", scheme = Scheme.BFV, degree = 16384, defaultPrimes = true, goal = Goal.SERVER_TIME";

  private final String members;

  Setting(String members) {
    this.members = members;
  }

  String members() {
    return members;
  }

  String packageName() {
    return "at_" + name().toLowerCase(Locale.ROOT);
  }
}
