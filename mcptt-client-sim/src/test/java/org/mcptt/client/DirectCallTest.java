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
import org.mcptt.client.Air.Radio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.offnetwork.Right;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage.CallType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Commencement;
import org.mcptt.client.offnetwork.monp.MonpMessage.MessageType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;

class DirectCallTest {
    private static final String CONNECTED = " codec=PCMU floor=true";

    private final Air air = new Air(1);
    private Radio alice = air.radio("alice", Air.knowingAll());
    private Radio bob = air.radio("bob", Air.knowingAll());

    private void connect(CallOption... more) {
        alice.call("bob", Stream.concat(Stream.of(AUTO), Stream.of(more)).toArray(CallOption[]::new));
        forget();
    }

    private void ring() {
        alice.call("bob", MANUAL);
        air.clock.elapseSeconds(0.2);
        forget();
    }

    private void forget() {
        alice.events();
        bob.events();
        air.sent.clear();
    }

    private static ClientBuilder with(Set<Right> rights, List<String> mayCall, List<String> mayBeCalledBy) {
        Profile usual = Profile.UNRESTRICTED;
        return Air.knowingAll()
                .direct(direct -> direct.profile(new Profile(
                        null,
                        rights,
                        mayCall,
                        mayBeCalledBy,
                        usual.groups(),
                        0,
                        usual.callTimers(),
                        usual.floorTimers())));
    }

    private static ClientBuilder without(Right right) {
        return with(EnumSet.complementOf(EnumSet.of(right)), null, null);
    }

    @Test
    void anAutomaticCallHasTheEventsOfOneOnTheNetworkAndLeavesNothingBehind() {
        alice.call("bob", AUTO);
        assertThat(air.firstMonp().sdp())
                .contains(
                        "o=- ",
                        "s=-\r\nc=IN IP4 10.0.0.1\r\n",
                        " RTP/AVP 0 8\r\ni=speech\r\n",
                        " udp MCPTT\r\na=fmtp:MCPTT ");
        assertThat(alice.events())
                .containsExactly("calling bob", "connected bob" + CONNECTED, "floor-granted seconds=30");
        assertThat(bob.events())
                .containsExactly(
                        "incoming alice mode=automatic floor=true", "connected alice" + CONNECTED, "floor-taken alice");
        assertThat(air.monp())
                .containsExactly("0 alice SETUP REQUEST (automatic)", "1 bob ACCEPT", "2 alice ACCEPT ACK");

        bob.hangUp();
        assertThat(bob.events()).containsExactly("ended alice cause=local-hangup: you hung up");
        assertThat(alice.events()).containsExactly("ended bob cause=remote-hangup: the other side hung up");
        air.clock.elapseSeconds(1);
        assertThat(air.monp()).containsExactly("0 bob RELEASE", "1 alice RELEASE ACK");
        assertThat(air.clock.timers()).isZero();
        assertThat(air.openPorts()).isEqualTo(4);
    }

    @Test
    void aManualCallAlertsOnceAndOpensNoMediaBeforeTheAnswer() {
        alice.call("bob", MANUAL);
        air.clock.elapseSeconds(20);
        assertThat(bob.events()).containsExactly("incoming alice mode=manual floor=true", "ringing alice");
        assertThat(alice.events()).containsExactly("calling bob", "ringing bob");
        assertThat(air.sent).allMatch(packet -> packet.kind() == Packet.Kind.MONP);
        assertThat(air.monp())
                .filteredOn(line -> line.contains("SETUP"))
                .extracting(line -> line.split(" ", 2)[0])
                .containsExactly("0", "40", "80");

        bob.handset.answer();
        assertThat(alice.events()).containsExactly("connected bob" + CONNECTED, "floor-granted seconds=30");
    }

    @ParameterizedTest
    @CsvSource({"true, reject, 480/110", "false, failed, 480:"})
    void aRejectionReachesTheCaller(boolean withReason, String reason, String result) {
        ring();
        bob.handset.reject(withReason);
        assertThat(alice.events()).singleElement().asString().startsWith("ended bob cause=refused " + result);
        assertThat(air.monp()).containsExactly("0 bob REJECT (" + reason + ")");
    }

    @Test
    void anIgnoredCallSendsNothingUntilItRingsOut() {
        ring();
        bob.handset.ignore();
        air.clock.elapseSeconds(29.7);
        assertThat(air.sent).isEmpty();
        air.clock.elapseSeconds(0.1);
        assertThat(air.monp()).containsExactly("0 bob REJECT (failed)");
        assertThat(alice.events()).containsExactly("ended bob cause=refused 480: no answer, or not available");
    }

    @Test
    void theCallerGivesUpAtTfp9() {
        ring();
        air.lose(MessageType.REJECT);
        air.clock.elapseSeconds(29.8);
        assertThat(alice.status("state")).isEqualTo("calling");
        air.clock.elapseSeconds(0.1);
        assertThat(alice.events()).containsExactly("ended bob cause=refused 480: no answer, or not available");
    }

    @Test
    void aCancelStopsTheRinging() {
        ring();
        alice.hangUp();
        assertThat(bob.events())
                .containsExactly("ended alice cause=cancelled 487: the call was withdrawn before you answered");
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 1.1", "MANUAL, 5.1"})
    void aPeerThatNeverRespondsIsUnreachable(CallOption mode, double seconds) {
        alice.call("carol", mode);
        air.clock.elapseSeconds(seconds);
        assertThat(air.monp()).hasSize(3);
        assertThat(alice.status("state")).isEqualTo("calling");
        assertThat(alice.events()).endsWith("ended carol cause=unreachable 404: no answer from 10.0.0.3:8809");
    }

    @Test
    void theCallersMediaStandsInForALostAcknowledgement() {
        air.lose(MessageType.ACCEPT_ACK);
        connect();
        assertThat(bob.status("state")).isEqualTo("connected");
    }

    @Test
    void anAcceptIsSentThreeTimesAndThenTheCallIsReleased() {
        air.lose(packet -> packet.monp()
                .filter(message -> message.type() != MessageType.ACCEPT_ACK)
                .isEmpty());
        alice.call("bob", AUTO);
        air.clock.elapseSeconds(2);
        assertThat(air.monp())
                .filteredOn(line -> line.contains("bob"))
                .containsExactly("1 bob ACCEPT", "41 bob ACCEPT", "81 bob ACCEPT", "1121 bob RELEASE");
        assertThat(alice.status("state")).isEqualTo("idle");
    }

    @Test
    void aLostReleaseIsSentThreeTimesAndTheSilenceThenEndsTheOtherSide() {
        connect();
        air.lose(MessageType.RELEASE);
        alice.hangUp();
        air.clock.elapseSeconds(29);
        assertThat(air.monp()).containsExactly("0 alice RELEASE", "40 alice RELEASE", "80 alice RELEASE");
        air.clock.elapseSeconds(1);
        assertThat(bob.events()).endsWith("ended alice cause=failed: nothing has come from the other side for 30s");
    }

    @Test
    void anEndedCallsRequestIsIgnoredAndItsReleaseAcknowledged() {
        alice.call("bob", AUTO);
        MonpMessage setup = air.firstMonp();
        forget();
        alice.hangUp();
        forget();
        air.deliver(setup.encode(), Air.addressOf("alice"), Air.addressOf("bob"));
        air.deliver(setup.reply(MessageType.RELEASE).encode(), Air.addressOf("alice"), Air.addressOf("bob"));
        assertThat(bob.events()).isEmpty();
        assertThat(air.monp()).containsExactly("0 bob RELEASE ACK");
    }

    @Test
    void aCallEndsAtItsMaximumDuration() {
        connect();
        air.clock.elapseSeconds(254);
        assertThat(bob.status("state")).isEqualTo("connected");
        air.clock.elapseSeconds(1);
        assertThat(alice.events()).endsWith("ended bob cause=max-duration: the call reached its maximum duration");
        assertThat(bob.status("state")).isEqualTo("idle");
    }

    @Test
    void aThirdUserFindsItBusyUnlessItIsAnEmergency() {
        Radio carol = air.radio("carol", Air.knowingAll());
        connect();
        carol.call("bob", AUTO);
        assertThat(carol.events()).endsWith("ended bob cause=refused 486: the user is busy");
        assertThat(bob.events()).containsExactly("missed carol 486: you were in another call");
        carol.call("bob", AUTO, EMERGENCY);
        assertThat(bob.events())
                .startsWith(
                        "ended alice cause=pre-empted: it gave way to an emergency call",
                        "incoming carol mode=automatic floor=true emergency=true");
        assertThat(alice.status("state")).isEqualTo("idle");
    }

    @Test
    void ofTwoCallsAtOnceOneIsConnected() {
        alice.call("bob", AUTO);
        bob.call("alice", AUTO);
        forget();
        assertThat(List.of(alice.status("floor"), bob.status("floor")))
                .containsExactlyInAnyOrder("has-permission", "has-no-permission");
    }

    @Test
    void theCalleeUpgradesPreemptsTheFloorAndCancels() {
        alice.call("bob", AUTO);
        int callId = air.firstMonp().callId();
        forget();
        bob.handset.emergency(false);
        MonpMessage upgrade = air.firstMonp();
        assertThat(upgrade)
                .extracting(MonpMessage::callId, MonpMessage::caller)
                .containsExactly(callId, Bench.id("bob"));
        assertThat(bob.events()).containsExactly("emergency alice by=local");
        bob.handset.media().press(0);
        assertThat(alice.events())
                .containsExactly("emergency bob by=remote", "floor-revoked cause=4: pre-empted", "floor-taken bob");
        assertThat(air.monp())
                .containsExactly("0 bob SETUP REQUEST (automatic, emergency)", "1 alice ACCEPT", "2 bob ACCEPT ACK");

        bob.handset.cancelEmergency();
        assertThat(bob.events()).endsWith("emergency-cancelled alice by=local");
        assertThat(air.monp()).containsExactly("0 bob EMERGENCY CANCEL", "1 alice EMERGENCY CANCEL ACK");
        air.deliver(upgrade.encode(), Air.addressOf("bob"), Air.addressOf("alice"));
        assertThat(alice.events()).containsExactly("emergency-cancelled bob by=remote");
    }

    @Test
    void anEmergencyEndsByItselfWithNoMessage() {
        connect(EMERGENCY);
        air.clock.elapseSeconds(179);
        assertThat(bob.status("emergency")).isEqualTo("true");
        air.clock.elapseSeconds(1);
        assertThat(bob.events()).endsWith("emergency-cancelled alice by=timer");
        assertThat(alice.events()).endsWith("emergency-cancelled bob by=timer");
        assertThat(air.monp()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUnansweredChangeOfTypeEndsTheCall(boolean upgrade) {
        if (upgrade) {
            connect();
            air.lose(MessageType.SETUP_REQUEST);
            alice.handset.emergency(false);
        } else {
            connect(EMERGENCY);
            air.lose(MessageType.EMERGENCY_CANCEL);
            alice.handset.cancelEmergency();
        }
        air.clock.elapseSeconds(1.2);
        assertThat(air.monp())
                .extracting(line -> line.split(" ", 2)[0])
                .containsExactly("0", "40", "80", "1120", "1121");
        assertThat(alice.events()).containsExactly("ended bob cause=failed: the other side no longer answers");
    }

    @Test
    void aRejectedUpgradeLeavesAnOrdinaryCall() {
        connect();
        alice.handset.emergency(false);
        air.deliver(
                air.firstMonp().reject(Reason.MEDIA_FAILURE).encode(), Air.addressOf("bob"), Air.addressOf("alice"));
        assertThat(alice.events()).containsExactly("refused emergency bob 488: no codec in common");
        assertThat(alice.status("state") + alice.status("emergency")).isEqualTo("connected");
    }

    @Test
    void noFloorIsRefusedWithTheReasonAndSoIsAnOfferWithoutIt() {
        assertThatThrownBy(() -> alice.call("bob", NO_FLOOR))
                .hasMessageContaining("an off-network call always has floor control");
        assertThat(air.sent).isEmpty();

        MonpMessage setup = MonpMessage.setup(
                1, Bench.id("carol"), Bench.id("bob"), Commencement.AUTOMATIC, CallType.PRIVATE, Bench.SPEECH);
        air.deliver(
                setup.encode(),
                new InetSocketAddress(Air.addressOf("carol").getAddress(), 40_000),
                Air.addressOf("bob"));
        assertThat(air.sent).extracting(Packet::destination).containsExactly(Air.addressOf("carol"));
        assertThat(air.monp()).containsExactly("0 bob REJECT (media failure)");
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
        alice = air.radio("alice", without(right));
        alice.call("bob", option);
        assertThat(alice.events())
                .endsWith("ended bob cause=refused " + result + ": your profile does not allow " + right);
        assertThat(air.sent).isEmpty();
    }

    @Test
    void theProfilesListsHoldButNotInAnEmergency() {
        alice = air.radio("alice", with(EnumSet.allOf(Right.class), List.of("carol"), List.of("carol")));
        alice.call("bob", AUTO);
        assertThat(alice.events()).last().asString().contains("403/144");
        bob.call("alice", AUTO);
        assertThat(bob.events()).last().asString().startsWith("ended alice cause=refused 480:");
        assertThat(alice.events()).singleElement().asString().contains("missed bob", "may-be-called-by");
        connect(EMERGENCY);
        assertThat(bob.status("state")).isEqualTo("connected");
    }

    @Test
    void theOtherRightsHoldToo() {
        bob = air.radio("bob", with(Set.of(Right.PRIVATE_CALL_PARTICIPATION), null, null));
        ring();
        assertThatThrownBy(() -> bob.handset.reject(false)).hasMessageContaining("failure-restriction");
        bob.handset.answer();
        forget();
        bob.handset.emergency(false);
        alice.handset.emergency(false);
        assertThat(bob.events())
                .startsWith("refused emergency alice 403: your profile does not allow emergency-private-call");
        bob.handset.cancelEmergency();
        assertThat(bob.events()).singleElement().asString().contains("does not allow cancel-private-emergency-call");

        Radio carol = air.radio("carol", without(Right.PRIVATE_CALL_PARTICIPATION));
        alice.hangUp();
        alice.call("carol", AUTO);
        assertThat(carol.events()).singleElement().asString().contains("missed alice", "private-call-participation");
    }

    @Test
    void badAndStrayPacketsAreDropped() {
        alice.call("bob", AUTO);
        MonpMessage setup = air.firstMonp();
        forget();
        InetSocketAddress target = Air.addressOf("bob");
        air.deliver(setup.reply(MessageType.RELEASE).encode(), Air.addressOf("carol"), target);
        for (MonpMessage stray : List.of(
                new MonpMessage(
                        MessageType.RELEASE, setup.callId() ^ 1, setup.caller(), setup.callee(), null, null, null, ""),
                new MonpMessage(
                        MessageType.RELEASE, setup.callId(), Bench.id("carol"), setup.callee(), null, null, null, ""),
                MonpMessage.setup(
                        7, setup.caller(), Bench.id("carol"), Commencement.AUTOMATIC, CallType.EMERGENCY, setup.sdp()),
                MonpMessage.setup(
                        8, "not a URI", setup.callee(), Commencement.AUTOMATIC, CallType.EMERGENCY, setup.sdp()))) {
            air.deliver(stray.encode(), Air.addressOf("alice"), target);
        }
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            byte[] noise = new byte[1 + random.nextInt(60)];
            random.nextBytes(noise);
            noise[0] = (byte) random.nextInt(20);
            air.deliver(
                    noise,
                    Air.addressOf("alice"),
                    new InetSocketAddress(target.getAddress(), target.getPort() + i % 2));
        }
        assertThat(bob.events()).isEmpty();
        assertThat(air.monp()).isEmpty();
        assertThat(bob.status("state")).isEqualTo("connected");
    }

    @Test
    void switchingOffHangsUpAndClosesThePorts() {
        connect();
        AtomicBoolean off = new AtomicBoolean();
        alice.handset.switchOff(() -> off.set(true));
        assertThat(bob.events()).containsExactly("ended alice cause=remote-hangup: the other side hung up");
        assertThat(off).isTrue();
        assertThat(air.openPorts()).isEqualTo(2);
    }
}
