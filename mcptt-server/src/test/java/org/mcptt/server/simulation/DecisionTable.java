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
import org.mcptt.server.simulation.Order.Mode;
import org.mcptt.server.simulation.Order.Option;

/** The rule on rights and commencement, from the tables in docs/calls.md and docs/services.md. It calls no server code. */
final class DecisionTable {
    /** A forwarding that a user has asked for. It counts if the user had the right to. */
    private record Diversion(String from, String to, Right needs, long asked) {}

    private record Permit(String user, String target, Option claim) {}

    private final World world;
    private final Map<String, History<Profile>> profiles = new LinkedHashMap<>();
    private final Map<String, History<Boolean>> setToAutomatic = new HashMap<>();
    private final Set<String> aliasWanted = new HashSet<>();
    private final List<Diversion> diversions = new ArrayList<>();
    private final List<Permit> permits = new ArrayList<>();

    DecisionTable(World world) {
        this.world = world;
    }

    void provision(Profile profile) {
        world.note(() -> "users: " + profile);
        if (!profiles.containsKey(profile.name())) {
            profiles.put(profile.name(), new History<>());
            setToAutomatic.put(profile.name(), new History<>());
            setToAutomatic.get(profile.name()).set(0, false);
            profile.forwarding()
                    .values()
                    .forEach(to -> diversions.add(new Diversion(profile.name(), to, CALL_FORWARDING, 0)));
        }
        profiles.get(profile.name()).set(world.now(), profile);
    }

    List<Profile> profiles() {
        return profiles.values().stream().map(History::latest).toList();
    }

    void published(String user, Sip publish) {
        if (publish.header("Event").equals("presence")) {
            aliasWanted.add(user);
        } else {
            setToAutomatic
                    .get(user)
                    .set(world.now(), publish.element("answer-mode").equals("automatic"));
        }
    }

    /** A user's MESSAGE has reached the server. */
    void asked(String user, Sip message) {
        String type = message.element("request-type");
        if (type.equals(Messages.FORWARD)) {
            diversions.add(new Diversion(
                    user,
                    Sip.nameIn(message.element("mcptt-called-party-id")),
                    CALL_FORWARD_MANUAL_INPUT,
                    world.now()));
        } else if (type.equals(Messages.SET_FORWARDING)) {
            diversions.add(new Diversion(
                    user, Sip.nameIn(message.element("call-forwarding-target")), CALL_FORWARDING, world.now()));
        }
    }

    /** The server sends a user a MESSAGE. */
    void told(String user, Sip message) {
        String sender = Sip.nameIn(message.element("mcptt-calling-user-id"));
        String target = Sip.nameIn(message.element("mcptt-called-party-id"));
        String type = message.element("request-type");
        long now = world.now();
        boolean allowed = switch (type) {
            case Messages.FORWARD -> forwardedTo(List.of(sender), 0).contains(target);
            case Messages.TRANSFER -> had(sender, CALL_TRANSFER, now) && had(sender, CALL_TRANSFER_TO_ANY_USER, now);
            case Messages.CALL_BACK -> had(sender, REQUEST_PRIVATE_CALL_CALL_BACK, now);
            case Messages.REMOTE_CALL -> had(sender, REQUEST_REMOTE_INIT_PRIVATE_CALL, now);
            default -> true;
        };
        require(allowed, () -> user + " gets a " + type + " to which " + sender + " has no right");
        if (type.equals(Messages.FORWARD) || type.equals(Messages.TRANSFER)) {
            permits.add(
                    new Permit(user, target, type.equals(Messages.FORWARD) ? Option.FORWARDED : Option.TRANSFERRED));
        }
    }

    /** The server tells a party that the other has declared an emergency. */
    void upgraded(Call call, String declarer) {
        require(
                had(declarer, EMERGENCY_PRIVATE_CALL, call.asked),
                () -> declarer + " upgrades a call without the right");
    }

    /** The server invites a callee. */
    void invited(Leg leg) {
        Call call = leg.call;
        Order order = call.order;
        for (Option claim : List.of(Option.FORWARDED, Option.TRANSFERRED)) {
            if (order.is(claim) && !call.sentThere) {
                call.sentThere = permits.remove(
                        new Permit(order.caller(), order.targets().get(0), claim));
                require(call.sentThere, () -> "nobody has ordered " + call);
            }
        }
        boolean named = order.targets().isEmpty()
                ? aliasWanted.contains(leg.user)
                : order.targets().contains(leg.user);
        require(named || isForwarded(leg), () -> leg.user + " is invited to " + call + ", which is not for that user");
        require(
                mayUseService(call) && (order.is(Option.EMERGENCY) ? mayCallForHelp(leg) : mayTalk(leg, call.asked)),
                () -> leg.user + " is invited to " + call + ", without its rights");
        require(isRightMode(leg, leg.told), () -> leg.user + " is told " + leg.told + " in " + call);
    }

    /** The call is connected, or carries speech: what has been withdrawn since the invitation counts now. */
    void inUse(Leg callee) {
        Call call = callee.call;
        long now = world.now();
        require(
                (call.order.is(Option.EMERGENCY) && had(call.order.caller(), EMERGENCY_PRIVATE_CALL, now))
                        || mayTalk(callee, now),
                () -> call + " is connected to " + callee.user + " after its rights were withdrawn");
    }

    private boolean mayUseService(Call call) {
        String caller = call.order.caller();
        return (!call.order.is(Option.FIRST_TO_ANSWER) || had(caller, REQUEST_FIRST_TO_ANSWER_CALL, call.asked))
                && (!call.order.is(Option.CONSULTING) || had(caller, CALL_TRANSFER, call.asked));
    }

    private boolean mayCallForHelp(Leg leg) {
        Order order = leg.call.order;
        return profiles.get(order.caller())
                .since(
                        leg.call.asked,
                        caller -> caller.has(EMERGENCY_PRIVATE_CALL)
                                && (lets(caller.emergencyRecipients(), leg.user)
                                        || (isForwarded(leg)
                                                && lets(
                                                        caller.emergencyRecipients(),
                                                        order.targets().get(0)))));
    }

    private boolean mayTalk(Leg leg, long since) {
        Call call = leg.call;
        String from = call.order.caller();
        return had(from, PRIVATE_CALL, since)
                && profiles.get(leg.user)
                        .since(
                                since,
                                callee -> callee.has(PRIVATE_CALL_PARTICIPATION)
                                        && (lets(callee.mayBeCalledBy(), from)
                                                || callee.has(TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER)))
                && (call.sentThere
                        || mayCall(from, leg.user, since)
                        || (isForwarded(leg)
                                && mayCall(from, call.order.targets().get(0), call.asked)));
    }

    private boolean mayCall(String from, String to, long since) {
        return profiles.get(from)
                .since(since, caller -> lets(caller.mayCall(), to) || caller.has(PRIVATE_CALL_TO_ANY_USER));
    }

    boolean isRightMode(Leg leg, Mode told) {
        Order order = leg.call.order;
        long since = leg.call.asked;
        if (order.is(Option.FIRST_TO_ANSWER)) {
            return told == Mode.MANUAL;
        }
        Predicate<Right> may = right -> had(order.caller(), right, since);
        boolean emergency = order.is(Option.EMERGENCY);
        boolean askedAutomatic = order.mode() == Mode.AUTOMATIC || (emergency && order.mode() == Mode.FORCED);
        // An emergency loses a mode to which it has no right, and goes on.
        boolean leftToCallee = order.mode() == Mode.NONE
                || (emergency
                        && askedAutomatic
                        && profiles.get(order.caller()).since(since, caller -> !caller.has(AUTOMATIC_COMMENCEMENT)));
        History<Boolean> setting = setToAutomatic.get(leg.user);
        return switch (told) {
            case FORCED -> order.mode() == Mode.FORCED && may.test(FORCE_AUTO_ANSWER);
            case AUTOMATIC ->
                (askedAutomatic && may.test(AUTOMATIC_COMMENCEMENT))
                        || (leftToCallee && setting.since(since, automatic -> automatic));
            case MANUAL ->
                (order.mode() == Mode.MANUAL || leftToCallee)
                        && (emergency || leg.replacesConsultation || may.test(MANUAL_COMMENCEMENT));
            case NONE -> false;
        };
    }

    /** Whether forwardings can lead from the call's one target to this callee. */
    private boolean isForwarded(Leg leg) {
        Order order = leg.call.order;
        return !order.is(Option.FIRST_TO_ANSWER)
                && forwardedTo(order.targets(), leg.call.asked).contains(leg.user);
    }

    private Set<String> forwardedTo(List<String> from, long since) {
        Set<String> reached = new HashSet<>();
        for (int hop = 0; hop < Profile.NAMES.size(); hop++) {
            for (Diversion one : diversions) {
                if ((from.contains(one.from) || reached.contains(one.from))
                        && had(one.from, one.needs, Math.max(since, one.asked))) {
                    reached.add(one.to);
                }
            }
        }
        return reached;
    }

    private boolean had(String user, Right right, long since) {
        return profiles.get(user).since(since, profile -> profile.has(right));
    }

    private static boolean lets(List<String> list, String user) {
        return list.isEmpty() || list.contains(user);
    }

    private void require(boolean holds, Supplier<String> otherwise) {
        world.require(holds, Rule.RIGHTS, otherwise);
    }
}
