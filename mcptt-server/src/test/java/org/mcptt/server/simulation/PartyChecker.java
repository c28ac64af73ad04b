package org.mcptt.server.simulation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.server.simulation.CallIntent.Option;

/** Checks the invariants on who is connected in a call, whose speech is relayed, and who is told of the release. */
final class PartyChecker {
    /** Speech may follow its Floor Release for this long (docs/floor-control.md). */
    private static final int SPEECH_TAIL_MS = 200;

    /** The server's BYE waits for the ACK of its 200, which can take up to 64 times T1. */
    private static final int MAX_BYE_DELAY_MS = 33_000;

    private static final Map<Option, CoveragePoint> SERVICES = Map.of(
            Option.EMERGENCY, CoveragePoint.CONNECTED_EMERGENCY,
            Option.FIRST_TO_ANSWER, CoveragePoint.CONNECTED_FIRST_TO_ANSWER,
            Option.TO_HOLDER, CoveragePoint.CONNECTED_TO_ALIAS,
            Option.FORWARDED, CoveragePoint.CONNECTED_FORWARDED_BY_CLIENT,
            Option.TRANSFERRED, CoveragePoint.CONNECTED_TRANSFER,
            Option.CONSULTING, CoveragePoint.CONNECTED_CONSULTATION,
            Option.CALLING_BACK, CoveragePoint.CONNECTED_CALL_BACK,
            Option.REMOTELY_INITIATED, CoveragePoint.CONNECTED_REMOTELY_INITIATED);

    private final SimulationContext context;
    private final RightsOracle oracle;

    PartyChecker(SimulationContext context, RightsOracle oracle) {
        this.context = context;
        this.oracle = oracle;
    }

    /**
     * Checks a leg whose call the server confirms. {@code named} is the callee, if the server names one to a caller.
     */
    void onConfirmed(ObservedLeg leg, String named) {
        ObservedCall call = leg.call;
        leg.confirmedAt = context.now();
        if (call.records > 0) {
            expectRelease(leg);
        }
        if (leg.isCaller()) {
            Optional<ObservedLeg> callee = call.answeredBy(named, context.now());
            context.require(callee.isPresent(), Rule.SPEECH, () -> call + " is connected before a callee has accepted");
            callee.ifPresent(this::onConnected);
        } else if (call.callees.stream()
                .anyMatch(other -> !other.equals(leg) && other.confirmedAt != SimulationContext.NEVER)) {
            context.cover(CoveragePoint.SEVERAL_ANSWERED);
            context.after(SimulationContext.TOLERANCE_MS, () -> requireOneCallee(call, leg.confirmedAt));
        }
    }

    /** Once a call has its CDR, every handset that is still in it must be told that it has ended. */
    void onRecord(ObservedCall call) {
        Stream.concat(Stream.of(call.caller), call.callees.stream())
                .filter(leg -> leg.confirmedAt != SimulationContext.NEVER && leg.endedAt == SimulationContext.NEVER)
                .forEach(this::expectRelease);
    }

    void onFloorMessage(ObservedLeg leg, int subtype) {
        long tailEnd = context.now() + SPEECH_TAIL_MS + SimulationContext.TOLERANCE_MS;
        switch (subtype) {
            case Packets.GRANTED -> {
                leg.mayTalkUntil = SimulationContext.NEVER;
                leg.mayHearUntil = -1;
            }
            case Packets.TAKEN -> {
                leg.mayTalkUntil = Math.min(leg.mayTalkUntil, context.now() + SimulationContext.TOLERANCE_MS);
                leg.mayHearUntil = SimulationContext.NEVER;
            }
            case Packets.IDLE -> {
                leg.mayTalkUntil = Math.min(leg.mayTalkUntil, tailEnd);
                leg.mayHearUntil = Math.min(leg.mayHearUntil, tailEnd);
            }
            case Packets.DENY -> context.cover(CoveragePoint.FLOOR_DENIED);
            case Packets.REVOKE -> context.cover(CoveragePoint.FLOOR_REVOKED);
            default -> {}
        }
    }

    /** Counts speech that the server must not relay, to show that the runs cover these cases. */
    void onSpeechReceived(ObservedLeg leg) {
        if (!leg.isCaller() && !leg.isAccepted()) {
            context.cover(CoveragePoint.SPEECH_BEFORE_ACCEPTANCE_SENT);
        } else if (leg.mayHearUntil == SimulationContext.NEVER && leg.endedAt == SimulationContext.NEVER) {
            context.cover(CoveragePoint.SPEECH_WITHOUT_FLOOR_SENT);
        }
    }

    /** Checks a speech packet that the server relays. The server received it at step {@code receivedAtStep}. */
    void onSpeechRelayed(ObservedLeg listener, String speaker, int receivedAtStep) {
        ObservedCall call = listener.call;
        long now = context.now();
        ObservedLeg talker = listener.isCaller()
                ? call.answeredBy(speaker, now).orElse(null)
                : speaker.equals(call.caller.user) ? call.caller : null;
        if (talker == null || talker.isOver(now) || listener.isOver(now)) {
            context.require(
                    false,
                    Rule.SPEECH,
                    () -> listener.user + " hears " + speaker + ", though they are not both accepted parties of "
                            + call);
            return;
        }
        ObservedLeg callee = listener.isCaller() ? talker : listener;
        context.require(
                receivedAtStep >= callee.acceptedAtStep,
                Rule.SPEECH,
                () -> "speech from before " + callee.user + " accepted " + call + " is relayed");
        checkSingleWinner(callee);
        if (!call.everEmergency) {
            oracle.checkStillAuthorised(callee);
        }
        if (call.intent.is(Option.NO_FLOOR) || !callee.takesFloorControl) {
            context.cover(CoveragePoint.SPEECH_WITHOUT_FLOOR_CONTROL);
            return;
        }
        context.cover(CoveragePoint.SPEECH_WITH_FLOOR_CONTROL);
        // In a pre-established session, the Floor Granted may leave the relay after the speech that it allows.
        context.require(
                now <= listener.mayHearUntil && (talker.inSession || now <= talker.mayTalkUntil),
                Rule.FLOOR,
                () -> listener.user + " hears " + speaker + ", who does not have the floor");
    }

    private void onConnected(ObservedLeg callee) {
        ObservedCall call = callee.call;
        checkSingleWinner(callee);
        oracle.checkStillAuthorised(callee);
        SERVICES.forEach((option, point) -> context.coverIf(call.intent.is(option), point));
        context.coverIf(callee.signalledMode == CallIntent.Mode.AUTOMATIC, CoveragePoint.CONNECTED_AUTOMATIC);
        context.coverIf(callee.signalledMode == CallIntent.Mode.MANUAL, CoveragePoint.CONNECTED_MANUAL);
        context.coverIf(callee.signalledMode == CallIntent.Mode.FORCED, CoveragePoint.CONNECTED_FORCED);
        context.coverIf(
                callee.signalledMode == CallIntent.Mode.AUTOMATIC && call.intent.mode() == CallIntent.Mode.NONE,
                CoveragePoint.CONNECTED_BY_SETTING);
        context.coverIf(callee.showsAlias, CoveragePoint.CONNECTED_AS_ALIAS);
        context.coverIf(
                call.intent.targets().size() == 1 && !call.intent.targets().contains(callee.user),
                CoveragePoint.CONNECTED_FORWARDED_BY_SERVER);
        context.coverIf(callee.replacesConsultation, CoveragePoint.CONNECTED_ANNOUNCED_TRANSFER);
        context.coverIf(callee.replacesSession, CoveragePoint.CONNECTED_REPLACING_SESSION);
        context.coverIf(call.caller.inSession, CoveragePoint.CONNECTED_FROM_SESSION);
        context.coverIf(
                callee.inSession,
                callee.signalledMode == CallIntent.Mode.MANUAL
                        ? CoveragePoint.CONNECTED_TO_RUNG_SESSION
                        : CoveragePoint.CONNECTED_TO_SESSION);
    }

    private void checkSingleWinner(ObservedLeg callee) {
        ObservedCall call = callee.call;
        if (call.winner == null) {
            call.winner = callee;
        }
        context.require(
                call.winner.user.equals(callee.user),
                Rule.WINNER,
                () -> call.winner.user + " and " + callee.user + " both have " + call);
    }

    private void requireOneCallee(ObservedCall call, long confirmedBy) {
        List<String> kept = call.callees.stream()
                .filter(leg ->
                        leg.confirmedAt <= confirmedBy && leg.endedAt == SimulationContext.NEVER && !leg.mayHaveLeft)
                .map(leg -> leg.user)
                .toList();
        context.require(kept.size() <= 1, Rule.WINNER, () -> kept + " are all kept in " + call);
    }

    private void expectRelease(ObservedLeg leg) {
        context.after(
                leg.isCaller() || leg.inSession ? MAX_BYE_DELAY_MS : SimulationContext.TOLERANCE_MS,
                () -> context.require(
                        leg.endedAt != SimulationContext.NEVER || leg.mayHaveLeft,
                        Rule.REMAINS,
                        () -> leg.user + " is never told of the end of " + leg.call));
    }
}
