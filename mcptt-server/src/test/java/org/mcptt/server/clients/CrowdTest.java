package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.G711;
import org.mcptt.client.crowd.Crowd;
import org.mcptt.client.crowd.Prerecorded;
import org.mcptt.server.Server;

class CrowdTest {
    private static final Audio WORD = Audio.tone(440, Duration.ofMillis(100));

    @TempDir
    Path folder;

    private final List<String> progress = new ArrayList<>();

    private List<String> run(Server server, Crowd.Plan plan) throws InterruptedException {
        List<Prerecorded> codecs = List.of(new Prerecorded(G711.PCMU, plan.speech()));
        try (Crowd crowd =
                new Crowd(plan, () -> ExternalPrograms.clientOf(server).codecs(codecs), progress::add)) {
            crowd.run();
            return crowd.tally().report();
        }
    }

    @Test
    void everyCallHasTwoTurnsAndItsFigures() throws Exception {
        try (Server server = ExternalPrograms.serverFor(40, folder)) {
            List<String> report = run(server, new Crowd.Plan(40, "crowd", 20, Duration.ofSeconds(1), WORD));
            assertThat(report.get(0)).isEqualTo("20 calls: 20 completed, 0 failed; 200 of 200 speech packets heard");
            assertThat(report.subList(2, 5))
                    .extracting(line -> line.replaceAll(" +", " ").replaceAll("\\d+\\.\\d", "T"))
                    .containsExactly("access-ms 20 T T T T", "end-to-end-ms 20 T T T T", "mouth-to-ear-ms 40 T T T T");
            assertThat(progress.get(0)).startsWith("40 users registered");
            assertThat(progress.get(1)).startsWith("   1 s  ").contains(" placed, ");
            TestSystems.assertHoldsNothing(server);
        }
    }

    @Test
    void aRateThatTheUsersCannotKeepUpIsAFailure() throws Exception {
        try (Server server = ExternalPrograms.serverFor(2, folder)) {
            assertThat(run(server, new Crowd.Plan(2, "crowd", 1000, Duration.ofMillis(3), WORD)))
                    .startsWith(
                            "3 calls: 1 completed, 2 failed; 10 of 10 speech packets heard",
                            "  2 x no two users were free: lower the rate, or add users");
        }
    }

    @Test
    void aUserWhoCannotRegisterStopsItBeforeAnyCall() throws Exception {
        try (Server server = ExternalPrograms.serverFor(2, folder)) {
            assertThatThrownBy(() -> run(server, new Crowd.Plan(3, "crowd", 1, Duration.ofSeconds(1), WORD)))
                    .hasMessageContaining("refused the REGISTER of sip:crowd3@");
            TestSystems.assertHoldsNothing(server);
        }
    }
}
