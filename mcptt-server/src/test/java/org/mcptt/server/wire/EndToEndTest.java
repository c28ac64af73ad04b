package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.call.CallOption.AUTO;
import static org.mcptt.client.call.CallOption.EMERGENCY;
import static org.mcptt.client.call.CallOption.MANUAL;
import static org.mcptt.client.call.CallOption.NO_FLOOR;

import java.io.IOException;
import java.net.NetworkInterface;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.capture.Packet;
import org.mcptt.server.Server;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.transport.Addresses;

/** Tests calls between real clients, through a server that is its own registrar. */
class EndToEndTest {
    @RegisterExtension
    final Site site = new Site();

    private Server server;
    private Phone alice;
    private Phone bob;

    private void start(String listen) {
        server = site.standAlone(listen, "");
        alice = site.phone("alice", Site.hop(server));
        bob = site.phone("bob", Site.hop(server));
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://127.0.0.1:0", "tcp://127.0.0.1:0"})
    void speechReachesOnlyTheOtherPartyOfItsCall(String listen) {
        start(listen);
        Phone carol = site.phone("carol", Site.hop(server));
        Phone dave = site.phone("dave", Site.hop(server));
        alice.callWithAutomaticAnswer(dave, AUTO);
        bob.callWithManualAnswer(carol, MANUAL);
        assertThat(server.status().mediaPorts()).isEqualTo(12);

        alice.talkAndRelease(dave, 400);
        bob.talkAndRelease(carol, 600);
        dave.talkAndRelease(alice, 800);
        carol.talkAndRelease(bob, 1000);
        alice.hangUp(dave);
        carol.hangUp(bob);

        assertThat(List.of(alice, bob, carol, dave))
                .extracting(Phone::speechReceived)
                .containsOnly(5L);
        Site.assertHoldsNothing(server);
    }

    @Test
    void aSecondMediaAddressCarriesTheCallThatTheFirstHasNoPortsFor() {
        int first = Ports.free(6);
        server = site.standAlone(
                "udp://127.0.0.1:0",
                "media: {address: [127.0.0.1, 127.0.0.3], ports: " + first + "-" + (first + 5) + "}");
        alice = site.phone("alice", Site.hop(server));
        bob = site.phone("bob", Site.hop(server));
        Phone carol = site.phone("carol", Site.hop(server));
        Phone erin = site.phone("erin", Site.hop(server));
        bob.callWithManualAnswer(carol, MANUAL);
        // The last call's ports are kept for an emergency.
        alice.callWithManualAnswer(erin, EMERGENCY);

        assertThat(carol.sip("INVITE").get(0)).contains("c=IN IP4 127.0.0.1");
        assertThat(erin.sip("INVITE").get(0)).contains("c=IN IP4 127.0.0.3");
        bob.talkAndRelease(carol, 400);
        alice.talkAndRelease(erin, 600);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://127.0.0.1:0", "tcp://127.0.0.1:0"})
    void nothingReachesTheCallerBeforeTheAnswer(String listen) throws IOException {
        start(listen);
        alice.callAndExpectRinging(bob, MANUAL);
        String invite = bob.sip("INVITE").get(0);

        // The speech comes from Bob's address, as if his handset had opened its microphone too early.
        Udp eager = site.own(new Udp("127.0.0.1"));
        eager.send(TextCore.stream(invite, "application"), HexFormat.of().parseHex("80cc0002111111114d435054"));
        eager.send(
                TextCore.stream(invite, "audio"),
                HexFormat.of().parseHex("8080000100000a0011111111" + "55".repeat(160)));
        Tools.eventually(() -> assertThat(server.status().packetsDropped()).isEqualTo(2));

        assertThat(alice.packets).extracting(Packet::kind).containsOnly(Packet.Kind.SIP);
        assertThat(alice.sip("SIP/2.0 200")).noneMatch(response -> response.contains(" INVITE\r\n"));
        bob.client.answer();
        alice.expect("connected");
        alice.expect("floor-granted");
        alice.assertFloorBothWays(bob);
        assertThat(alice.speechReceived()).isEqualTo(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://127.0.0.1:0", "tcp://127.0.0.1:0"})
    void withoutFloorControlBothAreHeard(String listen) {
        start(listen);
        alice.callWithAutomaticAnswer(bob, AUTO, NO_FLOOR);

        alice.assertSpeechWithoutFloorControl(bob);
        bob.hangUp(alice);
        Site.assertHoldsNothing(server);
    }

    @Test
    void theCalleesSettingDecidesWhenNoModeIsAskedFor() {
        start("udp://127.0.0.1:0");
        alice.callWithManualAnswer(bob);
        alice.hangUp(bob);
        Site.assertHoldsNothing(server);

        bob.client.setAnswerMode(AnswerMode.AUTOMATIC);
        alice.callWithAutomaticAnswer(bob);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://[::1]:0", "tcp://[::1]:0"})
    void aCallOverIpv6(String listen) throws IOException {
        Assumptions.assumeTrue(
                "true".equals(System.getenv("CI")) || NetworkInterface.getByInetAddress(Addresses.parse("::1")) != null,
                "this machine has no ::1");
        start(listen);
        alice.callWithAutomaticAnswer(bob, AUTO);

        alice.assertFloorBothWays(bob);
        alice.hangUp(bob);
        assertThat(bob.sip("INVITE").get(0)).contains("c=IN IP6 ::1\r\n");
        Site.assertHoldsNothing(server);
    }
}
