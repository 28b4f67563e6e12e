package dev.fhekernel.seal;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fetches from a folder that pip is configured with, an archive that leaves a mark if it runs. */
class FetchArchiveTest {
  private Path folder;
  private Path offered;
  private Path fetched;

  @BeforeEach
  void offerAnArchive(@TempDir Path temporary) throws IOException {
    folder = temporary;
    offered = Files.createDirectory(folder.resolve("index")).resolve("sample-1.0.tar.gz");
    fetched = folder.resolve("my cache/sample.tar.gz");
    Path source = Files.createDirectory(folder.resolve("sample-1.0"));
    Files.writeString(
        source.resolve("setup.py"), "open('%s', 'w').close()".formatted(folder.resolve("ran")));
    Outcome.of(Map.of(), "tar", "czf", offered.toString(), "-C", folder.toString(), "sample-1.0");
    String hash = Outcome.of(Map.of(), "cmake", "-E", "sha256sum", offered.toString()).output();
    Files.writeString(
        folder.resolve("requirements.txt"), "sample==1.0 --hash=sha256:" + hash.substring(0, 64));
  }

  @Test
  void theArchiveIsFetchedOnceAndNeverRun() throws IOException {
    Outcome outcome = fetch();
    assertWithMessage(outcome.output()).that(outcome.succeeded()).isTrue();
    assertThat(Files.mismatch(fetched, offered)).isEqualTo(-1);
    assertThat(Files.exists(folder.resolve("ran"))).isFalse();

    Files.delete(offered);
    assertThat(fetch().succeeded()).isTrue();
  }

  @Test
  void anotherArchiveIsRefused() throws IOException {
    Files.writeString(offered, "something else");
    Outcome outcome = fetch();
    assertThat(outcome.succeeded()).isFalse();
    assertThat(outcome.output()).contains("DO NOT MATCH THE HASHES");
    assertThat(Files.exists(fetched)).isFalse();
  }

  private Outcome fetch() throws IOException {
    return Outcome.of(
        Map.of("PIP_NO_INDEX", "1", "PIP_FIND_LINKS", offered.getParent().toString()),
        "cmake",
        "-DREQUIREMENTS=" + folder.resolve("requirements.txt"),
        "-DARCHIVE=" + fetched,
        "-P",
        "fetch-archive.cmake");
  }
}
