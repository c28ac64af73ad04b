package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Tests the manual's limits, just within and just beyond each, on one small server whose call must stay up. */
class LimitsTest {
    private static final String MULTIPART = "Content-Type: multipart/mixed;boundary=b\n";

    private static final String PRIVATE = "<session-type>private</session-type>";
    private static final String OK = "SIP/2.0 200";

    private static SmallServer server;

    @RegisterExtension
    final Site site = new Site();

    private TextStream core;
    private int port;
    private String speech;
    private long cutBefore;
    private long droppedBefore;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        server = new SmallServer(folder);
        server.start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @BeforeEach
    void connect() throws IOException {
        core = site.own(new TextStream(server.connect("127.0.0.1")));
        port = site.own(new Udp("127.0.0.1")).port();
        speech = TextCore.sdp("m=audio " + port + " RTP/AVP 0\n");
        cutBefore = server.metric("mcptt_sip_connections_cut_total");
        droppedBefore = server.metric("mcptt_sip_dropped_total");
    }

    @AfterEach
    void theCallIsUp() throws IOException {
        server.assertTheCallIsUp();
        assertThat(server.log()).doesNotContain("ERROR", "Exception", "OutOfMemory");
    }

    private String ask(String method, String user, String headers, String body) throws IOException {
        return core.request(method, SmallServer.PSI, SmallServer.from(user, method) + headers, body);
    }

    private static String part(String type, String content) {
        return "--b\nContent-Type: " + type + "\n\n" + content + "\n";
    }

    private static String call(String sdp, String info, String moreParts, String... callees) {
        return part("application/sdp", sdp)
                + part(
                        "application/vnd.3gpp.mcptt-info+xml",
                        "<mcpttinfo><mcptt-Params>" + info + "</mcptt-Params></mcpttinfo>")
                + part(
                        "application/resource-lists+xml",
                        Stream.of(callees)
                                .map("<entry uri='sip:%s@mcptt.example.org'/>"::formatted)
                                .collect(Collectors.joining("", "<resource-lists><list>", "</list></resource-lists>")))
                + moreParts + "--b--\n";
    }

    /** A call within the limits gets as far as the 404 for its unknown callee. */
    private String statusOf(String call) throws IOException {
        return ask("INVITE", "carol", MULTIPART, call).substring(8, 11);
    }

    private void assertCut(long connections) {
        Tools.eventually(() -> assertThat(server.metric("mcptt_sip_connections_cut_total") - cutBefore)
                .isEqualTo(connections));
    }

    @Test
    void aMessageOf64KiB() throws IOException {
        assertThat(ask("OPTIONS", "carol", "", "x".repeat(65_000))).startsWith(OK);
        Socket liar = site.own(server.connect("127.0.0.1"));
        liar.getOutputStream()
                .write((server.head("OPTIONS", "carol", "") + "Content-Length: 2000000000\n\n").getBytes(UTF_8));
        TextStream answers = new TextStream(liar);
        assertThat(answers.next()).startsWith("SIP/2.0 513");
        assertThat(ask("OPTIONS", "carol", "", "x".repeat(65_536))).startsWith("SIP/2.0 513");
        assertThatThrownBy(answers::next).isInstanceOf(EOFException.class);
        assertCut(2);
        assertThat(server.metric("mcptt_sip_dropped_total") - droppedBefore).isEqualTo(2);
    }

    @Test
    void partsDepthDoctypeAndStreams() throws IOException {
        assertThat(statusOf(call(speech, PRIVATE, part("text/plain", "x").repeat(29), "nobody")))
                .isEqualTo("404");
        assertThat(statusOf(call(speech, PRIVATE, part("text/plain", "x").repeat(30), "nobody")))
                .isEqualTo("400");
        assertThat(statusOf(call(speech, PRIVATE + "<a>".repeat(62) + "</a>".repeat(62), "", "nobody")))
                .isEqualTo("404");
        assertThat(statusOf(call(speech, PRIVATE + "<a>".repeat(63) + "</a>".repeat(63), "", "nobody")))
                .isEqualTo("400");
        assertThat(statusOf(
                        call(speech, PRIVATE, "", "nobody").replace("<mcpttinfo>", "<!DOCTYPE mcpttinfo><mcpttinfo>")))
                .isEqualTo("400");
        // A refusal is counted after its response has been sent.
        Tools.eventually(() -> assertThat(server.metric("mcptt_refusals_total{status=\"400\"}"))
                .isEqualTo(3));
        assertThat(statusOf(call(speech + "m=video 0 RTP/AVP 31\n".repeat(15), PRIVATE, "", "nobody")))
                .isEqualTo("404");
        assertThat(statusOf(call(speech + "m=video 0 RTP/AVP 31\n".repeat(16), PRIVATE, "", "nobody")))
                .isEqualTo("488");
    }

    @Test
    void aListOf100() throws IOException {
        String[] names =
                IntStream.range(0, 101).mapToObj(number -> "nobody" + number).toArray(String[]::new);
        String race = "<session-type>first-to-answer</session-type>";
        assertThat(ask("INVITE", "carol", MULTIPART, call(speech, race, "", Arrays.copyOf(names, 100))))
                .doesNotContain("\"145 ");
        assertThat(ask("INVITE", "carol", MULTIPART, call(speech, race, "", names)))
                .startsWith("SIP/2.0 403")
                .contains("\"145 ");
    }

    @Test
    void sessionsOfAUserAndThenTheMediaPorts() throws IOException {
        String offer =
                speech + "a=candidate:1 1 UDP 1 127.0.0.1 %d typ host\nm=application %<d udp MCPTT\n".formatted(port);
        for (String user : List.of("carol", "carol", "carol", "carol", "carol", "erin")) {
            Tools.eventually(
                    () -> assertThat(server.metric("mcptt_media_ports")).isLessThanOrEqualTo(5 * 6));
            String answer = ask("INVITE", user, "Content-Type: application/sdp\n", offer);
            assertThat(answer).startsWith(OK);
            core = site.own(new TextStream(server.connect("127.0.0.1")));
        }
        assertThat(server.metric("mcptt_sessions")).isEqualTo(4 + 1);
        assertThat(ask("INVITE", "carol", MULTIPART, call(speech, PRIVATE, "", "erin")))
                .startsWith("SIP/2.0 503")
                .contains("Retry-After");
        server.assertTheCallIsUp();
        core.send(
                server.head("INVITE", "carol", MULTIPART),
                call(speech, PRIVATE + "<emergency-ind><mcpttBoolean>true</mcpttBoolean></emergency-ind>", "", "erin"));
        assertThat(server.core.expectMessage("INVITE sip:erin@", "")).contains("emergency-ind");
    }

    @Test
    void aFloodOfCallsIsShedAndWhatIsRefusedDoesNotFillTheLog() throws IOException {
        ByteArrayOutputStream burst = new ByteArrayOutputStream();
        for (int number = 0; number < 300; number++) {
            burst.writeBytes(TextCore.message(server.head("INVITE", "stranger", ""), ""));
            assertThat(ask("INVITE", "stranger", "", "")).startsWith("SIP/2.0 404");
        }
        Socket flooder = site.own(server.connect("127.0.0.1"));
        flooder.getOutputStream().write(burst.toByteArray());
        TextStream answers = new TextStream(flooder);
        int shed = 0;
        for (int number = 0; number < 300; number++) {
            shed += answers.next().matches("(?s)SIP/2.0 503.*Retry-After.*") ? 1 : 0;
        }
        assertThat(shed).isPositive().isEqualTo(server.metric("mcptt_requests_shed_total"));
        assertThat(server.metric("mcptt_refusals_total{status=\"404/141\"}")).isGreaterThanOrEqualTo(300);
        // A minute may have ended meanwhile.
        Tools.eventually(() -> assertThat(server.log().lines().filter(line -> line.contains("refused 404/141 ")))
                .hasSizeBetween(60, 2 * 60));
    }

    @Test
    void connectionsThatEachHoldAnUnfinishedMessage() throws IOException {
        long most = server.metric("mcptt_sip_connections_max");
        assertThat(most).isBetween(256L, 1024L);
        Tools.eventually(
                () -> assertThat(server.metric("mcptt_sip_connections")).isOne());
        byte[] unfinished = (server.head("OPTIONS", "carol", "") + "Content-Length: 64000\n\n" + "x".repeat(60_000))
                .getBytes(UTF_8);
        for (int number = 1; number < most; number++) {
            site.own(server.connect("127.0.0.2")).getOutputStream().write(unfinished);
        }
        Tools.eventually(
                () -> assertThat(server.metric("mcptt_sip_connections")).isEqualTo(most));
        assertThat(site.own(server.connect("127.0.0.2")).getInputStream().read())
                .isEqualTo(-1);
        core = site.own(new TextStream(server.connect("127.0.0.1")));
        assertThat(ask("OPTIONS", "carol", "", "")).startsWith(OK);
        assertCut(2);
    }

    @Test
    void aPeerThatDoesNotRead() throws IOException {
        String longAnswer = server.head("OPTIONS", "carol", "Via: SIP/2.0/TCP a;b=" + "x".repeat(60_000) + "\n");
        assertThatThrownBy(() -> {
                    for (int number = 0; number < 2000; number++) {
                        core.send(longAnswer, "");
                    }
                })
                .isInstanceOf(IOException.class);
        assertCut(1);
    }

    @Test
    void subscriptionsOfAUser() throws IOException {
        long before = server.metric("mcptt_sip_dialogs");
        for (int number = 0; number < 20; number++) {
            assertThat(ask("SUBSCRIBE", "carol", "Event: poc-settings\n", "")).startsWith(OK);
        }
        Tools.eventually(() -> assertThat(server.metric("mcptt_sip_dialogs")).isEqualTo(before + 16));
    }

    @Test
    void devicesOfAnIdentity() throws IOException {
        for (int number = 0; number < 34; number++) {
            assertThat(ask(
                            "REGISTER",
                            "frank",
                            "Content-Type: message/sip\n",
                            "REGISTER sip:ims.example.org SIP/2.0\nContact: <sip:device%d@127.0.0.1>\n\n"
                                    .formatted(number)))
                    .startsWith(OK);
        }
        assertThat(server.api.get("/api/users/frank").get("devices"))
                .hasSize(32)
                .asString()
                .contains("device2@", "device33@")
                .doesNotContain("device1@");
    }

    @Test
    void adminRequests() throws IOException {
        String put = "PUT /api/users/carol/forwarding";
        assertThat(server.api.ask(put, " ".repeat(16 * 1024 + 1)).status()).isEqualTo(413);
        assertThat(server.api
                        .ask("GET /ready", "", "Cookie: " + "x".repeat(30_000))
                        .status())
                .isEqualTo(200);
        assertThatThrownBy(() -> server.api.ask("GET /ready", "", "Cookie: " + "x".repeat(33_000)))
                .isInstanceOfAny(UncheckedIOException.class, IndexOutOfBoundsException.class);
        List<Socket> stalled = new ArrayList<>();
        while (stalled.size() < 100 && server.api.ask("GET /api/status", "").status() == 200) {
            stalled.add(toAdmin(put + " HTTP/1.0\r\nContent-Length: 2\r\n\r\n"));
        }
        // The previous request may not have freed its slot yet, and the latest ones may not have taken theirs.
        assertThat(stalled).hasSizeBetween(15, 99);
        assertThat(server.api.get("/ready")).hasToString("{\"status\":\"ready\"}");
        for (int number = 0; number < 256; number++) {
            stalled.add(toAdmin(""));
        }
        assertThat(toAdmin("").getInputStream().read()).isEqualTo(-1);
        server.assertTheCallIsUp();
        for (Socket socket : stalled) {
            socket.close();
        }
        Tools.eventually(
                () -> assertThatCode(() -> server.api.get("/api/status")).doesNotThrowAnyException());
    }

    private Socket toAdmin(String text) throws IOException {
        Socket socket = site.own(
                new Socket(server.api.server().getAddress(), server.api.server().getPort()));
        socket.setSoTimeout(5000);
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return socket;
    }
}
