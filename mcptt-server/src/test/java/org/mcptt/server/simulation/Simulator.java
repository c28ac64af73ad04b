package org.mcptt.server.simulation;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mcptt.server.config.Config;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/**
 * Runs seeds on the thread that created it, and sums their coverage. Until it is closed, it suppresses that thread's
 * log output and treats a logged error as a violation.
 */
final class Simulator implements AutoCloseable {
    private final Map<String, Config> configurations;
    private final LoggerContext logging = (LoggerContext) LoggerFactory.getILoggerFactory();
    private final Thread thread = Thread.currentThread();
    private final Map<CoveragePoint, Long> coverage = new EnumMap<>(CoveragePoint.class);
    private SimulationRun current;

    private final TurboFilter errors = new TurboFilter() {
        @Override
        public FilterReply decide(
                Marker marker,
                ch.qos.logback.classic.Logger logger,
                Level level,
                String format,
                Object[] arguments,
                Throwable cause) {
            if (!thread.equals(Thread.currentThread())) {
                return FilterReply.NEUTRAL;
            }
            if (level.equals(Level.ERROR) && format != null) {
                current.context.require(
                        false, Rule.ERRORS, () -> format + " " + Arrays.toString(arguments) + " " + cause);
            }
            return FilterReply.DENY;
        }
    };

    Simulator() {
        logging.addTurboFilter(errors);
        configurations = Configurations.read();
    }

    SimulationRun run(long seed) {
        current = new SimulationRun(seed);
        try {
            current.execute(configurations);
        } catch (RuntimeException e) {
            current.context.reportException(e);
        }
        current.context.coverage.forEach((point, count) -> coverage.merge(point, count, Long::sum));
        return current;
    }

    long count(CoveragePoint point) {
        return coverage.getOrDefault(point, 0L);
    }

    List<CoveragePoint> neverReached() {
        return Stream.of(CoveragePoint.values())
                .filter(point -> count(point) == 0)
                .toList();
    }

    @Override
    public void close() {
        logging.getTurboFilterList().remove(errors);
    }
}
