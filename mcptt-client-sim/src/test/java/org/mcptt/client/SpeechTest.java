package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.media.RtpPacket;

/** Tests how an on-network call sends and receives speech under floor control. */
class SpeechTest {
    private static final String GRANTED = "81cc0003 00000001 4d435054 0102001e";
    private static final String DENIED = "83cc0003 00000001 4d435054 02020001";
    private static final String REVOKED = "86cc0003 00000001 4d435054 02020004";
    private static final Audio TONE = Audio.tone(440, Duration.ofMillis(100));

    private final HandsetFixture fixture = HandsetFixture.registered();

    private CompletableFuture<Void> talk() {
        return fixture.handset.current().media().talk(TONE);
    }

    /** Delivers an RTP packet with 20 ms of a constant mu-law value. */
    private void deliverFrame(String from, int frame, int octet) {
        byte[] payload = new byte[160];
        Arrays.fill(payload, (byte) octet);
        ByteBuffer packet = ByteBuffer.allocate(172).putShort((short) 0x8000).putShort((short) frame);
        fixture.ports.deliver(
                Kind.RTP,
                from,
                packet.putInt(160 * frame).putInt(7).put(payload).array());
    }

    @Test
    void speechWaitsForTheFloorAndLeavesInRealTime() {
        fixture.establishCall("bob", HandsetFixture.WITH_FLOOR);
        CompletableFuture<Void> talked = talk();
        assertThat(fixture.ports.takeFloorMessages()).containsExactly("Floor Request");
        fixture.ports.floor(GRANTED);
        fixture.clock.elapseSeconds(0.05);
        List<RtpPacket> first = fixture.ports.takeSpeech();
        assertThat(first).extracting(RtpPacket::marker).containsExactly(true, false, false);
        assertThat(first.get(2).timestamp() - first.get(0).timestamp()).isEqualTo(320);
        assertThat(talked).isNotDone();
        fixture.clock.elapseSeconds(0.05);
        assertThat(talked).isCompleted();
        assertThat(fixture.takeEvents()).containsExactly("floor-granted seconds=30", "talked millis=100 packets=5");
    }

    @Test
    void nothingIsSaidIfTheFloorIsDenied() {
        fixture.establishCall("bob", HandsetFixture.WITH_FLOOR);
        CompletableFuture<Void> talked = talk();
        fixture.ports.floor(DENIED);
        fixture.clock.elapseSeconds(1);
        assertThatThrownBy(() -> talked.getNow(null)).hasMessageContaining("the floor was denied");
        assertThat(fixture.ports.takeSpeech()).isEmpty();
    }

    @Test
    void aRevokedFloorStopsTheSpeech() {
        fixture.establishCall("bob", HandsetFixture.WITH_FLOOR.replace("=5", "=5;mc_granted"));
        CompletableFuture<Void> talked = talk();
        fixture.ports.floor(REVOKED);
        fixture.clock.elapseSeconds(1);
        assertThatThrownBy(() -> talked.getNow(null)).hasMessageContaining("the floor was revoked");
        assertThat(fixture.ports.takeSpeech()).hasSize(1);
    }

    @Test
    void whatIsHeardIsPutInOrderWithSilenceForWhatWasLost() {
        fixture.establishCall("bob", HandsetFixture.SPEECH);
        deliverFrame("10.0.0.1", 0, 0x80);
        deliverFrame("10.0.0.1", 3, 0x80);
        deliverFrame("10.0.0.1", 1, 0x00);
        deliverFrame("10.0.0.1", 1, 0x00);
        deliverFrame("10.0.0.9", 2, 0x80);
        fixture.clock.elapseSeconds(0.5);
        assertThat(fixture.heard)
                .extracting(frame -> (int) frame.samples()[0])
                .containsExactly(32124, -32124, 0, 32124);
        assertThat(fixture.takeEvents())
                .containsExactly("speech bob codec=PCMU", "speech-ended bob millis=80 packets=3");
    }

    @Test
    void everyPortIsKeptAlive() {
        fixture.establishCall("bob", HandsetFixture.WITH_FLOOR);
        fixture.clock.elapseSeconds(10);
        fixture.ports.take();
        fixture.clock.elapseSeconds(5);
        assertThat(fixture.ports.take())
                .extracting(packet -> packet.destination().getPort())
                .containsExactly(4000, 4001, 4002);
    }
}
