package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.client.call.CallOption.AUTO;
import static org.mcptt.client.call.CallOption.MANUAL;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;
import org.mcptt.server.Server;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.transport.Addresses;

/** Tests calls through a real Kamailio, using the files of config/ims on free ports. */
class KamailioTest {
    private static final String CORE = "127.0.0.2";
    private static final String SERVER = "127.0.0.3";
    private static final String PSI = "sip:mcptt@ims.example.org";

    @RegisterExtension
    final Site site = new Site();

    private final int corePort = Ports.free(CORE);
    private final int serverPort = Ports.free(SERVER);
    private Child kamailio;
    private Server server;
    private int sequence;

    @BeforeEach
    void startKamailio() {
        List<String> command = new ArrayList<>(List.of(Tools.require("kamailio", "kamailio"), "-DD", "-E"));
        command.addAll(
                List.of("-f", Tools.HOME.resolve("config/ims/kamailio.cfg").toString()));
        command.addAll(List.of("-Y", site.folder().toString()));
        command.addAll(List.of("-A", "CORE_PORT=" + corePort, "-A", "SERVER_PORT=" + serverPort));
        kamailio = site.own(new Child(site.folder(), command));
        Tools.eventually(() -> org.assertj.core.api.Assertions.assertThatCode(
                        () -> connect().close())
                .as(kamailio::output)
                .doesNotThrowAnyException());
    }

    @AfterEach
    void theScriptRanWithoutError() {
        if (kamailio != null) {
            assertThat(kamailio.output()).doesNotContain("ERROR", "CRITICAL");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void clientsRegisterPublishAndCall(String transport) {
        startServer();
        Phone alice = site.phone("alice", core(transport));
        Phone bob = site.phone(Phone.of("bob", core(transport)).answer(AnswerMode.AUTOMATIC));
        assertThat(server.status().registeredUsers()).isEqualTo(2);

        alice.callWithAutomaticAnswer(bob);
        alice.assertFloorBothWays(bob);
        alice.hangUp(bob);
        Site.assertHoldsNothing(server);

        bob.client.setAnswerMode(AnswerMode.MANUAL);
        alice.callWithManualAnswer(bob);
        alice.assertFloorBothWays(bob);
        bob.hangUp(alice);
        Site.assertHoldsNothing(server);

        assertThat(bob.sip("INVITE").get(0))
                .contains("Record-Route: <sip:" + CORE, "P-Asserted-Identity: <" + PSI + ">");
        assertThat(Stream.of(alice, bob).flatMap(phone -> phone.received(Packet.Kind.SIP)))
                .extracting(packet -> packet.source().getAddress().getHostAddress())
                .containsOnly(CORE);
    }

    @Test
    void refusedRejectedAndCancelledCalls() {
        startServer();
        Phone alice = site.phone("alice", core("udp"));
        Phone bob = site.phone("bob", core("tcp"));
        Phone carol = site.phone("carol", core("udp"));
        Phone dave = site.phone("dave", core("udp"));

        assertThat(dave.expectRefusal("carol", AUTO)).isEqualTo("403/107");
        assertThat(alice.expectRefusal("carol", AUTO)).isEqualTo("403/159");
        assertThat(carol.sip("INVITE")).isEmpty();

        alice.callAndExpectRinging(bob, MANUAL);
        bob.client.reject();
        assertThat(alice.expect("ended").result()).isEqualTo("480/110");

        alice.callAndExpectRinging(bob, MANUAL);
        alice.client.hangup();
        alice.expect("ended");
        bob.expect("ended cause=cancelled");
        Site.assertHoldsNothing(server);

        bob.close();
        assertThat(alice.expectRefusal("bob", AUTO)).isEqualTo("404");
    }

    @Test
    void ofTwoDevicesWithOneIdentityOnlyOneIsCalled() {
        startServer();
        Phone alice = site.phone("alice", core("udp"));
        Phone first = site.phone(Phone.of("bob", core("udp")).clientId("urn:uuid:" + new UUID(0, 1)));
        Phone last = site.phone(Phone.of("bob", core("udp")).clientId("urn:uuid:" + new UUID(0, 2)));

        alice.callWithAutomaticAnswer(last, AUTO);
        alice.hangUp(last);
        assertThat(first.sip("INVITE")).isEmpty();

        last.close();
        alice.callWithAutomaticAnswer(first, AUTO);
    }

    @Test
    void theThirdPartyRegisterCarriesTheHandsetsAlsoWhenItLeaves() throws Exception {
        ServerSocket listener = site.own(new ServerSocket(serverPort, 1, Addresses.parse(SERVER)));
        listener.setSoTimeout((int) Tools.TIMEOUT.toMillis());
        TextStream handset = site.own(connect());
        ExecutorService other = Executors.newSingleThreadExecutor();
        site.own(other::shutdownNow);
        TextStream inServersPlace = null;

        for (int expires : List.of(600, 0)) {
            var response = other.submit(() -> register(handset, "alice", expires));
            inServersPlace = inServersPlace == null ? site.own(new TextStream(listener.accept())) : inServersPlace;
            String request = inServersPlace.next();
            inServersPlace.send(TextCore.success(request) + ";tag=1\n", "");

            String[] parts = request.split("\r\n\r\n", 2);
            assertThat(parts[0].lines())
                    .contains("To: <sip:alice@ims.example.org>", "Expires: " + expires, "Content-Type: message/sip");
            assertThat(parts[1])
                    .startsWith("REGISTER sip:ims.example.org SIP/2.0")
                    .contains(";+g.3gpp.mcptt");
            assertThat(response.get()).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void aHandsetCannotClaimAnotherIdentity() throws Exception {
        startServer();
        TextStream dave = site.own(connect());
        assertThat(register(dave, "dave", 600)).startsWith("SIP/2.0 200");
        String claim =
                "P-Asserted-Identity: <sip:alice@ims.example.org>\nP-Preferred-Identity: <sip:alice@ims.example.org>\n";
        site.phone("alice", core("udp"));

        assertThat(fetchSettings(dave, "dave", "alice", claim))
                .startsWith("SIP/2.0 403")
                .contains("another user");
        assertThat(fetchSettings(dave, "alice", "alice", "")).startsWith("SIP/2.0 407");
        assertThat(fetchSettings(dave, "dave", "dave", claim)).startsWith("SIP/2.0 200");

        assertThat(register(dave, "dave", 0)).startsWith("SIP/2.0 200");
        assertThat(server.status().registeredUsers()).isOne();
    }

    @Test
    void aWrongPasswordAndAWayRoundTheCoreAreRefused() {
        startServer();

        assertThatThrownBy(() -> site.phone(Phone.of("alice", core("udp")).password("wrong")))
                .isInstanceOf(ClientException.class)
                .hasMessageMatching("(?s).*(401|password).*");
        assertThatThrownBy(() -> site.phone("alice", Site.hop(server))).hasMessageContaining("403");
        assertThat(server.status().registeredUsers()).isZero();
    }

    private void startServer() {
        site.copy("config/users.yaml");
        server = site.start(site.copy(
                "config/ims/server.yaml",
                ":5060",
                ":" + serverPort,
                ":5070",
                ":" + corePort,
                ":8080",
                ":0",
                "20000-29999",
                "any"));
    }

    private String core(String transport) {
        return transport + "://" + CORE + ":" + corePort;
    }

    private TextStream connect() throws IOException {
        return new TextStream(new Socket(Addresses.parse(CORE), corePort));
    }

    private String register(TextStream handset, String user, int expires) throws Exception {
        String address = "<sip:" + user + "@ims.example.org>";
        return withDigest(
                handset, user, "REGISTER", "sip:ims.example.org", """
                From: %s;tag=1
                To: %s
                Call-ID: registration
                Contact: <sip:%s@HERE>;+g.3gpp.mcptt
                Expires: %d
                """.formatted(address, address, user, expires), "");
    }

    /** Always with Dave's password. */
    private String fetchSettings(TextStream handset, String from, String whose, String claims) throws Exception {
        return withDigest(
                handset, "dave", "SUBSCRIBE", PSI, claims + """
                From: <sip:%s@ims.example.org>;tag=1
                To: <%s>
                Call-ID: %s
                Contact: <sip:dave@HERE>
                Event: poc-settings
                Expires: 0
                Content-Type: application/vnd.3gpp.mcptt-info+xml
                """.formatted(from, PSI, UUID.randomUUID()), """
                <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
                <mcptt-request-uri type="Normal"><mcpttURI>sip:%s@mcptt.example.org</mcpttURI></mcptt-request-uri>
                </mcptt-Params></mcpttinfo>
                """.formatted(
                                whose));
    }

    private String withDigest(TextStream handset, String user, String method, String uri, String headers, String body)
            throws Exception {
        String challenge = handset.request(method, uri, headers + "CSeq: " + ++sequence + " " + method + "\n", body);
        String nonce = TextCore.find(challenge, "nonce=\"(.*?)\"");
        String response = md5(
                md5(user + ":ims.example.org:lab-only") + ":" + nonce + ":00000001:c:auth:" + md5(method + ":" + uri));
        String credentials = (method.equals("REGISTER") ? "" : "Proxy-") + "Authorization: Digest username=\"" + user
                + "\", realm=\"ims.example.org\", nonce=\"" + nonce + "\", uri=\"" + uri
                + "\", qop=auth, nc=00000001, cnonce=\"c\", response=\"" + response + "\"\n";
        return handset.request(method, uri, headers + credentials + "CSeq: " + ++sequence + " " + method + "\n", body);
    }

    private static String md5(String text) throws NoSuchAlgorithmException {
        return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    }
}
