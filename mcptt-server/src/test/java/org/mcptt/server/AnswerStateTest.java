package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.SipRequest;

/** Tests that the callee's P-Answer-State (RFC 4964) reaches the caller. */
class AnswerStateTest extends ServiceLab {
    private static final String STATE = "P-Answer-State";

    @ParameterizedTest
    @CsvSource({"Confirmed, Confirmed", "unconfirmed;x=1, Unconfirmed", "perhaps, ''"})
    void inThe200(String sent, String passedOn) {
        startServices();
        SipRequest invite = sendAndExpectInvite(invite("alice", "bob"));
        callees.reply(invite, callees.response(200, invite).set(STATE, sent).body("application/sdp", ANSWER));
        assertThat(callers.expectResponse(200).header(STATE).orElse("")).isEqualTo(passedOn);
    }

    @Test
    void inAPartnersProvisionalResponseWhichAnswersNothing() {
        startServices();
        callers.send(invite("alice", ZED));
        SipRequest invite = partner.expectRequest("INVITE");
        partner.reply(invite, 183);
        assertThat(callers.expectResponse(183).header(STATE)).isEmpty();
        partner.reply(invite, partner.response(183, invite).set(STATE, "Unconfirmed"));
        assertThat(callers.expectResponse(183).header(STATE)).contains("Unconfirmed");
        assertThat(media.last().started).isNull();
        partner.reply(invite, partner.response(200, invite).body("application/sdp", ANSWER));
        assertThat(callers.expectResponse(200).header(STATE)).isEmpty();
    }
}
