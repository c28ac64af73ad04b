package org.mcptt.server.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tests the rate limit on log lines. */
class LogQuotaTest {
    @Test
    void eachKindHasSixtyLinesAMinuteAndTheRestAreCounted() {
        LogQuota quota = new LogQuota(0);
        assertThat(IntStream.range(0, 1000)
                        .filter(line -> quota.admits("call refused 404"))
                        .count())
                .isEqualTo(60);
        assertThat(quota.admits("call refused 486")).isTrue();
        assertThat(quota.renew(TimeUnit.SECONDS.toNanos(59))).isEmpty();
        assertThat(quota.admits("call refused 404")).isFalse();
        assertThat(quota.renew(TimeUnit.SECONDS.toNanos(60)))
                .singleElement()
                .hasToString("omitted kind=\"call refused 404\" lines=941");
        assertThat(quota.admits("call refused 404")).isTrue();
    }
}
