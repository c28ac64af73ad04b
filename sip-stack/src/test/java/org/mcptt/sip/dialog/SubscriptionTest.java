package org.mcptt.sip.dialog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transaction.SipStack;

class SubscriptionTest {
    private final FakeClock clock = new FakeClock();
    private final FakeInternet internet = new FakeInternet(clock);
    private final Peer peer = internet.peer("udp://127.0.0.2:5060").talkingTo("udp://127.0.0.1:5060");
    private Subscription subscription;
    private String state = "manual";

    private String notified(int status) {
        SipRequest notify = peer.expectRequest("NOTIFY");
        peer.reply(notify, status);
        return Text.bodyOf(notify);
    }

    @Test
    void aStateThatTheSubscriberHasIsNotSentAgain() {
        new SipStack(internet.host("udp://127.0.0.1:5060"), List.of(clock), "test").start(endpoint -> subscribe -> {
            subscription =
                    new Subscription(subscribe, DialogFixture.US, () -> Body.of("text/plain", state), ended -> {});
            subscription.accept(subscribe);
        });
        peer.send(peer.request("SUBSCRIBE", "sip:us@example.org", "sip:peer@example.org")
                .set("Event", "poc-settings"));
        peer.expectResponse(200);
        assertThat(notified(200)).isEqualTo("manual");

        subscription.mayHaveChanged();
        clock.elapseSeconds(1);
        assertThat(peer.drain()).isEmpty();

        state = "automatic";
        subscription.mayHaveChanged();
        assertThat(notified(500)).isEqualTo("automatic");
        subscription.mayHaveChanged();
        assertThat(notified(200)).isEqualTo("automatic");
    }
}
