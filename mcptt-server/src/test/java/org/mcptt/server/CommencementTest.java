package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.testing.Text;

class CommencementTest extends Lab {
    @ParameterizedTest(name = "Priv {0}, asked {1}, stored {2}: {3}")
    @CsvSource(delimiter = '|', textBlock = """
            Auto   |                | manual    | Priv-Answer-Mode: Auto
            Auto   | Manual         | automatic | Priv-Answer-Mode: Auto
            Auto   |                |           | Priv-Answer-Mode: Auto
                   | Auto           | manual    | Answer-Mode: Auto
                   | aUTO ;require  |           | Answer-Mode: Auto;require
                   | Manual         | automatic | Answer-Mode: Manual
                   |                | automatic | Answer-Mode: Auto
                   |                | manual    | Answer-Mode: Manual
                   |                |           | Answer-Mode: Manual
                   | Sometimes      | automatic | Answer-Mode: Auto
            Manual |                | automatic | Answer-Mode: Auto
            Auto;require | Manual   |           | Priv-Answer-Mode: Auto;require
            Auto   | Manual;require |           | Priv-Answer-Mode: Auto
            """)
    void theCalleeIsAlwaysToldTheMode(String privileged, String asked, String stored, String told) {
        user("alice", ALL + ", force-auto-answer", "");
        start();
        if (stored != null) {
            publishSetting("bob", stored);
        }
        Text invite = invite("alice", "bob");
        Optional.ofNullable(privileged).ifPresent(value -> invite.set("Priv-Answer-Mode", value));
        Optional.ofNullable(asked).ifPresent(value -> invite.set("Answer-Mode", value));
        assertThat(mode(callBusyCallee(invite))).isEqualTo(told);
    }

    @Test
    void aCallThatTheSettingMakesManualNeedsTheManualRightButAnAutomaticOneNeedsNone() {
        user("alice", "private-call", "");
        start();
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("403/126");
        publishSetting("bob", "manual");
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("403/126");
        publishSetting("bob", "automatic");
        assertThat(mode(callBusyCallee(invite("alice", "bob")))).isEqualTo("Answer-Mode: Auto");
    }

    @Test
    void noSettingRejectRefusesOnlyACallThatAsksForNoMode() {
        start("calls: {no-setting: reject}");
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("480/146");
        assertThat(mode(callBusyCallee(invite("alice", "bob").set("Answer-Mode", "Manual"))))
                .isEqualTo("Answer-Mode: Manual");
    }

    @ParameterizedTest
    @CsvSource({"caller, Manual, CALLER", "callee, Manual, CALLEE", "callee, Auto, CALLER"})
    void theFirstTurnOfAManualCallIsASetting(String setting, String asked, Party first) {
        start("calls: {first-turn: " + setting + "}");
        Connected call = connect(invite("alice", "bob").set("Answer-Mode", asked), ANSWER);
        assertThat(media.last().started).isEqualTo("first turn: " + first);
        assertThat(Text.bodyOf(call.success()).contains("mc_granted;mc_implicit_request"))
                .isEqualTo(first == Party.CALLER);
    }

    @Test
    void aCallerMayRequireTheExtension() {
        start();
        assertThat(mode(callBusyCallee(
                        invite("alice", "bob").set("Require", "answermode").set("Answer-Mode", "Auto"))))
                .isEqualTo("Answer-Mode: Auto");
    }
}
