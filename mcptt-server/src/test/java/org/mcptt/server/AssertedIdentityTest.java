package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;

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
