package org.mcptt.server.cluster.infinispan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jgroups.Address;
import org.jgroups.BytesMessage;
import org.jgroups.EmptyMessage;
import org.jgroups.Message;
import org.jgroups.protocols.TpHeader;
import org.jgroups.stack.Protocol;
import org.jgroups.util.UUID;
import org.junit.jupiter.api.Test;

/** Tests that messages between members are encrypted, and that altered ones are dropped. */
class AesGcmProtocolTest {

    private static final short HEADER = 77;
    private final Address sender = UUID.randomUUID();
    private final List<Message> sent = new ArrayList<>();
    private final List<Message> received = new ArrayList<>();
    private final JoinFailures joinFailures = new JoinFailures(address -> false);
    private final AesGcmProtocol near = protocol("127.0.0.1:1", "example.org");
    private final AesGcmProtocol far = protocol("127.0.0.1:2", "example.org");

    private AesGcmProtocol protocol(String name, String domain) {
        AesGcmProtocol protocol = new AesGcmProtocol(name, 1, "secret", domain, joinFailures);
        Protocol neighbours = new Protocol() {
            @Override
            public Object down(Message message) {
                return sent.add(message.setSrc(sender));
            }

            @Override
            public Object up(Message message) {
                return received.add(message);
            }
        };
        protocol.setDownProtocol(neighbours).setUpProtocol(neighbours);
        return protocol;
    }

    private Message send() {
        near.down(new BytesMessage(null, "sip:alice".getBytes(UTF_8))
                .setSrc(sender)
                .putHeader(HEADER, new TpHeader("a header")));
        return sent.get(sent.size() - 1);
    }

    @Test
    void neitherContentNorHeadersShowAndNoTwoMessagesLookAlike() {
        Message encrypted = send();
        assertThat(new String(encrypted.getArray(), ISO_8859_1)).doesNotContain("alice", "header");
        assertThat(encrypted.getNumHeaders()).isZero();
        assertThat(send().getArray()).isNotEqualTo(encrypted.getArray());

        far.up(encrypted);
        assertThat(received).singleElement().satisfies(message -> {
            assertThat(new String(message.getArray(), message.getOffset(), message.getLength(), UTF_8))
                    .isEqualTo("sip:alice");
            assertThat(message.<TpHeader>getHeader(HEADER).getClusterName())
                    .asString()
                    .isEqualTo("a header");
        });
    }

    @Test
    void aMessageWithAnyOctetChangedOrCutOffOrFromAnotherSenderIsDropped() {
        byte[] whole = send().getArray();
        for (int at = 0; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] ^= 1;
            far.up(new BytesMessage(null, changed).setSrc(sender));
            far.up(new BytesMessage(null, Arrays.copyOf(whole, at)).setSrc(sender));
        }
        far.up(new BytesMessage(null, whole).setSrc(UUID.randomUUID()));
        far.up(new EmptyMessage().setSrc(sender));
        protocol("127.0.0.1:3", "example.net").up(send());
        assertThat(received).isEmpty();
        assertThat(joinFailures.all()).isNotEmpty().hasSizeLessThanOrEqualTo(16);
    }
}
