package org.mcptt.floor.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.netty.channel.epoll.Epoll;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Tests the log line for the fallback to Netty's channels. Each test starts a JVM, because it depends on JVM options. */
class EpollFallbackTest {
    private static final String EXPORT = "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED";
    private static final String FALLBACK =
            "INFO the media relay falls back to Netty's channels, which allocate for each packet: ";

    @TempDir
    Path folder;

    /** Binds two sockets through two binders on the given transport, and prints their classes and then the log. */
    static final class BindTwice {
        private BindTwice() {}

        public static void main(String[] arguments) {
            ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).detachAndStopAllAppenders();
            ListAppender<ILoggingEvent> events = new ListAppender<>();
            events.start();
            Logger log = (Logger) LoggerFactory.getLogger(EpollSocket.class);
            log.setLevel(Level.INFO);
            log.addAppender(events);
            Transport transport = Transport.valueOf(arguments[0]);
            InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
            TestLoop loop = new TestLoop(transport);
            try {
                for (int i = 0; i < 2; i++) {
                    UdpSocket socket = loop.get(() ->
                            UdpSocket.Binder.of(transport.channels()).bind(loop, address, 0, (content, source) -> {}));
                    System.out.println(socket.getClass().getSimpleName());
                    socket.close();
                }
            } finally {
                loop.stop();
            }
            events.list.forEach(event -> System.out.println(event.getLevel() + " " + event.getFormattedMessage()));
        }
    }

    private List<String> outputOf(Transport transport, String... jvmOptions) throws Exception {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(jvmOptions));
        command.addAll(
                List.of("-cp", System.getProperty("java.class.path"), BindTwice.class.getName(), transport.name()));
        Path output = folder.resolve("output");
        Path errors = folder.resolve("errors");
        Process process = new ProcessBuilder(command)
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(process.exitValue()).as(Files.readString(errors)).isZero();
        } finally {
            process.destroyForcibly();
        }
        return Files.readAllLines(output);
    }

    @Test
    void aLoopWithoutEpollIsLoggedOnce() throws Exception {
        assertThat(outputOf(Transport.NIO, EXPORT))
                .containsExactly("ChannelSocket", "ChannelSocket", FALLBACK + "the event loop does not use epoll");
    }

    @Test
    void aMissingExportIsLoggedOnce() throws Exception {
        assumeTrue(Epoll.isAvailable(), "this host has no epoll");

        assertThat(outputOf(Transport.EPOLL))
                .containsExactly("ChannelSocket", "ChannelSocket", FALLBACK + "Java was started without " + EXPORT);
    }

    @Test
    void nothingIsLoggedWithoutAFallback() throws Exception {
        assumeTrue(Epoll.isAvailable(), "this host has no epoll");

        assertThat(outputOf(Transport.EPOLL, EXPORT)).containsExactly("EpollSocket", "EpollSocket");
    }
}
