package dev.fhekernel.endtoend;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fhekernel.endtoend.Orders.Fees;
import dev.fhekernel.endtoend.Orders.Line;
import dev.fhekernel.endtoend.Orders.Message;
import dev.fhekernel.endtoend.Orders.Request;
import dev.fhekernel.endtoend.Orders.Row;
import dev.fhekernel.endtoend.Orders.Tier;
import dev.fhekernel.runtime.FheDataException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Records, enums and strings on their way through the generated classes. */
class TypesTest {
  private static final Line LINE = new Line(2, 150);
  private static final Line[] LINES = {LINE, new Line(0, 9999), new Line(99, 1)};
  private static final String[] TAGS = {"", "gift"};
  private static final Request ORDER = new Request(LINES, Tier.SILVER, TAGS);
  private static final Fees FEES = new Fees(499, Tier.GOLD);

  private static void assertInvoice(Message invoice) {
    assertThat(invoice.cents()).isEqualTo(499 + 300 + 300 + 99);
    assertThat(invoice.tiers()).isEqualTo(new Tier[] {Tier.SILVER, Tier.GOLD});
    assertThat(invoice.tags()).isEqualTo(TAGS);
    assertThat(invoice.last()).isEqualTo(LINES[2]);
  }

  @Test
  void nestedValuesComeBackAsTheMethodReturnsThem() {
    assertInvoice(InvoiceKernel.run(FEES, ORDER, LINE));
    InvoiceKernel.check(6, 1);
    RepricedKernel.check(6, 1);
  }

  @Test
  void eachPartyEncryptsAWholeParameter() throws IOException {
    try (var client = InvoiceKernel.newClient();
        var encryptor = InvoiceKernel.newEncryptor(client.evaluationKeys());
        var server = InvoiceKernel.newServer(client.evaluationKeys());
        var order =
            InvoiceKernel.OrderInput.readFrom(Bytes.sent(client.encryptOrder(ORDER)::writeTo));
        var extra =
            InvoiceKernel.ExtraInput.readFrom(Bytes.sent(encryptor.encryptExtra(LINE)::writeTo));
        var request = InvoiceKernel.Request.of(order, extra)) {
      assertInvoice(client.decrypt(server.evaluate(request, server.prepare(FEES))));
      assertThat(
              assertThrows(
                  FheDataException.class,
                  () -> InvoiceKernel.ExtraInput.readFrom(Bytes.sent(order::writeTo))))
          .hasMessageThat()
          .startsWith("Expected the parameter extra,");
    }
  }

  @Test
  void aRequestDoesNotShowHowLongItsStringsAre() {
    try (var client = InvoiceKernel.newClient()) {
      assertThat(Bytes.of(client.encryptOrder(tagged("", ""))::writeTo))
          .hasLength(Bytes.of(client.encryptOrder(tagged("abcd", "wxyz"))::writeTo).length);
    }
  }

  private static Request tagged(String... tags) {
    return new Request(LINES, Tier.BASIC, tags);
  }

  private static Request of(Line... lines) {
    return new Request(lines, Tier.BASIC, TAGS);
  }

  private static String refusal(Executable call) {
    return assertThrows(IllegalArgumentException.class, call).getMessage();
  }

  @Test
  void aFaultyArgumentIsNamedByItsPathAndNotShown() {
    try (var client = InvoiceKernel.newClient();
        var server = InvoiceKernel.newServer(client.evaluationKeys())) {
      assertThat(refusal(() -> client.encryptOrder(of(LINE, LINE, new Line(4711, 1)))))
          .isEqualTo("order.lines[2].count is outside its bounds [0, 99]");
      assertThat(refusal(() -> client.encryptOrder(of(LINE, null, LINE))))
          .isEqualTo("order.lines[1] is null");
      assertThat(refusal(() -> client.encryptOrder(of(LINE))))
          .isEqualTo("order.lines has length 1, but must have length 3");
      assertThat(refusal(() -> client.encryptOrder(new Request(LINES, null, TAGS))))
          .isEqualTo("order.tier is null");
      assertThat(refusal(() -> client.encryptOrder(tagged("a", "urgent"))))
          .isEqualTo("order.tags[1] is longer than 4 characters");
      assertThat(refusal(() -> client.encryptOrder(tagged("a\0", "b"))))
          .isEqualTo("order.tags[0] has a character outside its bounds [97, 122]");
      assertThat(refusal(() -> client.encryptOrder(tagged("a", null))))
          .isEqualTo("order.tags[1] is null");
      assertThat(refusal(() -> client.encrypt(ORDER, null))).isEqualTo("extra is null");
      assertThat(refusal(() -> server.prepare(new Fees(-1, Tier.GOLD))))
          .isEqualTo("fees.postage is outside its bounds [0, 500]");
    }
    Row[] rows = {row(0), new Row("é", Tier.GOLD, LINE)};
    assertThat(refusal(() -> RepricedKernel.run(rows, 1)))
        .isEqualTo("entry[1].name has a character outside its bounds [0, 127]");
  }

  private static Row row(int number) {
    return new Row(
        "a\0c".substring(0, number % 4),
        Tier.values()[number % 3],
        new Line(number % 100, number % 10_000));
  }

  @Test
  void aBatchTakesAnyNumberOfRecords() throws IOException {
    List<Row> rows =
        IntStream.rangeClosed(0, RepricedKernel.info().batchRows())
            .mapToObj(TypesTest::row)
            .toList();
    List<Row> expected = rows.stream().map(row -> Orders.repriced(row, 7)).toList();
    assertThat(List.of(RepricedKernel.run(rows.toArray(Row[]::new), 7))).isEqualTo(expected);
    assertThat(RepricedKernel.run(new Row[0], 7)).isEmpty();

    try (var client = RepricedKernel.newClient();
        var server = RepricedKernel.newServer(client.evaluationKeys())) {
      var requests =
          Bytes.sent(
              out -> client.encryptAll(rows.stream().map(RepricedKernel.Row::new).iterator(), out));
      List<Row> streamed = new ArrayList<>();
      client.decryptAll(Bytes.sent(out -> server.evaluateAll(requests, out, 7)), streamed::add);
      assertThat(streamed).isEqualTo(expected);
    }
  }
}
