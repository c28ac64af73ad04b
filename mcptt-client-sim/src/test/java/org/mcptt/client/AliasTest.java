package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.Bench.INFO;
import static org.mcptt.client.Bench.NAMES;
import static org.mcptt.client.Bench.SPEECH;
import static org.mcptt.client.Bench.entry;
import static org.mcptt.client.Bench.id;
import static org.mcptt.client.Bench.info;
import static org.mcptt.client.Bench.plain;
import static org.mcptt.client.Bench.uri;

import org.junit.jupiter.api.Test;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.Aliases;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class AliasTest {
    private static final String MEDIC = "sip:medic1@fa.example.org";
    private static final String PATROL = "sip:patrol@fa.example.org";

    private final Bench bench = Bench.registered();
    private final Peer server = bench.server;
    private final Aliases aliases = bench.services.aliases();
    private SipRequest subscribe;
    private int notifications;

    private void subscribed(String... held) {
        subscribe = server.expectRequest("SUBSCRIBE");
        server.reply(subscribe, server.response(200, subscribe).set("Expires", "4294967295"));
        notifyOf("", held);
    }

    /** From aliases and statuses in turn. */
    private void notifyOf(String requestId, String... states) {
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
        subscribed(PATROL, "activated");
        assertThat(Text.bodyOf(subscribe)).contains("functional-alias-status-determination");
        SipRequest publish = bench.acceptPublication();
        assertThat(publish.required("Expires")).isEqualTo("4294967295");
        assertThat(Text.bodyOf(publish)).contains(MEDIC, PATROL).doesNotContain("take-over");
        notifyOf(idOf(publish), PATROL, "activated", MEDIC, "activating");
        assertThat(bench.events()).containsExactly("alias-activated patrol");
        notifyOf(idOf(publish), PATROL, "activated", MEDIC, "activated");
        aliases.ask(Aliases.Verb.STATUS, "");
        assertThat(bench.events()).containsExactly("alias-activated medic1", "aliases active=patrol,medic1");
    }

    @Test
    void anAliasInUseCanBeTakenOverAndLostAgain() {
        aliases.ask(Aliases.Verb.ACTIVATE, MEDIC);
        aliases.ask(Aliases.Verb.TAKE_OVER, MEDIC);
        subscribed();
        notifyOf(idOf(bench.acceptPublication()), MEDIC, "take-over-possible");
        SipRequest second = bench.acceptPublication();
        assertThat(Text.bodyOf(second)).contains("<fa:take-over>true<");
        notifyOf(idOf(second), MEDIC, "activated");
        notifyOf("");
        assertThat(bench.events())
                .containsExactly(
                        "refused alias medic1 take-over-possible=true: another user holds it",
                        "alias-activated medic1",
                        "alias-deactivated medic1");
    }

    @Test
    void theLastAliasIsDroppedWithExpiresZero() {
        aliases.ask(Aliases.Verb.DEACTIVATE, MEDIC);
        subscribed(MEDIC, "activated");
        assertThat(bench.acceptPublication().required("Expires")).isEqualTo("0");
    }

    @Test
    void aRefusalAndASilenceAreBothTold() {
        aliases.ask(Aliases.Verb.ACTIVATE, MEDIC);
        aliases.ask(Aliases.Verb.ACTIVATE, PATROL);
        subscribed();
        SipRequest publish = server.expectRequest("PUBLISH");
        server.reply(publish, bench.failure(publish, 403, "201 not yours"));
        bench.acceptPublication();
        bench.clock.elapseSeconds(5);
        assertThat(bench.events())
                .containsExactly(
                        "refused alias medic1 403/201: not yours",
                        "refused alias patrol 408: the server did not notify");
        assertThat(server.expectRequest("SUBSCRIBE").required("Expires")).isEqualTo("0");
    }

    @Test
    void aShortSubscriptionIsRefreshedInItsDialog() {
        aliases.ask(Aliases.Verb.STATUS, "");
        subscribe = server.expectRequest("SUBSCRIBE");
        notifyOf("");
        server.reply(subscribe, server.response(200, subscribe).set("Expires", "60"));
        bench.clock.elapseSeconds(30);
        SipRequest refresh = server.expectRequest("SUBSCRIBE");
        assertThat(refresh.to().tag()).isEqualTo("peer");
        assertThat(refresh.cseq().number()).isEqualTo(2);
    }

    @Test
    void aCallToAnAliasFollowsThe300sBodyAndNotItsContact() {
        bench.handset.call(NAMES.call("alias:patrol", "medic1", CallOption.AUTO));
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
        assertThat(bench.ports.openCalls()).isOne();

        server.reply(second, server.response(300, second).body(INFO, info(uri("mcptt-request-uri", id("erin")))));
        assertThat(bench.events())
                .hasSize(3)
                .startsWith("calling patrol", "alias-resolved patrol target=bob")
                .last()
                .asString()
                .startsWith("ended bob");
    }

    @Test
    void theCalleeIsShownBothAliases() {
        server.exchange(bench.invite(
                "bob", SPEECH, uri("functional-alias-URI", MEDIC) + uri("called-functional-alias-URI", PATROL)));
        assertThat(bench.events()).startsWith("incoming bob mode=manual floor=false as=medic1 to=patrol");
    }
}
