package org.mcptt.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlNodeTest {
    @TempDir
    Path folder;

    private YamlNode read(byte[] bytes) throws IOException {
        return YamlNode.read(Files.write(folder.resolve("f.yaml"), bytes));
    }

    private YamlNode read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"007", "no", "1e3", "12:30", "pä ss"})
    void aValueStaysAsItWasTyped(String typed) throws IOException {
        assertThat(read("password: " + typed).get("password").text()).isEqualTo(typed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void anyUnicodeFileWithAMarkAndWindowsLineEndsIsRead(String charset) throws IOException {
        assertThat(read("\uFEFFa: 1\r\nb: zoë\r\n".getBytes(charset)).get("b").text())
                .isEqualTo("zoë");
    }

    @Test
    void aLegacyCodePageIsRefusedAtItsLine() {
        assertThatThrownBy(() -> read("a: 1\nb: zoë\n".getBytes(ISO_8859_1)))
                .hasMessageContaining("f.yaml:2: this line is not UTF-8");
    }

    @Test
    void anUnknownKeySuggestsTheNearest() {
        assertThatThrownBy(() -> read("users: u\ndomian: x").keys("domain", "users"))
                .hasMessageEndingWith("f.yaml:2: unknown key 'domian'; did you mean 'domain'?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a: 1\na: 2", "a: 1\n\tb: 2", "a: 1\nb: c: d", "a: 1\nb: *none"})
    void aSyntaxErrorIsOneLineWithItsPlace(String text) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("f.yaml:2: ")
                .hasMessageNotContaining("\n");
    }

    @Test
    void aPathIsRelativeToItsFile() throws IOException {
        assertThat(read("users: u.yaml").get("users").file()).isEqualTo(folder.resolve("u.yaml"));
    }

    @ParameterizedTest
    @CsvSource({"500ms, 500", "1.5s, 1500", "2 min, 120000", "1H, 3600000"})
    void durationsHaveUnits(String text, long millis) {
        assertThat(Durations.parse(text)).isEqualTo(Duration.ofMillis(millis));
    }

    @Test
    void aBareNumberIsNoDuration() {
        assertThatThrownBy(() -> read("t: 30").get("t").duration())
                .hasMessageContaining("f.yaml:1: t: '30' is not a duration");
    }
}
