package dev.fhekernel.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.testing.compile.CompilationSubject.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.JavaFileObjects;
import dev.fhekernel.processor.emit.report.Report;
import dev.fhekernel.processor.ir.CapturedKernel;
import dev.fhekernel.processor.ir.CompiledKernel;
import dev.fhekernel.runtime.FheDataException;
import dev.fhekernel.runtime.internal.JavaSignature;
import dev.fhekernel.runtime.internal.plan.PlanFormatException;
import dev.fhekernel.runtime.internal.plan.PlanReader;
import dev.fhekernel.runtime.internal.plan.PlanWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records, enums and strings in plans, reports and generated names. */
class SignaturesTest {
  private static final String TOTAL =
      """
      enum Tier { LOW, HIGH }
      record Line(byte count, Tier tier) {}
      record Total(int count, Tier tier) {}
      @FheKernel(layout = Layout.NATURAL, optimizer = Optimizer.NONE)
      static Total k(@Secret(shape = 2) Line[] lines) {
        return new Total(lines[0].count() + lines[1].count(), lines[1].tier());
      }
      """;

  @TempDir private static Path shared;
  private static CompiledKernel total;
  private static String plan;

  @TempDir private Path folder;

  @BeforeAll
  static void compile() throws Exception {
    total = Simulation.checked(TOTAL, shared);
    plan = PlanWriter.write(total.plan());
  }

  @Test
  void aPlanDescribesEachTypeAboveItsLeaves() {
    assertThat(plan)
        .contains(
            """
            public-key false
            parameter lines array record ( count byte tier enum ( LOW HIGH ) )
            secret lines.count byte min -128 max 127 shape 2
            secret lines.tier int min 0 max 1 shape 2
            returns record ( count int tier enum ( LOW HIGH ) )
            output int min -256 rank 0 lengths
            output int min 0 rank 0 lengths
            """);
  }

  @Test
  void aPlanOfPrimitivesDescribesNoType() throws Exception {
    String flat =
        "record Pair(int a, int[] b) {} @FheKernel static Pair k(byte x) { return new Pair(x, new int[] {x}); }";
    assertThat(PlanWriter.write(Simulation.checked(flat, folder).plan()))
        .contains("public-key false\nsecret x byte min -128 max 127 shape\noutput int");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "count byte tier | count int tier | line 6: the lines below it do not match its type",
        "lines array record | lines record | line 6: the lines below it do not match its type",
        "secret lines.tier | plain lines.tier | line 6: the lines below it do not match its type",
        "secret lines.tier | # lines.tier | line 6: the lines below it do not match its type",
        "HIGH ) ) | HIGH ) | line 6: it ends too soon"
      })
  void aFaultyTypeInAPlanIsNamed(String right, String wrong, String fault) {
    assertThat(
            assertThrows(
                PlanFormatException.class, () -> PlanReader.read(plan.replace(right, wrong))))
        .hasMessageThat()
        .isEqualTo(fault);
  }

  @Test
  void aTypeInAPlanCannotNestWithoutEnd() {
    String deep = plan.replace("lines array", "lines" + " array".repeat(100_000));
    assertThat(assertThrows(PlanFormatException.class, () -> PlanReader.read(deep)))
        .hasMessageThat()
        .isEqualTo("line 6: the type nests more than 512 deep");
  }

  @Test
  void aKeptPlanThatDiffersIsShownArgumentsByComponent() throws Exception {
    Simulation changed = Simulation.keeping(plan, TOTAL.replace("[1].tier", "[0].tier"), folder);
    assertThat(changed.errors().get("Sample"))
        .containsMatch("lines.count = \\{.*}, lines.tier = \\{");
  }

  @Test
  void theReportNamesSlotsByComponent() {
    assertThat(Report.of(total)).contains("<td>lines.count[1]</td>");
  }

  @Test
  void aResponseThatHoldsNoValueOfItsTypeIsRefused() throws Exception {
    String members =
        "enum E { A } record R(E e, @Bounds(shape = 1) String s) {} @FheKernel static R k(R r) { return r; }";
    Workbench bench = new Workbench(Map.of("Sample", members), folder);
    CapturedKernel kernel = bench.capture().get("Sample");
    JavaSignature types = bench.types("Sample", kernel.declaration());
    char[] chars = {'x'};
    assertThat(types.result(new Object[] {0, chars, 1}).toString()).isEqualTo("R[e=A, s=x]");
    assertThrows(FheDataException.class, () -> types.result(new Object[] {1, chars, 1}));
    assertThrows(FheDataException.class, () -> types.result(new Object[] {0, chars, 2}));
  }

  @Test
  void aParametersConstructorAndAccessorAreEachAppliedOnce() throws Exception {
    String members =
        """
        record Half(@Bounds(min = 0, max = 99) int x) {
          Half { x /= 2; }
          public int x() { return x + 1; }
        }
        @FheKernel static int k(Half half) { return 1000 * half.x() + half.x; }
        """;
    assertThat(Simulation.checked(members, folder).plan().outputs().get(0).min()).isEqualTo(1000);
  }

  @Test
  void aResultsConstructorMayCheckAndClone() throws Exception {
    String members =
        """
        record Counts(@Bounds(shape = 2, min = 0, max = 9) int[] values, boolean flag) {
          Counts {
            values = Objects.requireNonNull(values).clone();
            for (int value : values) requireCount(value);
          }
          static void requireCount(int value) {
            if (value < 0) throw new IllegalArgumentException("negative: " + value);
          }
          public boolean flag() { return !flag; }
        }
        @FheKernel static Counts k(Counts in) {
          return new Counts(new int[] {in.values()[1] + 1, in.values()[0]}, in.flag());
        }
        """;
    Simulation.checked(members, folder);
    assertThat(Javac.compile(members)).succeededWithoutWarnings();
  }

  @Test
  void aSecretSelectsAmongRecordsOfStringsAndEnums() throws Exception {
    String members =
        """
        enum Tier { LOW, HIGH }
        record Card(@Bounds(shape = 3, max = 127) String name, Tier tier) {}
        @FheKernel(optimizer = Optimizer.NONE)
        static Card[] k(@Secret(shape = 3) Card[] cards, @Secret(min = 0, max = 2) int at, boolean guest) {
          return new Card[] {guest ? new Card("guest", Tier.LOW) : cards[at], new Card("", Tier.HIGH)};
        }
        """;
    assertThat(Simulation.checked(members, folder).plan().outputs().get(0).lengths())
        .containsExactly(2, 5, 0)
        .inOrder();
  }

  @Test
  void aLetterIndexesATableOnceItIsNarrowed() throws Exception {
    Simulation.checked(
        """
        static final int[] POINTS = {1, 3, 3, 2};
        @FheKernel(optimizer = Optimizer.NONE)
        static int k(@Secret(shape = 3, min = 'a', max = 'd') String word) {
          int points = 0;
          for (int i = 0; i < word.length(); i++) points += POINTS[Fhe.within(word.charAt(i), 'a', 'd') - 'a'];
          return points;
        }
        """,
        folder);
  }

  @Test
  void onlyAWhollyUnusedRecordIsWarnedOf() {
    Compilation compilation =
        Javac.compile(
            "record P(byte a, byte b) {} @FheKernel static int k(P used, P unused) { return used.b(); }");
    assertThat(Javac.texts(compilation.warnings()))
        .containsExactly("The result does not depend on the secret unused. Remove it, or use it.");
  }

  @Test
  void namesMayBeAnyIdentifiers() throws Exception {
    String members =
        """
        enum $L { min, größe, $S, record }
        record Kernel($L array, @Bounds(shape = 2) String 長さ, @Bounds(shape = 2) byte... shape) {}
        @FheKernel(layout = Layout.NATURAL, batch = true)
        static Kernel k(Kernel returns, @Plain $L parameter) {
          return new Kernel(parameter, returns.長さ(), returns.shape());
        }
        """;
    Simulation.checked(members, folder);
    assertThat(Javac.compile(members)).succeededWithoutWarnings();
  }

  @Test
  void aComponentOfAnotherPackageMustBePublic() {
    Compilation compilation =
        com.google.testing.compile.Compiler.javac()
            .withProcessors(new FheKernelProcessor())
            .compile(
                List.of(
                    JavaFileObjects.forSourceString(
                        "shop.Order",
                        "package shop; public record Order(Tier tier) {} enum Tier { A }"),
                    Simulation.source(
                        "Sample", "@FheKernel static int k(shop.Order order) { return 1; }")));
    assertThat(Javac.texts(compilation.errors()))
        .containsExactly(
            "The generated class cannot see shop.Tier from another package. Make it public.");
  }
}
