package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.Bench.SPEECH;
import static org.mcptt.client.Bench.entry;
import static org.mcptt.client.Bench.id;
import static org.mcptt.client.Bench.plain;
import static org.mcptt.client.Bench.uri;

import org.junit.jupiter.api.Test;
import org.mcptt.client.service.CallBack;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** Call-back requests, and remotely initiated calls. */
class CallRequestsTest {
    private final Bench bench = Bench.registered();
    private final CallBack callBack = bench.services.callBack();

    private void asksForACall(String user, String urgency) {
        bench.message(user, plain("request-type", "private-call-call-back-request", "urgency-ind", urgency));
        assertThat(bench.acceptMessage())
                .contains(entry(user), plain("response-type", "private-call-call-back-response"));
    }

    private void bobOrdersACallTo(String callee, boolean notify) {
        bench.message(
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
        SipRequest message = bench.server.expectRequest("MESSAGE");
        assertThat(message.headers().lines("Accept-Contact")).anyMatch(value -> value.contains("icsi-ref"));
        assertThat(Text.bodyOf(message))
                .contains(entry("bob"), plain("urgency-ind", "high", "time-of-request", "2030-01-01T00:00:00Z"));
    }

    @Test
    void theMostUrgentRequestThatStandsIsReturnedFirst() {
        asksForACall("bob", "low");
        asksForACall("erin", "high");
        asksForACall("frank", "high");
        bench.message("erin", plain("request-type", "private-call-call-back-cancel-request"));
        assertThat(bench.acceptMessage()).contains("private-call-call-back-cancel-response");
        callBack.returnCall();
        SipRequest invite = bench.server.expectRequest("INVITE");
        assertThat(invite.required("Answer-Mode")).isEqualTo("Manual");
        assertThat(Text.bodyOf(invite)).contains(entry("frank"));
        bench.accept(invite, SPEECH);
        assertThat(bench.handset.status().get("call-backs")).isEqualTo(id("bob"));
    }

    @Test
    void aRemoteCallIsPlacedAndItsOutcomeReported() {
        bobOrdersACallTo("erin", true);
        bench.accept(bench.server.expectRequest("INVITE"), SPEECH);
        assertThat(bench.acceptMessage()).contains(entry("bob"), plain("remotely-initiated-call-outcome", "success"));
        assertThat(bench.events()).startsWith("remote-call bob target=erin", "calling erin");
    }

    @Test
    void aRequesterWhoIsCalledGetsNoReportButABusyHandsetFails() {
        bobOrdersACallTo("bob", false);
        bench.accept(bench.server.expectRequest("INVITE"), SPEECH);
        assertThat(bench.server.drain()).isEmpty();
        assertThat(bench.events()).startsWith("calling bob");
        bobOrdersACallTo("erin", false);
        assertThat(bench.acceptMessage()).contains(plain("remotely-initiated-call-outcome", "fail"));
    }
}
