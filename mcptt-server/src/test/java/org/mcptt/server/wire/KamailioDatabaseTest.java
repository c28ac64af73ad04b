package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.client.call.CallOption;

/** Tests config/ims with its database, on a real Kamailio. */
class KamailioDatabaseTest {
    private static final String CORE = "127.0.0.2";

    @RegisterExtension
    final Site site = new Site();

    private final int corePort = Ports.free(CORE);
    private final int serverPort = Ports.free("127.0.0.3");
    private final String core = "udp://" + CORE + ":" + corePort;
    private Path database;

    @BeforeEach
    void createDatabase() {
        Tools.require("sqlite3", "sqlite3");
        Tools.require(
                Files.isDirectory(Path.of("/usr/share/kamailio/db_sqlite")), "db_sqlite", "kamailio-sqlite-modules");
        database = site.folder().resolve("core.db");
        assertThat(subscribers(
                        "import",
                        Tools.HOME.resolve("config/ims/subscribers.csv").toString()))
                .isEqualTo(new Tools.Result(0, "6 subscribers\n"));
    }

    @Test
    void aKilledCoreLosesNobodyAndItsCallsGoOn() {
        Child first = startKamailio();
        startServer();
        Phone alice = site.phone("alice", core);
        Phone bob = site.phone("bob", core);
        alice.callWithAutomaticAnswer(bob, CallOption.AUTO);

        // The log is read first, because a worker may still report the death of the others.
        assertThat(first.output()).doesNotContain("ERROR", "CRITICAL");
        first.killWithDescendants();
        alice.assertFloorBothWays(bob);
        Child second = startKamailio();

        alice.hangUp(bob);
        alice.callWithAutomaticAnswer(bob, CallOption.AUTO);
        assertThat(bob.sip("SIP/2.0 200").stream().filter(response -> response.contains(" REGISTER\r\n")))
                .hasSize(1);
        assertThat(second.output()).doesNotContain("ERROR", "CRITICAL");
    }

    @Test
    void aRunningCoreSeesChangedSubscribers() {
        startKamailio();
        startServer();
        assertThat(importFile("\uFEFFusername,password\r\nbob,\"it's, new\"\r\n")
                        .exit())
                .isZero();
        assertThat(subscribers("remove", "carol").exit()).isZero();

        site.phone(Phone.of("bob", core).password("it's, new"));
        assertThatThrownBy(() -> site.phone("bob", core)).hasMessageContaining("password");
        assertThatThrownBy(() -> site.phone("carol", core)).hasMessageContaining("403");
    }

    @Test
    void aFileWithAMistakeImportsNothing() throws IOException {
        Tools.Result result = importFile("username,password\ngood,secret\nsip:bad@ims,secret\nempty,\nlong,sec,ret\n");
        assertThat(result.exit()).isOne();
        assertThat(result.output())
                .contains("line 3: the username", "line 4: the password is empty", "line 5: expected 2 columns")
                .doesNotContain("secret");
        assertThat(importFile("good,secret\n").output()).contains("the heading must be username,password");
        assertThat(subscribers("remove", "' OR 1 --").output()).contains("there is no subscriber");

        assertThat(subscribers("list").output().lines())
                .containsExactly("alice", "bob", "carol", "dave", "erin", "frank");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(database)))
                .isEqualTo("rw-------");
    }

    private Tools.Result importFile(String text) {
        return subscribers(
                "import", Tools.write(site.folder().resolve("new.csv"), text).toString());
    }

    private Tools.Result subscribers(String... arguments) {
        String script = Tools.HOME.resolve("config/ims/subscribers.sh").toString();
        return Tools.run(
                site.folder(),
                Stream.concat(Stream.of(script, database.toString()), Stream.of(arguments))
                        .toList());
    }

    private Child startKamailio() {
        List<String> command = new ArrayList<>(List.of(Tools.require("kamailio", "kamailio"), "-DD", "-E"));
        command.addAll(
                List.of("-f", Tools.HOME.resolve("config/ims/kamailio.cfg").toString()));
        command.addAll(
                List.of("-Y", site.folder().toString(), "-w", site.folder().toString()));
        command.addAll(List.of("-A", "DATABASE=" + database));
        command.addAll(List.of("-A", "CORE_PORT=" + corePort, "-A", "SERVER_PORT=" + serverPort));
        Child kamailio = site.own(new Child(site.folder(), command));
        Tools.eventually(() -> assertThatCode(() -> new Socket(CORE, corePort).close())
                .as(kamailio::output)
                .doesNotThrowAnyException());
        return kamailio;
    }

    private void startServer() {
        site.copy("config/users.yaml");
        site.start(site.copy(
                "config/ims/server.yaml",
                ":5060",
                ":" + serverPort,
                ":5070",
                ":" + corePort,
                ":8080",
                ":0",
                "20000-29999",
                "any"));
    }
}
