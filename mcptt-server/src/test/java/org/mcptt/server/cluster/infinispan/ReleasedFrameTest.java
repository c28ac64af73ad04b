package org.mcptt.server.cluster.infinispan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jgroups.BytesMessage;
import org.jgroups.JChannel;
import org.jgroups.Message;
import org.jgroups.stack.Protocol;
import org.jgroups.util.UUID;
import org.junit.jupiter.api.Test;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.cluster.wire.WireSchema;
import org.mcptt.server.wire.Ports;

/** Checks the JGroups layer against release 5b43c12, whose members must be able to join ours. */
class ReleasedFrameTest {

    private static final String FRAME = "0001" // the version of the protocol
            + "b16d10aefccb48cd20d97aff20c3d8ad" // the sender's salt
            + "0e3139322e302e322e313a37383030" // the sender's name, 192.0.2.1:7800
            + "000000000000000100000000" // the nonce
            + "81ea98804186ec35e11094f4b334f46f61c8cf1f11f1f4ab0f606415664daeec799505a2ccd2e067561765a6"
            + "27868cc7189cc0917e1a63cf08e68434"; // the authentication tag

    @Test
    void aFrameThatTheReleaseEncryptedIsDecrypted() {
        List<String> received = new ArrayList<>();
        JoinFailures failures = new JoinFailures(address -> false);
        Protocol encryption = new AesGcmProtocol(
                "192.0.2.2:7800", WireSchema.VERSION, "the cluster's secret", "example.org", failures);
        encryption.setUpProtocol(new Protocol() {
            @Override
            public Object up(Message message) {
                return received.add(new String(message.getArray(), message.getOffset(), message.getLength(), UTF_8));
            }
        });

        encryption.up(new BytesMessage(null, HexFormat.of().parseHex(FRAME)).setSrc(new UUID(1, 2)));

        assertThat(failures.all()).isEmpty();
        assertThat(received).containsExactly("from the release");
    }

    /** A header is marked with its protocol's ID. The encryption adds no header, and so has the ID 0. */
    @Test
    void theProtocolsHaveTheReleasesIds() throws Exception {
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), Ports.free("127.0.0.1"));
        ClusterSettings settings = new ClusterSettings(address, List.of(address), "secret");
        try (JChannel channel = new Channel().open(settings, "example.org", WireSchema.VERSION)) {
            assertThat(channel.getProtocolStack().getProtocols())
                    .extracting(protocol -> (int) protocol.getId())
                    .containsExactly(203, 4, 12, 13, 48, 41, 72, 70, 38, 9, 0, 57);
        }
    }
}
