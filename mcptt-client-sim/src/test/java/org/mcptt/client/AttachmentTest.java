package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.client.access.TokenIn;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests registration, publication of the answer mode, keep-alives and log-off. */
class AttachmentTest {
    private static HandsetFixture attaching(ClientBuilder settings) {
        HandsetFixture fixture = new HandsetFixture(settings.keepAlive(Duration.ofHours(1)));
        var unused = fixture.handset.attachment().attach();
        return fixture;
    }

    @Test
    void registersWithTheFeatureTagsAndThenPublishesTheSetting() {
        HandsetFixture fixture = attaching(McpttClient.builder().answer(AnswerMode.AUTOMATIC));
        SipRequest register = fixture.server.expectRequest("REGISTER");
        assertThat(register.uri()).isEqualTo("sip:ims.example.org");
        assertThat(register.required("Contact")).contains("<sip:alice@10.0.0.2:5060", ";+g.3gpp.mcptt", "icsi.mcptt");
        fixture.server.reply(
                register, fixture.server.response(200, register).set("Service-Route", "<sip:orig@10.0.0.1;lr>"));
        assertThat(fixture.takeEvents()).isEmpty();

        SipRequest publish = fixture.expectAndAcceptPublish();
        assertThat(publish.required("Event")).isEqualTo("poc-settings");
        assertThat(publish.required("Expires")).isEqualTo("4294967295");
        assertThat(publish.required("Route")).isEqualTo("<sip:orig@10.0.0.1;lr>");
        assertThat(Text.bodyOf(publish)).contains(">automatic</answer-mode>", HandsetFixture.id("alice"));
        assertThat(fixture.takeEvents()).singleElement().asString().startsWith("registered alice");
    }

    @Test
    void answersAChallengeWithoutSendingThePassword() {
        Peer server = attaching(McpttClient.builder().password("secret")).server;
        SipRequest first = server.expectRequest("REGISTER");
        server.reply(first, server.response(401, first).set("WWW-Authenticate", "Digest realm=\"lab\", nonce=\"n1\""));
        SipRequest second = server.expectRequest("REGISTER");
        assertThat(second.cseq().number()).isEqualTo(first.cseq().number() + 1);
        assertThat(second.required("Authorization"))
                .contains("response=\"2def4a387bff8a1a2e78e027ea58d5d8\"")
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @CsvSource({"REGISTER, true, false", "PUBLISH, false, true", "BOTH, true, true"})
    void presentsTheTokenWhereItIsTold(TokenIn where, boolean inRegister, boolean inPublish) {
        HandsetFixture fixture = attaching(McpttClient.builder().token("a.b.c").tokenIn(where));
        SipRequest register = fixture.server.expectRequest("REGISTER");
        fixture.server.reply(register, 200);
        assertThat(Text.bodyOf(register).contains(">a.b.c<")).isEqualTo(inRegister);
        assertThat(Text.bodyOf(fixture.expectAndAcceptPublish()).contains(">a.b.c<"))
                .isEqualTo(inPublish);
    }

    @Test
    void aSilentServerIsNamed() {
        HandsetFixture fixture = new HandsetFixture(McpttClient.builder());
        CompletableFuture<Void> attached = fixture.handset.attachment().attach();
        fixture.clock.elapseSeconds(5);
        assertThatThrownBy(() -> attached.getNow(null)).hasMessageContaining("no answer from udp://10.0.0.1:5060");
    }

    @Test
    void aPublishThatOvertookTheThirdPartyRegisterIsSentAgain() {
        HandsetFixture fixture = attaching(McpttClient.builder());
        fixture.server.reply(fixture.server.expectRequest("REGISTER"), 200);
        fixture.server.reply(fixture.server.expectRequest("PUBLISH"), 404);
        fixture.clock.elapseSeconds(0.3);
        fixture.expectAndAcceptPublish();
        assertThat(fixture.handset.attachment().isAttached()).isTrue();
    }

    @Test
    void theRegistrationIsRefreshedAtHalfOfWhatWasGranted() {
        HandsetFixture fixture = attaching(McpttClient.builder().refresh(Duration.ofHours(1)));
        SipRequest register = fixture.server.expectRequest("REGISTER");
        fixture.server.reply(register, fixture.server.response(200, register).set("Expires", "60"));
        fixture.expectAndAcceptPublish();
        fixture.clock.elapseSeconds(29.9);
        assertThat(fixture.server.drain()).isEmpty();
        fixture.clock.elapseSeconds(0.1);
        assertThat(fixture.server.expectRequest("REGISTER").callId()).isEqualTo(register.callId());
    }

    @Test
    void aServerThatHasRestartedIsNoticedAndJoinedAgain() {
        HandsetFixture fixture = attaching(McpttClient.builder());
        fixture.expectAndAcceptRegistration();
        fixture.takeEvents();
        fixture.clock.elapseSeconds(30);
        SipRequest refresh = fixture.server.expectRequest("PUBLISH");
        assertThat(refresh.required("SIP-If-Match")).isEqualTo("tag1");
        fixture.server.reply(refresh, 404);
        fixture.expectAndAcceptRegistration();
        assertThat(fixture.takeEvents())
                .satisfiesExactly(
                        lost -> assertThat(lost).isEqualTo("unregistered: the server has forgotten this client"),
                        back -> assertThat(back).startsWith("registered"));
    }

    @Test
    void keepAlivesHoldTheFlowOpen() {
        HandsetFixture fixture = new HandsetFixture(McpttClient.builder());
        var unused = fixture.handset.attachment().attach();
        fixture.expectAndAcceptRegistration();
        List<String> arrived = new ArrayList<>();
        fixture.internet
                .host(HandsetFixture.SERVER)
                .deliverTo((octets, source) -> arrived.add(new String(octets, UTF_8)));
        fixture.clock.elapseSeconds(16);
        assertThat(arrived).containsExactly("\r\n\r\n");
    }

    @Test
    void switchingOffHangsUpLogsOffAndDeregisters() {
        HandsetFixture fixture = HandsetFixture.registered();
        fixture.establishCall("bob", HandsetFixture.SPEECH);
        AtomicBoolean done = new AtomicBoolean();
        fixture.handset.switchOff(() -> done.set(true));
        fixture.server.reply(fixture.server.expectRequest("BYE"), 200);
        fixture.clock.elapseSeconds(0.02);
        assertThat(fixture.expectAndAcceptPublish().required("Expires")).isEqualTo("0");
        SipRequest deregister = fixture.server.expectRequest("REGISTER");
        assertThat(deregister.required("Expires")).isEqualTo("0");
        fixture.server.reply(deregister, 200);
        assertThat(done).isTrue();
        fixture.clock.elapseSeconds(40);
        assertThat(fixture.clock.timers()).isZero();
    }
}
