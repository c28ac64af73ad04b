package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.ClientException;
import org.mcptt.server.Server;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.transport.Addresses;

/** Tests our client against our server: a new address or connection in a call, and the keep-alives between talk bursts. */
class ClientRecoveryTest {
    private static final String NEW_ADDRESS = "127.0.0.24";

    @RegisterExtension
    final Site site = new Site();

    private Server server;
    private Phone alice;
    private Phone bob;

    private void call(String transport, boolean preEstablished) {
        server = site.standAlone(transport + "://127.0.0.1:0", "admin: {listen: '127.0.0.1:0'}\n");
        alice = site.phone(Phone.of("alice", Site.hop(server)).preEstablished(preEstablished));
        bob = site.phone(Phone.of("bob", Site.hop(server)).answer(AnswerMode.AUTOMATIC));
        if (preEstablished) {
            alice.expect("session-ready");
        }
        alice.callWithAutomaticAnswer(bob);
    }

    @ParameterizedTest
    @CsvSource({"udp, false", "tcp, false", "udp, true"})
    void aClientThatChangesAddressKeepsItsCallAndCanBeCalledAgain(String transport, boolean preEstablished) {
        call(transport, preEstablished);
        alice.assertFloorBothWays(bob);

        alice.client.setAddress(Addresses.parse(NEW_ADDRESS));
        alice.expect("registered");
        Tools.eventually(() -> assertThat(alice.sip("SIP/2.0 200"))
                .anyMatch(response -> response.contains(NEW_ADDRESS) && response.contains(" INVITE\r\n")));
        if (preEstablished) {
            Tools.eventually(() -> assertThat(alice.received(Kind.RTP))
                    .anyMatch(check -> check.destination().getAddress().equals(Addresses.parse(NEW_ADDRESS))));
        }
        alice.assertFloorBothWays(bob);
        bob.hangUp(alice);

        bob.callWithAutomaticAnswer(alice, CallOption.AUTO);
        bob.assertFloorBothWays(alice);
    }

    @Test
    void aClientWhoseTlsConnectionIsCutRegistersAgainAndKeepsItsCall() throws Exception {
        server = site.start(site.configuration("""
                sip: {listen: ['tls://127.0.0.2:0'], identity: 'sip:mcptt@ims.example.org', tls: %s}
                media: {ports: any}
                """.formatted(Certificates.ORG.section(site))));
        TcpForwarder path = site.own(new TcpForwarder(Site.address(server)));
        alice = site.phone(
                Phone.of("alice", "tls://127.0.0.2:" + path.port()).authorities(Certificates.authorities(site)));
        bob = site.phone(Phone.of("bob", Site.hop(server)).authorities(Certificates.authorities(site)));
        alice.callWithAutomaticAnswer(bob, CallOption.AUTO);

        path.cut();
        alice.expect("unregistered");
        alice.expect("registered");
        alice.assertFloorBothWays(bob);
        alice.client.emergency(false);
        bob.expect("emergency");
        bob.hangUp(alice);
    }

    @Test
    void anAddressThatTheMachineLacksChangesNothing() {
        call("udp", false);
        assertThatThrownBy(() -> alice.client.setAddress(Addresses.parse("192.0.2.1")))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining("cannot use the address 192.0.2.1");
        alice.assertFloorBothWays(bob);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keepAlivesAreNoLostSpeech(boolean preEstablished) {
        call("udp", preEstablished);
        alice.talkAndRelease(bob, 440);
        long before = keepAlives();
        Tools.eventually(() -> assertThat(keepAlives()).isGreaterThan(before));
        alice.talkAndRelease(bob, 700);
        alice.client.hangup();

        assertThat(Double.parseDouble(bob.expect("figures").get("loss-percent")))
                .isZero();
        Http admin = new Http(server.adminAddress().orElseThrow());
        Tools.eventually(() ->
                assertThat(admin.get("/api/records").findValuesAsText("lost")).containsExactly("0", "0"));
    }

    private long keepAlives() {
        return alice.packets.stream()
                .filter(packet -> packet.sent() && packet.kind() == Kind.RTP && packet.octets().length == 12)
                .count();
    }
}
