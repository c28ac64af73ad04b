package org.mcptt.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the command line against a loopback registrar that accepts every request except INVITE. */
class CommandLineTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private DatagramSocket registrar;

    @TempDir
    Path folder;

    @BeforeEach
    void listen() throws IOException {
        registrar = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        new Thread(this::serve, "registrar").start();
    }

    @AfterEach
    void stop() {
        registrar.close();
    }

    private void serve() {
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
                registrar.receive(packet);
                String request = new String(packet.getData(), 0, packet.getLength(), UTF_8);
                requests.add(request);
                String status = request.startsWith("INVITE") ? "403 No\r\nWarning: 399 s \"159 \\\"né\\\"\"" : "200 OK";
                packet.setData(request.lines()
                        .filter(line -> line.matches("(Via|From|To|Call-ID|CSeq): .*"))
                        .collect(Collectors.joining(
                                "\r\n", "SIP/2.0 " + status + "\r\n", "\r\nContent-Length: 0\r\n\r\n"))
                        .getBytes(UTF_8));
                registrar.send(packet);
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private int run(String input, String... flags) {
        StandardStreams streams = new StandardStreams(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8),
                false);
        Stream<String> defaultFlags =
                Stream.of("client", "--user", "alice", "--server", "udp://127.0.0.1:" + registrar.getLocalPort());
        return Main.run(streams, Stream.concat(defaultFlags, Stream.of(flags)).toArray(String[]::new));
    }

    @Test
    void aScriptThatHoldsExitsWithZeroAndEachEventIsALineOfJson() {
        assertThat(run("call bob\nexpect ended 403/159", "--script", "-", "--json"))
                .isZero();
        assertThat(out.toString(UTF_8)
                        .replaceAll("\"time\":\"[-\\d]+T[\\d:.]+Z\",", "")
                        .lines())
                .hasSize(4)
                .endsWith(
                        "{\"event\":\"calling\",\"call\":1,\"peer\":\"sip:bob@mcptt.example.org\"}",
                        "{\"event\":\"ended\",\"call\":1,\"peer\":\"sip:bob@mcptt.example.org\",\"cause\":\"refused\","
                                + "\"status\":403,\"warning\":159,\"reason\":\"\\\"n\\u00E9\\\"\"}",
                        "{\"event\":\"unregistered\",\"reason\":\"logged off\"}");
    }

    @Test
    void aStepThatFailsEndsTheScriptWithOne() {
        assertThat(run("expect connected 1ms\ncall bob", "--script", "-")).isOne();
        assertThat(err.toString(UTF_8))
                .contains("stdin:1: expect connected 1ms: no 'connected'", "instead came: registered");
        assertThat(requests)
                .noneMatch(request -> request.startsWith("INVITE"))
                .anyMatch(request -> request.contains("Expires: 0"));
    }

    @Test
    void pipedCommandsGoOnAfterAMistake() {
        assertThat(run("press\nstatus\nquit\ncall bob")).isOne();
        assertThat(err.toString(UTF_8)).contains("press: there is no call");
        assertThat(out.toString(UTF_8)).contains("state=idle").doesNotContain("calling");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --script=-             | stdin:2: unknown command 'dance'
            --pasword=secret       | did you mean '--password'?
            --answer=never         | --answer: unknown answer setting
            --codecs=opus          | --codecs: unknown codec
            --record=no/such/a.wav | cannot write: no such folder
            --config=none.yaml     | none.yaml: no such file
            """)
    void aMistakeExitsWithTwoBeforeAnythingIsSent(String flag, String cause) {
        assertThat(run("call bob\ndance", flag)).isEqualTo(2);
        assertThat(err.toString(UTF_8)).contains(cause).doesNotContain("secret").hasLineCount(1);
        assertThat(requests).isEmpty();
    }

    @Test
    void aFlagOverridesTheFile() throws IOException {
        Path config = Files.writeString(folder.resolve("client.yaml"), "domain: rail.example\nanswer: manual\n");
        assertThat(run("", "--config", config.toString(), "--answer", "automatic"))
                .isZero();
        assertThat(out.toString(UTF_8)).contains("registered sip:alice@rail.example", "answer=automatic");
    }

    @Test
    void anUnknownKeyNamesItsLine() throws IOException {
        Path config = Files.writeString(folder.resolve("client.yaml"), "answer: manual\ndomian: x\n");
        assertThat(run("", "--config", config.toString())).isEqualTo(2);
        assertThat(err.toString(UTF_8)).contains("client.yaml:2: ", "did you mean 'domain'?");
    }

    @Test
    void theCaptureHoldsWhatWasSent() throws IOException {
        Path capture = folder.resolve("a.pcap");
        assertThat(run("", "--pcap", capture.toString())).isZero();
        assertThat(Files.readString(capture, StandardCharsets.ISO_8859_1)).contains(requests.get(0), "SIP/2.0 200 OK");
    }
}
