package org.mcptt.client.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Checks that a trace hides credentials and control characters. */
class TraceTest {
    @Test
    void credentialsAndControlCharactersAreLeftOut() {
        String request =
                "REGISTER sip:x SIP/2.0\r\nAuthorization: Digest response=\"secret\"\r\nSubject: \u001b[2J\r\n\r\n"
                        + "<mcptt-access-token type=\"Normal\">\n<mcpttString>secret</mcpttString></mcptt-access-token>";
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5060);
        assertThat(Trace.of(new Packet(Instant.EPOCH, Packet.Kind.SIP, true, address, address, request.getBytes(UTF_8)))
                        .orElseThrow()
                        .lines())
                .containsExactly(
                        "--> 127.0.0.1:5060 SIP REGISTER sip:x SIP/2.0",
                        "    Authorization: Digest (hidden)",
                        "    Subject: ?[2J",
                        "    ",
                        "    <mcptt-access-token type=\"Normal\">(hidden)</mcptt-access-token>");
    }
}
