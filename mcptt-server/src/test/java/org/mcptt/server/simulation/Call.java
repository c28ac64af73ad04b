package org.mcptt.server.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A call as the wire shows it. */
final class Call {
    final Order order;
    final Leg caller;
    final List<Leg> callees = new ArrayList<>();

    /** When its request reached the server. */
    long asked = World.NEVER;

    /** The callee who was connected or heard first. */
    Leg winner;

    /** Whether the forwarding or the transfer that it claims has really been ordered. */
    boolean sentThere;

    boolean everEmergency;
    int records;

    Call(Order order) {
        this.order = order;
        this.caller = new Leg(this, order.caller());
        this.everEmergency = order.is(Order.Option.EMERGENCY);
    }

    Leg invite(String user) {
        Leg leg = new Leg(this, user);
        callees.add(leg);
        return leg;
    }

    /** The leg on which that user, or with no name anyone, has accepted and is still a party. */
    Optional<Leg> answeredBy(String user, long now) {
        return callees.stream()
                .filter(leg -> leg.isAccepted() && !leg.isOver(now) && (user.isEmpty() || leg.user.equals(user)))
                .max(Comparator.comparingLong(leg -> leg.ended));
    }

    @Override
    public String toString() {
        return order.toString();
    }
}
