package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.server.Server;
import org.mcptt.server.admin.http.AdminApi;
import org.slf4j.LoggerFactory;

class FailingStoreTest {
    @RegisterExtension
    final Site site = new Site();

    @Test
    void aSignOffThatCannotBeStoredTakesEffectAndIsLogged() throws SQLException {
        Server server = site.standAlone("udp://127.0.0.1:0", "data: data\nadmin: {listen: '127.0.0.1:0'}\n");
        Http api = new Http(server.adminAddress().orElseThrow());
        site.phone("bob", Site.hop(server));
        Logger logger = (Logger) LoggerFactory.getLogger(AdminApi.class);
        Level level = logger.getLevel();
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.addAppender(log);
        logger.setLevel(Level.INFO);
        try (var other = DriverManager.getConnection(
                        "jdbc:sqlite:" + site.folder().resolve("data/mcptt.example.org.db"));
                var statement = other.createStatement()) {
            statement.execute("BEGIN IMMEDIATE");
            assertThat(api.ask("DELETE /api/users/bob/devices/sip:bob@ims.example.org", "")
                            .status())
                    .isEqualTo(500);
        } finally {
            logger.detachAppender(log);
            logger.setLevel(level);
        }
        assertThat(api.get("/api/users/bob").get("devices")).isEmpty();
        assertThat(log.list)
                .singleElement()
                .asString()
                .contains("action=sign-off", "source=127.0.0.1", "could not be stored");
    }
}
