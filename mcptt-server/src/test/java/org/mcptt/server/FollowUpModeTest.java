package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.testing.Text;

/** Tests Priv-Answer-Mode on the INVITE that follows a transfer or a forwarding. */
class FollowUpModeTest extends ServiceLab {
    /** Has bob's call redirected to carol, and returns his INVITE to her. */
    private Text followUp(String service, String rights) {
        user("bob", "private-call, private-call-participation, " + rights, "");
        user("dave", ALL + ", call-forwarding", "forwarding: {always: '" + id("carol") + "'}");
        startServices();
        if (service.equals("transfer")) {
            connect();
            String request =
                    plain("request-type", "transfer-private-call-request") + uri("mcptt-called-party-id", id("carol"));
            sendAndExpectMessage(callers, message("alice", "bob", request), callees);
        } else {
            assertThat(outcome(callers.exchange(invite("bob", "dave")))).isEqualTo("480/175");
            expectMessage(callees);
        }
        return inviteWithInfo("bob", PRIVATE + plain("call-" + service + "-ind", "true"), "carol")
                .set("Priv-Answer-Mode", "Auto");
    }

    @ParameterizedTest
    @ValueSource(strings = {"transfer", "forwarding"})
    void withoutTheRightToForceItCountsAsAnswerModeAuto(String service) {
        assertThat(mode(callBusyCallee(followUp(service, "automatic-commencement"))))
                .isEqualTo("Answer-Mode: Auto");
        assertThat(expectRefusal(invite("bob", "carol").set("Priv-Answer-Mode", "Auto")))
                .as("a call of his own")
                .isEqualTo("403/143");
    }

    @ParameterizedTest
    @ValueSource(strings = {"transfer", "forwarding"})
    void itThenNeedsTheRightToAutomaticCommencement(String service) {
        assertThat(expectRefusal(followUp(service, "manual-commencement"))).isEqualTo("403/125");
    }

    @ParameterizedTest
    @ValueSource(strings = {"transfer", "forwarding"})
    void withTheRightToForceItIsPassedOn(String service) {
        assertThat(mode(callBusyCallee(followUp(service, "force-auto-answer")))).isEqualTo("Priv-Answer-Mode: Auto");
    }
}
