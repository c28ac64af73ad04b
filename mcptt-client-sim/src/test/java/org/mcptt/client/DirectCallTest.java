package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.client.call.CallOption.AUTO;
import static org.mcptt.client.call.CallOption.EMERGENCY;
import static org.mcptt.client.call.CallOption.MANUAL;
import static org.mcptt.client.call.CallOption.NO_FLOOR;

import java.net.InetSocketAddress;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.FakeDirectNetwork.DirectClient;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.offnetwork.Right;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage.CallType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Commencement;
import org.mcptt.client.offnetwork.monp.MonpMessage.MessageType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;

/** Tests off-network call control between handsets on a simulated network. */
class DirectCallTest {
    private static final String CONNECTED = " codec=PCMU floor=true";

    private final FakeDirectNetwork network = new FakeDirectNetwork(1);
    private DirectClient alice = network.addClient("alice", FakeDirectNetwork.withAllPeers());
    private DirectClient bob = network.addClient("bob", FakeDirectNetwork.withAllPeers());

    private void connect(CallOption... more) {
        alice.call("bob", Stream.concat(Stream.of(AUTO), Stream.of(more)).toArray(CallOption[]::new));
        discardEventsAndPackets();
    }

    private void ring() {
        alice.call("bob", MANUAL);
        network.clock.elapseSeconds(0.2);
        discardEventsAndPackets();
    }

    private void discardEventsAndPackets() {
        alice.takeEvents();
        bob.takeEvents();
        network.sent.clear();
    }

    private static ClientBuilder with(Set<Right> rights, List<String> mayCall, List<String> mayBeCalledBy) {
        Profile defaults = Profile.UNRESTRICTED;
        return FakeDirectNetwork.withAllPeers()
                .direct(direct -> direct.profile(new Profile(
                        null,
                        rights,
                        mayCall,
                        mayBeCalledBy,
                        defaults.groups(),
                        0,
                        defaults.callTimers(),
                        defaults.floorTimers())));
    }

    private static ClientBuilder without(Right right) {
        return with(EnumSet.complementOf(EnumSet.of(right)), null, null);
    }

    @Test
    void anAutomaticCallHasTheEventsOfOneOnTheNetworkAndLeavesNothingBehind() {
        alice.call("bob", AUTO);
        assertThat(network.firstMonp().sdp())
                .contains(
                        "o=- ",
                        "s=-\r\nc=IN IP4 10.0.0.1\r\n",
                        " RTP/AVP 0 8\r\ni=speech\r\n",
                        " udp MCPTT\r\na=fmtp:MCPTT ");
        assertThat(alice.takeEvents())
                .containsExactly("calling bob", "connected bob" + CONNECTED, "floor-granted seconds=30");
        assertThat(bob.takeEvents())
                .containsExactly(
                        "incoming alice mode=automatic floor=true", "connected alice" + CONNECTED, "floor-taken alice");
        assertThat(network.takeMonpMessages())
                .containsExactly("0 alice SETUP REQUEST (automatic)", "1 bob ACCEPT", "2 alice ACCEPT ACK");

        bob.hangUpAndAssertDone();
        assertThat(bob.takeEvents()).containsExactly("ended alice cause=local-hangup: you hung up");
        assertThat(alice.takeEvents()).containsExactly("ended bob cause=remote-hangup: the other side hung up");
        network.clock.elapseSeconds(1);
        assertThat(network.takeMonpMessages()).containsExactly("0 bob RELEASE", "1 alice RELEASE ACK");
        assertThat(network.clock.timers()).isZero();
        assertThat(network.openPorts()).isEqualTo(4);
    }

    @Test
    void aManualCallAlertsOnceAndOpensNoMediaBeforeTheAnswer() {
        alice.call("bob", MANUAL);
        network.clock.elapseSeconds(20);
        assertThat(bob.takeEvents()).containsExactly("incoming alice mode=manual floor=true", "ringing alice");
        assertThat(alice.takeEvents()).containsExactly("calling bob", "ringing bob");
        assertThat(network.sent).allMatch(packet -> packet.kind() == Packet.Kind.MONP);
        assertThat(network.takeMonpMessages())
                .filteredOn(line -> line.contains("SETUP"))
                .extracting(line -> line.split(" ", 2)[0])
                .containsExactly("0", "40", "80");

        bob.handset.answer();
        assertThat(alice.takeEvents()).containsExactly("connected bob" + CONNECTED, "floor-granted seconds=30");
    }

    @ParameterizedTest
    @CsvSource({"true, reject, 480/110", "false, failed, 480:"})
    void aRejectionReachesTheCaller(boolean withReason, String reason, String result) {
        ring();
        bob.handset.reject(withReason);
        assertThat(alice.takeEvents()).singleElement().asString().startsWith("ended bob cause=refused " + result);
        assertThat(network.takeMonpMessages()).containsExactly("0 bob REJECT (" + reason + ")");
    }

    @Test
    void anIgnoredCallSendsNothingUntilItRingsOut() {
        ring();
        bob.handset.ignore();
        network.clock.elapseSeconds(29.7);
        assertThat(network.sent).isEmpty();
        network.clock.elapseSeconds(0.1);
        assertThat(network.takeMonpMessages()).containsExactly("0 bob REJECT (failed)");
        assertThat(alice.takeEvents()).containsExactly("ended bob cause=refused 480: no answer, or not available");
    }

    @Test
    void theCallerGivesUpAtTfp9() {
        ring();
        network.drop(MessageType.REJECT);
        network.clock.elapseSeconds(29.8);
        assertThat(alice.status("state")).isEqualTo("calling");
        network.clock.elapseSeconds(0.1);
        assertThat(alice.takeEvents()).containsExactly("ended bob cause=refused 480: no answer, or not available");
    }

    @Test
    void aCancelStopsTheRinging() {
        ring();
        alice.hangUpAndAssertDone();
        assertThat(bob.takeEvents())
                .containsExactly("ended alice cause=cancelled 487: the call was withdrawn before you answered");
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 1.1", "MANUAL, 5.1"})
    void aPeerThatNeverRespondsIsUnreachable(CallOption mode, double seconds) {
        alice.call("carol", mode);
        network.clock.elapseSeconds(seconds);
        assertThat(network.takeMonpMessages()).hasSize(3);
        assertThat(alice.status("state")).isEqualTo("calling");
        assertThat(alice.takeEvents()).endsWith("ended carol cause=unreachable 404: no answer from 10.0.0.3:8809");
    }

    @Test
    void theCallersMediaStandsInForALostAcknowledgement() {
        network.drop(MessageType.ACCEPT_ACK);
        connect();
        assertThat(bob.status("state")).isEqualTo("connected");
    }

    @Test
    void anAcceptIsSentThreeTimesAndThenTheCallIsReleased() {
        network.drop(packet -> packet.monp()
                .filter(message -> message.type() != MessageType.ACCEPT_ACK)
                .isEmpty());
        alice.call("bob", AUTO);
        network.clock.elapseSeconds(2);
        assertThat(network.takeMonpMessages())
                .filteredOn(line -> line.contains("bob"))
                .containsExactly("1 bob ACCEPT", "41 bob ACCEPT", "81 bob ACCEPT", "1121 bob RELEASE");
        assertThat(alice.status("state")).isEqualTo("idle");
    }

    @Test
    void aLostReleaseIsSentThreeTimesAndTheSilenceThenEndsTheOtherSide() {
        connect();
        network.drop(MessageType.RELEASE);
        alice.hangUpAndAssertDone();
        network.clock.elapseSeconds(29);
        assertThat(network.takeMonpMessages())
                .containsExactly("0 alice RELEASE", "40 alice RELEASE", "80 alice RELEASE");
        network.clock.elapseSeconds(1);
        assertThat(bob.takeEvents()).endsWith("ended alice cause=failed: nothing has come from the other side for 30s");
    }

    @Test
    void anEndedCallsRequestIsIgnoredAndItsReleaseAcknowledged() {
        alice.call("bob", AUTO);
        MonpMessage setup = network.firstMonp();
        discardEventsAndPackets();
        alice.hangUpAndAssertDone();
        discardEventsAndPackets();
        network.deliver(setup.encode(), FakeDirectNetwork.addressOf("alice"), FakeDirectNetwork.addressOf("bob"));
        network.deliver(
                setup.reply(MessageType.RELEASE).encode(),
                FakeDirectNetwork.addressOf("alice"),
                FakeDirectNetwork.addressOf("bob"));
        assertThat(bob.takeEvents()).isEmpty();
        assertThat(network.takeMonpMessages()).containsExactly("0 bob RELEASE ACK");
    }

    @Test
    void aCallEndsAtItsMaximumDuration() {
        connect();
        network.clock.elapseSeconds(254);
        assertThat(bob.status("state")).isEqualTo("connected");
        network.clock.elapseSeconds(1);
        assertThat(alice.takeEvents()).endsWith("ended bob cause=max-duration: the call reached its maximum duration");
        assertThat(bob.status("state")).isEqualTo("idle");
    }

    @Test
    void aThirdUserFindsItBusyUnlessItIsAnEmergency() {
        DirectClient carol = network.addClient("carol", FakeDirectNetwork.withAllPeers());
        connect();
        carol.call("bob", AUTO);
        assertThat(carol.takeEvents()).endsWith("ended bob cause=refused 486: the user is busy");
        assertThat(bob.takeEvents()).containsExactly("missed carol 486: you were in another call");
        carol.call("bob", AUTO, EMERGENCY);
        assertThat(bob.takeEvents())
                .startsWith(
                        "ended alice cause=pre-empted: it gave way to an emergency call",
                        "incoming carol mode=automatic floor=true emergency=true");
        assertThat(alice.status("state")).isEqualTo("idle");
    }

    @Test
    void ofTwoCallsAtOnceOneIsConnected() {
        alice.call("bob", AUTO);
        bob.call("alice", AUTO);
        discardEventsAndPackets();
        assertThat(List.of(alice.status("floor"), bob.status("floor")))
                .containsExactlyInAnyOrder("has-permission", "has-no-permission");
    }

    @Test
    void theCalleeUpgradesPreemptsTheFloorAndCancels() {
        alice.call("bob", AUTO);
        int callId = network.firstMonp().callId();
        discardEventsAndPackets();
        bob.handset.emergency(false);
        MonpMessage upgrade = network.firstMonp();
        assertThat(upgrade)
                .extracting(MonpMessage::callId, MonpMessage::caller)
                .containsExactly(callId, HandsetFixture.id("bob"));
        assertThat(bob.takeEvents()).containsExactly("emergency alice by=local");
        bob.handset.media().press(0);
        assertThat(alice.takeEvents())
                .containsExactly("emergency bob by=remote", "floor-revoked cause=4: pre-empted", "floor-taken bob");
        assertThat(network.takeMonpMessages())
                .containsExactly("0 bob SETUP REQUEST (automatic, emergency)", "1 alice ACCEPT", "2 bob ACCEPT ACK");

        bob.handset.cancelEmergency();
        assertThat(bob.takeEvents()).endsWith("emergency-cancelled alice by=local");
        assertThat(network.takeMonpMessages())
                .containsExactly("0 bob EMERGENCY CANCEL", "1 alice EMERGENCY CANCEL ACK");
        network.deliver(upgrade.encode(), FakeDirectNetwork.addressOf("bob"), FakeDirectNetwork.addressOf("alice"));
        assertThat(alice.takeEvents()).containsExactly("emergency-cancelled bob by=remote");
    }

    @Test
    void anEmergencyEndsByItselfWithNoMessage() {
        connect(EMERGENCY);
        network.clock.elapseSeconds(179);
        assertThat(bob.status("emergency")).isEqualTo("true");
        network.clock.elapseSeconds(1);
        assertThat(bob.takeEvents()).endsWith("emergency-cancelled alice by=timer");
        assertThat(alice.takeEvents()).endsWith("emergency-cancelled bob by=timer");
        assertThat(network.takeMonpMessages()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUnansweredChangeOfTypeEndsTheCall(boolean upgrade) {
        if (upgrade) {
            connect();
            network.drop(MessageType.SETUP_REQUEST);
            alice.handset.emergency(false);
        } else {
            connect(EMERGENCY);
            network.drop(MessageType.EMERGENCY_CANCEL);
            alice.handset.cancelEmergency();
        }
        network.clock.elapseSeconds(1.2);
        assertThat(network.takeMonpMessages())
                .extracting(line -> line.split(" ", 2)[0])
                .containsExactly("0", "40", "80", "1120", "1121");
        assertThat(alice.takeEvents()).containsExactly("ended bob cause=failed: the other side no longer answers");
    }

    @Test
    void aRejectedUpgradeLeavesAnOrdinaryCall() {
        connect();
        alice.handset.emergency(false);
        network.deliver(
                network.firstMonp().reject(Reason.MEDIA_FAILURE).encode(),
                FakeDirectNetwork.addressOf("bob"),
                FakeDirectNetwork.addressOf("alice"));
        assertThat(alice.takeEvents()).containsExactly("refused emergency bob 488: no codec in common");
        assertThat(alice.status("state") + alice.status("emergency")).isEqualTo("connected");
    }

    @Test
    void noFloorIsRefusedWithTheReasonAndSoIsAnOfferWithoutIt() {
        assertThatThrownBy(() -> alice.call("bob", NO_FLOOR))
                .hasMessageContaining("an off-network call always has floor control");
        assertThat(network.sent).isEmpty();

        MonpMessage setup = MonpMessage.setup(
                1,
                HandsetFixture.id("carol"),
                HandsetFixture.id("bob"),
                Commencement.AUTOMATIC,
                CallType.PRIVATE,
                HandsetFixture.SPEECH);
        network.deliver(
                setup.encode(),
                new InetSocketAddress(FakeDirectNetwork.addressOf("carol").getAddress(), 40_000),
                FakeDirectNetwork.addressOf("bob"));
        assertThat(network.sent).extracting(Packet::destination).containsExactly(FakeDirectNetwork.addressOf("carol"));
        assertThat(network.takeMonpMessages()).containsExactly("0 bob REJECT (media failure)");
    }

    @ParameterizedTest
    @CsvSource({
        "PRIVATE_CALL, AUTO, 403/107",
        "AUTOMATIC_COMMENCEMENT, AUTO, 403/125",
        "MANUAL_COMMENCEMENT, MANUAL, 403/126",
        "FORCE_AUTO_ANSWER, FORCE, 403/143",
        "EMERGENCY_PRIVATE_CALL, EMERGENCY, 403"
    })
    void aCallThatTheProfileDoesNotAllowSendsNothing(Right right, CallOption option, String result) {
        alice = network.addClient("alice", without(right));
        alice.call("bob", option);
        assertThat(alice.takeEvents())
                .endsWith("ended bob cause=refused " + result + ": your profile does not allow " + right);
        assertThat(network.sent).isEmpty();
    }

    @Test
    void theProfilesListsHoldButNotInAnEmergency() {
        alice = network.addClient("alice", with(EnumSet.allOf(Right.class), List.of("carol"), List.of("carol")));
        alice.call("bob", AUTO);
        assertThat(alice.takeEvents()).last().asString().contains("403/144");
        bob.call("alice", AUTO);
        assertThat(bob.takeEvents()).last().asString().startsWith("ended alice cause=refused 480:");
        assertThat(alice.takeEvents()).singleElement().asString().contains("missed bob", "may-be-called-by");
        connect(EMERGENCY);
        assertThat(bob.status("state")).isEqualTo("connected");
    }

    @Test
    void theOtherRightsHoldToo() {
        bob = network.addClient("bob", with(Set.of(Right.PRIVATE_CALL_PARTICIPATION), null, null));
        ring();
        assertThatThrownBy(() -> bob.handset.reject(false)).hasMessageContaining("failure-restriction");
        bob.handset.answer();
        discardEventsAndPackets();
        bob.handset.emergency(false);
        alice.handset.emergency(false);
        assertThat(bob.takeEvents())
                .startsWith("refused emergency alice 403: your profile does not allow emergency-private-call");
        bob.handset.cancelEmergency();
        assertThat(bob.takeEvents())
                .singleElement()
                .asString()
                .contains("does not allow cancel-private-emergency-call");

        DirectClient carol = network.addClient("carol", without(Right.PRIVATE_CALL_PARTICIPATION));
        alice.hangUpAndAssertDone();
        alice.call("carol", AUTO);
        assertThat(carol.takeEvents())
                .singleElement()
                .asString()
                .contains("missed alice", "private-call-participation");
    }

    @Test
    void badAndStrayPacketsAreDropped() {
        alice.call("bob", AUTO);
        MonpMessage setup = network.firstMonp();
        discardEventsAndPackets();
        InetSocketAddress target = FakeDirectNetwork.addressOf("bob");
        network.deliver(setup.reply(MessageType.RELEASE).encode(), FakeDirectNetwork.addressOf("carol"), target);
        for (MonpMessage stray : List.of(
                new MonpMessage(
                        MessageType.RELEASE, setup.callId() ^ 1, setup.caller(), setup.callee(), null, null, null, ""),
                new MonpMessage(
                        MessageType.RELEASE,
                        setup.callId(),
                        HandsetFixture.id("carol"),
                        setup.callee(),
                        null,
                        null,
                        null,
                        ""),
                MonpMessage.setup(
                        7,
                        setup.caller(),
                        HandsetFixture.id("carol"),
                        Commencement.AUTOMATIC,
                        CallType.EMERGENCY,
                        setup.sdp()),
                MonpMessage.setup(
                        8, "not a URI", setup.callee(), Commencement.AUTOMATIC, CallType.EMERGENCY, setup.sdp()))) {
            network.deliver(stray.encode(), FakeDirectNetwork.addressOf("alice"), target);
        }
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            byte[] noise = new byte[1 + random.nextInt(60)];
            random.nextBytes(noise);
            noise[0] = (byte) random.nextInt(20);
            network.deliver(
                    noise,
                    FakeDirectNetwork.addressOf("alice"),
                    new InetSocketAddress(target.getAddress(), target.getPort() + i % 2));
        }
        assertThat(bob.takeEvents()).isEmpty();
        assertThat(network.takeMonpMessages()).isEmpty();
        assertThat(bob.status("state")).isEqualTo("connected");
    }

    @Test
    void switchingOffHangsUpAndClosesThePorts() {
        connect();
        AtomicBoolean off = new AtomicBoolean();
        alice.handset.switchOff(() -> off.set(true));
        assertThat(bob.takeEvents()).containsExactly("ended alice cause=remote-hangup: the other side hung up");
        assertThat(off).isTrue();
        assertThat(network.openPorts()).isEqualTo(2);
    }
}
