package org.mcptt.server.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.client.demo.Demo;
import org.mcptt.client.demo.DemoLab;
import org.mcptt.client.event.ClientException;
import org.mcptt.server.Server;
import org.mcptt.server.config.Config;

/** Runs every demo, with its server in this process. */
class DemosTest {
    @TempDir
    Path folder;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    private void play(Demo demo, Path configuration) {
        try (Server server = Server.start(Config.read(configuration))) {
            demo.play(
                    server.listeningPoints().get(0).toString(),
                    "p",
                    Optional::empty,
                    new PrintStream(out, true, UTF_8));
            TestSystems.assertHoldsNothing(server);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CALLS           | 403/143 Forbidden
            EMERGENCY       | BYE (preemption)
            FIRST_TO_ANSWER | INVITE (first-to-answer)
            ALIAS           | 300 Multiple Choices
            TRANSFER        | Replaces)
            FORWARDING      | 480/175
            CALL_BACK       | MESSAGE (call-back cancel request)
            REMOTE_CALL     | MESSAGE (remote call response)
            PRE_ESTABLISHED | Disconnect
            """)
    void eachDemoDrawsItsCallFlow(Demo demo, String arrow) throws IOException {
        play(demo, DemoLab.write(folder, "p"));
        assertThat(out.toString(UTF_8)).contains(arrow, "RTP speech", "All of it happened");
        assertThat(out.toString(UTF_8).lines()).allMatch(line -> line.length() <= 120);
    }

    @Test
    void aDemoThatCannotCompleteFails() throws IOException {
        Path configuration = DemoLab.write(folder, "another password");
        assertThatThrownBy(() -> play(Demo.CALLS, configuration))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining("refused the REGISTER");
        assertThat(out.toString(UTF_8)).contains("403").doesNotContain("All of it happened");
    }
}
