package org.mcptt.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests that {@code mcptt check} reports each error in a configuration with its file, line and cause. */
class CheckCommandTest {
    private static final String SERVER =
            "domain: mcptt.example.org\nusers: users.yaml\nsip:\n  listen: [udp://127.0.0.1:0]\n";
    private static final String USERS =
            "users:\n  - id: sip:a@mcptt.example.org\n    public-identities: [sip:a@ims.example.org]\n    password: x\n";

    private final StringWriter errors = new StringWriter();

    @TempDir
    Path folder;

    private int check(Path file) {
        return Main.commandLine()
                .setOut(new PrintWriter(new StringWriter()))
                .setErr(new PrintWriter(errors))
                .execute("check", "--config", file.toString());
    }

    private int check(String server, String users) throws IOException {
        Files.writeString(folder.resolve("users.yaml"), users);
        return check(Files.writeString(folder.resolve("server.yaml"), server));
    }

    @Test
    void everyServerConfigurationThatWeShipIsGood() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("..", "config"))) {
            assertThat(files.filter(file -> file.getFileName().toString().matches("(server|node).*\\.yaml")))
                    .isNotEmpty()
                    .allMatch(file -> check(file) == 0);
        }
        assertThat(errors.toString()).isEmpty();
    }

    @Test
    void theLabsClusterSecretIsAMistakeOnlyWhenThatIsAskedFor() throws IOException {
        String cluster = "cluster: {listen: '127.0.0.1:1', members: '127.0.0.1:1', secret: %s}";
        String[] strict = {
            "check",
            "--no-lab-passwords",
            "--config",
            folder.resolve("server.yaml").toString()
        };
        assertThat(check(SERVER + cluster.formatted("0123456789abcdef"), USERS)).isZero();
        assertThat(Commands.run(strict)).startsWith("0 ok");
        assertThat(check(SERVER + cluster.formatted("lab-only-and-public"), USERS))
                .isZero();
        assertThat(Commands.run(strict)).startsWith("2 ").contains("server.yaml:5: ", "is public");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            calls: {ring-timout: 5s}                  | did you mean 'ring-timeout'?
            calls: {ring-timeout: 5}                  | calls.ring-timeout: '5' is not a duration
            calls: {max-per-user: 0}                  | not a whole number from 1
            calls: {no-setting: ring}                 | unknown value 'ring'
            media: {ports: 20000-20003}               | room for a call's six ports
            media: {address: 0.0.0.0}                 | wildcard
            media: {address: host}                    | not an IP address
            cluster: {listen: '127.0.0.1:1', members: '127.0.0.1:1'} | the key 'secret' is missing
            cluster: {listen: '0.0.0.0:1', members: '127.0.0.1:1', secret: 0123456789abcdef} | the one address and port
            cluster: {listen: '127.0.0.1:1', members: node2, secret: 0123456789abcdef} | as in 127.0.0.1:7800
            cluster: {listen: '127.0.0.1:1', members: [], secret: 0123456789abcdef} | at least one
            floor: {end-of-media: 7s}                 | T1
            admin: {listen: '0.0.0.0:8080'}           | loopback
            "  core: {route: 'sip:h'}"                | the key 'trusted' is missing
            "  core: {route: h, trusted: [10.0.0.1]}" | not a valid sip: or tel: URI
            "  core: {route: 'sip:h', trusted: [10.0.0.0/33]}" | prefix length
            "  tls: {certificate: none.pem, key: users.yaml}"    | none.pem does not exist
            "  tls: {certificate: users.yaml, key: users.yaml}" | does not contain valid
            tokens: {issuer: x}                       | give the identity server's keys
            tokens: {issuer: x, keys: users.yaml}     | holds no public key
            tokens: {issuer: x, jwks: 'http://id.example.org'} | https://
            partners: [{domain: mcptt.example.org, identity: 'sip:p@x', route: 'sip:x', trusted: 127.0.0.2}] | our own domain
            """)
    void aMistakeInTheConfigurationIsOneLineWithItsPlace(String line, String cause) throws IOException {
        assertThat(check(SERVER + line, USERS)).isEqualTo(2);
        assertThat(errors.toString().lines())
                .singleElement()
                .asString()
                .startsWith(folder.resolve("server.yaml") + ":5: ")
                .contains(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            "    allow: [privat-call]"           | did you mean 'private-call'?
            "    role: chief"                    | unknown role 'chief'
            "    may-call: [bob]"                | 'bob' is not a valid sip: or tel: URI
            "  - {id: 'sip:a@MCPTT.example.org', public-identities: 'tel:+1'}" | also given on line 2
            "  - {id: 'tel:+1', public-identities: ['sip:a@ims.example.org']}" | also given on line 3
            "  - id: sip:b@mcptt.example.org"    | the key 'public-identities' is missing
            """)
    void aMistakeInTheUsersFileIsOneLineWithItsPlace(String line, String cause) throws IOException {
        assertThat(check(SERVER, USERS + line)).isEqualTo(2);
        assertThat(errors.toString().lines())
                .singleElement()
                .asString()
                .startsWith(folder.resolve("users.yaml") + ":5: ")
                .contains(cause);
    }

    @Test
    void allMistakesOfBothFilesAreReportedAtOnceAndNoneThatOnlyFollows() throws IOException {
        String server = """
                domain: mcptt.example.org
                users: users.yaml
                sip:
                  lisen: [udp://127.0.0.1:0]
                  core: {route: h, trusted: [10.0.0.0/33]}
                media: {ports: 1-2, ice: anser}
                calls: 5
                log: {format: jsn}
                admin: {listen: nowhere}
                """;
        String users = USERS + """
                    role: respnder
                    may-cal: []
                  - id: bob
                    public-identities: [sip:a@ims.example.org]
                    floor-priority: 0
                roles: {responder: [privat-call]}
                """;
        assertThat(check(server, users)).isEqualTo(2);
        assertThat(errors.toString().replace(folder + "/", "").lines().map(line -> line.split(": ", 2)[0]))
                .containsExactly(
                        "server.yaml:4",
                        "server.yaml:5",
                        "server.yaml:5",
                        "server.yaml:6",
                        "server.yaml:6",
                        "server.yaml:7",
                        "server.yaml:8",
                        "server.yaml:9",
                        "users.yaml:5",
                        "users.yaml:6",
                        "users.yaml:7",
                        "users.yaml:8",
                        "users.yaml:9",
                        "users.yaml:10");
        assertThat(errors.toString())
                .contains("'listen'?", "'answer'?", "'json'?", "'responder'?", "'may-call'?", "'private-call'?");
    }

    @Test
    void aListThatNamesNobodyOfOursIsRemarkedOn() throws IOException {
        assertThat(check(SERVER, USERS + "    may-call: [sip:aa@mcptt.example.org, sip:z@partner.example]"))
                .isZero();
        assertThat(errors.toString().lines())
                .singleElement()
                .asString()
                .endsWith(
                        ":5: sip:aa@mcptt.example.org is not a user of this system; did you mean sip:a@mcptt.example.org?");
    }

    @Test
    void whatIsAllowedButSuspectIsRemarkedOn() throws IOException {
        assertThat(check(SERVER, USERS.replace("password: x", "may-call: []"))).isZero();
        assertThat(errors.toString())
                .contains(
                        "users.yaml:4: an empty may-call allows anyone",
                        "users.yaml:2: sip:a@mcptt.example.org cannot register");
    }
}
