package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.HandsetFixture.SPEECH;
import static org.mcptt.client.HandsetFixture.entry;
import static org.mcptt.client.HandsetFixture.id;
import static org.mcptt.client.HandsetFixture.plain;
import static org.mcptt.client.HandsetFixture.uri;

import org.junit.jupiter.api.Test;
import org.mcptt.client.service.CallBack;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** Tests call-back requests and remotely initiated calls. */
class CallRequestsTest {
    private final HandsetFixture fixture = HandsetFixture.registered();
    private final CallBack callBack = fixture.services.callBack();

    private void requestCallBackAndExpectResponse(String user, String urgency) {
        fixture.message(user, plain("request-type", "private-call-call-back-request", "urgency-ind", urgency));
        assertThat(fixture.expectAndAcceptMessage())
                .contains(entry(user), plain("response-type", "private-call-call-back-response"));
    }

    private void bobOrdersACallTo(String callee, boolean notify) {
        fixture.message(
                "bob",
                uri("mcptt-called-party-id", id(callee))
                        + plain(
                                "request-type",
                                "remotely-initiated-private-call-request",
                                "notify-remote-user",
                                String.valueOf(notify)));
    }

    @Test
    void aCallBackRequestHasItsUrgencyAndTime() {
        callBack.request(id("bob"), CallBack.Urgency.HIGH);
        SipRequest message = fixture.server.expectRequest("MESSAGE");
        assertThat(message.headers().lines("Accept-Contact")).anyMatch(value -> value.contains("icsi-ref"));
        assertThat(Text.bodyOf(message))
                .contains(entry("bob"), plain("urgency-ind", "high", "time-of-request", "2030-01-01T00:00:00Z"));
    }

    @Test
    void theMostUrgentRequestThatStandsIsReturnedFirst() {
        requestCallBackAndExpectResponse("bob", "low");
        requestCallBackAndExpectResponse("erin", "high");
        requestCallBackAndExpectResponse("frank", "high");
        fixture.message("erin", plain("request-type", "private-call-call-back-cancel-request"));
        assertThat(fixture.expectAndAcceptMessage()).contains("private-call-call-back-cancel-response");
        callBack.returnCall();
        SipRequest invite = fixture.server.expectRequest("INVITE");
        assertThat(invite.required("Answer-Mode")).isEqualTo("Manual");
        assertThat(Text.bodyOf(invite)).contains(entry("frank"));
        fixture.acceptAndExpectAck(invite, SPEECH);
        assertThat(fixture.handset.status().get("call-backs")).isEqualTo(id("bob"));
    }

    @Test
    void aRemoteCallIsPlacedAndItsOutcomeReported() {
        bobOrdersACallTo("erin", true);
        fixture.acceptAndExpectAck(fixture.server.expectRequest("INVITE"), SPEECH);
        assertThat(fixture.expectAndAcceptMessage())
                .contains(entry("bob"), plain("remotely-initiated-call-outcome", "success"));
        assertThat(fixture.takeEvents()).startsWith("remote-call bob target=erin", "calling erin");
    }

    @Test
    void aRequesterWhoIsCalledGetsNoReportButABusyHandsetFails() {
        bobOrdersACallTo("bob", false);
        fixture.acceptAndExpectAck(fixture.server.expectRequest("INVITE"), SPEECH);
        assertThat(fixture.server.drain()).isEmpty();
        assertThat(fixture.takeEvents()).startsWith("calling bob");
        bobOrdersACallTo("erin", false);
        assertThat(fixture.expectAndAcceptMessage()).contains(plain("remotely-initiated-call-outcome", "fail"));
    }
}
