package org.mcptt.client.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the rules that decide whether a soak test has passed. */
class SoakResultTest {
    private static final String IDLE = """
            jvm_memory_used_after_last_gc_bytes{id="old"} 3.0E7
            process_files_open_files 60.0
            jvm_threads_live 20.0
            jvm_buffer_memory_used_bytes{id="direct"} 1000000.0
            mcptt_calls_active 0.0
            mcptt_sessions 0.0
            mcptt_sip_dialogs 0.0
            mcptt_sip_transactions 0.0
            mcptt_media_ports 0.0
            """;

    private static List<MetricsSnapshot> samples(String metric, IntUnaryOperator more) {
        return IntStream.range(0, 40)
                .mapToObj(number -> new MetricsSnapshot(IDLE + metric + "{id=\"more\"} " + more.applyAsInt(number)))
                .toList();
    }

    private static List<String> failuresOf(List<MetricsSnapshot> samples) {
        return new SoakResult(samples, new MetricsSnapshot(IDLE), 1000, 0, 0).failures();
    }

    @ParameterizedTest
    @CsvSource({
        "jvm_memory_used_after_last_gc_bytes, 60000, heap KiB grew",
        "process_files_open_files, 3, descriptors grew",
        "jvm_threads_live, 1, threads grew",
        "jvm_buffer_memory_used_bytes, 60000, direct KiB grew"
    })
    void aSteadyRiseFailsButWarmingUpAndPeaksDoNot(String metric, int step, String failure) {
        assertThat(failuresOf(samples(metric, number -> number * step))).containsExactly(failure);
        assertThat(failuresOf(samples(metric, number -> Math.min(number, 10) * step * 10)))
                .isEmpty();
        assertThat(failuresOf(samples(metric, number -> number % 3 * number * step)))
                .isEmpty();
    }

    @Test
    void soDoLeftoversFailedRoundsAndErrors() {
        MetricsSnapshot last = new MetricsSnapshot(IDLE.replace("dialogs 0", "dialogs 2"));
        assertThat(new SoakResult(samples("other", number -> 0), last, 1000, 6, 3).failures())
                .containsExactly(
                        "the idle server still has mcptt_sip_dialogs 2",
                        "6 of 1000 rounds failed",
                        "the server logged 3 errors");
    }

    @Test
    void aMissingMetricIsNotTakenForAFlatOne() {
        assertThatThrownBy(() -> ServerResource.THREADS.in(new MetricsSnapshot("")))
                .hasMessageContaining("no metric");
    }
}
