package org.mcptt.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Wav;
import org.mcptt.sip.transport.Addresses;

/** Tests the command line in direct mode, on loopback sockets. */
class DirectCommandLineTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @TempDir
    Path folder;

    /**
     * Finds a free port, because two handsets must know each other's port before either starts. Nothing else binds
     * these addresses.
     */
    private static int freePort() {
        try (McpttClient probe = McpttClient.builder()
                .user("probe")
                .offNetwork(true)
                .address("127.0.88.1")
                .direct(direct -> direct.port(0))
                .build()) {
            return Integer.parseInt(probe.status().get("address").split(":", -1)[1]);
        }
    }

    private int run(String script, String flags) {
        StandardStreams streams = new StandardStreams(
                new ByteArrayInputStream(script.replace(';', '\n').getBytes(UTF_8)),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8),
                false);
        return Main.run(streams, flags.split(" ", -1));
    }

    private int runBoth(String script, String more) {
        return run(
                script,
                "client --script - --off-network --codecs PCMU --peer alice=127.0.88.1 --peer sip:bob@mcptt.example.org=127.0.88.2 --monp-port "
                        + freePort() + more);
    }

    private String config(String yaml) throws IOException {
        return " --config " + Files.writeString(folder.resolve("client.yaml"), yaml);
    }

    @Test
    void oneScriptDrivesTwoUsersAndRecordsEach() {
        String script =
                "alice: call bob; bob: expect incoming alice manual; bob: answer; expect connected; talk 100ms; release;"
                        + "bob: expect floor-idle; bob: talk 200ms; expect speech-ended; bob: hangup; expect figures; expect ended remote-hangup";
        assertThat(runBoth(script, " --json --record " + folder.resolve("heard.wav")))
                .as(err.toString(UTF_8))
                .isZero();
        assertThat(Wav.read(folder.resolve("heard.wav")).duration()).hasMillis(200);
        assertThat(Wav.read(folder.resolve("heard-bob.wav")).duration()).hasMillis(100);
        assertThat(out.toString(UTF_8))
                .containsPattern(
                        "\"event\":\"figures\",[^,]*,\"client\":\"sip:bob@[^}]*\"access-ms\":[\\d.]+,\"mouth-to-ear-ms\":");
    }

    @Test
    void aFailedStepNamesItsLineAndUserAndTheTraceShowsTheMessages() {
        assertThat(runBoth(
                        "alice: call bob manual; bob: expect ringing; bob: reject; alice: expect ended; alice: expect connected 1ms",
                        " --trace"))
                .isOne();
        assertThat(err.toString(UTF_8)).contains("stdin:5: alice: expect connected 1ms: no 'connected' within 1ms");
        assertThat(out.toString(UTF_8))
                .contains(
                        " MONP SETUP REQUEST (manual) call=",
                        "    m=application ",
                        "alice: <-- 127.0.88.2:",
                        "bob declined the call (480/110)");
    }

    @Test
    void theProfileGivesTheAddressTheRightsAndTheTimers() throws IOException {
        String config = config("""
                user: alice
                off-network: true
                monp-port: 0
                profile:
                  address: 127.0.88.1
                  allow: [private-call, automatic-commencement]
                  may-call: [bob]
                  timers: {TFP1: 1ms, CFP1: 2, patience: 1ms}
                """);
        String script =
                "call bob manual; expect ended 403/126; call carol auto; expect ended 403/144; call bob auto; expect ended unreachable 900ms; call bob no-floor";
        assertThat(run(script, "client --script - --trace --peer bob=127.0.88.2:" + freePort() + config))
                .isOne();
        assertThat(out.toString(UTF_8).lines().filter(line -> line.contains("SETUP REQUEST")))
                .hasSize(2);
        assertThat(err.toString(UTF_8))
                .contains("stdin:7: call bob no-floor: an off-network call always has floor control");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            off-network: true                                  | direct mode needs an IP address for sip:alice@
            peer: [bob]                                        | client.yaml:1: peer: 'bob' is not a user and an address
            neighbours: [bobs-laptop]                          | 'bobs-laptop' is not an IP address
            monp-port: 65535                                   | 65535 is not a port from 0 to 65534
            profile: {allow: [private-cal]}                    | did you mean 'private-call'?
            profile: {groups: [fire]}                          | the key 'allow' is missing
            profile: {allow: [], timers: {TFP1: 40}}           | '40' is not a duration
            {off-network: on, address: '::1', peer: b=127.0.88.2} | one is IPv4 and the other IPv6
            """)
    void aMistakeNamesItsCause(String yaml, String cause) throws IOException {
        assertThat(run("", "client --user alice --codecs PCMU" + config(yaml))).isEqualTo(2);
        assertThat(err.toString(UTF_8)).contains(cause).hasLineCount(1);
    }

    @Test
    void aPortInUseIsNamed() throws IOException {
        try (DatagramSocket taken = new DatagramSocket(0, Addresses.parse("127.0.88.1"))) {
            assertThat(run(
                            "",
                            "client --user alice --off-network --address 127.0.88.1 --monp-port "
                                    + taken.getLocalPort()))
                    .isOne();
            assertThat(err.toString(UTF_8)).contains("cannot listen on 127.0.88.1:" + taken.getLocalPort());
        }
    }

    @ParameterizedTest
    @CsvSource({"status, 1", "direct; expect registered off-network, 0"})
    void withNoServerAScriptGoesOnOnlyIfItTakesTheOffer(String script, int exit) throws IOException {
        String server;
        try (ServerSocket gone = new ServerSocket(0, 1, Addresses.parse("127.0.88.3"))) {
            server = "tcp://127.0.88.3:" + gone.getLocalPort();
        }
        assertThat(run(
                        script,
                        "client --script - --user alice --monp-port 0 --server " + server
                                + config("profile: {allow: private-call}")))
                .isEqualTo(exit);
        assertThat(out.toString(UTF_8)).contains("direct-offered: ", server, "give the command direct");
    }

    @Test
    void discoveryWorksThroughAMulticastGroupOnTheLoopbackInterface() {
        int port = freePort();
        Function<Integer, McpttClient> member = number -> McpttClient.builder()
                .user("user" + number)
                .offNetwork(true)
                .address("127.0.88." + number)
                .direct(direct -> direct.port(port).neighbour("239.255.88.9"))
                .start();
        try (McpttClient first = member.apply(1);
                McpttClient second = member.apply(2)) {
            first.expect("discovered user2 announced");
            second.discoverGroup("all");
            second.expect("discovered user1 solicited");
        }
    }

    @Test
    void withoutTheLibraryItSaysSoOnceAndUsesG711AndASignalHangsUp() throws Exception {
        try (McpttClient bob = McpttClient.builder()
                .user("bob")
                .offNetwork(true)
                .address("127.0.88.2")
                .direct(direct -> direct.port(0))
                .start()) {
            Path errors = folder.resolve("errors.txt");
            Process alice = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-Dmcptt.amrwb.encoder=absent",
                            "-cp",
                            System.getProperty("java.class.path"),
                            Main.class.getName(),
                            "client",
                            "--user=alice",
                            "--codecs=AMR-WB",
                            "--off-network",
                            "--address=127.0.88.1",
                            "--monp-port=0",
                            "--peer=bob=" + bob.status().get("address"),
                            "--script="
                                    + Files.writeString(
                                            folder.resolve("script.txt"), "call bob auto\nexpect connected\ntalk 25s"))
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(errors.toFile())
                    .start();
            try {
                bob.expect("speech PCMU 60s");
                alice.destroy();
                bob.expect("ended remote-hangup");
                assertThat(Files.readString(errors)).containsOnlyOnce("libopencore-amrwb0); using G.711");
            } finally {
                alice.destroyForcibly().waitFor();
            }
        }
    }

    @Test
    void theDemoShowsBothDiscoveriesAndTheirCalls() {
        assertThat(run("", "demo off-network")).as(err.toString(UTF_8)).isZero();
        assertThat(out.toString(UTF_8))
                .containsSubsequence(
                        "Solicitation (bob)",
                        "Response",
                        "SETUP REQUEST (automatic)",
                        "Floor Deny",
                        "RTP speech",
                        "Announcement",
                        "RINGING",
                        "SETUP REQUEST (automatic, emergency)",
                        "Solicitation (dave) x3",
                        "All of it happened");
    }
}
