package org.mcptt.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Checks that the commands, flags, configuration keys, routes, metrics and other names of the release are still there. */
class NamesTest {

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void everyNameOfTheReleaseIsStillThere(@TempDir Path folder) throws Exception {
        List<String> released = Files.readAllLines(Build.current().baseline(Inventory.BASELINE));
        Set<String> current = Inventory.of(Build.current(), released, folder);
        List<String> missing =
                released.stream().filter(name -> !current.contains(name)).toList();

        assertThat(released).isNotEmpty();
        assertThat(missing)
                .withFailMessage(
                        "The release had these, and this build does not; see docs/compatibility.md:%n%s",
                        String.join("\n", missing))
                .isEmpty();
    }
}
