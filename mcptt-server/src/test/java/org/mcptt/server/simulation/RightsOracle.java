package org.mcptt.server.simulation;

import static org.mcptt.server.identity.profile.Right.AUTOMATIC_COMMENCEMENT;
import static org.mcptt.server.identity.profile.Right.CALL_FORWARDING;
import static org.mcptt.server.identity.profile.Right.CALL_FORWARD_MANUAL_INPUT;
import static org.mcptt.server.identity.profile.Right.CALL_TRANSFER;
import static org.mcptt.server.identity.profile.Right.CALL_TRANSFER_TO_ANY_USER;
import static org.mcptt.server.identity.profile.Right.EMERGENCY_PRIVATE_CALL;
import static org.mcptt.server.identity.profile.Right.FORCE_AUTO_ANSWER;
import static org.mcptt.server.identity.profile.Right.MANUAL_COMMENCEMENT;
import static org.mcptt.server.identity.profile.Right.PRIVATE_CALL;
import static org.mcptt.server.identity.profile.Right.PRIVATE_CALL_PARTICIPATION;
import static org.mcptt.server.identity.profile.Right.PRIVATE_CALL_TO_ANY_USER;
import static org.mcptt.server.identity.profile.Right.REQUEST_FIRST_TO_ANSWER_CALL;
import static org.mcptt.server.identity.profile.Right.REQUEST_PRIVATE_CALL_CALL_BACK;
import static org.mcptt.server.identity.profile.Right.REQUEST_REMOTE_INIT_PRIVATE_CALL;
import static org.mcptt.server.identity.profile.Right.TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.simulation.CallIntent.Mode;
import org.mcptt.server.simulation.CallIntent.Option;

/**
 * The test oracle for rights and commencement modes. It implements the tables in docs/calls.md and docs/services.md a
 * second time, and calls none of the server's decision code.
 */
final class RightsOracle {
    /** A forwarding that a user has provisioned or requested. It is valid only if the user had the required right. */
    private record Forwarding(String from, String to, Right requiredRight, long requestedAt) {}

    private record OneTimeAuthorisation(String user, String target, Option claim) {}

    private final SimulationContext context;
    private final Map<String, ValueHistory<UserProfile>> profiles = new LinkedHashMap<>();
    private final Map<String, ValueHistory<Boolean>> setToAutomatic = new HashMap<>();
    private final Set<String> aliasWanted = new HashSet<>();
    private final List<Forwarding> forwardings = new ArrayList<>();
    private final List<OneTimeAuthorisation> authorisations = new ArrayList<>();

    RightsOracle(SimulationContext context) {
        this.context = context;
    }

    void provision(UserProfile profile) {
        context.trace(() -> "users: " + profile);
        if (!profiles.containsKey(profile.name())) {
            profiles.put(profile.name(), new ValueHistory<>());
            setToAutomatic.put(profile.name(), new ValueHistory<>());
            setToAutomatic.get(profile.name()).set(0, false);
            profile.forwarding()
                    .values()
                    .forEach(to -> forwardings.add(new Forwarding(profile.name(), to, CALL_FORWARDING, 0)));
        }
        profiles.get(profile.name()).set(context.now(), profile);
    }

    List<UserProfile> profiles() {
        return profiles.values().stream().map(ValueHistory::latest).toList();
    }

    void onPublish(String user, SipText publish) {
        if (publish.header("Event").equals("presence")) {
            aliasWanted.add(user);
        } else {
            setToAutomatic
                    .get(user)
                    .set(context.now(), publish.element("answer-mode").equals("automatic"));
        }
    }

    /** Notes the forwarding, if any, that a user's MESSAGE to the server requests. */
    void onMessageFromUser(String user, SipText message) {
        String type = message.element("request-type");
        if (type.equals(ServiceMessages.FORWARD)) {
            forwardings.add(new Forwarding(
                    user,
                    SipText.nameIn(message.element("mcptt-called-party-id")),
                    CALL_FORWARD_MANUAL_INPUT,
                    context.now()));
        } else if (type.equals(ServiceMessages.SET_FORWARDING)) {
            forwardings.add(new Forwarding(
                    user, SipText.nameIn(message.element("call-forwarding-target")), CALL_FORWARDING, context.now()));
        }
    }

    /** Checks that the sender of a MESSAGE that the server delivers had the right to send it. */
    void onMessageToUser(String user, SipText message) {
        String sender = SipText.nameIn(message.element("mcptt-calling-user-id"));
        String target = SipText.nameIn(message.element("mcptt-called-party-id"));
        String type = message.element("request-type");
        long now = context.now();
        boolean allowed = switch (type) {
            case ServiceMessages.FORWARD -> forwardedTo(List.of(sender), 0).contains(target);
            case ServiceMessages.TRANSFER ->
                hadRight(sender, CALL_TRANSFER, now) && hadRight(sender, CALL_TRANSFER_TO_ANY_USER, now);
            case ServiceMessages.CALL_BACK -> hadRight(sender, REQUEST_PRIVATE_CALL_CALL_BACK, now);
            case ServiceMessages.REMOTE_CALL -> hadRight(sender, REQUEST_REMOTE_INIT_PRIVATE_CALL, now);
            default -> true;
        };
        require(allowed, () -> user + " gets a " + type + " to which " + sender + " has no right");
        if (type.equals(ServiceMessages.FORWARD) || type.equals(ServiceMessages.TRANSFER)) {
            authorisations.add(new OneTimeAuthorisation(
                    user, target, type.equals(ServiceMessages.FORWARD) ? Option.FORWARDED : Option.TRANSFERRED));
        }
    }

    /** Checks that a party who has upgraded a call to an emergency had the right to do so. */
    void checkUpgrade(ObservedCall call, String declarer) {
        require(
                hadRight(declarer, EMERGENCY_PRIVATE_CALL, call.requestedAt),
                () -> declarer + " upgrades a call without the right");
    }

    /** Checks the target, the rights and the commencement mode when the server invites a callee. */
    void checkInvitation(ObservedLeg leg) {
        ObservedCall call = leg.call;
        CallIntent intent = call.intent;
        for (Option claim : List.of(Option.FORWARDED, Option.TRANSFERRED)) {
            if (intent.is(claim) && !call.redirectAuthorised) {
                call.redirectAuthorised = authorisations.remove(new OneTimeAuthorisation(
                        intent.caller(), intent.targets().get(0), claim));
                require(call.redirectAuthorised, () -> "nobody has ordered " + call);
            }
        }
        boolean named = intent.targets().isEmpty()
                ? aliasWanted.contains(leg.user)
                : intent.targets().contains(leg.user);
        require(named || isForwarded(leg), () -> leg.user + " is invited to " + call + ", which is not for that user");
        require(
                mayUseService(call)
                        && (intent.is(Option.EMERGENCY)
                                ? mayMakeEmergencyCall(leg)
                                : mayMakePrivateCall(leg, call.requestedAt)),
                () -> leg.user + " is invited to " + call + ", without its rights");
        require(
                isAllowedMode(leg, leg.signalledMode),
                () -> leg.user + " is told " + leg.signalledMode + " in " + call);
    }

    /** Checks, when a call connects or carries speech, that its rights have not been withdrawn since the invitation. */
    void checkStillAuthorised(ObservedLeg callee) {
        ObservedCall call = callee.call;
        long now = context.now();
        require(
                (call.intent.is(Option.EMERGENCY) && hadRight(call.intent.caller(), EMERGENCY_PRIVATE_CALL, now))
                        || mayMakePrivateCall(callee, now),
                () -> call + " is connected to " + callee.user + " after its rights were withdrawn");
    }

    private boolean mayUseService(ObservedCall call) {
        String caller = call.intent.caller();
        return (!call.intent.is(Option.FIRST_TO_ANSWER)
                        || hadRight(caller, REQUEST_FIRST_TO_ANSWER_CALL, call.requestedAt))
                && (!call.intent.is(Option.CONSULTING) || hadRight(caller, CALL_TRANSFER, call.requestedAt));
    }

    private boolean mayMakeEmergencyCall(ObservedLeg leg) {
        CallIntent intent = leg.call.intent;
        return profiles.get(intent.caller())
                .matchedSince(
                        leg.call.requestedAt,
                        caller -> caller.has(EMERGENCY_PRIVATE_CALL)
                                && (allows(caller.emergencyRecipients(), leg.user)
                                        || (isForwarded(leg)
                                                && allows(
                                                        caller.emergencyRecipients(),
                                                        intent.targets().get(0)))));
    }

    private boolean mayMakePrivateCall(ObservedLeg leg, long since) {
        ObservedCall call = leg.call;
        String from = call.intent.caller();
        return hadRight(from, PRIVATE_CALL, since)
                && profiles.get(leg.user)
                        .matchedSince(
                                since,
                                callee -> callee.has(PRIVATE_CALL_PARTICIPATION)
                                        && (allows(callee.mayBeCalledBy(), from)
                                                || callee.has(TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER)))
                && (call.redirectAuthorised
                        || mayCall(from, leg.user, since)
                        || (isForwarded(leg)
                                && mayCall(from, call.intent.targets().get(0), call.requestedAt)));
    }

    private boolean mayCall(String from, String to, long since) {
        return profiles.get(from)
                .matchedSince(since, caller -> allows(caller.mayCall(), to) || caller.has(PRIVATE_CALL_TO_ANY_USER));
    }

    boolean isAllowedMode(ObservedLeg leg, Mode signalled) {
        CallIntent intent = leg.call.intent;
        long since = leg.call.requestedAt;
        if (intent.is(Option.FIRST_TO_ANSWER)) {
            return signalled == Mode.MANUAL;
        }
        Predicate<Right> may = right -> hadRight(intent.caller(), right, since);
        boolean emergency = intent.is(Option.EMERGENCY);
        boolean followUp = intent.is(Option.FORWARDED) || intent.is(Option.TRANSFERRED);
        // Without the right to force, an emergency call or a follow-up call only asks for an automatic answer.
        boolean forcingFallsBack = emergency
                || (followUp
                        && profiles.get(intent.caller()).matchedSince(since, caller -> !caller.has(FORCE_AUTO_ANSWER)));
        boolean askedAutomatic = intent.mode() == Mode.AUTOMATIC || (forcingFallsBack && intent.mode() == Mode.FORCED);
        // An emergency call that asks for a mode without the right to it proceeds as if it had asked for none.
        boolean leftToCallee = intent.mode() == Mode.NONE
                || (emergency
                        && askedAutomatic
                        && profiles.get(intent.caller())
                                .matchedSince(since, caller -> !caller.has(AUTOMATIC_COMMENCEMENT)));
        ValueHistory<Boolean> setting = setToAutomatic.get(leg.user);
        return switch (signalled) {
            case FORCED -> intent.mode() == Mode.FORCED && may.test(FORCE_AUTO_ANSWER);
            case AUTOMATIC ->
                (askedAutomatic && may.test(AUTOMATIC_COMMENCEMENT))
                        || (leftToCallee && setting.matchedSince(since, automatic -> automatic));
            case MANUAL ->
                (intent.mode() == Mode.MANUAL || leftToCallee)
                        && (emergency || leg.replacesConsultation || may.test(MANUAL_COMMENCEMENT));
            case NONE -> false;
        };
    }

    /** Returns true if a chain of forwardings can lead from the call's single target to this callee. */
    private boolean isForwarded(ObservedLeg leg) {
        CallIntent intent = leg.call.intent;
        return !intent.is(Option.FIRST_TO_ANSWER)
                && forwardedTo(intent.targets(), leg.call.requestedAt).contains(leg.user);
    }

    private Set<String> forwardedTo(List<String> from, long since) {
        Set<String> reached = new HashSet<>();
        for (int hop = 0; hop < UserProfile.NAMES.size(); hop++) {
            for (Forwarding forwarding : forwardings) {
                if ((from.contains(forwarding.from) || reached.contains(forwarding.from))
                        && hadRight(
                                forwarding.from, forwarding.requiredRight, Math.max(since, forwarding.requestedAt))) {
                    reached.add(forwarding.to);
                }
            }
        }
        return reached;
    }

    private boolean hadRight(String user, Right right, long since) {
        return profiles.get(user).matchedSince(since, profile -> profile.has(right));
    }

    private static boolean allows(List<String> list, String user) {
        return list.isEmpty() || list.contains(user);
    }

    private void require(boolean holds, Supplier<String> otherwise) {
        context.require(holds, Rule.RIGHTS, otherwise);
    }
}
