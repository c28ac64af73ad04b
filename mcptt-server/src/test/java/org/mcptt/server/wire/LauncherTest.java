package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tests the main classes that the launcher runs, each in its own process. */
class LauncherTest {
    private static final String SERVER = "org.mcptt.server.cli.Main";

    @RegisterExtension
    final Site site = new Site();

    @Test
    void theServerSaysReadyAndOnSigtermSendsByeToBothParties() throws IOException {
        TextCore core = site.own(new TextCore());
        Path file = site.configuration(core.section() + "media: {ports: any}\ndrain: {grace: 300ms}");
        List<String> command = new ArrayList<>(Tools.java(SERVER, "server", "--config", file.toString()));
        command.add(1, "-Xlog:class+load:classes.log");
        Child server = site.own(new Child(site.folder(), command));
        Tools.eventually(() -> assertThat(server.output()).containsPattern("ready.*\n"));
        int port = Integer.parseInt(TextCore.find(server.output(), "ready.* udp://127.0.0.1:(\\d+)"));
        core.register(Udp.at("127.0.0.1", port));
        String sdp = TextCore.sdp("m=audio " + site.own(new Udp("127.0.0.1")).port() + " RTP/AVP 0\n");
        core.call(sdp, sdp);

        server.terminate();

        Set<String> told = new HashSet<>();
        while (told.size() < 2) {
            String bye = core.expectMessage("BYE ", "");
            told.add(TextCore.find(bye, "^BYE sip:(\\w+)@"));
            core.accept(bye);
        }
        assertThat(told).containsExactlyInAnyOrder("alice", "bob");
        Tools.Result result = server.finish();
        assertThat(result.exit()).as(result.output()).isZero();
        assertThat(result.output()).contains("stopped").doesNotContain("Exception");
        assertThat(Tools.read(site.folder().resolve("classes.log"))
                        .lines()
                        .map(line -> line.replaceFirst(".*?] (\\S+) .*", "$1")))
                .as("classes loaded without a cluster")
                .contains("org.mcptt.server.call.Call")
                // The JDK loads every provider of URL handlers that it finds.
                .filteredOn(name -> !name.contains(".ClasspathURLStreamHandlerProvider"))
                .noneMatch(name -> name.matches(
                        "org\\.(infinispan|jgroups|mcptt.server.cluster.(failover|infinispan|wire))\\..*"));
    }

    @Test
    void aPortInUseIsOneLineWithFileAndLineAndExit2() throws IOException {
        int taken = site.own(new Udp("127.0.0.1")).port();
        Path file = site.configuration("sip:\n  listen:\n    - tcp://127.0.0.1:0\n    - udp://127.0.0.1:" + taken);

        Tools.Result result = Tools.run(site.folder(), Tools.java(SERVER, "server", "--config", file.toString()));

        assertThat(result.output().lines()).singleElement().asString().contains(file + ":6", ":" + taken, "in use");
        assertThat(result.exit()).isEqualTo(2);
    }

    @Test
    void sighupReloadsASecondSigtermCutsTheDrainShortAndTheLogCanBeJson() throws IOException {
        TextCore core = site.own(new TextCore());
        Path file = site.configuration(core.section() + "media: {ports: any}\ndrain: {grace: 1h}\nlog: {format: json}");
        Child server = site.own(new Child(site.folder(), Tools.java(SERVER, "server", "--config", file.toString())));
        Tools.eventually(() -> assertThat(server.output()).containsPattern("ready.*\n"));
        core.register(Udp.at("127.0.0.1", Integer.parseInt(TextCore.find(server.output(), "udp://127.0.0.1:(\\d+)"))));
        String sdp = TextCore.sdp("m=audio " + site.own(new Udp("127.0.0.1")).port() + " RTP/AVP 0\n");
        core.call(sdp, sdp);
        server.signal("HUP");
        Tools.eventually(() -> assertThat(server.output()).contains("\"source\":\"SIGHUP\",\"result\":\"reloaded\""));
        server.terminate();
        Tools.eventually(() -> assertThat(server.output()).contains("draining: 1 calls"));
        server.terminate();
        core.accept(core.expectMessage("BYE ", ""));
        core.accept(core.expectMessage("BYE ", ""));
        Tools.Result result = server.finish();
        assertThat(result.exit()).isZero();
        assertThat(result.output()).contains("\"outcome\":\"ended\",\"caller\":\"sip:alice@mcptt.example.org\"");
        for (String line : result.output().lines().toList()) {
            assertThat(new com.fasterxml.jackson.databind.ObjectMapper()
                            .readTree(line)
                            .has("time"))
                    .as(line)
                    .isTrue();
        }
    }
}
