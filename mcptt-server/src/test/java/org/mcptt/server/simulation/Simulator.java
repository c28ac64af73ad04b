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

/** Plays seeds on the thread that opened it, and adds up what they reach. Until it is closed, that thread logs nothing. */
final class Simulator implements AutoCloseable {
    private final Map<String, Config> configurations;
    private final LoggerContext logging = (LoggerContext) LoggerFactory.getILoggerFactory();
    private final Thread thread = Thread.currentThread();
    private final Map<Sight, Long> sights = new EnumMap<>(Sight.class);
    private Run current;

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
                current.world.require(
                        false, Rule.ERRORS, () -> format + " " + Arrays.toString(arguments) + " " + cause);
            }
            return FilterReply.DENY;
        }
    };

    Simulator() {
        logging.addTurboFilter(errors);
        configurations = Configurations.read();
    }

    Run play(long seed) {
        current = new Run(seed);
        try {
            current.play(configurations);
        } catch (RuntimeException e) {
            current.world.threw(e);
        }
        current.world.sights.forEach((sight, count) -> sights.merge(sight, count, Long::sum));
        return current;
    }

    long count(Sight sight) {
        return sights.getOrDefault(sight, 0L);
    }

    List<Sight> neverReached() {
        return Stream.of(Sight.values()).filter(sight -> count(sight) == 0).toList();
    }

    @Override
    public void close() {
        logging.getTurboFilterList().remove(errors);
    }
}
