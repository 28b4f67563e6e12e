package dev.fhekernel.processor.capture.graph;

import com.sun.source.util.TreePath;
import dev.fhekernel.processor.program.Site;
import java.util.Optional;

/**
 * An expression in the user's source.
 *
 * @param call the kernel's own call that led there, if it is in a helper
 */
public record SourceSite(TreePath path, Optional<TreePath> call, SourceLines lines)
    implements Site {
  @Override
  public String place() {
    return lines.place(path);
  }

  @Override
  public String text() {
    return lines.text(path);
  }
}
