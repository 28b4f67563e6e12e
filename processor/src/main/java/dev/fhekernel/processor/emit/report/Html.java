package dev.fhekernel.processor.emit.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup. Anything else that goes into it is escaped, so a user's text stays text. */
record Html(String markup) {
  /** Fills the blanks of a template, which is ours. */
  static Html of(String template, Object... values) {
    Object[] safe =
        Stream.of(values).map(value -> value instanceof Number ? value : escaped(value)).toArray();
    return new Html(String.format(Locale.ROOT, template, safe));
  }

  static Html join(Stream<Html> parts) {
    return new Html(parts.map(Html::markup).collect(Collectors.joining("\n")));
  }

  static Html table(List<String> heads, Stream<? extends List<?>> rows) {
    return of(
        "<div class=\"scroll\"><table><tr>%s</tr>\n%s</table></div>",
        join(heads.stream().map(head -> of("<th>%s</th>", head))),
        join(
            rows.map(
                row ->
                    of("<tr>%s</tr>", join(row.stream().map(cell -> of("<td>%s</td>", cell)))))));
  }

  private static String escaped(Object value) {
    return value instanceof Html html
        ? html.markup
        : value
            .toString()
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;");
  }
}
