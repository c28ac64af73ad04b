package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.client.event.EventType;
import org.mcptt.client.script.Script;

/** Tests the client's script command for every service. */
class ScriptsTest {
    @RegisterExtension
    final TestSystems systems = new TestSystems();

    @TempDir
    Path folder;

    private void run(Party party, String lines) {
        Script.parse(party.id(), lines.replace(';', '\n'), folder)
                .steps()
                .forEach(step -> step.action().accept(party.client, null));
    }

    @Test
    void eachCommandDoesWhatTheManualSays() {
        systems.start(folder, Topology.ONE_SYSTEM);
        Party alice = systems.alice;
        Party bob = systems.bob;
        Party erin = systems.erin;

        run(alice, "alias activate medic; alias status; expect aliases medic");
        run(erin, "set answer automatic; alias take-over alias:medic; expect alias-activated medic");
        run(alice, "set location 52.3791, 4.9003; call bob, erin no-floor as medic");
        run(bob, "expect incoming as=medic first-to-answer=true floor=false; answer");
        run(
                alice,
                "expect connected bob; emergency alert; expect emergency; emergency cancel; expect emergency-cancelled");
        run(bob, "expect emergency location=52.3791,4.9003");
        run(alice, "alias deactivate medic; expect alias-deactivated; consult sip:medic@fa.example.org");
        run(alice, "expect connected erin; transfer; expect transfer-outcome success");
        run(bob, "expect ended alice; transfer alice");
        run(alice, "expect incoming erin transferred=true; forward bob; expect ended forwarded");
        run(bob, "expect transfer-outcome fail; hangup");
        systems.awaitNoCall();

        run(bob, "forwarding no-answer erin 20s; expect forwarding no-answer erin; forwarding no-answer off");
        run(bob, "expect forwarding no-answer off; forwarding off; expect forwarding off");
        run(bob, "call-back request alice low; expect call-back-confirmed request; call-back cancel alice");
        run(alice, "expect call-back-requested bob low; expect call-back-cancelled bob");
        run(erin, "call-back request alice; expect call-back-confirmed");
        run(alice, "expect call-back-requested erin normal; call-back return");
        run(erin, "expect incoming alice manual; reject");
        systems.awaitNoCall();

        run(erin, "session start; expect session-ready; remote-call bob unnotified; expect connected bob; session end");
        run(bob, "expect ended erin");
        assertThat(bob.client.events()).noneMatch(event -> event.type() == EventType.REMOTE_CALL);
        systems.assertAllReleased();
    }
}
