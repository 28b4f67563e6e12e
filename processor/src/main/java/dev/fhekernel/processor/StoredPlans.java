package dev.fhekernel.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fhekernel.processor.emit.CompiledClass;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.Forecast;
import dev.fhekernel.processor.ir.KernelDeclaration;
import dev.fhekernel.processor.ir.KernelRefusal;
import dev.fhekernel.processor.lower.Lowering;
import dev.fhekernel.processor.lower.PlanChecker;
import dev.fhekernel.runtime.internal.plan.Plan;
import dev.fhekernel.runtime.internal.plan.PlanFormatException;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The plans that a user keeps in the folder of {@code -Afhekernel.plans}. */
final class StoredPlans {
  private static final long LARGEST_FILE = 1 << 28;

  private final Optional<Path> folder;

  StoredPlans(Optional<Path> folder) {
    this.folder = folder;
  }

  /** A plan lies in the folder itself, or below it by package, for kernels that share a name. */
  Optional<Path> fileOf(KernelDeclaration declaration) {
    String name = CompiledClass.planFile(declaration);
    return folder.stream()
        .flatMap(root -> Stream.of(root.resolve(declaration.packageName().replace('.', '/')), root))
        .map(parent -> parent.resolve(name))
        .filter(Files::exists)
        .findFirst();
  }

  /** Reads a plan and checks it against the method, or refuses the kernel. */
  static Lowering.Lowered read(Path file, CapturedKernel kernel) {
    try {
      if (Files.size(file) > LARGEST_FILE) {
        throw refusal(file, "it is larger than " + LARGEST_FILE + " bytes");
      }
      Plan stored = PlanReader.read(decode(Files.readAllBytes(file)));
      Forecast forecast = PlanChecker.check(kernel, stored);
      Plan renamed =
          new Plan(
              kernel.declaration().signature(),
              stored.parameters(),
              stored.clear(),
              stored.circuit(),
              stored.outputs());
      return new Lowering.Lowered(renamed, forecast);
    } catch (PlanFormatException | PlanChecker.Rejection fault) {
      throw refusal(file, fault.getMessage());
    } catch (IOException failure) {
      throw refusal(file, "it cannot be read (" + failure + ")");
    }
  }

  /** Windows PowerShell saves text as UTF-16, whose byte-order mark is never valid UTF-8. */
  private static String decode(byte[] bytes) {
    boolean wide = bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE;
    return new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8);
  }

  private static KernelRefusal refusal(Path file, String why) {
    return new KernelRefusal(
        ("The plan %s cannot be used: %s. To renew it, delete it, compile again, and copy the new"
                + " one from beside the generated source. Keys and ciphertexts that were made under"
                + " the old plan will not fit the new one.")
            .formatted(file, why));
  }
}
