package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.admin.CallDryRun;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.config.Config;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

class OperatorTest extends ServiceLab {
    private AdminControls controls() {
        return application.controls();
    }

    private CallDryRun.Verdict why(String caller, String callee, CommencementMode mode, boolean emergency) {
        return controls().dryRun().run(id(caller), id(callee), mode, emergency, clock.now());
    }

    private void reload() throws IOException {
        Files.writeString(folder.resolve("users.yaml"), "users:\n" + String.join("", users.values()));
        controls()
                .userReload()
                .replace(Config.read(folder.resolve("server.yaml")).directory(), clock.now());
    }

    @Test
    void whyAgreesWithARealCallForEveryPairAndMode() {
        user(
                "bob",
                "private-call, private-call-participation, automatic-commencement",
                "may-call: ['" + id("carol") + "']");
        user("carol", ALL + ", emergency-private-call", "may-be-called-by: ['" + id("bob") + "']");
        user("dave", "", "");
        startServices();
        publishSetting("carol", "automatic");
        Set<String> seen = new HashSet<>();
        for (String caller : List.of("alice", "bob", "carol", "dave", "erin")) {
            for (String callee : List.of("alice", "bob", "carol", "dave", "erin", "nobody")) {
                for (CommencementMode mode : List.of(
                        CommencementMode.UNSPECIFIED,
                        CommencementMode.AUTOMATIC,
                        CommencementMode.MANUAL,
                        CommencementMode.FORCED)) {
                    for (boolean emergency : caller.equals(callee) ? List.<Boolean>of() : List.of(false, true)) {
                        CallDryRun.Verdict verdict = why(caller, callee, mode, emergency);
                        Text invite = inviteWithInfo(caller, PRIVATE + (emergency ? EMERGENCY : ""), callee);
                        List.of("Answer-Mode", "Priv-Answer-Mode")
                                .forEach(
                                        name -> mode.headers().first(name).ifPresent(value -> invite.set(name, value)));
                        if (verdict.allowed()) {
                            callBusyCallee(invite);
                            assertThat(lastLog()).contains(" mode=" + verdict.mode() + " ");
                        } else {
                            assertThat(expectRefusal(invite)).as("%s", verdict).isEqualTo(verdict.status());
                            assertThat(verdict.checks())
                                    .last()
                                    .extracting(CallDryRun.Finding::result)
                                    .isEqualTo("failed");
                        }
                        seen.add(verdict.status() + verdict.mode());
                    }
                }
            }
        }
        assertThat(seen)
                .contains(
                        "automatic",
                        "manual",
                        "forced",
                        "403",
                        "404",
                        "404/141",
                        "403/107",
                        "403/126",
                        "403/127",
                        "403/143",
                        "403/144",
                        "403/159");
    }

    @Test
    void whyNamesTheDeviceAndTheReasonForTheModeAndDisturbsNobody() {
        user("carol", ALL + ", call-forwarding", "forwarding: {always: '" + id("dave") + "'}");
        startServices();
        publishSetting("bob", "automatic");
        activate("bob", MEDIC);
        assertThat(why("alice", MEDIC, CommencementMode.UNSPECIFIED, false))
                .extracting(
                        CallDryRun.Verdict::invited,
                        CallDryRun.Verdict::device,
                        CallDryRun.Verdict::mode,
                        CallDryRun.Verdict::modeReason)
                .containsExactly(id("bob"), impu("bob"), "automatic", "the called device is set to it");
        assertThat(why("alice", "carol", CommencementMode.UNSPECIFIED, false).reason())
                .startsWith("forwarded to " + id("dave"));
        assertThat(expectRefusal(inviteWithInfo("alice", plain("call-forwarding-ind", "true"), "dave")))
                .isEqualTo("403/173");
        connect(invite("dave", "bob"), ANSWER);
        assertThat(why("alice", "bob", CommencementMode.UNSPECIFIED, false).status())
                .isEqualTo("486");
        assertThat(why("dave", "alice", CommencementMode.UNSPECIFIED, false).status())
                .isEqualTo("486/124");
        assertThat(why("alice", "bob", CommencementMode.UNSPECIFIED, true).checks())
                .contains(new CallDryRun.Finding("the callee is not busy", "waived"));
        assertThat(callees.drain()).isEmpty();
        assertThat(application.status().calls()).isOne();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "carol | private-call-participation | | lacks the right private-call",
                "carol | private-call | may-call: ['sip:x@y'] | may-call",
                "bob | private-call | | lacks the right private-call-participation",
                "bob | private-call-participation | may-be-called-by: ['sip:x@y'] | may-be-called-by",
                "bob | | | no longer a user"
            })
    void aReloadEndsOnlyTheCallWhoseRightIsWithdrawn(String name, String rights, String more, String reason)
            throws IOException {
        startServices();
        connect(invite("carol", "bob"), ANSWER);
        connect(invite("alice", "dave"), ANSWER);
        user("alice", "private-call", "");
        reload();
        assertThat(callees.drain()).isEmpty();
        user(name, String.valueOf(rights), more == null ? "" : more);
        if (rights == null) {
            users.remove(name);
        }
        reload();
        assertThat(body(expectBye(callees))).contains("administrator-action");
        assertThat(log).singleElement().asString().contains("a right was withdrawn", reason);
    }

    @ParameterizedTest
    @CsvSource({"bob, 480", "carol, 200"})
    void aRightThatIsWithdrawnWhileSeveralRingCountsForWhoeverAnswers(String loser, int status) throws IOException {
        startServices();
        callers.send(inviteWithInfo("alice", FIRST, "bob", "carol"));
        SipRequest toBob = expectInvite("bob");
        expectInvite("carol");
        user(loser, "private-call", "");
        reload();
        callees.reply(toBob, callees.response(200, toBob).body("application/sdp", ANSWER));
        callers.expectResponse(status);
        assertThat(callees.drain()).isEqualTo(status == 200 ? List.of("ACK") : List.of("ACK", "BYE"));
    }

    @Test
    void anEmergencyOutlastsAllButItsOwnRight() throws IOException {
        startServices();
        connect(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"), ANSWER);
        user("alice", "emergency-private-call", "");
        user("bob", "", "");
        reload();
        assertThat(callees.drain()).isEmpty();
        user("alice", "", "");
        reload();
        expectBye(callees);
    }

    @Test
    void theDrainOfAServerThatIsStoppingCannotBeCalledOff() {
        startServices();
        controls().drain().startForShutdown();
        assertThatThrownBy(controls().drain()::stop).hasMessage("the server is stopping");
        expect(503, callers.exchange(invite("carol", "dave")));
    }

    @Test
    void aDrainTurnsAwayAllButEmergenciesAndEndsCallsAfterTheGrace() {
        startServices();
        connect();
        controls().drain().start();
        assertThat(expect(503, callers.exchange(invite("carol", "dave"))).required("Retry-After"))
                .isEqualTo("15");
        expect(503, callers.exchange(from("carol", "OPTIONS")));
        callBusyCallee(inviteWithInfo("alice", PRIVATE + EMERGENCY, "dave"));
        clock.elapseSeconds(14);
        assertThat(callees.drain()).isEmpty();
        clock.elapseSeconds(1);
        expectBye(callees);
        expectBye(callers);
        controls().drain().stop();
        expect(200, callers.exchange(from("carol", "OPTIONS")));
        connect();
        controls().drain().start();
        controls().drain().stop();
        clock.elapseSeconds(20);
        assertThat(application.status().calls()).isOne();
    }
}
