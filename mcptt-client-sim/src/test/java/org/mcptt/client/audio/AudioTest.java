package org.mcptt.client.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests G.711, resampling, and the reading and writing of WAV files. */
class AudioTest {
    @TempDir
    Path folder;

    /** The values are from the tables of ITU-T G.711, scaled to 16 bits. */
    @ParameterizedTest
    @CsvSource({
        "PCMU, 0xFF, 0",
        "PCMU, 0xFE, 8",
        "PCMU, 0xEF, 132",
        "PCMU, 0x80, 32124",
        "PCMU, 0x00, -32124",
        "PCMA, 0xD5, 8",
        "PCMA, 0x55, -8",
        "PCMA, 0xC5, 264",
        "PCMA, 0xAA, 32256",
        "PCMA, 0x2A, -32256"
    })
    void g711HasTheStandardsValues(G711 law, int octet, short sample) {
        assertThat(law.decode(new byte[] {(byte) octet})).containsExactly(sample);
        assertThat(law.encode(new short[] {sample})).containsExactly((byte) octet);
    }

    @ParameterizedTest
    @EnumSource
    void noSampleIsOffByMoreThanAStep(G711 law) {
        for (int sample = Short.MIN_VALUE; sample <= Short.MAX_VALUE; sample += 3) {
            int back = law.decode(law.encode(new short[] {(short) sample}))[0];
            assertThat(Math.abs(back - sample)).isLessThanOrEqualTo(16 + Math.abs(sample) / 32);
        }
    }

    @Test
    void aRecordingIsAWholeWavFileAfterEveryWrite() throws IOException {
        Path file = folder.resolve("heard.wav");
        try (WavWriter writer = new WavWriter(file, 8000)) {
            writer.accept(new Audio(8000, new short[] {1, -2}));
            assertThat(HexFormat.of().formatHex(Files.readAllBytes(file)))
                    .isEqualTo("52494646" + "28000000" + "57415645" // RIFF, 40 octets, WAVE
                            + "666d7420" + "10000000" + "01000100" // fmt, 16 octets, PCM, mono
                            + "401f0000" + "803e0000" + "02001000" // 8000 Hz, 16000 octets a second, 16 bits
                            + "64617461" + "04000000" + "0100feff"); // data
        }
    }

    private Audio stereo(int rate, int hertz) throws IOException {
        ByteBuffer frames = ByteBuffer.allocate(4 * rate / 5);
        for (int i = 0; frames.hasRemaining(); i++) {
            frames.putShort((short) (9000 * Math.sin(2 * Math.PI * hertz * i / rate)))
                    .putShort((short) 0);
        }
        Path file = folder.resolve("stereo.wav");
        AudioFormat format = new AudioFormat(rate, 16, 2, /* signed= */ true, /* bigEndian= */ true);
        AudioSystem.write(
                new AudioInputStream(new ByteArrayInputStream(frames.array()), format, rate / 5),
                AudioFileFormat.Type.WAVE,
                file.toFile());
        return Wav.read(file);
    }

    @ParameterizedTest
    @ValueSource(ints = {8000, 16000, 44100, 48000})
    void anyUsualRateIsReadAndMixed(int rate) throws IOException {
        Audio read = stereo(rate, 440);
        assertThat(read.duration()).isEqualTo(Duration.ofMillis(200));
        assertThat(Audio.tone(440, read.duration()).likeness(read)).isGreaterThan(0.99);
        assertThat(Audio.tone(660, read.duration()).likeness(read)).isLessThan(0.1);
    }

    @Test
    void whatTheTelephoneRateCannotCarryIsRemoved() throws IOException {
        for (short sample : stereo(48000, 6000).part(8000, 100, 1000)) {
            assertThat((int) sample).isBetween(-45, 45);
        }
    }

    @Test
    void anUnreadableFileNamesTheCause() throws IOException {
        Path text = Files.writeString(folder.resolve("text.wav"), "no sound");
        new WavWriter(folder.resolve("empty.wav"), 8000).close();
        assertThatThrownBy(() -> Wav.read(text)).hasMessageContaining("text.wav: is not a WAV file");
        assertThatThrownBy(() -> Wav.read(folder.resolve("empty.wav"))).hasMessageContaining("holds no sound");
        assertThatThrownBy(() -> Wav.read(folder.resolve("none.wav"))).hasMessageContaining("no such file");
    }
}
