package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.server.Server;
import org.mcptt.server.call.Outcome;

/** SIPp plays the core, both handsets and a partner system, through sipp-scenarios/play. */
class SippTest {
    private static final String USERS = "sipp-scenarios/users.yaml";

    @RegisterExtension
    final Site site = new Site();

    private final int corePort = Ports.free("127.0.0.1");
    private Server server;
    private String transport;

    @BeforeAll
    static void needsSipp() {
        Tools.require("sipp", "sip-tester");
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void everyCasePasses(String over) {
        site.copy(USERS);
        start(over);
        List<String> cases = play("--list").output().lines().toList();
        assertThat(cases)
                .contains("registration", "setting", "subscription", "automatic", "manual", "forced", "no-floor")
                .contains("rejected", "cancelled", "refused", "to-partner", "from-partner");

        assertThat(passes(cases.toArray(String[]::new)).lines())
                .containsExactlyElementsOf(cases.stream()
                        .map(name -> "passed  " + over + "  " + name)
                        .toList());
        Site.assertHoldsNothing(server);
        assertThat(server.status().outcomes())
                .containsEntry(Outcome.ENDED, 8L)
                .containsEntry(Outcome.REFUSED, 10L)
                .containsEntry(Outcome.REJECTED, 1L)
                .containsEntry(Outcome.CANCELLED, 1L)
                .containsEntry(Outcome.FAILED, 0L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void sippsOwnDigestRegistersWithTheRightPasswordOnly(String over) {
        site.copy(USERS);
        start(over, "  core:", "  # core:");

        passes("digest");
        assertThat(fails("--password", "wrong", "digest")).containsPattern("while expecting '200'.*SIP/2.0 40[13]");
    }

    @Test
    void aSmallLoadLeavesNothingBehind() {
        start("udp", "users.yaml", loadUsers());

        assertThat(passes("--calls", "100", "--rate", "100", "load")).containsPattern("Successful call .*\\| +100 ");
        Site.assertHoldsNothing(server);
        assertThat(server.status().outcomes()).containsEntry(Outcome.ENDED, 100L);
    }

    @Test
    void aRefusalWithAnotherWarningFailsTheScenario() {
        site.copy(USERS, "allow: [private-call-participation]", "allow: [private-call]");
        start("udp");

        assertThat(fails("refused")).containsPattern("Failed regexp match.*403/125 .* is 403/107 ");
    }

    @Test
    void anotherCallerInTheCalleesBodyFailsTheScenario() {
        site.copy(USERS, "id: sip:alice@", "id: sip:alicia@");
        start("udp");

        assertThat(fails("automatic"))
                .contains("callee-automatic.xml failed")
                .contains("sip:alicia@mcptt.example.org is sip:alice@mcptt.example.org");
    }

    @Test
    void anotherHeaderValueFailsTheScenario() {
        site.copy(USERS);
        start("udp", "identity: sip:mcptt@ims.example.org", "identity: sip:other@ims.example.org");

        assertThat(fails("automatic")).containsPattern("Failed regexp match.*<sip:other@ims.example.org>");
    }

    @Test
    void refusedCallsFailTheLoad() {
        start("udp", "users.yaml", loadUsers(), "ports: any", "ports: any\n  codecs: [PCMU]");

        assertThat(fails("--calls", "3", "load")).containsPattern("Failed call .*\\| +3 ");
    }

    private String loadUsers() {
        Path users = site.copy(USERS);
        String more =
                Tools.run(site.folder(), List.of(script(), "--load-users")).output();
        return Tools.write(users.resolveSibling("load.yaml"), Tools.read(users) + more)
                .getFileName()
                .toString();
    }

    private void start(String over, String... changes) {
        transport = over;
        Stream<String> free = Stream.of(
                ":5060",
                ":" + Ports.free("127.0.0.1"),
                ":5070;transport=udp",
                ":" + corePort + ";transport=" + over,
                ":8080",
                ":0",
                "20000-29999",
                "any");
        server = site.start(site.copy(
                "sipp-scenarios/server.yaml",
                Stream.concat(free, Stream.of(changes)).toArray(String[]::new)));
    }

    private String passes(String... arguments) {
        Tools.Result result = play(arguments);
        assertThat(result.exit()).as(result.output()).isZero();
        return result.output();
    }

    private String fails(String... arguments) {
        Tools.Result result = play(arguments);
        assertThat(result.exit()).as(result.output()).isOne();
        return result.output();
    }

    private Tools.Result play(String... arguments) {
        List<String> command = new ArrayList<>(List.of(script(), "--transport", transport));
        command.addAll(List.of("--server", "127.0.0.1:" + Site.address(server).getPort()));
        command.addAll(List.of("--core-port", String.valueOf(corePort)));
        command.addAll(List.of(arguments));
        return Tools.run(site.folder(), command);
    }

    private static String script() {
        return Tools.HOME.resolve("sipp-scenarios/play").toString();
    }
}
