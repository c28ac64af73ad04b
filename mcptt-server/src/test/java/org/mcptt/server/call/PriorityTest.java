package org.mcptt.server.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.server.Party;

/** Members of an earlier release read a call's priority from its attributes, so the spelling is fixed. */
class PriorityTest {
    private final CallAttempt attempt = new CallAttempt("1", Instant.EPOCH, "sip:a@x", "c", new CallAttributes());

    @Test
    void aNormalCallHasNoAttribute() {
        assertThat(CallAttemptState.of(attempt).notes()).isEmpty();
        assertThat(CallAttemptState.of(attempt).restore().priority()).isEqualTo(Priority.NORMAL);
    }

    @Test
    void eachPartyIsListedOnceInTheOrderOfDeclaration() {
        Priority byCallee = Priority.NORMAL.withEmergencyOf(Party.CALLEE);
        assertReplicatedAs(byCallee, "callee");
        assertReplicatedAs(byCallee.withEmergencyOf(Party.CALLEE), "callee");
        assertReplicatedAs(byCallee.withEmergencyOf(Party.CALLER), "callee,caller");
    }

    @Test
    void aCancelledEmergencyIsRememberedAndCanBeDeclaredAgain() {
        assertReplicatedAs(Priority.CANCELLED, "cancelled");
        assertThat(attempt.priority().isEmergency()).isFalse();
        assertThat(attempt.priority().wasEverEmergency()).isTrue();
        assertReplicatedAs(Priority.CANCELLED.withEmergencyOf(Party.CALLER), "caller");
    }

    private void assertReplicatedAs(Priority priority, String attribute) {
        attempt.attributes().priority(priority);
        CallAttemptState state = CallAttemptState.of(attempt);
        assertThat(state.notes()).isEqualTo(Map.of(CallAttributes.Key.EMERGENCY, attribute));
        assertThat(state.restore().priority()).isEqualTo(priority);
    }
}
