package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class TrustTest extends Lab {
    private final Peer stranger = internet.peer("udp://127.0.0.4:5060").talkingTo(SERVER);

    private Text viaStranger(Text request) {
        return request.set("Via", request.get("Via").replace("127.0.0.3:5070", "127.0.0.4:5060"));
    }

    @Test
    void anUntrustedSourceGets403AndChangesNothing() {
        start();
        for (Text request : List.of(
                thirdPartyRegister("bob", 0),
                publish("bob", "automatic", ""),
                invite("alice", "bob"),
                from("bob", "SUBSCRIBE"))) {
            expect(403, stranger.exchange(viaStranger(request)));
        }
        assertThat(mode(callBusyCallee(invite("alice", "bob")))).isEqualTo("Answer-Mode: Manual");
    }

    @Test
    void aRequestInADialogIsHeldToTheTrustOfItsInvite() {
        start();
        Connected call = connect();
        expect(403, stranger.exchange(stranger.inDialog("BYE", 2, call.success())));
        expect(
                403,
                stranger.exchange(
                        stranger.inDialog("INVITE", 2, call.delivered()).body("application/sdp", OFFER)));
        assertThat(application.status().calls()).isEqualTo(1);
    }

    @Test
    void optionsIsAnsweredForAnyone() {
        start();
        assertThat(expect(200, stranger.exchange(stranger.request("OPTIONS", PSI, "sip:probe@x")))
                        .required("Allow"))
                .contains("INVITE", "PUBLISH");
    }

    @Test
    void theFromHeaderAloneIdentifiesNobody() {
        start();
        assertThat(expectRefusal(invite("alice", "bob").without("P-Asserted-Identity")))
                .isEqualTo("404/141");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SIP, TEL",
                "TEL, SIP",
                "SIP\r\nP-Asserted-Identity: TEL",
                "TEL\r\nP-Asserted-Identity: SIP",
                "TEL,\r\n  SIP",
                "<broken>, SIP"
            })
    void ofTwoAssertedIdentitiesTheRegisteredOneCounts(String form) {
        start();
        String value =
                form.replace("SIP", "\"Doe, Alice\" <" + impu("alice") + ">").replace("TEL", "<tel:+15550100>");
        assertThat(Text.bodyOf(callBusyCallee(invite("alice", "bob").set("P-Asserted-Identity", value))))
                .contains(uri("mcptt-calling-user-id", id("alice")));
    }

    @Test
    void quotedBoundariesBlankLinesAndTheMcopClientsHabitsAreAccepted() {
        start();
        Text invite = from("alice", "INVITE")
                .set("Answer-Mode", "Auto")
                .set(
                        "Accept-Contact",
                        "*;+g.3gpp.mcptt;require;explicit;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit")
                .set("Require", "recipient-list-invite")
                .multipart(
                        INFO,
                        "<mcpttinfo>\n\n<mcptt-Params><alert-ind><mcpttBoolean>false</mcpttBoolean></alert-ind>\n\n"
                                + "<emergency-ind><mcpttBoolean>false</mcpttBoolean></emergency-ind><session-type>private</session-type></mcptt-Params></mcpttinfo>",
                        LIST,
                        list("bob").replace("<entry ", "\n\n<entry cc:copyControl=\"to\" "),
                        "application/sdp",
                        OFFER.replace("mc_queueing;mc_priority=7", "mc_priority=0"))
                .set("Content-Type", "multipart/mixed; boundary=\"b\"");
        assertThat(Text.bodyOf(connect(invite, ANSWER).success()))
                .contains("mc_implicit_request")
                .doesNotContain("mc_priority");
    }
}
