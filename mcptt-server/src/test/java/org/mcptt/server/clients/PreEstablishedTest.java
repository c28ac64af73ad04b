package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.call.CallOption.ALERT;
import static org.mcptt.client.call.CallOption.AUTO;
import static org.mcptt.client.call.CallOption.EMERGENCY;
import static org.mcptt.client.call.CallOption.MANUAL;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.Forwarding;
import org.mcptt.sip.body.AnswerMode;

class PreEstablishedTest {
    @RegisterExtension
    final TestSystems systems = new TestSystems();

    @TempDir
    Path folder;

    private Party alice;
    private Party bob;
    private Party erin;

    /** Tests calls between real clients in which Alice has a pre-established session. */
    private void start(Topology topology) {
        systems.start(folder, topology);
        alice = systems.alice;
        bob = systems.bob;
        erin = systems.erin;
        alice.startSession();
    }

    private void talkAndHangUp(Party caller, Party callee, Party leaver) {
        systems.expectConnected(caller, callee);
        systems.talk(caller, callee);
        systems.hangUp(leaver, leaver.equals(caller) ? callee : caller);
        systems.awaitNoCall();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ERIN_AT_A_PARTNER")
    void aSessionCarriesCallsToAndFromAnOnDemandClient(Topology topology) {
        start(topology);
        alice.client.call(bob.id(), systems.options());
        bob.expectCallAndAnswer("alice");
        talkAndHangUp(alice, bob, alice);

        bob.client.call(alice.id(), systems.options(AUTO));
        alice.expect("incoming bob automatic");
        talkAndHangUp(bob, alice, alice);

        erin.client.call(alice.id(), systems.options(MANUAL));
        erin.expect("ringing");
        alice.expectCallAndAnswer("erin");
        talkAndHangUp(erin, alice, erin);

        assertThat(alice.inviteDialogs()).isOne();
        assertThat(systems.sessions()).isOne();
        systems.assertAllReleased();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ERIN_AT_A_PARTNER")
    void twoSessionsCarryCallsBetweenThem(Topology topology) {
        start(topology);
        bob.startSession();
        alice.client.call(bob.id(), systems.options(AUTO));
        talkAndHangUp(alice, bob, alice);

        bob.client.call(alice.id(), systems.options(MANUAL));
        alice.expectCallAndAnswer("bob");
        talkAndHangUp(bob, alice, bob);

        assertThat(alice.inviteDialogs() + bob.inviteDialogs()).isEqualTo(2);
        assertThat(systems.sessions()).isEqualTo(2);
        systems.assertAllReleased();
    }

    @Test
    void callsThatFailLeaveTheSessionUsable() {
        start(Topology.ONE_SYSTEM);
        bob.client.call(alice.id());
        alice.expect("ringing");
        alice.client.reject();
        bob.expect("ended 480/110");
        systems.awaitNoCall();

        bob.client.call(alice.id());
        alice.expect("ringing");
        bob.client.hangup();
        alice.expect("ended cancelled");

        systems.awaitNoCall();
        systems.call(erin, bob);
        alice.client.call(bob.id());
        alice.expect("ended 486");
        systems.hangUp(erin, bob);

        alice.client.call(bob.id(), AUTO);
        talkAndHangUp(alice, bob, alice);
        assertThat(alice.inviteDialogs()).isOne();
        systems.assertAllReleased();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void callsFollowOneAnotherWithoutAPause(boolean onASession) {
        start(Topology.ONE_SYSTEM);
        Party caller = onASession ? alice : erin;
        for (int i = 0; i < 50; i++) {
            systems.call(caller, bob);
            caller.client.hangup();
        }
        systems.assertAllReleased();
    }

    @Test
    void givingUpStopsTheRinging() {
        start(Topology.ONE_SYSTEM);
        alice.client.call(bob.id());
        bob.expect("ringing");
        alice.client.hangup();
        bob.expect("ended cancelled");
        alice.client.call(erin.id(), AUTO);
        talkAndHangUp(alice, erin, alice);
        assertThat(alice.inviteDialogs()).isOne();
        systems.assertAllReleased();
    }

    @ParameterizedTest
    @EnumSource(names = {"FORCE", "EMERGENCY"})
    void aCallThatReplacesTheSessionIsFollowedByANewOne(CallOption option) {
        start(Topology.ONE_SYSTEM);
        alice.client.setAnswerMode(AnswerMode.AUTOMATIC);
        bob.client.call(alice.id(), option);
        systems.expectConnected(bob, alice);
        alice.expect("session-ended");
        systems.talk(bob, alice);
        systems.hangUp(bob, alice);
        alice.expect("session-ready");
        assertThat(systems.sessions()).isOne();
        systems.assertAllReleased();
    }

    @Test
    void aCallOnASessionIsHeldAndUpgradedFromEitherSide() {
        start(Topology.ONE_SYSTEM);
        alice.client.call(bob.id(), AUTO, EMERGENCY, ALERT);
        bob.expect("incoming emergency=true alert=true");
        systems.expectConnected(alice, bob);
        systems.say(alice, bob);
        alice.client.cancelEmergency();
        bob.expect("emergency-cancelled");
        bob.client.emergency(false);
        alice.expect("emergency by=remote");
        alice.client.hold();
        alice.expect("held");
        systems.hangUp(bob, alice);

        systems.awaitNoCall();
        erin.client.call(alice.id(), AUTO);
        talkAndHangUp(erin, alice, erin);
        systems.assertAllReleased();
    }

    @Test
    void aSessionCarriesCallsToAliasesToSeveralUsersAndToOneWhoForwards() {
        start(Topology.ONE_SYSTEM);
        erin.activateAlias();
        alice.client.call(erin.alias, AUTO);
        talkAndHangUp(alice, erin, alice);

        alice.client.call(bob.id() + "," + erin.id());
        bob.expectCallAndAnswer("alice");
        talkAndHangUp(alice, bob, alice);

        bob.client.setForwarding(Forwarding.When.ALWAYS, erin.id(), null);
        bob.expect("forwarding always");
        alice.client.call(bob.id(), AUTO);
        alice.expect("forwarded target=erin");
        talkAndHangUp(alice, erin, erin);
        assertThat(alice.inviteDialogs()).isOne();
        systems.assertAllReleased();
    }

    @Test
    void aTransferIsAnnouncedAmongThreeSessions() {
        start(Topology.ONE_SYSTEM);
        bob.startSession();
        erin.startSession();
        systems.call(alice, bob);
        alice.client.consult(erin.id(), AUTO);
        systems.expectConnected(alice, erin);
        systems.say(alice, erin);
        alice.client.completeTransfer();
        systems.expectConnected(bob, erin);
        bob.expect("ended alice");
        systems.talk(bob, erin);
        systems.hangUp(bob, erin);
        assertThat(systems.sessions()).isEqualTo(3);
        systems.assertAllReleased();
    }
}
