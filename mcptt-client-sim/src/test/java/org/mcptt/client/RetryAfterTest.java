package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.Aliases;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests how the handset follows Retry-After. */
class RetryAfterTest {
    private HandsetFixture fixture = HandsetFixture.registered();

    private void refuse(SipRequest request, int status, String retryAfter) {
        fixture.server.reply(request, fixture.server.response(status, request).set("Retry-After", retryAfter));
        if (request.method().equals("INVITE")) {
            fixture.server.expectRequest("ACK");
        }
    }

    private SipRequest expectAfter(double seconds, String method) {
        fixture.clock.elapseSeconds(seconds - 0.1);
        assertThat(fixture.server.drain()).isEmpty();
        fixture.clock.elapseSeconds(0.1);
        return fixture.server.expectRequest(method);
    }

    @ParameterizedTest
    @CsvSource({"7, 7", "12 (overload);duration=60, 12", "3;duration=9, 3", "0, 1"})
    void theFirstRegistrationWaitsForABusyServer(String header, int seconds) {
        fixture = new HandsetFixture(McpttClient.builder());
        CompletableFuture<Void> attached = fixture.handset.attachment().attach();
        refuse(fixture.server.expectRequest("REGISTER"), 503, header);
        fixture.server.reply(expectAfter(seconds, "REGISTER"), 200);
        fixture.expectAndAcceptPublish();
        assertThat(attached).isCompleted();
    }

    @ParameterizedTest
    @CsvSource({"503, 120, 120", "403, 10, 10", "503, soon, 1", "503, -5, 1", "503, 99999999999999999999, 86400"})
    void otherwiseTheCommandFailsAndTheClientTriesAgainLater(int status, String header, int seconds) {
        fixture = new HandsetFixture(McpttClient.builder());
        CompletableFuture<Void> attached = fixture.handset.attachment().attach();
        refuse(fixture.server.expectRequest("REGISTER"), status, header);
        assertThatThrownBy(() -> attached.getNow(null)).hasMessageContaining("refused the REGISTER");
        expectAfter(seconds, "REGISTER");
    }

    @Test
    void aSettingThatChangesDuringTheWaitIsPublishedAfterIt() {
        fixture.handset.attachment().verify();
        refuse(fixture.server.expectRequest("PUBLISH"), 503, "60");
        assertThat(fixture.handset.attachment().publish(AnswerMode.AUTOMATIC)).isCompletedExceptionally();
        fixture.server.reply(expectAfter(60, "REGISTER"), 200);
        assertThat(Text.bodyOf(fixture.expectAndAcceptPublish())).contains(">automatic<");
    }

    @Test
    void anEmergencyCallAndTheRegistrationThatItNeedsDoNotWait() {
        fixture.handset.attachment().verify();
        refuse(fixture.server.expectRequest("PUBLISH"), 503, "600");
        fixture.refuseAndExpectAck(fixture.dialAndExpectInvite("bob", CallOption.EMERGENCY), 404, "141 user unknown");
        fixture.expectAndAcceptRegistration();
        refuse(fixture.server.expectRequest("INVITE"), 503, "600");
        for (int i = 0; i < 6; i++) {
            refuse(expectAfter(0.5, "INVITE"), 503, "600");
        }
        assertThat(fixture.takeEvents()).last().asString().startsWith("ended bob cause=refused 503");
    }

    @Test
    void anOrdinaryCallIsDialledOnceMoreAfterAShortWait() {
        refuse(fixture.dialAndExpectInvite("bob"), 503, "3");
        refuse(expectAfter(3, "INVITE"), 503, "3");
        assertThat(fixture.takeEvents()).hasSize(2).last().asString().startsWith("ended bob cause=refused 503");
    }

    @ParameterizedTest
    @CsvSource({"503, 30", "486, 2", "480, 2"})
    void aLongWaitOrTheCalleesOwnEndsTheCall(int status, String header) {
        refuse(fixture.dialAndExpectInvite("bob"), status, header);
        assertThat(fixture.takeEvents()).last().asString().startsWith("ended bob cause=refused " + status);
        fixture.clock.elapseSeconds(60);
        assertThat(fixture.server.drain()).isEmpty();
    }

    @Test
    void aCallThatIsHungUpDuringTheWaitIsNotDialledAgain() {
        refuse(fixture.dialAndExpectInvite("bob"), 503, "3");
        fixture.handset.current().hangUp();
        fixture.clock.elapseSeconds(10);
        assertThat(fixture.server.drain()).isEmpty();
    }

    @Test
    void anAliasCommandWaitsForItsSubscribeAndItsPublish() {
        Peer server = fixture.server;
        fixture.services.aliases().ask(Aliases.Verb.ACTIVATE, "sip:medic@fa.example.org");
        refuse(server.expectRequest("SUBSCRIBE"), 503, "9");
        SipRequest subscribe = expectAfter(9, "SUBSCRIBE");
        server.reply(subscribe, 200);
        server.exchange(server.inDialog("NOTIFY", 1, subscribe).set("Subscription-State", "active"));
        refuse(server.expectRequest("PUBLISH"), 503, "4");
        SipRequest publish = expectAfter(4, "PUBLISH");
        assertThat(fixture.takeEvents()).isEmpty();
        refuse(publish, 503, "4");
        assertThat(fixture.takeEvents()).singleElement().asString().contains("refused alias", "503");
    }

    @Test
    void duringALongWaitAliasCommandsAreRefusedWithoutARequest() {
        fixture.services.aliases().ask(Aliases.Verb.STATUS, "");
        refuse(fixture.server.expectRequest("SUBSCRIBE"), 503, "300");
        fixture.services.aliases().ask(Aliases.Verb.STATUS, "");
        assertThat(fixture.takeEvents()).hasSize(2).allMatch(event -> event.startsWith("refused alias 503"));
        expectAfter(300, "SUBSCRIBE");
    }
}
