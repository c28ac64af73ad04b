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

class AttachmentTest {
    private static Bench attaching(ClientBuilder settings) {
        Bench bench = new Bench(settings.keepAlive(Duration.ofHours(1)));
        var unused = bench.handset.attachment().attach();
        return bench;
    }

    @Test
    void registersWithTheFeatureTagsAndThenPublishesTheSetting() {
        Bench bench = attaching(McpttClient.builder().answer(AnswerMode.AUTOMATIC));
        SipRequest register = bench.server.expectRequest("REGISTER");
        assertThat(register.uri()).isEqualTo("sip:ims.example.org");
        assertThat(register.required("Contact")).contains("<sip:alice@10.0.0.2:5060", ";+g.3gpp.mcptt", "icsi.mcptt");
        bench.server.reply(
                register, bench.server.response(200, register).set("Service-Route", "<sip:orig@10.0.0.1;lr>"));
        assertThat(bench.events()).isEmpty();

        SipRequest publish = bench.acceptPublication();
        assertThat(publish.required("Event")).isEqualTo("poc-settings");
        assertThat(publish.required("Expires")).isEqualTo("4294967295");
        assertThat(publish.required("Route")).isEqualTo("<sip:orig@10.0.0.1;lr>");
        assertThat(Text.bodyOf(publish)).contains(">automatic</answer-mode>", Bench.id("alice"));
        assertThat(bench.events()).singleElement().asString().startsWith("registered alice");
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
        Bench bench = attaching(McpttClient.builder().token("a.b.c").tokenIn(where));
        SipRequest register = bench.server.expectRequest("REGISTER");
        bench.server.reply(register, 200);
        assertThat(Text.bodyOf(register).contains(">a.b.c<")).isEqualTo(inRegister);
        assertThat(Text.bodyOf(bench.acceptPublication()).contains(">a.b.c<")).isEqualTo(inPublish);
    }

    @Test
    void aSilentServerIsNamed() {
        Bench bench = new Bench(McpttClient.builder());
        CompletableFuture<Void> attached = bench.handset.attachment().attach();
        bench.clock.elapseSeconds(5);
        assertThatThrownBy(() -> attached.getNow(null)).hasMessageContaining("no answer from udp://10.0.0.1:5060");
    }

    @Test
    void aPublishThatOvertookTheThirdPartyRegisterIsSentAgain() {
        Bench bench = attaching(McpttClient.builder());
        bench.server.reply(bench.server.expectRequest("REGISTER"), 200);
        bench.server.reply(bench.server.expectRequest("PUBLISH"), 404);
        bench.clock.elapseSeconds(0.3);
        bench.acceptPublication();
        assertThat(bench.handset.attachment().isAttached()).isTrue();
    }

    @Test
    void theRegistrationIsRefreshedAtHalfOfWhatWasGranted() {
        Bench bench = attaching(McpttClient.builder().refresh(Duration.ofHours(1)));
        SipRequest register = bench.server.expectRequest("REGISTER");
        bench.server.reply(register, bench.server.response(200, register).set("Expires", "60"));
        bench.acceptPublication();
        bench.clock.elapseSeconds(29.9);
        assertThat(bench.server.drain()).isEmpty();
        bench.clock.elapseSeconds(0.1);
        assertThat(bench.server.expectRequest("REGISTER").callId()).isEqualTo(register.callId());
    }

    @Test
    void aServerThatHasRestartedIsNoticedAndJoinedAgain() {
        Bench bench = attaching(McpttClient.builder());
        bench.acceptRegistration();
        bench.events();
        bench.clock.elapseSeconds(30);
        SipRequest refresh = bench.server.expectRequest("PUBLISH");
        assertThat(refresh.required("SIP-If-Match")).isEqualTo("tag1");
        bench.server.reply(refresh, 404);
        bench.acceptRegistration();
        assertThat(bench.events())
                .satisfiesExactly(
                        lost -> assertThat(lost).isEqualTo("unregistered: the server has forgotten this client"),
                        back -> assertThat(back).startsWith("registered"));
    }

    @Test
    void keepAlivesHoldTheFlowOpen() {
        Bench bench = new Bench(McpttClient.builder());
        var unused = bench.handset.attachment().attach();
        bench.acceptRegistration();
        List<String> arrived = new ArrayList<>();
        bench.internet.host(Bench.SERVER).deliverTo((octets, source) -> arrived.add(new String(octets, UTF_8)));
        bench.clock.elapseSeconds(16);
        assertThat(arrived).containsExactly("\r\n\r\n");
    }

    @Test
    void switchingOffHangsUpLogsOffAndDeregisters() {
        Bench bench = Bench.registered();
        bench.connectedTo("bob", Bench.SPEECH);
        AtomicBoolean done = new AtomicBoolean();
        bench.handset.switchOff(() -> done.set(true));
        bench.server.reply(bench.server.expectRequest("BYE"), 200);
        bench.clock.elapseSeconds(0.02);
        assertThat(bench.acceptPublication().required("Expires")).isEqualTo("0");
        SipRequest deregister = bench.server.expectRequest("REGISTER");
        assertThat(deregister.required("Expires")).isEqualTo("0");
        bench.server.reply(deregister, 200);
        assertThat(done).isTrue();
        bench.clock.elapseSeconds(40);
        assertThat(bench.clock.timers()).isZero();
    }
}
