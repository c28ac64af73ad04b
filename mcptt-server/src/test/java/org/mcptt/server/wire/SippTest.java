package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.server.wire.Sipp.USERS;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.server.call.Outcome;

/** SIPp plays the core, both handsets and a partner system, through sipp-scenarios/play. */
class SippTest {
    @RegisterExtension
    final Site site = new Site();

    @BeforeEach
    void needsSipp() {
        Sipp.require();
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void everyBasicCasePasses(String transport) {
        site.copy(USERS);
        Sipp sipp = new Sipp(site, transport);
        List<String> cases = sipp.cases(false);
        assertThat(cases)
                .contains("registration", "setting", "subscription", "automatic", "manual", "forced", "no-floor")
                .contains("rejected", "cancelled", "refused", "to-partner", "from-partner");

        sipp.assertAllPass(cases);
        Site.assertCounted(sipp.server, Outcome.ENDED, 8);
        Site.assertCounted(sipp.server, Outcome.REFUSED, 10);
        Site.assertCounted(sipp.server, Outcome.REJECTED, 1);
        Site.assertCounted(sipp.server, Outcome.CANCELLED, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void everyServicePasses(String transport) {
        site.copy(USERS);
        Sipp sipp = new Sipp(site, transport);
        List<String> cases = sipp.cases(true);
        assertThat(cases)
                .contains("emergency", "first-to-answer", "alias-call", "transfer", "transfer-announced")
                .contains("forwarding-always", "call-back", "remote-call", "session-calling", "session-called");

        sipp.assertAllPass(cases);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void theServerForwardsByItselfInServerMode(String transport) {
        site.copy(USERS);

        new Sipp(site, transport, "forwarding: client", "forwarding: server")
                .assertAllPass(List.of("forwarding-by-server"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void sippsOwnDigestRegistersWithTheRightPasswordOnly(String transport) {
        site.copy(USERS);
        Sipp sipp = new Sipp(site, transport, "  core:", "  # core:");

        sipp.expectPass("digest");
        assertThat(sipp.expectFailure("--password", "wrong", "digest"))
                .containsPattern("while expecting '200'.*SIP/2.0 40[13]");
    }

    @Test
    void aSmallLoadLeavesNothingBehind() {
        addLoadUsers();
        Sipp sipp = new Sipp(site, "udp");

        assertThat(sipp.expectPass("--calls", "100", "--rate", "100", "load"))
                .containsPattern("Successful call .*\\| +100 ");
        Site.assertHoldsNothing(sipp.server);
        Site.assertCounted(sipp.server, Outcome.ENDED, 100);
    }

    @Test
    void aRefusalWithAnotherWarningFailsTheScenario() {
        site.copy(USERS, "allow: [private-call-participation]", "allow: [private-call]");

        assertThat(new Sipp(site, "udp").expectFailure("refused"))
                .containsPattern("Failed regexp match.*403/125 .* is 403/107 ");
    }

    @Test
    void anotherCallerInTheCalleesBodyFailsTheScenario() {
        site.copy(USERS, "sip:alice@mcptt", "sip:alicia@mcptt");

        assertThat(new Sipp(site, "udp").expectFailure("automatic"))
                .contains("callee-automatic.xml failed")
                .contains("sip:alicia@mcptt.example.org is sip:alice@mcptt.example.org");
    }

    @Test
    void anotherHeaderValueFailsTheScenario() {
        site.copy(USERS);
        Sipp sipp = new Sipp(site, "udp", "identity: sip:mcptt@ims.example.org", "identity: sip:other@ims.example.org");

        assertThat(sipp.expectFailure("automatic")).containsPattern("Failed regexp match.*<sip:other@ims.example.org>");
    }

    @Test
    void refusedCallsFailTheLoad() {
        addLoadUsers();
        Sipp sipp = new Sipp(site, "udp", "ports: any", "ports: any\n  codecs: [PCMU]");

        assertThat(sipp.expectFailure("--calls", "3", "load")).containsPattern("Failed call .*\\| +3 ");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            forwarding-always | always: "sip:ivan                        | always: "sip:judy | forwarding-terminating
            alias-take-over   | - takeover-functional-alias-other-user   | ''                | alias-status
            call-back         | sip:bob@mcptt                            | sip:rob@mcptt     | call-back-originating
            """)
    void aServiceThatBehavesOtherwiseFailsItsScenario(String name, String text, String replacement, String scenario) {
        site.copy(USERS, text, replacement);

        assertThat(new Sipp(site, "udp").expectFailure(name)).contains(scenario + ".xml failed");
    }

    private void addLoadUsers() {
        Path users = site.copy(USERS);
        Tools.write(users, Tools.read(users) + Sipp.runWithoutServer(site, "--load-users"));
    }
}
