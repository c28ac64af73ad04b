package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transport.Addresses;

/** Tests that the dialogs of a directly attached handset follow it to a new flow. */
class MovingHandsetTest extends MobilityLab {
    private static final String NEW = "udp://127.0.0.30:7000";
    private static final String BOB_ON_TCP = "tcp://127.0.0.21:5060";

    @ParameterizedTest
    @CsvSource({
        "udp://127.0.0.21:5060, sip:bob@10.0.0.1:5062",
        "udp://127.0.0.21:5060, sip:bob@127.0.0.21:9",
        "tcp://127.0.0.21:5060, sip:bob@handset.invalid;transport=tcp",
        "tcp://127.0.0.21:5060, sip:bob@127.0.0.21:5060;transport=udp"
    })
    void aHandsetIsReachedOnItsFlowWhateverItsContactSays(String point, String contact) {
        move(bob, point);
        bob.contact = contact;
        alice.contact = "sip:alice@10.0.0.2";
        aliceCallsBob();
        bob.succeed(bob.reinvite());
        assertReachable(bob, alice);

        alice.call(bob);
        assertReachable(alice, bob);
    }

    @ParameterizedTest
    @CsvSource({
        "CALLER, udp://127.0.0.30:7000, call-id",
        "CALLEE, udp://127.0.0.30:7000, instance",
        "CALLEE, udp://127.0.0.21:7000, contact",
        "CALLER, tcp://127.0.0.30:7000, removal",
        "CALLEE, udp://127.0.0.30:7000, earlier removal",
        "CALLEE, tcp://127.0.0.21:7000, later removal"
    })
    void registeringAgainIsEnough(Party party, String point, String inCommon) {
        DirectHandset mover = party == Party.CALLER ? alice : bob;
        mover.contactParameters = inCommon.equals("instance") ? ";+sip.instance=\"<urn:uuid:1>\"" : "";
        mover.contact = inCommon.equals("contact") ? "sip:handset@10.0.0.1" : null;
        aliceCallsBob();
        String removal = mover.contact() + ";expires=0";
        Peer old = move(mover, point);
        if (!inCommon.equals("call-id")) {
            mover.withNewCallId();
        }

        if (inCommon.equals("earlier removal")) {
            mover.succeed(mover.signed(mover.registration().set("Contact", removal)));
        }
        Text register = mover.registration();
        mover.succeed(mover.signed(inCommon.equals("removal") ? register.add("Contact", removal) : register));
        if (inCommon.equals("later removal")) {
            mover.succeed(mover.signed(mover.registration().set("Contact", removal)));
        }

        assertThat(media.last().peers.get(party).signalledFrom())
                .isEqualTo(mover.peer.point().address().getAddress());
        mover.succeed(mover.reinvite());
        assertReachable(mover, party == Party.CALLER ? bob : alice);
        assertThat(old.drain()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "CALLER, udp://127.0.0.30:7000, INVITE",
        "CALLEE, tcp://127.0.0.30:7000, INVITE",
        "CALLER, udp://127.0.0.20:7000, UPDATE",
        "CALLEE, udp://127.0.0.30:7000, OPTIONS"
    })
    void aRequestThatAnswersAChallengeIsEnoughAndTheOldAddressIsTrustedNoMore(
            Party party, String point, String method) {
        DirectHandset mover = party == Party.CALLER ? alice : bob;
        aliceCallsBob();
        Peer old = move(mover, point);

        mover.succeed(mover.signed(method.equals("INVITE") ? mover.reinvite() : mover.inCall(method)));

        expect(401, old.exchange(old.inDialog("BYE", 99, mover.call)));
        assertReachable(mover, party == Party.CALLER ? bob : alice);
        assertThat(old.drain()).isEmpty();
    }

    @Test
    void aByeFromANewAddressEndsTheCallOnceItIsAuthenticated() {
        aliceCallsBob();
        move(bob, NEW);

        bob.succeed(bob.signed(bob.inCall("BYE")));

        alice.acceptRequest("BYE");
        assertIdle();
    }

    @Test
    void theMediaOfTheReInviteAreLearnedFromTheNewAddress() {
        aliceCallsBob();
        move(alice, NEW);
        alice.sdp = OFFER.replace("127.0.0.7", "10.0.0.9").replace("- 1 1", "- 1 2");

        alice.succeed(alice.signed(alice.reinvite()));

        assertThat(media.last().peers.get(Party.CALLER))
                .extracting(peer -> peer.rtp().getAddress(), peer -> peer.signalledFrom())
                .containsExactly(Addresses.parse("10.0.0.9"), Addresses.parse("127.0.0.30"));
    }

    @Test
    void aHandsetThatReturnsToItsRegisteredFlowIsFollowedBackByItsRefresh() {
        aliceCallsBob();
        Peer home = move(bob, NEW);
        bob.succeed(bob.signed(bob.reinvite()));
        clock.elapseSeconds(1);

        bob.peer = home;
        bob.register();

        assertReachable(bob, alice);
    }

    @ParameterizedTest(name = "the connection is refused: {0}")
    @ValueSource(booleans = {true, false})
    void requestsThatAreDueWhileTheHandsetIsAwayReachItWhenItIsBack(boolean refused) {
        move(bob, refused ? BOB_ON_TCP : "udp://127.0.0.21:5060");
        aliceCallsBob();
        internet.unplug(bob.peer.point().toString());
        alice.declareEmergency();
        clock.elapseSeconds(20);
        assertThat(alice.peer.drain()).isEmpty();

        move(bob, "tcp://127.0.0.30:7000");
        SipRequest reinvite = bob.register().acceptInvite();
        assertThat(Text.bodyOf(reinvite)).contains("emergency-ind");
        assertThat(reinvite.required("Via")).startsWith("SIP/2.0/TCP ");

        internet.unplug("tcp://127.0.0.30:7000");
        alice.hangUp();
        clock.elapseSeconds(20);
        move(bob, NEW);
        bob.register().acceptRequest("BYE");
        assertThat(application.status().dialogs()).isZero();
    }

    @Test
    void aNewConnectionFromTheSamePortGetsWhatWasDue() {
        move(bob, BOB_ON_TCP);
        aliceCallsBob();
        internet.unplug(BOB_ON_TCP);
        alice.hangUp();
        clock.elapseSeconds(10);

        move(bob, BOB_ON_TCP);

        bob.register().acceptRequest("BYE");
    }

    @Test
    void aRingingCalleeThatSendsFromANewAddressIsChallengedToo() {
        alice.register().dial(bob.register());
        SipRequest invite = bob.peer.expectRequest("INVITE");
        bob.peer.reply(invite, 180);
        bob.call = invite;
        move(bob, NEW);

        bob.succeed(bob.signed(bob.inCall("UPDATE")));

        assertThat(bob.acceptInvite().callId()).isEqualTo(invite.callId());
    }

    @Test
    void aRequestInFlightIsRepeatedInTheSameTransaction() {
        aliceCallsBob();
        alice.declareEmergency();
        SipRequest first = bob.peer.expectRequest("INVITE");
        move(bob, NEW);

        SipRequest again = bob.register().acceptInvite();

        assertThat(again.encode()).isEqualTo(first.encode());
    }

    @Test
    void aHandsetThatDoesNotComeBackLosesItsCallAtTheTransactionTimeout() {
        move(bob, BOB_ON_TCP);
        aliceCallsBob();
        internet.unplug(BOB_ON_TCP);
        media.last().talking.add(Party.CALLER);
        alice.declareEmergency();

        clock.elapseSeconds(33);

        alice.acceptRequest("BYE");
        assertIdle();
    }

    @Test
    void aNewCallToABrokenConnectionFailsAtOnce() {
        move(bob, BOB_ON_TCP);
        bob.register();
        internet.unplug(BOB_ON_TCP);

        alice.register().dial(bob);

        assertThat(alice.peer.expectResponse().status()).isEqualTo(480);
    }

    @Test
    void bothPartiesMayMoveWhileTheCallRings() {
        alice.register().dial(bob.register());
        SipRequest invite = bob.peer.expectRequest("INVITE");
        bob.peer.reply(invite, 180);
        alice.peer.expectResponse(180);

        move(alice, NEW);
        alice.register().peer.expectResponse(180);
        move(bob, "udp://127.0.0.31:7000");
        bob.call = bob.register().acceptInvite();
        alice.acknowledge();

        assertThat(media.last().peers.get(Party.CALLER).signalledFrom()).isEqualTo(Addresses.parse("127.0.0.30"));
        assertThat(media.last().peers.get(Party.CALLEE).signalledFrom()).isEqualTo(Addresses.parse("127.0.0.31"));
        assertReachable(bob, alice);
    }

    @Test
    void aCancelFollowsTheRingingCallee() {
        Text sent = alice.register().dial(bob.register());
        bob.peer.reply(bob.peer.expectRequest("INVITE"), 180);
        alice.peer.send(Peer.cancelOrAck("CANCEL", sent));

        move(bob, NEW);
        SipRequest invite = bob.register().peer.expectRequest("INVITE");
        ServiceLab.acceptCancel(bob.peer, bob.peer.expectRequest("CANCEL"), invite);

        bob.peer.expectRequest("ACK");
        assertIdle();
    }

    @ParameterizedTest(name = "by registering: {0}")
    @ValueSource(booleans = {true, false})
    void aSubscriptionAndAPreEstablishedSessionFollowAlong(boolean registers) {
        bob.register();
        SipResponse subscription = bob.succeed(
                bob.signed(bob.request("SUBSCRIBE").set("Event", "poc-settings").set("Expires", "20")));
        bob.acceptRequest("NOTIFY");
        bob.sdp = ClusterLab.SESSION;
        bob.peer.send(bob.signed(bob.request("INVITE").body("application/sdp", bob.sdp)));
        bob.acknowledge();
        String removal = bob.contact() + ";expires=0";
        Peer old = move(bob, NEW);

        bob.succeed(
                bob.signed(registers ? bob.withNewCallId().registration().add("Contact", removal) : bob.reinvite()));
        clock.elapseSeconds(20);

        assertThat(bob.acceptRequest("NOTIFY").callId()).isEqualTo(subscription.callId());
        assertThat(application.status().sessions()).isEqualTo(1);
        assertThat(media.last().peers.get(Party.CALLER).signalledFrom()).isEqualTo(Addresses.parse("127.0.0.30"));
        application.close();
        assertThat(bob.acceptRequest("BYE").callId()).isEqualTo(bob.call.callId());
        assertThat(old.drain()).isEmpty();
    }

    @Test
    void aLongRequestOverTcpNeedsNoProofAndMovesNothing() {
        aliceCallsBob();
        Peer udp = move(bob, BOB_ON_TCP);
        bob.succeed(bob.reinvite());

        bob.peer = udp;
        assertReachable(bob, alice);
    }
}
