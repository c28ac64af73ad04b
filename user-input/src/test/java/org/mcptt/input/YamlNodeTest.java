package org.mcptt.input;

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

/** Tests the reading of YAML files: encodings, values and error messages. */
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

    @ParameterizedTest
    @ValueSource(strings = {"zoë", "Määttä-Jääskö", "São João €5", "d’Aubigné"})
    void windows1252IsRead(String text) throws IOException {
        assertThat(read(("a: 1\nb: " + text).getBytes("windows-1252")).get("b").text())
                .isEqualTo(text);
    }

    @Test
    void aStrayByteLeavesTheUtf8AroundItAlone() throws IOException {
        byte[] bytes = "a: Анна zo?".getBytes(UTF_8);
        bytes[bytes.length - 1] = (byte) 0xEB;
        assertThat(read(bytes).get("a").text()).isEqualTo("Анна zoë");
    }

    @ParameterizedTest
    @CsvSource({"windows-1251, Анна Ли", "GBK, 王芳", "Shift_JIS, サトウ", "EUC-KR, 김민준"})
    void anotherCodePageIsRefusedAtItsLine(String charset, String text) {
        assertThatThrownBy(() -> read(("a: 1\r\nb: " + text).getBytes(charset)))
                .hasMessageContaining("f.yaml:2: this line is neither UTF-8 nor Western");
    }

    @Test
    void anchorsAndMergesAreFollowedAndNoBreakSpacesAreLayout() throws IOException {
        YamlNode root = read("a: &usual {x: 1, y: 2}\nb:\n\u00A0\u00A0<<: *usual\n  y:\u00A03\n");
        assertThat(root.get("b").get("x").text()).isEqualTo("1");
        assertThat(root.get("b").get("y").text()).isEqualTo("3");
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

    @ParameterizedTest
    @ValueSource(strings = {"a: \"\\x", "a: \"\\UFFFFFFFF\""})
    void aBrokenEscapeIsAMistakeInTheFile(String text) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining("not valid YAML");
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
