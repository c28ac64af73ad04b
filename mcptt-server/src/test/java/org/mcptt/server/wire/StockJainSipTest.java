package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import javax.sip.SipFactory;
import org.apache.log4j.Logger;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.server.Server;
import org.mcptt.server.call.Outcome;

/** Two {@link StockUserAgent}s make a call, in a JVM whose class path has only JAIN-SIP and the log4j that it needs. */
class StockJainSipTest {
    @RegisterExtension
    final Site site = new Site();

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void aStockUserAgentRegistersAndCompletesACall(String transport) throws URISyntaxException {
        Server server = site.standAlone(transport + "://127.0.0.1:0", "");
        Tools.Result result = Tools.run(
                site.folder(),
                List.of(
                        Tools.jdk("java"),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        jarOf(SipFactory.class) + File.pathSeparator + jarOf(Logger.class),
                        Tools.HOME
                                .resolve("mcptt-server/src/test/java")
                                .resolve(StockUserAgent.class.getName().replace('.', '/') + ".java")
                                .toString(),
                        transport,
                        String.valueOf(Site.address(server).getPort()),
                        String.valueOf(Ports.free("127.0.0.1")),
                        String.valueOf(Ports.free("127.0.0.1"))));

        assertThat(result.output().lines().filter(line -> line.contains(" got ")))
                .as(result.output())
                .containsExactly(
                        "alice got 401 to REGISTER",
                        "alice got 200 to REGISTER",
                        "bob got 401 to REGISTER",
                        "bob got 200 to REGISTER",
                        "alice got 401 to INVITE",
                        "bob got INVITE",
                        "alice got 180 to INVITE",
                        "alice got 200 to INVITE",
                        "bob got ACK",
                        "alice got 200 to BYE",
                        "bob got BYE");
        assertThat(result.exit()).as(result.output()).isZero();
        Site.assertCounted(server, Outcome.ENDED, 1);
        Site.assertHoldsNothing(server);
    }

    private static Path jarOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
