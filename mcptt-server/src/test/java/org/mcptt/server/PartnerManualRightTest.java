package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** Tests calls to a partner's user from carol, who lacks the right to manual commencement. */
class PartnerManualRightTest extends ServiceLab {
    @BeforeEach
    void begin() {
        user("carol", "private-call, automatic-commencement, emergency-private-call", "");
        user("dave", ALL + ", call-forwarding", "forwarding: {always: '" + ZED + "'}");
        startServices("forwarding: server");
    }

    private SipRequest sendToPartner(Text invite) {
        callers.send(invite);
        return partner.expectRequest("INVITE");
    }

    private void accept(SipRequest invite) {
        partner.reply(invite, partner.response(200, invite).body("application/sdp", ANSWER));
    }

    @Test
    void thePartners180CancelsTheCallAndTheCallerGets126() {
        Text sent = invite("carol", ZED);
        SipRequest invite = sendToPartner(sent);
        partner.reply(invite, 180);
        acceptCancel(partner, partner.expectRequest("CANCEL"), invite);
        assertThat(outcome(expectFailure(sent, 403))).isEqualTo("403/126");
        assertThat(lastLog()).contains("refused 403/126", "manual-commencement");
        assertIdle();
    }

    @Test
    void anAnswerThatCrossesTheCancelIsEndedWithoutSpeech() {
        Text sent = invite("carol", ZED);
        SipRequest invite = sendToPartner(sent);
        partner.reply(invite, 180);
        accept(invite);
        assertThat(partner.drain()).containsExactly("CANCEL", "ACK", "BYE");
        expectFailure(sent, 403);
        assertThat(media.last().started).isNull();
    }

    @Test
    void aCallThatTheServerForwardsToThePartnerIsJudgedAlike() {
        Text sent = invite("carol", "dave");
        SipRequest invite = sendToPartner(sent);
        callers.expectResponse(181);
        partner.reply(invite, 180);
        assertThat(outcome(expectFailure(sent, 403))).isEqualTo("403/126");
    }

    @Test
    void anAutomaticAnswerNeedsNoRight() {
        SipRequest invite = sendToPartner(invite("carol", ZED));
        partner.reply(invite, 183);
        accept(invite);
        assertThat(callers.drain()).containsExactly("100", "183", "200");
    }

    @Test
    void aCallThatAskedForAutomaticMayRing() {
        partner.reply(sendToPartner(invite("carol", ZED).set("Answer-Mode", "Auto")), 180);
        assertThat(callers.drain()).containsExactly("100", "180");
    }

    @Test
    void anEmergencyCallMayRing() {
        partner.reply(sendToPartner(inviteWithInfo("carol", PRIVATE + EMERGENCY, ZED)), 180);
        assertThat(callers.drain()).containsExactly("100", "180");
    }
}
