package org.mcptt.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Tests how the benchmark counts calls and compares results with targets. */
class CountingTest {
    private static final Load THREE = Load.of(3, 1);

    @Test
    void aCallThatIsNeitherCompletedNorRefusedHasFailed() {
        CallLog log = CallLog.parse(THREE, """
                answered 100.000000 999000.000000 101.000000  20000 20002
                completed 100.000000 999000.000000
                refused 101.000000 5.000000
                answered 101.000000 0.000000 101.000000 9000.000000 20006 20008
                completed 101.0""");
        assertThat(log.failed()).isOne();
        assertThat(log.answers())
                .extracting(answer -> Math.round(answer.delayMs()))
                .containsExactly(1L, 9L);
    }

    @Test
    void aTrialIsCleanOnlyIfEveryCallCompletedAtBothEndsAndOnTime() {
        CallLog onTime = new CallLog(THREE, List.of(), List.of(0.0, 0.3, 0.7), List.of());
        CallLog late = new CallLog(THREE, List.of(), List.of(0.0, 0.3, 1.5), List.of());
        assertThat(new Trial(onTime, 3, 1, 0).isClean()).isTrue();
        assertThat(new Trial(onTime, 2, 1, 0).isClean()).isFalse();
        assertThat(new Trial(late, 3, 1, 0).isClean()).isFalse();
    }

    @Test
    void theMedianIsJudgedAndAFigureThatCouldNotBeMeasuredMisses() {
        Report report = new Report();
        report.compare("a", new Sample(List.of(9.0, 1.0, 4.0)), Sample.of(10), Report.Target.atMost(0.5));
        report.compare("b", Sample.of(19), Sample.of(10), Report.Target.atLeast(2));
        report.figure("c", Double.NaN, Report.Target.atMost(1));
        assertThat(report.table().lines())
                .contains(
                        "| a | 4 (1 to 9) | 10 | 0.4 | at most 0.5 | met |",
                        "| b | 19 | 10 | 1.9 | at least 2 | **missed** |",
                        "| c | none |  |  | at most 1 | **missed** |");
    }
}
