package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.HandsetFixture.NAMES;
import static org.mcptt.client.HandsetFixture.SPEECH;
import static org.mcptt.client.HandsetFixture.entry;
import static org.mcptt.client.HandsetFixture.id;
import static org.mcptt.client.HandsetFixture.plain;
import static org.mcptt.client.HandsetFixture.uri;

import org.junit.jupiter.api.Test;
import org.mcptt.client.service.Transferor;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests call transfer for the transferor, the transferee and the target. */
class TransferTest {
    private static final String TO_ERIN = uri("mcptt-called-party-id", id("erin"));
    private static final String REQUEST = TO_ERIN + plain("request-type", "transfer-private-call-request");

    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;
    private final Transferor transferor = fixture.services.transfer();
    private final SipRequest withBob = fixture.establishCall("bob", SPEECH);

    private void bobReports(String outcome) {
        fixture.message(
                "bob",
                TO_ERIN + plain("response-type", "transfer-private-call-response", "transfer-call-outcome", outcome));
    }

    private SipRequest consultErinAndExpectInvites() {
        transferor.consult(NAMES.call("erin", null));
        SipRequest hold = server.expectRequest("INVITE");
        SipRequest consultation = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(hold)).contains("a=sendonly");
        assertThat(Text.bodyOf(consultation)).contains(entry("erin"), plain("transfer-announced-ind", "true"));
        fixture.acceptAndExpectAck(hold, SPEECH + "a=recvonly\n");
        return consultation;
    }

    @Test
    void theTransferorHangsUpOnSuccessAlone() {
        transferor.transfer(NAMES.target("erin"));
        assertThat(fixture.expectAndAcceptMessage()).contains(entry("bob"), TO_ERIN, "transfer-private-call-request");
        bobReports("fail");
        assertThat(server.drain()).isEmpty();
        transferor.transfer(NAMES.target("alias:medic1"));
        assertThat(fixture.expectAndAcceptMessage())
                .contains("sip:medic1@fa.example.org", plain("call-to-functional-alias-ind", "true"));
        bobReports("success");
        server.expectRequest("BYE");
        assertThat(fixture.takeEvents())
                .containsExactly(
                        "transfer-outcome bob fail target=erin",
                        "transfer-outcome bob success target=erin",
                        "ended bob cause=transferred: it was handed to erin");
    }

    @Test
    void aSuccessThatWasNeverAskedForEndsNothing() {
        bobReports("success");
        assertThat(server.drain()).isEmpty();
    }

    @Test
    void anAnnouncedTransferPassesOnWhatTheTargetAnswered() {
        SipRequest consultation = consultErinAndExpectInvites();
        fixture.acceptWithInfoAndExpectAck(consultation, plain("replaces-header-value", "c1;to-tag=a;from-tag=b"));
        transferor.complete();
        assertThat(fixture.expectAndAcceptMessage()).contains(entry("bob"), TO_ERIN, ">c1;to-tag=a;from-tag=b<");
        server.exchange(server.inDialog("BYE", 1, consultation));
        assertThat(server.drain()).as("bob is not resumed").isEmpty();
        bobReports("success");
        assertThat(server.expectRequest("BYE").callId()).isEqualTo(withBob.callId());
        assertThat(fixture.ports.openCalls()).isZero();
    }

    @Test
    void aConsultationThatFailsResumesTheCall() {
        fixture.refuseAndExpectAck(consultErinAndExpectInvites(), 486, "");
        fixture.acceptAndExpectAck(server.expectRequest("INVITE"), SPEECH);
        assertThat(fixture.takeEvents())
                .endsWith("ended erin cause=refused 486: the user is busy", "resumed bob by=local");
    }

    @Test
    void theTransferredPartyCallsAndReportsOnceAnswered() {
        assertThat(fixture.message("bob", REQUEST + plain("replaces-header-value", "c1;to-tag=a;from-tag=b"))
                        .status())
                .isEqualTo(200);
        SipRequest invite = server.expectRequest("INVITE");
        assertThat(invite.required("Replaces")).isEqualTo("c1;to-tag=a;from-tag=b");
        assertThat(Text.bodyOf(invite))
                .contains(entry("erin"), plain("call-transfer-ind", "true"))
                .doesNotContain("m=application");
        server.reply(invite, 180);
        assertThat(server.drain()).isEmpty();
        fixture.acceptAndExpectAck(invite, SPEECH);
        assertThat(fixture.expectAndAcceptMessage()).contains(entry("bob"), plain("transfer-call-outcome", "success"));
        fixture.clock.elapseSeconds(5);
        assertThat(server.expectRequest("BYE").callId()).as("bob never hung up").isEqualTo(withBob.callId());
    }

    @Test
    void theOldCallGoesOnIfTheTargetRingsAndDeclines() {
        fixture.message("bob", REQUEST);
        SipRequest invite = server.expectRequest("INVITE");
        server.reply(invite, 180);
        assertThat(fixture.handset.speaking().peer()).isEqualTo(id("bob"));
        fixture.refuseAndExpectAck(invite, 480, "110 declined");
        assertThat(fixture.expectAndAcceptMessage()).contains(plain("transfer-call-outcome", "fail"));
        fixture.clock.elapseSeconds(10);
        assertThat(fixture.handset.status().details())
                .containsEntry("peer", id("bob"))
                .containsEntry("state", "connected");
    }

    @Test
    void onlyThePeerCanTransfer() {
        fixture.message("frank", REQUEST);
        assertThat(fixture.expectAndAcceptMessage()).contains(entry("frank"), plain("transfer-call-outcome", "fail"));
        assertThat(server.drain()).isEmpty();
    }

    @Test
    void anUnusableRequestIsRefusedWithItsCause() {
        assertThat(fixture.message("bob", plain("request-type", "transfer-private-call-request"))
                        .required("Warning"))
                .contains("mcptt-called-party-id is missing");
        assertThat(fixture.message("bob", REQUEST + plain("replaces-header-value", "c1&#10;Route: x"))
                        .status())
                .isEqualTo(400);
        assertThat(fixture.message("bob", plain("request-type", "dance")).status())
                .isEqualTo(488);
        assertThat(server.drain()).isEmpty();
    }

    @Test
    void theTargetOfAConsultationSaysHowToReplaceIt() {
        server.exchange(server.inDialog("BYE", 1, withBob));
        SipResponse answer = server.exchange(fixture.invite("erin", SPEECH, plain("transfer-announced-ind", "true"))
                .set("Answer-Mode", "Auto"));
        assertThat(Text.bodyOf(answer))
                .contains(plain(
                        "replaces-header-value",
                        answer.callId() + ";to-tag=" + answer.to().tag() + ";from-tag="
                                + answer.from().tag()));
    }

    @Test
    void theTargetAnswersWithoutRingingAndEndsTheReplacedCall() {
        String replaces =
                withBob.callId() + ";from-tag=peer;to-tag=" + withBob.from().tag();
        assertThat(server.exchange(fixture.invite("erin").set("Replaces", replaces + "x"))
                        .status())
                .isEqualTo(481);
        server.send(fixture.invite("erin").set("Answer-Mode", "Manual").set("Replaces", replaces));
        assertThat(server.drain()).containsExactly("200", "BYE");
        assertThat(fixture.takeEvents()).endsWith("ended bob cause=transferred: erin took its place");
    }
}
