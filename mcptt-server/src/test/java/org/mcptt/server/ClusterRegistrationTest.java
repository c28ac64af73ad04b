package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.server.RegEventTest.bobHas;
import static org.mcptt.server.RegEventTest.contact;

import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** Tests implicit registration sets and the reg event when requests reach different members. */
class ClusterRegistrationTest extends ClusterLab {
    private static final String ONE = "sip:one@10.0.0.1";

    private void answerSubscribe(String registrations) {
        SipRequest subscribe = callees.expectRequest("SUBSCRIBE");
        callees.reply(subscribe, callees.response(200, subscribe).set("Expires", "4000"));
        expect(200, callees.exchange(RegEventTest.notify(callees, subscribe, 1, 0, "full", registrations)));
    }

    @Test
    void everyMemberKnowsTheSet() {
        start();
        expect(200, callers.exchange(thirdPartyRegister("bob", 600).set("P-Associated-URI", "<" + impu("bob2") + ">")));
        routeTo(b);
        assertThat(Text.bodyOf(callBusyCallee(invite("bob2", "alice")))).contains(id("bob"));
        routeTo(c);
        expect(200, callers.exchange(thirdPartyRegister("bob2", 0)));
        routeTo(a);
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404");
    }

    @Test
    void afterTheSubscribersFailureAnotherMemberAsksWhichDeviceHasLeft() {
        start();
        expect(200, callers.exchange(thirdPartyRegister("bob", 600).set("Allow-Events", "reg")));
        answerSubscribe(bobHas(contact(ONE, "active"), contact("sip:two@10.0.0.2", "active")));
        a.kill();
        clock.elapseSeconds(20);
        routeTo(b);

        expect(200, callers.exchange(thirdPartyRegister("bob", 0)));
        answerSubscribe(bobHas(contact(ONE, "active")));

        clock.elapseSeconds(10);
        routeTo(c);
        assertThat(callBusyCallee(invite("alice", "bob")).uri()).isEqualTo(impu("bob"));
    }
}
