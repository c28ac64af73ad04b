package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.server.DirectHandset;
import org.mcptt.server.Server;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transport.ListeningPoint;

/** Tests, on real sockets, that Bob keeps his call when he changes address or loses his connection. */
class ReconnectionTest {
    private static final String HOME = "127.0.0.1";
    private static final String AWAY = "127.0.0.24";
    private static final byte[] SPEECH = HexFormat.of().parseHex("80000001000000a00000002af1f2");

    @RegisterExtension
    final Site site = new Site();

    private Server server;
    private DirectHandset alice;
    private DirectHandset bob;
    private SingleSocket bobsSocket;
    private Udp alicesRtp;
    private SipResponse answerToAlice;

    private void aliceCallsBob(String transport) throws Exception {
        String tls = transport.equals("tls") ? ", tls: " + Certificates.ORG.section(site) : "";
        server = site.start(site.configuration("""
                sip: {listen: ['%s://127.0.0.2:0'], identity: 'sip:mcptt@ims.example.org'%s}
                media: {ports: any, learn: [audio]}
                """.formatted(transport, tls)));
        alicesRtp = site.own(new Udp(HOME));
        bobsSocket = open(HOME);
        alice = new DirectHandset("alice", "lab-only", open(HOME).peer).register();
        bob = new DirectHandset("bob", "lab-only", bobsSocket.peer).register();
        alice.sdp = speechAt(HOME, alicesRtp.port());
        bob.sdp = speechAt(HOME, site.own(new Udp(HOME)).port());
        answerToAlice = alice.call(bob);
    }

    private SingleSocket open(String host) throws Exception {
        ListeningPoint point = server.listeningPoints().get(0);
        return site.own(
                switch (point.transport()) {
                    case UDP -> SingleSocket.udp(host, point);
                    case TCP -> SingleSocket.connect(new Socket(), host, point);
                    case TLS ->
                        SingleSocket.connect(
                                Certificates.ORG
                                        .trustedBy(Optional.empty(), site)
                                        .getSocketFactory()
                                        .createSocket(),
                                host,
                                point);
                });
    }

    private void reconnectFrom(String host) throws Exception {
        bobsSocket.close();
        bobsSocket = open(host);
        bob.peer = bobsSocket.peer;
    }

    private static String speechAt(String host, int port) {
        return TextCore.sdp("m=audio " + port + " RTP/AVP 0\n").replace("c=IN IP4 127.0.0.1", "c=IN IP4 " + host);
    }

    private static InetSocketAddress relayIn(SipMessage message) {
        return TextCore.stream(Text.bodyOf(message), "audio");
    }

    private void assertBobIsReached() {
        alice.declareEmergency();
        assertThat(Text.bodyOf(bob.acceptInvite())).contains("emergency-ind");
        alice.hangUp();
        bob.acceptRequest("BYE");
        Site.assertHoldsNothing(server);
    }

    private void assertSpeechBothWays(Udp bobsRtp, SipResponse answerToBob) throws IOException {
        bobsRtp.send(relayIn(answerToBob), SPEECH);
        assertThat(alicesRtp.next()).isEqualTo(SPEECH);
        alicesRtp.send(relayIn(answerToAlice), SPEECH);
        assertThat(bobsRtp.next()).isEqualTo(SPEECH);
    }

    @ParameterizedTest(name = "over {0}, registering again: {1}")
    @CsvSource({"udp, true", "udp, false", "tcp, false", "tls, false"})
    void aHandsetThatChangesAddressKeepsItsCallAndItsSpeech(String transport, boolean registers) throws Exception {
        aliceCallsBob(transport);
        reconnectFrom(AWAY);
        Udp bobsRtp = site.own(new Udp(AWAY));
        // He is behind a NAT now, so the relay must learn his address from where he signals.
        bob.sdp = speechAt("127.0.0.25", bobsRtp.port());

        SipResponse answer = bob.succeed(registers ? bob.register().reinvite() : bob.signed(bob.reinvite()));

        // This exchange shows that the server's thread has finished with the move.
        bob.succeed(bob.inCall("OPTIONS"));
        assertSpeechBothWays(bobsRtp, answer);
        assertBobIsReached();
    }

    @ParameterizedTest(name = "with the Call-ID of its first registration: {0}")
    @ValueSource(booleans = {true, false})
    void aHandsetWhoseTlsConnectionIsCutIsReachedOnceItRegistersAgain(boolean sameCallId) throws Exception {
        aliceCallsBob("tls");
        reconnectFrom(HOME);

        (sameCallId ? bob : bob.withNewCallId()).register();

        assertBobIsReached();
    }

    @Test
    void anEmergencyAndAByeThatAreDueWhileTheTlsConnectionIsDownArriveOnTheNext() throws Exception {
        aliceCallsBob("tls");
        reconnectFrom(HOME);
        alice.declareEmergency();

        assertThat(Text.bodyOf(bob.register().acceptInvite())).contains("emergency-ind");

        reconnectFrom(AWAY);
        alice.hangUp();
        bob.register().acceptRequest("BYE");
        Site.assertHoldsNothing(server);
    }
}
