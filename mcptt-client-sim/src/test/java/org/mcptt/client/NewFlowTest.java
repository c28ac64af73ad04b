package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.HandsetFixture.SDP;
import static org.mcptt.client.HandsetFixture.SPEECH;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;

/** Tests that a call follows the handset to a new connection or address, and answers the challenges on the way. */
class NewFlowTest {
    private final HandsetFixture fixture = new HandsetFixture(McpttClient.builder()
            .password("secret")
            .refresh(Duration.ofHours(1))
            .keepAlive(Duration.ofHours(1)));
    private final Peer server = fixture.server;

    @BeforeEach
    void registerAndCall() {
        var unused = fixture.handset.attachment().attach();
        acceptFrom(server.expectRequest("REGISTER"), "192.0.2.1", 1000);
        fixture.expectAndAcceptPublish();
        fixture.establishCall("bob", SPEECH);
    }

    private void acceptFrom(SipRequest request, String address, int port) {
        String via = request.required("Via").replace(";rport", ";rport=" + port + ";received=" + address);
        server.reply(request, server.response(200, request).set("Via", via));
    }

    private void challenge(SipRequest request, int status) {
        server.reply(
                request,
                server.response(status, request)
                        .set(
                                status == 401 ? "WWW-Authenticate" : "Proxy-Authenticate",
                                "Digest realm=\"lab\", nonce=\"n1\""));
        if (request.method().equals("INVITE")) {
            server.expectRequest("ACK");
        }
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.1, 2000", "192.0.2.9, 1000"})
    void aNewNatBindingIsRegisteredAndTheDialogRefreshed(String address, int port) {
        fixture.clock.elapseSeconds(8);
        acceptFrom(server.expectRequest("OPTIONS"), "192.0.2.1", 1000);
        fixture.clock.elapseSeconds(8);
        acceptFrom(server.expectRequest("OPTIONS"), address, port);

        acceptFrom(server.expectRequest("REGISTER"), address, port);
        fixture.expectAndAcceptPublish();
        fixture.acceptAndExpectAck(server.expectRequest("INVITE"), SPEECH);
        fixture.clock.elapseSeconds(8);
        acceptFrom(server.expectRequest("OPTIONS"), address, port);
        assertThat(server.drain()).isEmpty();
        assertThat(fixture.handset.connectedCalls()).hasSize(1);
    }

    @Test
    void aRequestThatWasLostWithTheConnectionDoesNotDelayTheRegistration() {
        fixture.handset.attachment().verify();
        server.expectRequest("PUBLISH");
        fixture.handset.attachment().replaceFlow("the connection was closed");
        fixture.expectAndAcceptRegistration();
        assertThat(server.expectRequest("INVITE").to().tag()).isEqualTo("peer");
    }

    @Test
    void aCallThatRangDuringTheChangeIsRefreshedOnceItIsAnswered() {
        fixture.handset.current().hangUp();
        server.reply(server.expectRequest("BYE"), 200);
        SipRequest invite = fixture.dialAndExpectInvite("erin");
        server.reply(invite, 180);
        fixture.handset.attachment().replaceFlow("the connection was closed");
        fixture.expectAndAcceptRegistration();
        server.reply(server.expectRequest("OPTIONS"), 200);

        fixture.acceptAndExpectAck(invite, SPEECH);
        assertThat(server.expectRequest("INVITE").callId()).isEqualTo(invite.callId());
    }

    @ParameterizedTest
    @CsvSource({"401, Authorization", "407, Proxy-Authorization"})
    void aChallengedReInviteIsRepeatedWithCredentialsAndAcknowledged(int status, String header) {
        fixture.services.emergency().upgrade(false);
        SipRequest first = server.expectRequest("INVITE");
        assertThat(first.header(header)).isEmpty();
        challenge(first, status);

        SipRequest second = server.expectRequest("INVITE");
        assertThat(second.required(header)).contains("username=\"alice\"", "uri=\"" + second.uri() + "\"");
        assertThat(second.cseq().number()).isEqualTo(first.cseq().number() + 1);
        assertThat(second.body()).isEqualTo(first.body());
        server.reply(second, server.response(200, second).body(SDP, SPEECH));
        assertThat(server.expectRequest("ACK").cseq().number())
                .isEqualTo(second.cseq().number());
        assertThat(fixture.takeEvents()).singleElement().asString().startsWith("emergency");
    }

    @Test
    void aChallengedByeTakesTheNextFreeCSeq() {
        fixture.clock.elapseSeconds(8);
        SipRequest probe = server.expectRequest("OPTIONS");
        fixture.handset.current().hangUp();
        SipRequest bye = server.expectRequest("BYE");
        challenge(probe, 401);
        assertThat(server.expectRequest("OPTIONS").cseq().number())
                .isEqualTo(bye.cseq().number() + 1);
        challenge(bye, 401);
        SipRequest again = server.expectRequest("BYE");
        assertThat(again.cseq().number()).isEqualTo(bye.cseq().number() + 2);
        assertThat(again.header("Authorization")).isPresent();
    }

    @Test
    void endlessChallengesRefuseTheRequestAndLeaveTheCall() {
        fixture.handset.current().hold(true);
        for (int i = 0; i < 3; i++) {
            challenge(server.expectRequest("INVITE"), 401);
        }
        assertThat(server.drain()).isEmpty();
        assertThat(fixture.takeEvents()).singleElement().asString().startsWith("refused hold bob 401");
    }
}
