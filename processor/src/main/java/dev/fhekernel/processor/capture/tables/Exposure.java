package dev.fhekernel.processor.capture.tables;

import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.lang.model.util.Types;

/**
 * Who can change a table.
 *
 * @param write a place that does change it
 * @param escapes the places where it may be changed, for all that we can tell
 * @param shared whether another compilation can get hold of it
 */
public record Exposure(Optional<TreePath> write, List<TreePath> escapes, boolean shared) {
  public static Exposure of(Element table, Sources sources, Types types) {
    sources.include(table);
    return new TableFlow(sources, types).trace(table);
  }
}
