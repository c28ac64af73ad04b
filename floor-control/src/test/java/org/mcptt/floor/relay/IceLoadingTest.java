package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.ice.IceLite;

/** Runs a call in a class loader of its own, to see which classes it needs. */
class IceLoadingTest {
    /** This class is public because the test reaches it from another class loader. */
    public static final class Call extends RelayFixture implements Callable<Void> {
        @Override
        public Void call() throws IOException {
            transport = Transport.NIO;
            openPhones();
            try {
                ring(true, true);
                answer(CALLER);
                sendAndWait(CALLEE, bob.rtp(), forBob.rtp(), STUN_INDICATION);
                assertPasses(alice.rtp(), forAlice.rtp(), bob.rtp());
                loop.perform(relay::close);
            } finally {
                closeEverything();
            }
            return null;
        }
    }

    @Test
    void aCallWithoutIceLoadsNoIce4j() throws Exception {
        Set<String> loaded = ConcurrentHashMap.newKeySet();
        URL[] ours = Stream.of(Relay.class, Call.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        ClassLoader libraries = new ClassLoader(Call.class.getClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                loaded.add(name);
                if (name.startsWith("org.mcptt.")) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
        try (URLClassLoader loader = new URLClassLoader(ours, libraries)) {
            ((Callable<?>) loader.loadClass(Call.class.getName())
                            .getConstructor()
                            .newInstance())
                    .call();
            assertThat(loaded).contains(Relay.class.getName()).noneMatch(name -> name.startsWith("org.ice4j."));

            loader.loadClass(IceLite.class.getName()).getMethod("preload").invoke(null);
            assertThat(loaded).contains("org.ice4j.message.Response");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"org.ice4j.stack.StunStack", "JitsiConfig"})
    void ice4jLogsOnlyWarnings(String logger) {
        IceLite.preload();

        assertThat(Logger.getLogger(logger).isLoggable(Level.INFO)).isFalse();
        assertThat(Logger.getLogger(logger).isLoggable(Level.WARNING)).isTrue();
    }
}
