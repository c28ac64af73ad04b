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

/** Our clients, through a server that is its own registrar. */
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
        alice.callsAutomatically(dave, AUTO);
        bob.callsManually(carol, MANUAL);
        assertThat(server.status().mediaPorts()).isEqualTo(12);

        alice.hasATurn(dave, 400);
        bob.hasATurn(carol, 600);
        dave.hasATurn(alice, 800);
        carol.hasATurn(bob, 1000);
        alice.hangsUpOn(dave);
        carol.hangsUpOn(bob);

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
        bob.callsManually(carol, MANUAL);
        // The last call's ports are kept for an emergency.
        alice.callsManually(erin, EMERGENCY);

        assertThat(carol.sip("INVITE").get(0)).contains("c=IN IP4 127.0.0.1");
        assertThat(erin.sip("INVITE").get(0)).contains("c=IN IP4 127.0.0.3");
        bob.hasATurn(carol, 400);
        alice.hasATurn(erin, 600);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://127.0.0.1:0", "tcp://127.0.0.1:0"})
    void nothingReachesTheCallerBeforeTheAnswer(String listen) throws IOException {
        start(listen);
        alice.rings(bob, MANUAL);
        String invite = bob.sip("INVITE").get(0);

        // From Bob's address, as a handset that opens its microphone too early would.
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
        alice.takesTurnsWith(bob);
        assertThat(alice.speechReceived()).isEqualTo(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://127.0.0.1:0", "tcp://127.0.0.1:0"})
    void withoutFloorControlBothAreHeard(String listen) {
        start(listen);
        alice.callsAutomatically(bob, AUTO, NO_FLOOR);

        alice.talksFreelyWith(bob);
        bob.hangsUpOn(alice);
        Site.assertHoldsNothing(server);
    }

    @Test
    void theCalleesSettingDecidesWhenNoModeIsAskedFor() {
        start("udp://127.0.0.1:0");
        alice.callsManually(bob);
        alice.hangsUpOn(bob);
        Site.assertHoldsNothing(server);

        bob.client.setAnswerMode(AnswerMode.AUTOMATIC);
        alice.callsAutomatically(bob);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://[::1]:0", "tcp://[::1]:0"})
    void aCallOverIpv6(String listen) throws IOException {
        Assumptions.assumeTrue(
                "true".equals(System.getenv("CI")) || NetworkInterface.getByInetAddress(Addresses.parse("::1")) != null,
                "this machine has no ::1");
        start(listen);
        alice.callsAutomatically(bob, AUTO);

        alice.takesTurnsWith(bob);
        alice.hangsUpOn(bob);
        assertThat(bob.sip("INVITE").get(0)).contains("c=IN IP6 ::1\r\n");
        Site.assertHoldsNothing(server);
    }
}
