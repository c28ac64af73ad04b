package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;

/** Tests the SUBSCRIBE with which one system asks another who holds an alias. */
class PartnerAliasTest extends ClusterLab {
    private static final String FILTER = "application/simple-filter+xml";

    private static String filter(String id) {
        return "<f:filter-set xmlns:f='urn:ietf:params:xml:ns:simple-filter'><f:filter id='x'><f:what><f:include>\n"
                + "//pidf:presence/pidf:tuple[@id=&quot;" + id
                + "&quot;]</f:include></f:what></f:filter></f:filter-set>";
    }

    private Text subscribe(String alias, String expires, String filter, String more) {
        return fromPartner("SUBSCRIBE")
                .set("Event", "presence")
                .set("Expires", expires)
                .multipart(INFO, info(uri("mcptt-request-uri", alias) + more), FILTER, filter);
    }

    /** Answers the next NOTIFY, and returns the names of the holders in it. */
    private List<String> notifiedHolders(String state) {
        SipRequest notify = partner.expectRequest("NOTIFY");
        partner.reply(notify, 200);
        assertThat(notify.required("Subscription-State")).startsWith(state);
        assertThat(body(notify)).contains("entity=\"" + PATROL + "\"");
        return Pattern.compile("<tuple id=\"sip:(\\w+)")
                .matcher(body(notify))
                .results()
                .map(tuple -> tuple.group(1))
                .toList();
    }

    @Test
    void ourQueryHasTheFilterForTheAlias() {
        startServices();
        String alias = "sip:driver@fa.example.net";
        Text invite = inviteWithInfo("alice", PRIVATE + TO_ALIAS, alias);
        callers.send(invite);
        assertThat(body(resolveAliasAsPartner(alias, ZED)))
                .contains(
                        uri("mcptt-request-uri", alias),
                        "Content-Type: " + FILTER,
                        "<filter-set xmlns=\"urn:ietf:params:xml:ns:simple-filter\">",
                        "<ns-binding prefix=\"pidf\" urn=\"urn:ietf:params:xml:ns:pidf\"/>",
                        "<ns-binding prefix=\"mcpttPIFA10\" urn=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\"/>",
                        "<what><include>//pidf:presence/pidf:tuple[@id=\"" + alias + "\"]</include></what>");
        assertThat(body(expectFailure(invite, 300))).contains(ZED);
    }

    @Test
    void aFilterSelectsAllHoldersOrOneUser() {
        startServices();
        List.of("bob", "carol").forEach(name -> activate(name, PATROL));
        expect(200, partner.exchange(subscribe(PATROL, "0", filter(PATROL), "")));
        assertThat(notifiedHolders("terminated")).containsExactly("bob", "carol");
        expect(
                200,
                partner.exchange(
                        subscribe(PATROL, "0", filter(id("carol")), uri("mcptt-calling-user-id", id("carol")))));
        assertThat(notifiedHolders("terminated")).containsExactly("carol");
        expect(200, partner.exchange(subscribe(PATROL, "0", filter(ZED), "")));
        assertThat(notifiedHolders("terminated")).isEmpty();
    }

    @Test
    void aSubscriptionReportsEveryChangeOfHoldersUntilItEnds() {
        startServices();
        activate("bob", PATROL);
        SipResponse dialog = expect(200, partner.exchange(subscribe(PATROL, FOR_EVER, filter(PATROL), "")));
        assertThat(notifiedHolders("active")).containsExactly("bob");

        routeTo(b);
        activate("carol", PATROL);
        assertThat(notifiedHolders("active")).containsExactly("bob", "carol");
        routeTo(a);
        activate("carol", PATROL, MEDIC);
        assertThat(partner.drain()).as("another alias").isEmpty();
        expect(200, callers.exchange(thirdPartyRegister("bob", 0)));
        assertThat(notifiedHolders("active")).containsExactly("carol");

        expect(
                200,
                partner.exchange(inDialog(partner, "SUBSCRIBE", dialog)
                        .set("Event", "presence")
                        .set("Expires", "0")));
        assertThat(notifiedHolders("terminated")).containsExactly("carol");
        activate("dave", PATROL);
        assertThat(partner.drain()).isEmpty();
    }

    @Test
    void aSubscriptionAboutOneUserReportsOnlyThatUser() {
        startServices();
        expect(200, partner.exchange(subscribe(PATROL, "60", filter(id("carol")), "")));
        assertThat(notifiedHolders("active")).isEmpty();
        activate("bob", PATROL);
        assertThat(partner.drain()).isEmpty();
        activate("carol", PATROL);
        assertThat(notifiedHolders("active")).containsExactly("carol");
        clock.elapseSeconds(60);
        assertThat(notifiedHolders("terminated")).containsExactly("carol");
    }

    @Test
    void aSubscriptionSurvivesATakeover() {
        startServices();
        activate("bob", PATROL);
        SipResponse dialog = expect(200, partner.exchange(subscribe(PATROL, FOR_EVER, filter(PATROL), "")));
        notifiedHolders("active");
        a.kill();
        assertThat(notifiedHolders("active")).containsExactly("bob");
        routeTo(b.status().dialogs() > 0 ? b : c);
        expect(
                200,
                partner.exchange(inDialog(partner, "SUBSCRIBE", dialog)
                        .set("Event", "presence")
                        .set("Expires", "0")));
        assertThat(notifiedHolders("terminated")).containsExactly("bob");
    }

    @Test
    void aSubscriptionThatCouldNeverReportAnythingOrHasABrokenFilterIsRefused() {
        startServices();
        expect(403, partner.exchange(subscribe("sip:nobody@fa.example.org", FOR_EVER, filter(PATROL), "")));
        expect(403, partner.exchange(subscribe(id("bob"), FOR_EVER, filter(id("bob")), "")));
        expect(403, partner.exchange(subscribe(PATROL, FOR_EVER, filter(id("erin")), "")));
        assertThat(expect(400, partner.exchange(subscribe(PATROL, "0", "<filter-set>", "")))
                        .required("Warning"))
                .contains("simple-filter");
    }
}
