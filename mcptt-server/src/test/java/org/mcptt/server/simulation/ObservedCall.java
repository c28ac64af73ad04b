package org.mcptt.server.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The invariant checker's model of one call, built from the messages that it observes. */
final class ObservedCall {
    final CallIntent intent;
    final ObservedLeg caller;
    final List<ObservedLeg> callees = new ArrayList<>();

    /** The time at which the call's request reached the server. */
    long requestedAt = SimulationContext.NEVER;

    /** The first callee that was connected or whose speech was relayed. */
    ObservedLeg winner;

    /** True if the call claims to follow a forwarding or a transfer, and the server did request one. */
    boolean redirectAuthorised;

    boolean everEmergency;
    int records;

    ObservedCall(CallIntent intent) {
        this.intent = intent;
        this.caller = new ObservedLeg(this, intent.caller());
        this.everEmergency = intent.is(CallIntent.Option.EMERGENCY);
    }

    ObservedLeg addCallee(String user) {
        ObservedLeg leg = new ObservedLeg(this, user);
        callees.add(leg);
        return leg;
    }

    /** Finds the leg on which the user has accepted the call and not yet left it. An empty name matches any user. */
    Optional<ObservedLeg> answeredBy(String user, long now) {
        return callees.stream()
                .filter(leg -> leg.isAccepted() && !leg.isOver(now) && (user.isEmpty() || leg.user.equals(user)))
                .max(Comparator.comparingLong(leg -> leg.endedAt));
    }

    @Override
    public String toString() {
        return intent.toString();
    }
}
