package dev.fhekernel.processor.capture.interpret;

import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.util.TreePath;
import dev.fhekernel.Weights;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.problem.RealProblem;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javax.annotation.processing.Filer;
import javax.lang.model.element.TypeElement;
import javax.tools.StandardLocation;

/** The methods of {@link Weights}, which find at compile time what a class loader will. */
final class WeightFiles {
  /** Maven has copied resources to the first by now. */
  private static final List<StandardLocation> PLACES =
      List.of(
          StandardLocation.CLASS_OUTPUT, StandardLocation.CLASS_PATH, StandardLocation.SOURCE_PATH);

  private final Machine machine;
  private final Filer filer;

  WeightFiles(Machine machine, Filer filer) {
    this.machine = machine;
    this.filer = filer;
  }

  /** A class literal that {@link Weights} is called with stands for its package's name. */
  Optional<Value> owner(MemberSelectTree literal, TreePath path) {
    if (path.getParentPath().getLeaf() instanceof MethodInvocationTree
        && machine
            .element(path.getParentPath())
            .getEnclosingElement()
            .toString()
            .equals(Weights.class.getName())
        && machine.trees.getElement(new TreePath(path, literal.getExpression()))
            instanceof TypeElement type) {
      return Optional.of(
          TextValue.of(machine.elements.getPackageOf(type).getQualifiedName().toString()));
    }
    return Optional.empty();
  }

  Value call(Invocation call) {
    if (!machine.statics.noteFileRead() || call.name().equals("read")) {
      throw RealProblem.WEIGHTS_PLACE.fault();
    }
    String folder = constant(call.argument(0)).replace('.', '/');
    String name = constant(call.argument(1));
    String resource =
        name.startsWith("/") ? name.substring(1) : folder.isEmpty() ? name : folder + "/" + name;
    double[][] rows = read(resource, call.path());
    return call.name().equals("vector")
        ? array(Stream.of(rows).flatMapToDouble(DoubleStream::of).toArray())
        : machine.heap.newArray(rows.length, row -> array(rows[row]));
  }

  private static String constant(Value text) {
    return (text instanceof TextValue known ? known.constant() : Optional.<String>empty())
        .orElseThrow(RealProblem.WEIGHTS_PLACE::fault);
  }

  private Value array(double[] values) {
    return machine.heap.newArray(values.length, i -> Values.Real.of(values[i], false));
  }

  private double[][] read(String resource, TreePath caller) {
    try (InputStream in =
        PLACES.stream()
            .flatMap(place -> opened(place, resource).stream())
            .findFirst()
            .or(() -> besideSource(resource, caller))
            .orElseThrow(() -> RealProblem.WEIGHTS_MISSING.fault(resource))) {
      return Weights.read(in, resource);
    } catch (IOException | IllegalArgumentException unreadable) {
      throw RealProblem.WEIGHTS.fault(unreadable.getMessage());
    }
  }

  private Optional<InputStream> opened(StandardLocation place, String resource) {
    try {
      return Optional.of(filer.getResource(place, "", resource).openInputStream());
    } catch (IOException | IllegalArgumentException missing) {
      return Optional.empty();
    }
  }

  /** The source file lies as many folders below the root as its package has names. */
  private static Optional<InputStream> besideSource(String resource, TreePath caller) {
    URI source = caller.getCompilationUnit().getSourceFile().toUri();
    String home = Objects.toString(caller.getCompilationUnit().getPackageName(), "");
    String up = home.isEmpty() ? "" : "../".repeat(home.split("\\.", -1).length);
    try {
      return "file".equals(source.getScheme())
          ? Optional.of(Files.newInputStream(Path.of(source).resolveSibling(up + resource)))
          : Optional.empty();
    } catch (IOException | InvalidPathException missing) {
      return Optional.empty();
    }
  }
}
