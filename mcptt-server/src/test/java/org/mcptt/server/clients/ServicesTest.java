package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.call.CallOption.ALERT;
import static org.mcptt.client.call.CallOption.AUTO;
import static org.mcptt.client.call.CallOption.EMERGENCY;
import static org.mcptt.client.call.CallOption.FIRST_TO_ANSWER;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.service.CallBack;
import org.mcptt.client.service.Forwarding;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Position;

/** Tests each service between real clients. Every test ends by checking who heard what, and that nothing is left. */
class ServicesTest {
    @RegisterExtension
    final TestSystems systems = new TestSystems();

    @TempDir
    Path folder;

    private Party alice;
    private Party bob;
    private Party erin;

    private void start(Topology topology) {
        start(topology, "client");
    }

    private void start(Topology topology, String forwarding) {
        systems.start(folder, topology, forwarding);
        alice = systems.alice;
        bob = systems.bob;
        erin = systems.erin;
    }

    private void talkAndFinish(Party first, Party second) {
        systems.talk(first, second);
        systems.hangUp(first, second);
        systems.assertAllReleased();
    }

    @ParameterizedTest
    @EnumSource
    void anEmergencyEndsTheCalleesCallAndIsCancelledAndRaisedAgain(Topology topology) {
        start(topology);
        systems.call(erin, bob);
        alice.client.setLocation(new Position(-33.8568, 151.2153));
        alice.client.call(bob.id(), systems.options(AUTO, EMERGENCY, ALERT));
        erin.expect("ended remote-hangup");
        bob.expect("incoming alice emergency=true alert=true location=-33.8568,151.2153");
        systems.expectConnected(alice, bob);
        systems.say(alice, bob);

        alice.client.cancelEmergency();
        bob.expect("emergency-cancelled by=remote");
        if (topology.floorControl) {
            alice.client.press();
            alice.expect("floor-granted");
        }
        bob.client.emergency(false);
        bob.expect("emergency by=local");
        alice.expect("emergency by=remote alert=false");
        talkAndFinish(bob, alice);
    }

    @ParameterizedTest
    @EnumSource
    void theFirstToAnswerGetsTheCall(Topology topology) {
        start(topology);
        bob.client.setAnswerMode(AnswerMode.AUTOMATIC);
        alice.client.call(bob.id() + "," + erin.id(), systems.options());
        bob.expect("incoming alice manual first-to-answer=true");
        alice.expect("ringing");
        erin.expectCallAndAnswer("alice");
        systems.expectConnected(alice, erin);
        bob.expect("ended cancelled");
        talkAndFinish(alice, erin);
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_SYSTEM_WITHOUT_FLOOR_CONTROL", "ALICE_AT_A_PARTNER"})
    void aFirstToAnswerCallToAnAliasRingsEveryHolder(Topology topology) {
        start(topology);
        bob.activateAlias();
        erin.activateAlias();
        alice.client.call(bob.alias, systems.options(FIRST_TO_ANSWER));
        erin.expect("incoming alice to=medic");
        bob.expectCallAndAnswer("alice to=medic");
        systems.expectConnected(alice, bob);
        talkAndFinish(alice, bob);
    }

    @ParameterizedTest
    @EnumSource
    void anAliasIsCalledAndCalledAs(Topology topology) {
        start(topology);
        bob.activateAlias();
        alice.activateAlias();
        alice.client.callAs(alice.alias, bob.alias, systems.options());
        alice.expect("alias-resolved target=bob");
        bob.expectCallAndAnswer("alice as=medic to=medic");
        systems.expectConnected(alice, bob);
        systems.talk(alice, bob);
        systems.hangUp(bob, alice);

        for (Party holder : List.of(alice, bob)) {
            holder.client.deactivateAlias(holder.alias);
            holder.expect("alias-deactivated");
        }
        erin.client.call(bob.alias);
        erin.expect("ended 403/145");
        systems.assertAllReleased();
    }

    @Test
    void aFullAliasIsTakenOver() {
        start(Topology.ONE_SYSTEM);
        bob.activateAlias();
        erin.activateAlias();
        alice.client.activateAlias(alice.alias);
        alice.expect("refused alias take-over-possible=true");
        alice.client.takeOverAlias(alice.alias);
        alice.expect("alias-activated");
        bob.expect("alias-deactivated");
        erin.client.deactivateAlias(erin.alias);
        erin.client.aliasStatus();
        erin.expect("aliases none");
        bob.client.call(alice.alias, AUTO);
        systems.expectConnected(bob, alice);
        talkAndFinish(bob, alice);
    }

    @ParameterizedTest
    @EnumSource
    void anUnannouncedTransferFailsAndThenReachesAnAlias(Topology topology) {
        start(topology);
        systems.call(alice, bob);
        alice.client.transfer(erin.id());
        erin.expect("incoming bob");
        erin.client.reject();
        alice.expect("transfer-outcome fail");
        systems.talk(alice, bob);

        erin.activateAlias();
        alice.client.transfer(erin.alias);
        erin.expectCallAndAnswer("bob to=medic");
        systems.expectConnected(bob, erin);
        alice.expect("ended transferred");
        bob.expect("ended remote-hangup alice");
        talkAndFinish(bob, erin);
    }

    @ParameterizedTest
    @EnumSource
    void anAnnouncedTransferReplacesTheConsultation(Topology topology) {
        start(topology);
        systems.call(alice, bob);
        alice.client.consult(erin.id(), systems.options());
        erin.expectCallAndAnswer("alice");
        systems.expectConnected(alice, erin);
        systems.talk(alice, erin);

        alice.client.completeTransfer();
        erin.expect("incoming bob automatic");
        systems.expectConnected(bob, erin);
        erin.expect("ended alice transferred");
        bob.expect("ended remote-hangup alice");
        talkAndFinish(bob, erin);
    }

    @Test
    void aCallIsResumedAfterAConsultationThatLedToNothing() {
        start(Topology.ONE_SYSTEM);
        systems.call(alice, bob);
        alice.client.consult(erin.id(), AUTO);
        systems.expectConnected(alice, erin);
        systems.hangUp(alice, erin);
        alice.expect("resumed bob");
        talkAndFinish(alice, bob);
    }

    static Stream<Arguments> inBothModes() {
        return Stream.of(Topology.values())
                .flatMap(topology -> Stream.of("client", "server").map(mode -> Arguments.of(topology, mode)));
    }

    @ParameterizedTest
    @MethodSource("inBothModes")
    void aCallIsForwardedByASettingAndThenByHand(Topology topology, String mode) {
        start(topology, mode);
        bob.client.setForwarding(Forwarding.When.ALWAYS, erin.id(), null);
        bob.expect("forwarding always");
        alice.client.call(bob.id(), systems.options());
        alice.expect("forwarded");
        erin.expectCallAndAnswer("alice");
        systems.expectConnected(alice, erin);
        systems.say(alice, erin);
        systems.hangUp(alice, erin);

        bob.client.clearForwarding(Forwarding.When.ALWAYS);
        bob.expect("forwarding off");
        erin.activateAlias();
        alice.client.call(bob.id(), systems.options());
        bob.expect("ringing");
        bob.client.forward(erin.alias);
        alice.expect("forwarded");
        erin.expectCallAndAnswer("alice to=medic");
        systems.expectConnected(alice, erin);
        talkAndFinish(alice, erin);
    }

    @ParameterizedTest
    @ValueSource(strings = {"client", "server"})
    void aCallIsForwardedOnNoAnswerAndWhenTheUserIsAway(String mode) {
        start(Topology.ONE_SYSTEM, mode);
        bob.client.setForwarding(Forwarding.When.NO_ANSWER, erin.id(), Duration.ofSeconds(1));
        bob.expect("forwarding no-answer");
        bob.client.setForwarding(Forwarding.When.NOT_REACHABLE, erin.id(), null);
        bob.expect("forwarding not-reachable");
        alice.client.call(bob.id());
        bob.expect("ended cancelled");
        erin.expectCallAndAnswer("alice");
        systems.expectConnected(alice, erin);
        systems.say(alice, erin);
        systems.hangUp(alice, erin);

        systems.deregister(bob);
        alice.client.call(bob.id(), AUTO);
        systems.expectConnected(alice, erin);
        talkAndFinish(alice, erin);
    }

    @Test
    void aTransferFollowsItsTargetsForwarding() {
        start(Topology.ONE_SYSTEM);
        Party frank = systems.register("frank");
        frank.client.setForwarding(Forwarding.When.ALWAYS, erin.id(), null);
        frank.expect("forwarding always");
        systems.call(alice, bob);
        alice.client.transfer(frank.id());
        erin.expectCallAndAnswer("bob");
        systems.expectConnected(bob, erin);
        bob.expect("ended remote-hangup alice");
        talkAndFinish(bob, erin);
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_SYSTEM", "ALICE_AT_A_PARTNER"})
    void aCallBackIsRequestedCancelledAndReturned(Topology topology) {
        start(topology);
        erin.client.requestCallBack(bob.id(), CallBack.Urgency.LOW);
        bob.expect("call-back-requested erin low");
        alice.client.requestCallBack(bob.id(), CallBack.Urgency.HIGH);
        alice.expect("call-back-confirmed request");
        erin.client.cancelCallBack(bob.id());
        erin.expect("call-back-confirmed cancel");
        bob.client.returnCallBack();
        alice.expectCallAndAnswer("bob");
        systems.expectConnected(bob, alice);
        assertThat(bob.client.status().get("call-backs")).isEmpty();
        talkAndFinish(bob, alice);
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_SYSTEM", "ALICE_AT_A_PARTNER", "ERIN_AT_A_PARTNER"})
    void aRemotelyInitiatedCallReachesAThirdUserOrTheRequester(Topology topology) {
        start(topology);
        alice.client.remoteCall(bob.id(), erin.id(), true);
        bob.expect("remote-call alice");
        erin.expectCallAndAnswer("bob");
        systems.expectConnected(bob, erin);
        alice.expect("remote-call-outcome success");
        systems.talk(bob, erin);
        systems.hangUp(bob, erin);

        systems.awaitNoCall();
        alice.client.remoteCall(bob.id(), alice.id(), false);
        alice.expectCallAndAnswer("bob");
        systems.expectConnected(bob, alice);
        talkAndFinish(bob, alice);
    }
}
