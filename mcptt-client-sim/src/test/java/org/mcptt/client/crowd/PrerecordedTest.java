package org.mcptt.client.crowd;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.G711;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.sip.sdp.Codec;

/** Checks that pre-encoded speech is identical to the real codec's output. */
class PrerecordedTest {
    @Test
    void everyBurstIsWhatTheCodecWouldHaveSent() {
        Audio speech = Audio.tone(437, Duration.ofMillis(30));
        SpeechCodec codec =
                new Prerecorded(G711.PCMA, speech).matching(Codec.PCMA).orElseThrow();
        for (int burst = 0; burst < 2; burst++) {
            SpeechCodec.Encoder encoder = codec.encoder();
            assertThat(encoder.encode(new short[160])).isEqualTo(G711.PCMA.encode(speech.part(8000, 0, 160)));
            assertThat(encoder.encode(new short[160])).isEqualTo(G711.PCMA.encode(speech.part(8000, 160, 160)));
        }
    }
}
