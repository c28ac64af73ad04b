package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.client.Bench.INFO;
import static org.mcptt.client.Bench.SDP;
import static org.mcptt.client.Bench.SPEECH;
import static org.mcptt.client.Bench.entry;
import static org.mcptt.client.Bench.id;
import static org.mcptt.client.Bench.info;
import static org.mcptt.client.Bench.plain;
import static org.mcptt.client.Bench.uri;

import org.junit.jupiter.api.Test;
import org.mcptt.client.call.Target;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

class FirstToAnswerTest {
    private final Bench bench = Bench.registered();

    @Test
    void everyTargetIsListedAndTheWinnerIsTold() {
        SipRequest invite = bench.dial("bob,erin");
        assertThat(Text.bodyOf(invite)).contains(entry("bob"), entry("erin"), plain("session-type", "first-to-answer"));
        bench.server.reply(invite, 183);
        bench.acceptSaying(invite, uri("mcptt-called-party-id", id("erin")));
        assertThat(bench.events())
                .containsExactly("calling bob,erin", "ringing bob,erin", "connected erin codec=PCMU floor=false");
    }

    @Test
    void itRingsWhateverIsAskedAndCannotBeForwarded() {
        Text invite = bench.invite("bob")
                .set("Answer-Mode", "Auto")
                .multipart(SDP, SPEECH, INFO, info(plain("session-type", "first-to-answer")));
        assertThat(bench.server.exchange(invite).status()).isEqualTo(180);
        assertThatThrownBy(() -> bench.services.forwarding().forward(Target.user(id("erin"))))
                .hasMessageContaining("cannot be forwarded");
    }
}
