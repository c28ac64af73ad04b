package org.mcptt.server.simulation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.simulation.Order.Mode;

/** Stands at the server's edge, works out from what passes who is in which call, and has each step judged. */
final class Witness {
    private static final Map<String, Sight> FORWARDINGS = Map.of(
            "immediate", Sight.FORWARDED_AT_ONCE,
            "no-answer", Sight.FORWARDED_ON_NO_ANSWER,
            "manual-input", Sight.FORWARDED_BY_MANUAL_INPUT);

    private final World world;
    private final DecisionTable table;
    private final Accounts accounts;
    private final Parties parties;

    /** By the Call-ID of the request. */
    private final Map<String, Call> calls = new LinkedHashMap<>();

    /** By the name that the server gave them, in Contact and in Connect. */
    private final Map<String, Call> named = new HashMap<>();

    private final Map<String, Line> lines = new HashMap<>();
    private final Map<Integer, Line> byPort = new HashMap<>();
    private final Map<String, Sip> requests = new HashMap<>();
    private final Set<String> answered = new HashSet<>();

    /** All that is asked of the server: the Call-ID of the request for which it made up a name. */
    private final UnaryOperator<String> requestOf;

    Witness(World world, DecisionTable table, UnaryOperator<String> requestOf) {
        this.world = world;
        this.table = table;
        this.requestOf = requestOf;
        this.accounts = new Accounts(world);
        this.parties = new Parties(world, table);
    }

    void ordered(String callId, Order order) {
        world.note(() -> order + " [" + callId + "]");
        calls.put(callId, new Call(order));
    }

    /** A handset has opened ports for a dialog. */
    void opened(String user, String callId, int port) {
        byPort.put(port, line(user, callId));
    }

    void recorded(CallRecord record) {
        Call call = calls.get(record.attempt().callId());
        named.put("call-" + record.attempt().id(), call);
        accounts.recorded(call, record);
        parties.over(call);
    }

    void close() {
        accounts.close(calls.values());
    }

    /** A message reaches the server, or is {@code sent} by it. */
    void passed(boolean sent, String user, Sip message) {
        note(sent, user, message::toString);
        accounts.passed(sent, message);
        Line line = line(user, message.callId);
        if (message.status == 0 && requests.putIfAbsent(message.transaction(), message) == null) {
            if (sent) {
                serverAsks(line, message);
            } else {
                handsetAsks(line, message);
            }
        } else if (message.status >= 200 && answered.add(message.transaction())) {
            if (sent) {
                serverAnswers(line, requests.get(message.transaction()), message);
            } else if (message.status == 200 && message.method.equals("INVITE")) {
                handsetAccepts(line, requests.get(message.transaction()), message);
            }
        }
    }

    /** The same for a datagram from or to a handset's media port. */
    void passed(boolean sent, int port, byte[] packet) {
        Line line = byPort.get(Voice.audioPortOf(port));
        note(sent, line.user, () -> Packets.describe(packet) + " (" + port + ")");
        if (Packets.isSessionControl(packet)) {
            sessionControl(line, Packets.sessionControl(packet));
        } else if (line.leg == null) {
            world.require(
                    !sent || !Packets.isSpeech(packet),
                    Rule.SPEECH,
                    () -> line.user + " is in no call, and hears " + Packets.speaker(packet));
        } else if (!Packets.isSpeech(packet)) {
            if (sent) {
                parties.toldOfFloor(line.leg, Packets.subtype(packet));
            }
        } else if (sent) {
            parties.relayed(line.leg, Packets.speaker(packet), Packets.step(packet));
        } else {
            parties.spoke(line.leg);
        }
    }

    private void note(boolean sent, String user, Supplier<String> what) {
        world.note(() -> String.format("%-5s %s server  %s", user, sent ? "<-" : "->", what.get()));
    }

    private Line line(String user, String callId) {
        return lines.computeIfAbsent(callId, first -> new Line(user));
    }

    private Call callNamed(String uri) {
        return named.computeIfAbsent(
                Sip.nameIn(uri), name -> calls.get(requestOf.apply(name.substring("call-".length()))));
    }

    private void handsetAsks(Line line, Sip request) {
        Call call = calls.get(request.callId);
        switch (request.method) {
            case "INVITE", "REFER" -> {
                if (!request.isInitial()) {
                    if (line.leg != null && request.element("emergency-ind").equals("true")) {
                        line.leg.call.everEmergency = true;
                    }
                } else if (call == null) {
                    line.isSession = request.method.equals("INVITE");
                } else {
                    call.asked = world.now();
                    line.leg = call.caller;
                }
            }
            case "BYE" -> world.sawIf(line.byeSent, Sight.BYE_GLARE);
            case "CANCEL" ->
                world.sawIf(call != null && call.caller.confirmed != World.NEVER, Sight.CANCEL_CROSSED_OUR_200);
            case "PUBLISH" -> table.published(line.user, request);
            case "MESSAGE" -> table.asked(line.user, request);
            default -> {}
        }
    }

    private void serverAsks(Line line, Sip request) {
        switch (request.method) {
            case "INVITE" -> {
                if (request.isInitial()) {
                    invited(line, request);
                } else {
                    reinvited(line, request);
                }
            }
            case "ACK" -> {
                if (!line.isSession && line.leg.isAccepted() && line.leg.confirmed == World.NEVER) {
                    parties.confirmed(line.leg, "");
                }
            }
            case "BYE" -> {
                line.byeSent = true;
                line.end(world.now());
            }
            case "CANCEL" -> line.cancelSent = true;
            case "MESSAGE" -> {
                table.told(line.user, request);
                Optional.ofNullable(FORWARDINGS.get(request.element("forwarding-reason")))
                        .ifPresent(world::saw);
            }
            default -> {}
        }
    }

    private void invited(Line line, Sip invite) {
        Leg leg = callNamed(invite.contact()).invite(line.user);
        line.leg = leg;
        leg.told = invite.header("Priv-Answer-Mode").equals("Auto")
                ? Mode.FORCED
                : switch (invite.header("Answer-Mode")) {
                    case "Auto" -> Mode.AUTOMATIC;
                    case "Manual" -> Mode.MANUAL;
                    default -> Mode.NONE;
                };
        leg.showsAlias = !invite.element("functional-alias-URI").isEmpty();
        Line replaced = lines.get(invite.header("Replaces").split(";", 2)[0]);
        if (replaced != null) {
            leg.replacesConsultation = leg.call.order.is(Order.Option.TRANSFERRED)
                    && replaced.leg != null
                    && replaced.leg.call.order.is(Order.Option.CONSULTING);
            leg.replacesSession = replaced.isSession && !leg.replacesConsultation;
        }
        table.invited(leg);
    }

    private void reinvited(Line line, Sip invite) {
        if (!invite.element("session-type").isEmpty()) {
            line.rung = invite;
            line.ringAccepted = Integer.MAX_VALUE;
        } else if (line.leg != null && invite.element("emergency-ind").equals("true")) {
            world.saw(Sight.EMERGENCY_UPGRADE);
            table.upgraded(line.leg.call, Sip.nameIn(invite.element("mcptt-calling-user-id")));
        } else {
            world.sawIf(invite.element("emergency-ind").equals("false"), Sight.EMERGENCY_CANCEL);
        }
    }

    private void handsetAccepts(Line line, Sip invite, Sip success) {
        if (invite.isInitial()) {
            line.leg.accepted = world.step();
            line.leg.takesFloorControl = success.port("application") != 0;
            world.sawIf(line.cancelSent, Sight.CANCEL_CROSSED_CALLEES_200);
        } else if (invite.equals(line.rung)) {
            line.ringAccepted = world.step();
        }
    }

    private void serverAnswers(Line line, Sip request, Sip response) {
        boolean success = response.status == 200;
        if (request.isRequest("BYE") && success) {
            line.end(world.now());
        } else if (request.isRequest("INVITE") && !request.isInitial()) {
            world.sawIf(success, Sight.RE_INVITE_ACCEPTED);
            world.sawIf(response.status == 491, Sight.RE_INVITE_GLARE);
        } else if (request.isRequest("REFER") && success) {
            left(lines.get(request.header("Target-Dialog")), request.header("Refer-To"));
        } else if (request.isInitial() && line.leg != null && !request.isRequest("CANCEL")) {
            Sight.named("ANSWER_" + response.outcome()).ifPresent(world::saw);
            if (success) {
                parties.confirmed(line.leg, Sip.nameIn(response.element("mcptt-called-party-id")));
            }
        }
    }

    /** By a REFER that leaves a call, or places the next. */
    private void left(Line session, String referTo) {
        if (session.leg == null) {
            return;
        }
        if (session.leg.call.equals(named.get(Sip.nameIn(referTo)))) {
            session.end(world.now());
        } else {
            session.leg.mayHaveLeft = true;
        }
    }

    private void sessionControl(Line line, SessionMessage message) {
        if (message instanceof SessionMessage.Connect connect) {
            Call call = callNamed(connect.session().uri());
            if (line.leg == null || !line.leg.call.equals(call) || line.leg.ended != World.NEVER) {
                line.end(world.now());
                connected(line, call, connect);
            }
        } else if (message instanceof SessionMessage.Disconnect disconnect) {
            if (line.leg != null
                    && line.leg.call.equals(callNamed(disconnect.session().uri()))) {
                line.end(world.now());
            }
        } else if (message instanceof SessionMessage.Acknowledgement acknowledgement
                && line.leg != null
                && !line.leg.isCaller()
                && acknowledgement.reasonCode() == SessionMessage.Acknowledgement.ACCEPTED) {
            // It does not say what it answers, so any that comes after the Connect has to count.
            line.leg.accepted = Math.min(line.leg.accepted, world.step());
        }
    }

    private void connected(Line line, Call call, SessionMessage.Connect connect) {
        Leg leg = line.user.equals(call.caller.user) ? call.caller : call.invite(line.user);
        line.leg = leg;
        leg.inSession = true;
        if (!leg.isCaller()) {
            // A Connect that follows no accepted re-INVITE tells the handset to answer by itself.
            leg.accepted = line.ringAccepted;
            leg.told = leg.isAccepted() && table.isRightMode(leg, Mode.MANUAL) ? Mode.MANUAL : Mode.AUTOMATIC;
            line.ringAccepted = Integer.MAX_VALUE;
            table.invited(leg);
        }
        parties.confirmed(leg, connect.invitedUser() == null ? "" : Sip.nameIn(connect.invitedUser()));
    }
}
