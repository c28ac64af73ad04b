package org.mcptt.sip.dialog;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.ListeningPoint;

class FetchTest extends DialogFixture {
    @Test
    void anotherMethodIsToldWhatIsAllowedAndTheNotifyIsStillAwaited() {
        SipEndpoint endpoint = stack.endpoints().get(0);
        String them = "sip:peer@example.org";
        var result = Fetch.send(
                endpoint,
                SipRequest.outOfDialog("SUBSCRIBE", them, "sip:us@example.org", them, endpoint.newCallId()),
                ListeningPoint.hop("udp://127.0.0.2:5060"),
                US,
                Duration.ofSeconds(5));
        SipRequest subscribe = peer.expectRequest("SUBSCRIBE");
        peer.reply(subscribe, 200);

        SipResponse refusal = peer.exchange(peer.inDialog("MESSAGE", 1, subscribe));
        assertThat(refusal.status()).isEqualTo(405);
        assertThat(refusal.required("Allow")).isEqualTo("NOTIFY");
        assertThat(result).isNotDone();

        Text notify = peer.inDialog("NOTIFY", 2, subscribe).set("Subscription-State", "terminated");
        assertThat(peer.exchange(notify).status()).isEqualTo(200);
        assertThat(result.join().map(SipRequest::method)).contains("NOTIFY");
    }
}
