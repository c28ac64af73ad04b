package org.mcptt.client.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests how expectations are parsed and matched against events. */
class ExpectationTest {
    private static final Event REFUSED = Event.of(EventType.ENDED)
            .with("peer", "sip:bob@mcptt.example.org")
            .with("cause", "refused")
            .with("status", 403)
            .with("warning", 159);

    @ParameterizedTest
    @CsvSource({
        "ended, true",
        "ENDED bob 403, true",
        "ended 403/159 2s, true",
        "ended cause=refused, true",
        "ended 403/107, false",
        "ended bo, false",
        "ended peer=refused, false",
        "connected, false"
    })
    void everyDetailMustMatch(String text, boolean met) {
        assertThat(Expectation.parse(text).isMetBy(REFUSED)).isEqualTo(met);
    }

    @Test
    void anEventThatCameEarlierIsSeenButOnlyOnce() {
        EventLog log = new EventLog();
        log.add(REFUSED);
        log.add(Event.of(EventType.FLOOR_IDLE));
        assertThat(log.expect(Expectation.parse("ended"))).isEqualTo(REFUSED);
        assertThatThrownBy(() -> log.expect(Expectation.parse("ended 1ms")))
                .hasMessage("no 'ended' within 1ms; instead came: floor-idle");
    }

    @Test
    void theTimeoutIsTenSecondsUnlessGiven() {
        assertThat(Expectation.parse("ended 404").patience()).isEqualTo(Duration.ofSeconds(10));
        assertThat(Expectation.parse("ended 404 1.5s").patience()).isEqualTo(Duration.ofMillis(1500));
    }

    @Test
    void textFromTheNetworkCannotCommandATerminal() {
        assertThat(REFUSED.with("reason", "a\033[2J\nb").toString()).endsWith("403/159: a?[2J?b");
    }
}
