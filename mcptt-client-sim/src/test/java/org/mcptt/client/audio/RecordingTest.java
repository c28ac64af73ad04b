package org.mcptt.client.audio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"8000, 16000", "16000, 8000"})
    void itHasTheFirstCallsRateAndALaterCallsFramesJoinWithoutClicks(int first, int later) throws IOException {
        Audio tone = Audio.tone(437, Duration.ofSeconds(1));
        try (WavWriter recording = new WavWriter(folder.resolve("heard.wav"))) {
            recording.accept(new Audio(first, new short[0]));
            for (int frame = 0; frame < 51; frame++) {
                recording.accept(new Audio(later, tone.part(later, frame * later / 50, later / 50)));
            }
        }
        Audio recorded = Wav.read(folder.resolve("heard.wav"));
        assertThat(recorded.rate()).isEqualTo(first);
        assertThat(tone.at(first).similarity(recorded)).isGreaterThan(0.9999);
    }
}
