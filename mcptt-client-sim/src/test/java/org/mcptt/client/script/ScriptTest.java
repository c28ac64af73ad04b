package org.mcptt.client.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.WavWriter;
import org.mcptt.input.InputException;

/** Tests the parsing of scripts and its error messages. */
class ScriptTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aScriptSavedOnWindowsReadsLikeACleanOne(String encoding) throws IOException {
        String text = "\uFEFF# Müller\r\n\r\n\tCALL bob  manual # rings\r\nexpect connected \r\n";
        Path file = Files.writeString(folder.resolve("call.txt"), text, Charset.forName(encoding));
        assertThat(Script.read(file).steps())
                .extracting(Step::text)
                .containsExactly("CALL bob  manual", "expect connected");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            cal bob              | did you mean 'call'?
            bob:                 | a command is missing after 'bob:'
            help cal             | did you mean 'call'?
            call                 | write: call TARGET
            call bob atuo        | did you mean 'auto'?
            call bob auto manual | choose one of auto, manual and force
            call <bob>           | is not a user
            press 256            | not a priority from 0 to 255
            sleep 5              | not a duration
            talk missing.wav     | missing.wav: no such file
            expect conected      | did you mean 'connected'?
            expect ended coz=x   | unknown detail 'coz'
            set answer never     | unknown answer setting
            set location 91,0    | a latitude is from -90 to 90
            set location 52,3,4  | not a latitude and a longitude
            call bob alert       | an alert goes with an emergency
            call bob,erin auto   | always rings
            call bob, alias:x    | for several users, or for one alias
            call bob first-to-answer | for several users, or for one alias
            call bob as          | write an alias after as
            emergency cancle     | did you mean 'cancel'?
            alias activate       | write: alias activate ALIAS
            transfer bob,erin    | one name is needed
            forwarding busy bob  | unknown case 'busy'
            forwarding always bob 5s | write: forwarding always TARGET
            call-back request alias:x | a user is needed
            call-back request bob now | unknown urgency
            remote-call bob erin x | unknown option
            session begin        | unknown action
            """)
    void aMistakeNamesItsLineAndCause(String line, String cause) {
        assertThatThrownBy(() -> Script.parse("s.txt", "status\n" + line, folder))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("s.txt:2: ")
                .hasMessageContaining(cause);
    }

    @Test
    void aSoundIsLookedForBesideTheScript() throws IOException {
        try (WavWriter writer = new WavWriter(folder.resolve("take #1.wav"), 8000)) {
            writer.accept(Audio.tone(440, Duration.ofMillis(20)));
        }
        Path script = Files.writeString(folder.resolve("s.txt"), "talk \"take #1.wav\" # hello");
        assertThat(Script.read(script).steps()).extracting(Step::text).containsExactly("talk \"take #1.wav\"");
    }

    @Test
    void everyBadLineIsReported() {
        assertThatThrownBy(() -> Script.parse("s.txt", "cal bob\nstatus\npress 256", folder))
                .hasMessageMatching("s.txt:1: .*\ns.txt:3: .*");
    }
}
