package org.mcptt.floor.relay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;

/** Tests the answers to ICE checks. Bob sends them from an address that differs from his SDP's c= line. */
class IceChecksTest extends RelayFixture {
    private static final IceCredentials OURS = new IceCredentials("ours", "abcdefghijklmnopqrstuv");
    private static final String NOMINATING = Stun.CONTROLLING + Stun.USE_CANDIDATE;

    private Phone nat;

    @BeforeEach
    void offerIce() throws IOException {
        nat = phone("127.0.0.9");
        ring(false, false);
        loop.perform(() -> relay.ice(CALLEE, OURS, "bobs"));
    }

    private byte[] exchange(Udp from, int port, byte[] request) throws IOException {
        from.send(port, request);
        return from.next();
    }

    private byte[] check(Udp from, int port, int priority, String attributes) throws Exception {
        return exchange(from, port, Stun.request("ours:bobs", OURS.password(), priority, attributes));
    }

    @Test
    void everyPortAnswersBeforeTheCallStartsWithIntegrityAndFingerprint() throws Exception {
        for (int port : List.of(forBob.rtp(), forBob.rtcp(), forBob.floor())) {
            byte[] response = check(nat.rtp(), port, 1, Stun.CONTROLLING);

            assertThat(nat.rtp().lastSourcePort).isEqualTo(port);
            assertThat(response)
                    .startsWith(0x01, 0x01)
                    .isEqualTo(Stun.signed(Arrays.copyOf(response, response.length - 32), OURS.password()));
            assertThat(new String(response, 8, 12, UTF_8)).isEqualTo("transaction!");
            assertThat(Stun.attribute(response, 0x20))
                    .as("XOR-MAPPED-ADDRESS")
                    .isEqualTo(hex(
                            "0001 %04x 5e12a44b".formatted(nat.rtp().address().getPort() ^ 0x2112)));
        }
    }

    @Test
    void wrongCredentialsAreRefusedAndNominateNothing() throws Exception {
        answer();
        for (byte[] request : List.of(
                Stun.request("ours:bobs", "wrong", 1, NOMINATING),
                Stun.request("ours:eves", OURS.password(), 1, NOMINATING),
                Stun.request("them:bobs", OURS.password(), 1, NOMINATING))) {
            assertThat(Stun.expectErrorCode(exchange(nat.rtp(), forBob.rtp(), request)))
                    .isEqualTo(401);
        }
        assertThat(Stun.expectErrorCode(
                        exchange(nat.rtp(), forBob.rtp(), hex("00010000 2112a442 000000000000000000000001"))))
                .isEqualTo(400);
        assertThat(Stun.expectErrorCode(check(nat.rtp(), forBob.rtp(), 1, Stun.CONTROLLED)))
                .isEqualTo(487);
        awaitDropped(DropCause.ICE_REFUSED, 5);

        nat.rtp().send(forBob.rtp(), speech(1));
        awaitDropped(DropCause.WRONG_SOURCE, 1);
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
    }

    @Test
    void aDamagedCheckGetsNoAnswer() throws Exception {
        byte[] badFingerprint = Stun.request("ours:bobs", OURS.password(), 1, NOMINATING);
        badFingerprint[badFingerprint.length - 1] ^= 1;
        nat.rtp().send(forBob.rtp(), badFingerprint);
        nat.rtp().send(forBob.rtp(), hex("00010004 2112a442 000000000000000000000001 00060004"));

        awaitDropped(DropCause.MALFORMED, 2);
        nat.rtp().assertNothingCame();
    }

    @Test
    void aCheckedSourceIsHeardAndANominatedOneIsSentTo() throws Exception {
        answer();
        check(nat.rtp(), forBob.rtp(), 1, Stun.CONTROLLING);
        assertPasses(nat.rtp(), forBob.rtp(), alice.rtp());
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());

        check(nat.rtp(), forBob.rtp(), 1, NOMINATING);
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());

        loop.perform(() -> relay.withoutIce(CALLEE));
        assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
    }

    @Test
    void aLowerNominationWinsOnlyAfterARestart() throws Exception {
        Udp worse = socket("127.0.0.8", 0);
        answer();
        check(nat.rtp(), forBob.rtp(), 100, NOMINATING);
        loop.perform(() -> relay.ice(CALLEE, OURS, "bobs"));
        check(worse, forBob.rtp(), 50, NOMINATING);
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());

        IceCredentials fresh = IceCredentials.random();
        loop.perform(() -> relay.ice(CALLEE, fresh, null));
        assertPasses(alice.rtp(), forAlice.rtp(), nat.rtp());
        exchange(worse, forBob.rtp(), Stun.request(fresh.ufrag() + ":unknown", fresh.password(), 50, NOMINATING));
        assertPasses(alice.rtp(), forAlice.rtp(), worse);
    }

    @Test
    void aLateNominationIsToldTheFloorStateAndIndicationsKeepItAlive() throws Exception {
        answer(CALLER);
        check(nat.floor(), forBob.floor(), 1, NOMINATING);
        assertThat(nat.floor().nextMessage()).isInstanceOf(FloorTaken.class);

        sendAndWait(CALLEE, nat.floor(), forBob.floor(), STUN_INDICATION);
        nat.floor().assertNothingCame();
        assertThat(counters.dropped()).isZero();
    }

    @Test
    void aLegWithoutIceAnswersNoCheck() throws Exception {
        sendAndWait(CALLER, alice.rtp(), forAlice.rtp(), Stun.request("ours:bobs", OURS.password(), 1, NOMINATING));

        alice.rtp().assertNothingCame();
    }

    @Test
    void credentialsAreCheckedAndDoNotPrintThePassword() {
        assertThat(IceCredentials.random()).isNotEqualTo(IceCredentials.random());
        assertThat(OURS.toString()).doesNotContain(OURS.password());
        assertThatThrownBy(() -> new IceCredentials("ours", "short"))
                .hasMessageStartingWith("ice-pwd must be 22 to 256");
    }
}
