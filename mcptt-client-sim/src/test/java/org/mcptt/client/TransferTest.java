package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.Bench.NAMES;
import static org.mcptt.client.Bench.SPEECH;
import static org.mcptt.client.Bench.entry;
import static org.mcptt.client.Bench.id;
import static org.mcptt.client.Bench.plain;
import static org.mcptt.client.Bench.uri;

import org.junit.jupiter.api.Test;
import org.mcptt.client.service.Transferor;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class TransferTest {
    private static final String TO_ERIN = uri("mcptt-called-party-id", id("erin"));
    private static final String REQUEST = TO_ERIN + plain("request-type", "transfer-private-call-request");

    private final Bench bench = Bench.registered();
    private final Peer server = bench.server;
    private final Transferor transferor = bench.services.transfer();
    private final SipRequest withBob = bench.connectedTo("bob", SPEECH);

    private void bobReports(String outcome) {
        bench.message(
                "bob",
                TO_ERIN + plain("response-type", "transfer-private-call-response", "transfer-call-outcome", outcome));
    }

    private SipRequest consultErin() {
        transferor.consult(NAMES.call("erin", null));
        SipRequest hold = server.expectRequest("INVITE");
        SipRequest consultation = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(hold)).contains("a=sendonly");
        assertThat(Text.bodyOf(consultation)).contains(entry("erin"), plain("transfer-announced-ind", "true"));
        bench.accept(hold, SPEECH + "a=recvonly\n");
        return consultation;
    }

    @Test
    void theTransferorHangsUpOnSuccessAlone() {
        transferor.transfer(NAMES.target("erin"));
        assertThat(bench.acceptMessage()).contains(entry("bob"), TO_ERIN, "transfer-private-call-request");
        bobReports("fail");
        assertThat(server.drain()).isEmpty();
        transferor.transfer(NAMES.target("alias:medic1"));
        assertThat(bench.acceptMessage())
                .contains("sip:medic1@fa.example.org", plain("call-to-functional-alias-ind", "true"));
        bobReports("success");
        server.expectRequest("BYE");
        assertThat(bench.events())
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
        SipRequest consultation = consultErin();
        bench.acceptSaying(consultation, plain("replaces-header-value", "c1;to-tag=a;from-tag=b"));
        transferor.complete();
        assertThat(bench.acceptMessage()).contains(entry("bob"), TO_ERIN, ">c1;to-tag=a;from-tag=b<");
        server.exchange(server.inDialog("BYE", 1, consultation));
        assertThat(server.drain()).as("bob is not resumed").isEmpty();
        bobReports("success");
        assertThat(server.expectRequest("BYE").callId()).isEqualTo(withBob.callId());
        assertThat(bench.ports.openCalls()).isZero();
    }

    @Test
    void aConsultationThatFailsResumesTheCall() {
        bench.refuse(consultErin(), 486, "");
        bench.accept(server.expectRequest("INVITE"), SPEECH);
        assertThat(bench.events()).endsWith("ended erin cause=refused 486: the user is busy", "resumed bob by=local");
    }

    @Test
    void theTransferredPartyCallsAndReportsOnceAnswered() {
        assertThat(bench.message("bob", REQUEST + plain("replaces-header-value", "c1;to-tag=a;from-tag=b"))
                        .status())
                .isEqualTo(200);
        SipRequest invite = server.expectRequest("INVITE");
        assertThat(invite.required("Replaces")).isEqualTo("c1;to-tag=a;from-tag=b");
        assertThat(Text.bodyOf(invite))
                .contains(entry("erin"), plain("call-transfer-ind", "true"))
                .doesNotContain("m=application");
        server.reply(invite, 180);
        assertThat(server.drain()).isEmpty();
        bench.accept(invite, SPEECH);
        assertThat(bench.acceptMessage()).contains(entry("bob"), plain("transfer-call-outcome", "success"));
        bench.clock.elapseSeconds(5);
        assertThat(server.expectRequest("BYE").callId()).as("bob never hung up").isEqualTo(withBob.callId());
    }

    @Test
    void theOldCallGoesOnIfTheTargetRingsAndDeclines() {
        bench.message("bob", REQUEST);
        SipRequest invite = server.expectRequest("INVITE");
        server.reply(invite, 180);
        assertThat(bench.handset.speaking().peer()).isEqualTo(id("bob"));
        bench.refuse(invite, 480, "110 declined");
        assertThat(bench.acceptMessage()).contains(plain("transfer-call-outcome", "fail"));
        bench.clock.elapseSeconds(10);
        assertThat(bench.handset.status().details())
                .containsEntry("peer", id("bob"))
                .containsEntry("state", "connected");
    }

    @Test
    void onlyThePeerCanTransfer() {
        bench.message("frank", REQUEST);
        assertThat(bench.acceptMessage()).contains(entry("frank"), plain("transfer-call-outcome", "fail"));
        assertThat(server.drain()).isEmpty();
    }

    @Test
    void anUnusableRequestIsRefusedWithItsCause() {
        assertThat(bench.message("bob", plain("request-type", "transfer-private-call-request"))
                        .required("Warning"))
                .contains("mcptt-called-party-id is missing");
        assertThat(bench.message("bob", REQUEST + plain("replaces-header-value", "c1&#10;Route: x"))
                        .status())
                .isEqualTo(400);
        assertThat(bench.message("bob", plain("request-type", "dance")).status())
                .isEqualTo(488);
        assertThat(server.drain()).isEmpty();
    }

    @Test
    void theTargetOfAConsultationSaysHowToReplaceIt() {
        server.exchange(server.inDialog("BYE", 1, withBob));
        SipResponse answer = server.exchange(bench.invite("erin", SPEECH, plain("transfer-announced-ind", "true"))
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
        assertThat(server.exchange(bench.invite("erin").set("Replaces", replaces + "x"))
                        .status())
                .isEqualTo(481);
        server.send(bench.invite("erin").set("Answer-Mode", "Manual").set("Replaces", replaces));
        assertThat(server.drain()).containsExactly("200", "BYE");
        assertThat(bench.events()).endsWith("ended bob cause=transferred: erin took its place");
    }
}
