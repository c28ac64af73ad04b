package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Tests mcptt-info elements that other clients depend on. */
class McpttInfoTest extends ServiceLab {
    private static String parties(String callee) {
        return uri("mcptt-request-uri", id(callee))
                + uri("mcptt-calling-user-id", id("alice"))
                + uri("mcptt-called-party-id", id(callee));
    }

    @Test
    void theCalleesInviteNamesTheCalledPartyInTheSchemasOrder() {
        startServices();
        String claimed = uri("mcptt-called-party-id", id("dave"));
        assertThat(body(callBusyCallee(inviteWithInfo("alice", PRIVATE + claimed + EMERGENCY, "bob"))))
                .contains(PRIVATE + parties("bob") + EMERGENCY);
    }

    @Test
    void eachCalleeOfAFirstToAnswerCallIsItsOwnCalledParty() {
        startServices();
        callers.send(inviteWithInfo("alice", FIRST, "bob", ZED));
        assertThat(body(expectInvite("bob"))).contains(parties("bob"));
        assertThat(body(partner.expectRequest("INVITE"))).contains(parties(ZED));
    }

    @Test
    void aRemotelyInitiatedCallKeepsItsModeAndPriority() {
        startServices();
        String asked = plain("ric-app-level-priority", "mcpttp.5") + plain("ric-commencement-mode", "manual-mode");
        String request = plain("request-type", "remotely-initiated-private-call-request")
                + uri("mcptt-called-party-id", id("carol"))
                + asked;
        assertThat(body(sendAndExpectMessage(callers, message("alice", "bob", request), callees)))
                .contains(asked + "</anyExt>");
        assertThat(body(sendAndExpectMessage(callers, message("alice", ZED, request), partner)))
                .contains(asked);
        assertThat(body(sendAndExpectMessage(partner, partnerMessage(ZED, "bob", request), callees)))
                .contains(asked);
    }
}
