package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.SipRequest;

class MessageTest extends ServiceLab {
    private static final String CALL_BACK = plain("request-type", "private-call-call-back-request");

    @ParameterizedTest
    @CsvSource({
        "private-call-call-back, <urgency-ind>high</urgency-ind><time-of-request>2026-01-01T10:00:00</time-of-request>, 151",
        "private-call-call-back-cancel, <urgency-ind>low</urgency-ind>, 152",
        "remotely-initiated-private-call, <notify-remote-user>true</notify-remote-user>, 158"
    })
    void aRequestNeedsItsRightAndItsResponseNone(String service, String elements, int warning) {
        startServices();
        String request =
                uri("mcptt-called-party-id", id("alice")) + plain("request-type", service + "-request") + elements;
        assertThat(expectRefusal(message("carol", "bob", request))).isEqualTo("403/" + warning);
        SipRequest delivered = sendAndExpectMessage(callers, message("alice", "bob", request), callees);
        assertThat(delivered.uri()).isEqualTo(impu("bob"));
        assertThat(body(delivered))
                .contains(
                        uri("mcptt-request-uri", id("bob")) + uri("mcptt-calling-user-id", id("alice")),
                        service + "-request",
                        elements);
        assertThat(body(sendAndExpectMessage(
                        callers, message("bob", "alice", plain("response-type", service + "-response")), callees)))
                .contains(service + "-response");
        sendAndExpectMessage(callers, message("alice", ZED, request), partner);
        sendAndExpectMessage(partner, partnerMessage(ZED, "bob", request), callees);
    }

    @Test
    void whatCannotBeRelayedIsRefusedWithItsCause() {
        startServices();
        assertThat(expectRefusal(message("erin", "bob", CALL_BACK))).isEqualTo("404/141");
        assertThat(expectRefusal(message("alice", "erin", CALL_BACK))).isEqualTo("404");
        assertThat(expectRefusal(message("alice", "bob", CALL_BACK).without("Accept-Contact")))
                .isEqualTo("403");
        assertThat(expectRefusal(message("alice", "bob", CALL_BACK)
                        .multipart(LIST, list("bob", "carol"), INFO, info(CALL_BACK))))
                .isEqualTo("403/145");
        assertThat(expectRefusal(message("alice", "bob", "").body("text/plain", "hello")))
                .isEqualTo("403/100");
        assertThat(expectRefusal(
                        message("alice", "bob", plain("request-type", "remotely-initiated-private-call-request"))))
                .isEqualTo("403/145");
        assertThat(outcome(partner.exchange(partnerMessage(id("alice"), "bob", CALL_BACK))))
                .isEqualTo("403");
        assertThat(outcome(partner.exchange(partnerMessage(ZED, YAN, CALL_BACK))))
                .as("we are no relay for partners")
                .isEqualTo("404");
    }

    @Test
    void aSilentRecipientGivesTheSenderAnAnswerInTime() {
        startServices();
        callers.send(message("alice", "bob", CALL_BACK));
        clock.elapseSeconds(16);
        callers.expectResponse(480);
    }
}
