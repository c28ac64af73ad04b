package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests that nobody but the handset itself can move its dialogs. */
class DialogOwnershipTest extends MobilityLab {
    private static final String ELSEWHERE = "udp://127.0.0.30:7000";
    private static final String ON_TCP = "tcp://127.0.0.21:5060";

    @ParameterizedTest
    @ValueSource(strings = {ELSEWHERE, "udp://127.0.0.21:7000", "tcp://127.0.0.21:7000"})
    void aRequestThatCannotProveItselfMovesNothing(String point) {
        aliceCallsBob();
        MediaPeer before = media.last().peers.get(Party.CALLEE);
        DirectHandset carol = handset("carol", point).register();
        carol.call = bob.call;
        carol.sdp = OFFER.replace("127.0.0.7", "127.0.0.30");

        expect(401, carol.peer.exchange(carol.inCall("BYE").set("CSeq", "999 BYE")));
        expect(401, carol.peer.exchange(carol.inCall("UPDATE")));
        expect(403, carol.peer.exchange(carol.signed(carol.reinvite())));
        expect(403, carol.peer.exchange(carol.signedAs("alice", "secret", carol.inCall("BYE"))));
        expect(403, carol.peer.exchange(carol.signedAs("bob", "guess", carol.reinvite())));

        assertThat(media.last().peers.get(Party.CALLEE)).isEqualTo(before);
        bob.succeed(bob.reinvite());
        assertReachable(bob, alice);
        assertThat(carol.peer.drain()).isEmpty();
    }

    @Test
    void aReplayedOrMisaddressedRequestMovesNothing() {
        aliceCallsBob();
        move(bob, ELSEWHERE);
        Text proof = bob.signed(bob.inCall("UPDATE"));
        bob.succeed(proof);
        Peer home = move(bob, "udp://127.0.0.30:7001");

        expect(401, bob.peer.exchange(proof.set("Via", bob.inCall("UPDATE").get("Via"))));
        expect(481, bob.peer.exchange(bob.signed(bob.inCall("UPDATE").set("From", "<sip:x@y>;tag=other"))));
        expect(500, bob.peer.exchange(bob.signed(bob.inCall("UPDATE")).set("CSeq", "1 UPDATE")));

        bob.peer = home;
        assertReachable(bob, alice);
    }

    @ParameterizedTest
    @ValueSource(strings = {"instance", "identity"})
    void anotherDeviceOfTheUserGetsNothingEvenWhileTheHandsetIsAway(String difference) {
        move(bob, ON_TCP);
        bob.contactParameters = ";+sip.instance=\"<urn:uuid:1>\"";
        aliceCallsBob();
        internet.unplug(ON_TCP);
        DirectHandset tablet = handset(difference.equals("identity") ? "bob2" : "bob", ELSEWHERE);
        tablet.contactParameters = difference.equals("instance") ? ";+sip.instance=\"<urn:uuid:2>\"" : "";
        tablet.register().call = bob.call;

        expect(403, tablet.peer.exchange(tablet.reinvite()));
        alice.hangUp();
        clock.elapseSeconds(10);

        assertThat(tablet.peer.drain()).isEmpty();
        move(bob, "tcp://127.0.0.21:7000");
        bob.withNewCallId().register().acceptRequest("BYE");
    }

    @Test
    void aDeviceThatCannotBeToldApartGetsNothingWhileTheHandsetResponds() {
        aliceCallsBob();
        DirectHandset tablet = handset("bob", ELSEWHERE).register();

        assertReachable(bob, alice);
        assertThat(tablet.peer.drain()).isEmpty();
    }

    @Test
    void aDeviceThatWasRegisteredAlongsideIsNeverTried() {
        DirectHandset tablet = handset("bob", ELSEWHERE).register();
        aliceCallsBob();
        clock.elapseSeconds(1);
        tablet.register();
        alice.hangUp();
        clock.elapseSeconds(10);

        assertThat(tablet.peer.drain()).isEmpty();
    }

    @ParameterizedTest(name = "the old connection is refused: {0}")
    @ValueSource(booleans = {true, false})
    void aRegistrationWithNothingInCommonIsTriedOnceTheOldFlowFails(boolean refused) {
        move(bob, refused ? ON_TCP : "udp://127.0.0.21:5060");
        aliceCallsBob();
        internet.unplug(move(bob, "tcp://127.0.0.30:7000").point().toString());
        bob.withNewCallId().register();

        alice.declareEmergency();
        clock.elapseSeconds(refused ? 0 : 4);
        bob.acceptInvite();

        alice.hangUp();
        bob.acceptRequest("BYE");
    }

    @Test
    void suchADeviceCannotEndTheCallByNotKnowingIt() {
        move(bob, ON_TCP);
        aliceCallsBob();
        internet.unplug(ON_TCP);
        DirectHandset tablet = handset("bob", ELSEWHERE).register();
        alice.declareEmergency();
        SipRequest tried = tablet.peer.expectRequest("INVITE");
        tablet.peer.reply(tried, 100);
        tablet.peer.reply(tried, 481);

        move(bob, "tcp://127.0.0.21:7000");
        bob.register().acceptInvite();

        alice.hangUp();
        bob.acceptRequest("BYE");
        assertThat(tablet.peer.drain()).isEmpty();
    }

    @Test
    void aHandsetBehindAProxyThatAddsNoPathIsCalledAtItsContact() {
        DirectHandset proxy = handset("bob", ELSEWHERE);
        proxy.contact = "sip:bob@127.0.0.21:5060";
        proxy.succeed(proxy.signed(proxy.registration()).add("Via", "SIP/2.0/UDP 127.0.0.21:5060;branch=z9hG4bK1"));

        alice.register().call(bob);

        assertReachable(bob, alice);
        assertThat(proxy.peer.drain()).isEmpty();
    }

    @Test
    void aDialogThroughAProxyStaysOnItsRouteAndChallengesNobody() {
        Peer proxy = alice.register().peer;
        Text invite = alice.signed(alice.request("INVITE")
                .set("Record-Route", "<sip:127.0.0.20:5060;lr>")
                .multipart("application/sdp", OFFER, LIST, list("bob"), INFO, info(ServiceLab.PRIVATE)));
        bob.register();
        proxy.send(invite);
        bob.call = bob.acceptInvite();
        SipResponse call = alice.acknowledge();
        move(alice, ELSEWHERE);
        alice.register();

        expect(403, alice.peer.exchange(alice.inDialog("BYE", call)));

        alice.peer = proxy;
        assertReachable(alice, bob);
    }
}
