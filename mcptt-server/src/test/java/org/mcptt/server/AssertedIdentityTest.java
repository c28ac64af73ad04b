package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests that our requests in a dialog assert our public service identity, also after a takeover. */
class AssertedIdentityTest extends ClusterLab {
    private static void assertOurs(SipMessage message) {
        assertThat(message.headers().lines("P-Asserted-Identity")).containsExactly("<" + PSI + ">");
    }

    private static void expectNotify(Peer subscriber) {
        SipRequest notify = subscriber.expectRequest("NOTIFY");
        subscriber.reply(notify, 200);
        assertOurs(notify);
    }

    @Test
    void onBothLegsOfACall() {
        startServices();
        Connected call = connect();
        assertOurs(call.delivered());
        assertOurs(call.success());
        expect(200, reinvite(callers, call.success(), OFFER, EMERGENCY));
        assertOurs(expectReinvite(callees, ANSWER));
        a.kill();
        assertOurs(expectReinvite(callers, OFFER));
        assertOurs(expectReinvite(callees, ANSWER));
    }

    @Test
    void onASessionRefresh() {
        startServices("probe-after: 600s");
        connect(invite("alice", "bob").set("Session-Expires", "90"), ANSWER);
        clock.elapseSeconds(45);
        assertOurs(expectReinvite(callers, OFFER));
    }

    @Test
    void inAPreEstablishedSession() {
        startServices();
        SipResponse session = expect(200, callers.exchange(from("bob", "INVITE").body("application/sdp", SESSION)));
        callers.send(callers.ack(session));
        Text invite = invite("alice", "bob");
        SipRequest ring = sendAndExpectRing(invite);
        assertOurs(ring);
        callers.reply(ring, 486);
        callers.expectRequest("ACK");
        expectFailure(invite, 486);
        a.kill();
        assertOurs(expectReinvite(callers, SESSION));
    }

    private SipRequest sendAndExpectRing(Text invite) {
        callers.send(invite);
        return callers.expectRequest("INVITE");
    }

    @Test
    void onEveryNotify() {
        startServices();
        expect(
                200,
                partner.exchange(fromPartner("SUBSCRIBE")
                        .set("Event", "presence")
                        .set("Expires", "0")
                        .body(INFO, info(uri("mcptt-request-uri", PATROL)))));
        expectNotify(partner);
        expect(200, callers.exchange(from("bob", "SUBSCRIBE").set("Event", "poc-settings")));
        expectNotify(callers);
        a.kill();
        expectNotify(callers);
        routeTo(b);
        callers.send(thirdPartyRegister("bob", 0));
    }
}
