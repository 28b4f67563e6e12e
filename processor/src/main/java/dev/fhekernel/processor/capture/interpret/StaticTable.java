package dev.fhekernel.processor.capture.interpret;

import com.sun.source.util.TreePath;
import dev.fhekernel.runtime.internal.CapturedTable;
import java.util.List;
import javax.lang.model.element.Element;

/**
 * A table that a kernel has read, and that the generated class is to compare.
 *
 * @param escapes the places where it may be changed unseen
 */
public record StaticTable(Element field, CapturedTable captured, List<TreePath> escapes) {}
