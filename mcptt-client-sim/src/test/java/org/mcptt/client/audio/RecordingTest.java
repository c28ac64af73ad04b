package org.mcptt.client.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests recordings that mix sample rates, and the error messages for unreadable WAV files. */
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

    @ParameterizedTest
    @CsvSource({
        "0, 0, it is empty",
        "30, 82, it is cut short",
        "100, 73, it does not begin with RIFF",
        "100, 82, it is compressed or damaged"
    })
    void anUnreadableFileNamesTheCause(int length, byte firstOctet, String cause) throws IOException {
        Path file = folder.resolve("said.wav");
        try (WavWriter writer = new WavWriter(file)) {
            writer.accept(Audio.tone(440, Duration.ofMillis(20)));
        }
        byte[] octets = Files.readAllBytes(file);
        octets[0] = firstOctet;
        octets[20] = 0x11; // IMA ADPCM
        Files.write(file, Arrays.copyOf(octets, length));
        assertThatThrownBy(() -> Wav.read(file)).hasMessageContaining(cause);
    }
}
