package dev.fhekernel.endtoend;

import dev.fhekernel.Bounds;
import dev.fhekernel.FheKernel;
import dev.fhekernel.Layout;
import dev.fhekernel.Plain;

/** Kernels of records, enums and strings. Some types have the names of generated classes. */
final class Orders {
  private Orders() {}

  enum Tier {
    BASIC,
    SILVER {
      @Override
      public String toString() {
        return "a constant with a class of its own";
      }
    },
    GOLD
  }

  record Line(@Bounds(min = 0, max = 99) int count, @Bounds(min = 0, max = 9999) int cents) {}

  record Request(
      @Bounds(shape = 3) Line[] lines,
      Tier tier,
      @Bounds(
              shape = {2, 4},
              min = 'a',
              max = 'z')
          String[] tags) {}

  record Message(long cents, Tier[] tiers, String[] tags, Line last) {}

  record Fees(@Bounds(min = 0, max = 500) int postage, Tier tier) {}

  @FheKernel(layout = Layout.PER_PARAMETER, publicKey = true)
  static Message invoice(@Plain Fees fees, Request order, Line extra) {
    int cents = fees.postage() + extra.count() * extra.cents();
    for (Line line : order.lines()) {
      cents += line.count() * line.cents();
    }
    return new Message(
        cents, new Tier[] {order.tier(), fees.tier()}, order.tags(), order.lines()[2]);
  }

  record Row(@Bounds(shape = 3, max = 127) String name, Tier tier, Line line) {}

  @FheKernel(batch = true)
  static Row repriced(Row entry, @Plain(min = 0, max = 9) int factor) {
    Line line = new Line(entry.line().count(), entry.line().cents() * factor);
    return new Row(entry.name(), entry.tier(), line);
  }
}
