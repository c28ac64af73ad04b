package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.HandsetFixture.INFO;
import static org.mcptt.client.HandsetFixture.NAMES;
import static org.mcptt.client.HandsetFixture.SPEECH;
import static org.mcptt.client.HandsetFixture.entry;
import static org.mcptt.client.HandsetFixture.id;
import static org.mcptt.client.HandsetFixture.info;
import static org.mcptt.client.HandsetFixture.plain;
import static org.mcptt.client.HandsetFixture.uri;

import org.junit.jupiter.api.Test;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.Aliases;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests the activation of functional aliases, and calls to and from them. */
class AliasTest {
    private static final String MEDIC = "sip:medic1@fa.example.org";
    private static final String PATROL = "sip:patrol@fa.example.org";

    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;
    private final Aliases aliases = fixture.services.aliases();
    private SipRequest subscribe;
    private int notifications;

    private void expectSubscribeAndNotify(String... held) {
        subscribe = server.expectRequest("SUBSCRIBE");
        server.reply(subscribe, server.response(200, subscribe).set("Expires", "4294967295"));
        notifyAndExpectOk("", held);
    }

    /** Sends a NOTIFY and expects its 200. {@code states} alternates between aliases and their statuses. */
    private void notifyAndExpectOk(String requestId, String... states) {
        StringBuilder xml =
                new StringBuilder("<presence xmlns:fa=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\"><tuple id=\"t\"><status>");
        for (int i = 0; i < states.length; i += 2) {
            xml.append(
                    "<fa:functionalAlias functionalAliasID=\"%s\" status=\"%s\"/>".formatted(states[i], states[i + 1]));
        }
        Text notify = server.inDialog("NOTIFY", ++notifications, subscribe)
                .set("Event", "presence")
                .set("Subscription-State", "active")
                .body(
                        "application/pidf+xml",
                        xml + "</status></tuple>" + plain("fa:p-id-fa", requestId) + "</presence>");
        assertThat(server.exchange(notify).status()).isEqualTo(200);
    }

    private static String idOf(SipRequest publish) {
        return Text.bodyOf(publish).replaceAll("(?s).*<fa:p-id-fa>(.*)</fa:p-id-fa>.*", "$1");
    }

    @Test
    void anActivationListsWhatIsHeldAlreadyAndCountsOnlyOnceNotified() {
        aliases.ask(Aliases.Verb.ACTIVATE, MEDIC);
        expectSubscribeAndNotify(PATROL, "activated");
        assertThat(Text.bodyOf(subscribe)).contains("functional-alias-status-determination");
        SipRequest publish = fixture.expectAndAcceptPublish();
        assertThat(publish.required("Expires")).isEqualTo("4294967295");
        assertThat(Text.bodyOf(publish)).contains(MEDIC, PATROL).doesNotContain("take-over");
        notifyAndExpectOk(idOf(publish), PATROL, "activated", MEDIC, "activating");
        assertThat(fixture.takeEvents()).containsExactly("alias-activated patrol");
        notifyAndExpectOk(idOf(publish), PATROL, "activated", MEDIC, "activated");
        aliases.ask(Aliases.Verb.STATUS, "");
        assertThat(fixture.takeEvents()).containsExactly("alias-activated medic1", "aliases active=patrol,medic1");
    }

    @Test
    void anAliasInUseCanBeTakenOverAndLostAgain() {
        aliases.ask(Aliases.Verb.ACTIVATE, MEDIC);
        aliases.ask(Aliases.Verb.TAKE_OVER, MEDIC);
        expectSubscribeAndNotify();
        notifyAndExpectOk(idOf(fixture.expectAndAcceptPublish()), MEDIC, "take-over-possible");
        SipRequest second = fixture.expectAndAcceptPublish();
        assertThat(Text.bodyOf(second)).contains("<fa:take-over>true<");
        notifyAndExpectOk(idOf(second), MEDIC, "activated");
        notifyAndExpectOk("");
        assertThat(fixture.takeEvents())
                .containsExactly(
                        "refused alias medic1 take-over-possible=true: another user holds it",
                        "alias-activated medic1",
                        "alias-deactivated medic1");
    }

    @Test
    void theLastAliasIsDroppedWithExpiresZero() {
        aliases.ask(Aliases.Verb.DEACTIVATE, MEDIC);
        expectSubscribeAndNotify(MEDIC, "activated");
        assertThat(fixture.expectAndAcceptPublish().required("Expires")).isEqualTo("0");
    }

    @Test
    void aRefusalAndASilenceAreBothTold() {
        aliases.ask(Aliases.Verb.ACTIVATE, MEDIC);
        aliases.ask(Aliases.Verb.ACTIVATE, PATROL);
        expectSubscribeAndNotify();
        SipRequest publish = server.expectRequest("PUBLISH");
        server.reply(publish, fixture.failure(publish, 403, "201 not yours"));
        fixture.expectAndAcceptPublish();
        fixture.clock.elapseSeconds(5);
        assertThat(fixture.takeEvents())
                .containsExactly(
                        "refused alias medic1 403/201: not yours",
                        "refused alias patrol 408: the server did not notify");
        assertThat(server.expectRequest("SUBSCRIBE").required("Expires")).isEqualTo("0");
    }

    @Test
    void aShortSubscriptionIsRefreshedInItsDialog() {
        aliases.ask(Aliases.Verb.STATUS, "");
        subscribe = server.expectRequest("SUBSCRIBE");
        notifyAndExpectOk("");
        server.reply(subscribe, server.response(200, subscribe).set("Expires", "60"));
        fixture.clock.elapseSeconds(30);
        SipRequest refresh = server.expectRequest("SUBSCRIBE");
        assertThat(refresh.to().tag()).isEqualTo("peer");
        assertThat(refresh.cseq().number()).isEqualTo(2);
    }

    @Test
    void aCallToAnAliasFollowsThe300sBodyAndNotItsContact() {
        fixture.handset.call(NAMES.call("alias:patrol", "medic1", CallOption.AUTO));
        SipRequest first = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(first))
                .contains("<entry uri=\"" + PATROL, plain("call-to-functional-alias-ind", "true"));
        server.reply(first, server.response(300, first).body(INFO, info(uri("mcptt-request-uri", id("bob")))));
        server.expectRequest("ACK");
        SipRequest second = server.expectRequest("INVITE");
        assertThat(second.uri()).isEqualTo("sip:mcptt@ims.example.org");
        assertThat(second.required("Answer-Mode")).isEqualTo("Auto");
        assertThat(Text.bodyOf(second))
                .contains(entry("bob"), uri("called-functional-alias-URI", PATROL), uri("functional-alias-URI", MEDIC))
                .doesNotContain("call-to-functional-alias-ind");
        assertThat(fixture.ports.openCalls()).isOne();

        server.reply(second, server.response(300, second).body(INFO, info(uri("mcptt-request-uri", id("erin")))));
        assertThat(fixture.takeEvents())
                .hasSize(3)
                .startsWith("calling patrol", "alias-resolved patrol target=bob")
                .last()
                .asString()
                .startsWith("ended bob");
    }

    @Test
    void theCalleeIsShownBothAliases() {
        server.exchange(fixture.invite(
                "bob", SPEECH, uri("functional-alias-URI", MEDIC) + uri("called-functional-alias-URI", PATROL)));
        assertThat(fixture.takeEvents()).startsWith("incoming bob mode=manual floor=false as=medic1 to=patrol");
    }
}
