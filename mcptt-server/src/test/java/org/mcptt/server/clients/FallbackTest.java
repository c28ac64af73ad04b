package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.event.EventType;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.server.Server;
import org.mcptt.sip.body.AnswerMode;

/** Tests a client that loses its server, continues off-network, and later returns to the server. */
class FallbackTest {
    @TempDir
    Path folder;

    private static ClientBuilder provisioned(Server server, String user) {
        return ExternalPrograms.clientOf(server)
                .server(server.listeningPoints().get(1).toString())
                .user(user)
                .direct(direct -> direct.port(0).profile(Profile.UNRESTRICTED));
    }

    @Test
    void directModeIsOfferedOnlyWithAProfileAndThenCarriesACall() throws IOException {
        Server server = ExternalPrograms.serverFor(3, folder);
        try (McpttClient bob = provisioned(server, "crowd2").start();
                McpttClient carol = ExternalPrograms.clientOf(server)
                        .server(server.listeningPoints().get(1).toString())
                        .user("crowd3")
                        .start()) {
            bob.setOffNetwork(true);
            assertThat(server.status().registeredUsers()).isOne();
            assertThatThrownBy(() -> bob.transfer("crowd3"))
                    .hasMessage("that needs the server, and this client is off-network");
            try (McpttClient alice = provisioned(server, "crowd1")
                    .direct(direct -> direct.neighbour(bob.status().get("address")))
                    .start()) {
                server.close();
                assertThat(alice.expect("direct-offered").get("reason")).contains("tcp://127.0.0.1:");
                alice.setOffNetwork(true);
                alice.call("crowd2", CallOption.AUTO);
                bob.expect("connected crowd1");
            }
            carol.expect("unregistered");
            assertThat(carol.status().get("server")).startsWith("tcp://");
            assertThat(carol.events()).noneMatch(event -> event.type() == EventType.DIRECT_OFFERED);
        } finally {
            server.close();
        }
    }

    @Test
    void aClientReturnsToItsServerWithItsSetting() throws IOException {
        try (Server server = ExternalPrograms.serverFor(2, folder);
                McpttClient alice = provisioned(server, "crowd1").start();
                McpttClient bob = provisioned(server, "crowd2")
                        .address("127.0.0.1")
                        .offNetwork(true)
                        .start()) {
            bob.setAnswerMode(AnswerMode.AUTOMATIC);
            bob.setOffNetwork(false);
            alice.call("crowd2");
            bob.expect("incoming crowd1 automatic");
        }
    }
}
