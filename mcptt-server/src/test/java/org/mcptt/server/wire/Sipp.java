package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.server.Server;
import org.mcptt.server.call.Outcome;

/** Starts a server from the files in sipp-scenarios, on free ports, and runs SIPp scenarios against it. */
final class Sipp {
    static final String USERS = "sipp-scenarios/users.yaml";

    /** The cases of sipp-scenarios/services that need no other configuration. */
    private static final Pattern SERVICE =
            Pattern.compile("emergency|first-to-answer|alias|transfer|forwarding|call-back|remote-call|session");

    final Server server;
    private final Site site;
    private final String transport;
    private final int corePort = Ports.free("127.0.0.1");

    /** The site must already have its users file. {@code changes} apply to server.yaml, as in {@link Site#copy}. */
    Sipp(Site site, String transport, String... changes) {
        this.site = site;
        this.transport = transport;
        Stream<String> free = Stream.of(
                ":5060",
                ":" + Ports.free("127.0.0.1"),
                ":5070;transport=udp",
                ":" + corePort + ";transport=" + transport,
                ":8080",
                ":0",
                "20000-29999",
                "any");
        server = site.start(site.copy(
                "sipp-scenarios/server.yaml",
                Stream.concat(free, Stream.of(changes)).toArray(String[]::new)));
    }

    static void require() {
        Tools.require("sipp", "sip-tester");
        Tools.require("perl", "perl-base");
    }

    /** Runs the play script with one option and no server, and returns its output. */
    static String runWithoutServer(Site site, String option) {
        return Tools.run(site.folder(), List.of(script(), option)).output();
    }

    /** Returns either the script's service cases or all its other cases. */
    List<String> cases(boolean services) {
        return runWithoutServer(site, "--list")
                .lines()
                .filter(name -> SERVICE.matcher(name).lookingAt() == services)
                .toList();
    }

    void assertAllPass(List<String> cases, String... options) {
        assertThat(expectPass(Stream.concat(Stream.of(options), cases.stream()).toArray(String[]::new))
                        .lines())
                .containsExactlyElementsOf(cases.stream()
                        .map(name -> "passed  " + transport + "  " + name)
                        .toList());
        Site.assertHoldsNothing(server);
        assertThat(server.status().outcomes()).containsEntry(Outcome.FAILED, 0L);
    }

    String expectPass(String... arguments) {
        Tools.Result result = play(arguments);
        assertThat(result.exit()).as(result.output()).isZero();
        return result.output();
    }

    String expectFailure(String... arguments) {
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
