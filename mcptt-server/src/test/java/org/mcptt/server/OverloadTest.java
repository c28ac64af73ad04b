package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests load shedding and priority among requests that arrive together. sip-stack tests the queue's timing. */
class OverloadTest extends ServiceLab {
    private static final int FLOOD = 100;

    private void atOnce(List<Text> requests) {
        requests.forEach(callers::sendWithoutSettling);
        clock.settle();
    }

    private List<SipResponse> responses(int count) {
        return Stream.generate(() -> callers.expectResponse()).limit(count).toList();
    }

    @Test
    void aFloodFromOneUserIsShedAndAnotherUsersCallGoesThrough() {
        startServices();
        atOnce(Stream.concat(
                        Stream.generate(() -> invite("dave", "nobody")).limit(FLOOD), Stream.of(invite("alice", "bob")))
                .toList());
        expectInvite("bob");
        assertThat(responses(FLOOD))
                .filteredOn(response -> response.status() == 503)
                .hasSize(FLOOD - 32)
                .extracting(response -> response.required("Retry-After"))
                .containsOnly("1", "2", "3");
        assertThat(application.status().requestsShed()).isEqualTo(FLOOD - 32);
    }

    @ParameterizedTest
    @CsvSource({"alice, true, true", "alice, false, false", "dave, true, false"})
    void onlyAnEmergencyOfAUserWithTheRightGoesFirst(String caller, boolean marked, boolean first) {
        startServices();
        atOnce(List.of(
                invite("carol", "nobody"),
                inviteWithInfo(caller, PRIVATE + flag("emergency-ind", marked) + flag("alert-ind", marked), "nobody")));
        assertThat(log).hasSize(2);
        assertThat(log.get(first ? 0 : 1)).contains("caller=" + id(caller));
    }

    @Test
    void aPartnerSpeaksForManyAndItsEmergencyGoesFirst() {
        startServices();
        Stream.generate(() -> partnerInvite(ZED, "nobody", PRIVATE))
                .limit(FLOOD)
                .forEach(partner::sendWithoutSettling);
        partner.sendWithoutSettling(partnerInvite(YAN, "nobody", PRIVATE + EMERGENCY));
        clock.settle();
        assertThat(log).hasSize(FLOOD + 1).first().asString().contains(YAN);
    }

    @Test
    void aByeDoesNotWaitBehindNewCalls() {
        startServices();
        Connected call = connect();
        atOnce(List.of(invite("carol", "nobody"), inDialog(callers, "BYE", call.success())));
        assertThat(responses(2)).extracting(SipResponse::status).containsExactly(200, 404);
    }

    @Test
    void aCancelThatComesWhileItsInviteWaitsCancelsIt() {
        startServices();
        Text invite = invite("alice", "bob");
        atOnce(List.of(invite, Peer.cancelOrAck("CANCEL", invite)));
        assertThat(responses(2)).extracting(SipResponse::status).containsExactly(200, 487);
        assertThat(lastLog()).contains("cancelled");
    }

    @ParameterizedTest
    @CsvSource({"BYE, true", "CANCEL, false"})
    void onlyAReferThatLeavesACallGoesFirst(String method, boolean first) {
        startServices();
        atOnce(List.of(
                from("carol", "PUBLISH"),
                from("dave", "REFER").set("Refer-To", "<sip:call@127.0.0.1;method=" + method + ">")));
        assertThat(responses(2).get(first ? 0 : 1).cseq().method()).isEqualTo("REFER");
    }
}
