package org.mcptt.server.simulation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.server.simulation.Order.Option;

/** The rules on who is in a call and who is heard. */
final class Parties {
    /** Speech may follow its Floor Release for this long (docs/floor-control.md). */
    private static final int TAIL = 200;

    /** A BYE waits for the ACK of our 200, for 64 times T1 at most. */
    private static final int LATEST_BYE = 33_000;

    private static final Map<Option, Sight> SERVICES = Map.of(
            Option.EMERGENCY, Sight.CONNECTED_EMERGENCY,
            Option.FIRST_TO_ANSWER, Sight.CONNECTED_FIRST_TO_ANSWER,
            Option.TO_HOLDER, Sight.CONNECTED_TO_ALIAS,
            Option.FORWARDED, Sight.CONNECTED_FORWARDED_BY_CLIENT,
            Option.TRANSFERRED, Sight.CONNECTED_TRANSFER,
            Option.CONSULTING, Sight.CONNECTED_CONSULTATION,
            Option.CALLING_BACK, Sight.CONNECTED_CALL_BACK,
            Option.REMOTELY_INITIATED, Sight.CONNECTED_REMOTELY_INITIATED);

    private final World world;
    private final DecisionTable table;

    Parties(World world, DecisionTable table) {
        this.world = world;
        this.table = table;
    }

    /** The server tells a handset that it is in the call. {@code named} is the callee, if a caller is told who that is. */
    void confirmed(Leg leg, String named) {
        Call call = leg.call;
        leg.confirmed = world.now();
        if (call.records > 0) {
            expectFarewell(leg);
        }
        if (leg.isCaller()) {
            Optional<Leg> callee = call.answeredBy(named, world.now());
            world.require(callee.isPresent(), Rule.SPEECH, () -> call + " is connected before a callee has accepted");
            callee.ifPresent(this::connected);
        } else if (call.callees.stream().anyMatch(other -> !other.equals(leg) && other.confirmed != World.NEVER)) {
            world.saw(Sight.SEVERAL_ANSWERED);
            world.after(World.SLACK, () -> requireOneCallee(call, leg.confirmed));
        }
    }

    /** The call has its record, so no handset may be left to think that it goes on. */
    void over(Call call) {
        Stream.concat(Stream.of(call.caller), call.callees.stream())
                .filter(leg -> leg.confirmed != World.NEVER && leg.ended == World.NEVER)
                .forEach(this::expectFarewell);
    }

    void toldOfFloor(Leg leg, int subtype) {
        long tailEnd = world.now() + TAIL + World.SLACK;
        switch (subtype) {
            case Packets.GRANTED -> {
                leg.talksUntil = World.NEVER;
                leg.hearsUntil = -1;
            }
            case Packets.TAKEN -> {
                leg.talksUntil = Math.min(leg.talksUntil, world.now() + World.SLACK);
                leg.hearsUntil = World.NEVER;
            }
            case Packets.IDLE -> {
                leg.talksUntil = Math.min(leg.talksUntil, tailEnd);
                leg.hearsUntil = Math.min(leg.hearsUntil, tailEnd);
            }
            case Packets.DENY -> world.saw(Sight.FLOOR_DENIED);
            case Packets.REVOKE -> world.saw(Sight.FLOOR_REVOKED);
            default -> {}
        }
    }

    /** Counts the speech that tempts the server. */
    void spoke(Leg leg) {
        if (!leg.isCaller() && !leg.isAccepted()) {
            world.saw(Sight.SPEECH_BEFORE_ACCEPTANCE_SENT);
        } else if (leg.hearsUntil == World.NEVER && leg.ended == World.NEVER) {
            world.saw(Sight.SPEECH_WITHOUT_FLOOR_SENT);
        }
    }

    /** The server sends a party speech that it took in at step {@code read}. */
    void relayed(Leg hearer, String speaker, int read) {
        Call call = hearer.call;
        long now = world.now();
        Leg talker = hearer.isCaller()
                ? call.answeredBy(speaker, now).orElse(null)
                : speaker.equals(call.caller.user) ? call.caller : null;
        if (talker == null || talker.isOver(now) || hearer.isOver(now)) {
            world.require(
                    false,
                    Rule.SPEECH,
                    () -> hearer.user + " hears " + speaker + ", though they are not both accepted parties of " + call);
            return;
        }
        Leg callee = hearer.isCaller() ? talker : hearer;
        world.require(
                read >= callee.accepted,
                Rule.SPEECH,
                () -> "speech from before " + callee.user + " accepted " + call + " is relayed");
        won(callee);
        if (!call.everEmergency) {
            table.inUse(callee);
        }
        if (call.order.is(Option.NO_FLOOR) || !callee.takesFloorControl) {
            world.saw(Sight.SPEECH_WITHOUT_FLOOR_CONTROL);
            return;
        }
        world.saw(Sight.SPEECH_WITH_FLOOR_CONTROL);
        // A grant that passes through a session's relay may leave after the speech that it allows.
        world.require(
                now <= hearer.hearsUntil && (talker.inSession || now <= talker.talksUntil),
                Rule.FLOOR,
                () -> hearer.user + " hears " + speaker + ", who does not have the floor");
    }

    private void connected(Leg callee) {
        Call call = callee.call;
        won(callee);
        table.inUse(callee);
        SERVICES.forEach((option, sight) -> world.sawIf(call.order.is(option), sight));
        world.sawIf(callee.told == Order.Mode.AUTOMATIC, Sight.CONNECTED_AUTOMATIC);
        world.sawIf(callee.told == Order.Mode.MANUAL, Sight.CONNECTED_MANUAL);
        world.sawIf(callee.told == Order.Mode.FORCED, Sight.CONNECTED_FORCED);
        world.sawIf(
                callee.told == Order.Mode.AUTOMATIC && call.order.mode() == Order.Mode.NONE,
                Sight.CONNECTED_BY_SETTING);
        world.sawIf(callee.showsAlias, Sight.CONNECTED_AS_ALIAS);
        world.sawIf(
                call.order.targets().size() == 1 && !call.order.targets().contains(callee.user),
                Sight.CONNECTED_FORWARDED_BY_SERVER);
        world.sawIf(callee.replacesConsultation, Sight.CONNECTED_ANNOUNCED_TRANSFER);
        world.sawIf(callee.replacesSession, Sight.CONNECTED_REPLACING_SESSION);
        world.sawIf(call.caller.inSession, Sight.CONNECTED_FROM_SESSION);
        world.sawIf(
                callee.inSession,
                callee.told == Order.Mode.MANUAL ? Sight.CONNECTED_TO_RUNG_SESSION : Sight.CONNECTED_TO_SESSION);
    }

    private void won(Leg callee) {
        Call call = callee.call;
        if (call.winner == null) {
            call.winner = callee;
        }
        world.require(
                call.winner.user.equals(callee.user),
                Rule.WINNER,
                () -> call.winner.user + " and " + callee.user + " both have " + call);
    }

    private void requireOneCallee(Call call, long confirmedBy) {
        List<String> kept = call.callees.stream()
                .filter(leg -> leg.confirmed <= confirmedBy && leg.ended == World.NEVER && !leg.mayHaveLeft)
                .map(leg -> leg.user)
                .toList();
        world.require(kept.size() <= 1, Rule.WINNER, () -> kept + " are all kept in " + call);
    }

    private void expectFarewell(Leg leg) {
        world.after(
                leg.isCaller() || leg.inSession ? LATEST_BYE : World.SLACK,
                () -> world.require(
                        leg.ended != World.NEVER || leg.mayHaveLeft,
                        Rule.REMAINS,
                        () -> leg.user + " is never told of the end of " + leg.call));
    }
}
