package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cdr.RecordCsv;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** Tests that the icid of P-Charging-Vector reaches the other leg and the call's record. */
class ChargingTest extends ClusterLab {
    private static final String VECTOR = "P-Charging-Vector";

    private static Text charged(Text request) {
        return request.set(VECTOR, "icid-value=4f2a;icid-generated-at=192.0.2.1;orig-ioi=ims.example.org");
    }

    private static void assertCharged(SipRequest invite) {
        assertThat(invite.headers().lines(VECTOR)).containsExactly("icid-value=4f2a");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            icid-value=4f2a;orig-ioi=a.example.org | 4f2a            | 4f2a
            icid-value="Ayre;tyU+0=";orig-ioi=a    | "Ayre;tyU+0="   | Ayre;tyU+0=
            orig-ioi=a ; ICID-Value = P-CSCF.1/2=  | P-CSCF.1/2=     | P-CSCF.1/2=
            """)
    void theIcidReachesTheCalleeTheCallersAnswerAndTheRecord(String vector, String onward, String recorded) {
        startServices();
        Connected call = connect(invite("alice", "bob").set(VECTOR, vector), ANSWER);
        assertThat(call.delivered().required(VECTOR)).isEqualTo("icid-value=" + onward);
        assertThat(call.success().required(VECTOR)).isEqualTo("icid-value=" + onward);

        var snapshot = a.service.controls().calls().all().iterator().next().snapshot();
        clock.settle();
        CallSummary summary = CallSummary.of(snapshot.join());
        assertThat(summary.services()).containsEntry("icid", recorded);
        assertThat(RecordCsv.headings()).endsWith(",icid\r\n");
        assertThat(RecordCsv.row(summary).replace("\"", "")).endsWith("," + recorded + "\r\n");
        hangUp(callers, call.success(), callees);
        assertThat(lastLog()).endsWith(" icid=" + recorded);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "orig-ioi=a", "icid-value=", "icid-value=\"open", "icid-value=two words"})
    void aVectorWithoutAUsableIcidCostsNothing(String vector) {
        startServices();
        assertThat(callBusyCallee(invite("alice", "bob").set(VECTOR, vector)).header(VECTOR))
                .isEmpty();
        assertThat(lastLog()).doesNotContain("icid");
    }

    @Test
    void aRefusedCallHasItOnRecord() {
        startServices();
        assertThat(expectRefusal(charged(invite("erin", "bob")))).isEqualTo("404/141");
        assertThat(lastLog()).endsWith(" icid=4f2a");
    }

    @Test
    void everyCalleeOfAFirstToAnswerCallGetsIt() {
        startServices();
        callers.send(charged(inviteWithInfo("alice", FIRST, "bob", "carol", ZED)));
        assertCharged(callees.expectRequest("INVITE"));
        assertCharged(callees.expectRequest("INVITE"));
        assertCharged(partner.expectRequest("INVITE"));
    }

    @Test
    void aPartnersIcidFollowsItsCallToAForwardingTarget() {
        user("bob", ALL + ", call-forwarding", "forwarding: {always: '" + id("carol") + "'}");
        startServices("forwarding: server");
        partner.send(charged(partnerInvite(ZED, "bob", PRIVATE)));
        assertCharged(expectInvite("carol"));
    }

    @Test
    void itSurvivesATakeover() {
        startServices();
        Connected call = connect(charged(invite("alice", "bob")), ANSWER);
        a.kill();
        expectTakeover();
        hangUp(callers, call.success(), callees);
        assertThat(lastLog()).contains("hung up").endsWith(" icid=4f2a");
    }
}
