package dev.fhekernel.processor.rewrite;

import dev.fhekernel.processor.rewrite.rule.Rules;

/** A rule at a location, each by its index. */
public record Move(int rule, int location) {
  /** Its place among the network's scores. */
  public int action() {
    return location * Rules.ALL.size() + rule;
  }

  public static Move of(int action) {
    return new Move(action % Rules.ALL.size(), action / Rules.ALL.size());
  }
}
