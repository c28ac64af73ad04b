package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.client.HandsetFixture.INFO;
import static org.mcptt.client.HandsetFixture.SDP;
import static org.mcptt.client.HandsetFixture.SPEECH;
import static org.mcptt.client.HandsetFixture.entry;
import static org.mcptt.client.HandsetFixture.id;
import static org.mcptt.client.HandsetFixture.info;
import static org.mcptt.client.HandsetFixture.plain;
import static org.mcptt.client.HandsetFixture.uri;

import org.junit.jupiter.api.Test;
import org.mcptt.client.call.Target;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** Tests first-to-answer calls for the caller and the callee. */
class FirstToAnswerTest {
    private final HandsetFixture fixture = HandsetFixture.registered();

    @Test
    void everyTargetIsListedAndTheWinnerIsTold() {
        SipRequest invite = fixture.dialAndExpectInvite("bob,erin");
        assertThat(Text.bodyOf(invite)).contains(entry("bob"), entry("erin"), plain("session-type", "first-to-answer"));
        fixture.server.reply(invite, 183);
        fixture.acceptWithInfoAndExpectAck(invite, uri("mcptt-called-party-id", id("erin")));
        assertThat(fixture.takeEvents())
                .containsExactly("calling bob,erin", "ringing bob,erin", "connected erin codec=PCMU floor=false");
    }

    @Test
    void itRingsWhateverIsAskedAndCannotBeForwarded() {
        Text invite = fixture.invite("bob")
                .set("Answer-Mode", "Auto")
                .multipart(SDP, SPEECH, INFO, info(plain("session-type", "first-to-answer")));
        assertThat(fixture.server.exchange(invite).status()).isEqualTo(180);
        assertThatThrownBy(() -> fixture.services.forwarding().forward(Target.user(id("erin"))))
                .hasMessageContaining("cannot be forwarded");
    }
}
