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
import org.mcptt.server.simulation.CallIntent.Mode;

/**
 * Observes every message and packet that the server receives or sends, and works out who is in which call. It has each
 * step checked by {@link RightsOracle}, {@link PartyChecker}, {@link FormatChecker} and {@link FinalResponseChecker}.
 */
final class InvariantChecker {
    private static final Map<String, CoveragePoint> FORWARDINGS = Map.of(
            "immediate", CoveragePoint.FORWARDED_AT_ONCE,
            "no-answer", CoveragePoint.FORWARDED_ON_NO_ANSWER,
            "manual-input", CoveragePoint.FORWARDED_BY_MANUAL_INPUT);

    private final SimulationContext context;
    private final RightsOracle oracle;
    private final FinalResponseChecker responseChecker;
    private final PartyChecker partyChecker;
    private final RegistrationChecker registrationChecker;
    private final FormatChecker formatChecker;

    /** The calls, by the Call-ID of the caller's request. */
    private final Map<String, ObservedCall> calls = new LinkedHashMap<>();

    /** The calls, by the name that the server gave them in Contact and in Connect. */
    private final Map<String, ObservedCall> callsByServerName = new HashMap<>();

    private final Map<String, ObservedDialog> dialogs = new HashMap<>();
    private final Map<Integer, ObservedDialog> byPort = new HashMap<>();
    private final Map<String, SipText> requests = new HashMap<>();
    private final Set<String> answered = new HashSet<>();

    /** Maps the server's ID of a call to the caller's Call-ID. This is the checker's only query to the server. */
    private final UnaryOperator<String> requestOf;

    InvariantChecker(SimulationContext context, RightsOracle oracle, UnaryOperator<String> requestOf) {
        this.context = context;
        this.oracle = oracle;
        this.requestOf = requestOf;
        this.responseChecker = new FinalResponseChecker(context);
        this.formatChecker = new FormatChecker(context);
        this.registrationChecker = new RegistrationChecker(context);
        this.partyChecker = new PartyChecker(context, oracle);
    }

    void onCallIntent(String callId, CallIntent intent) {
        context.trace(() -> intent + " [" + callId + "]");
        calls.put(callId, new ObservedCall(intent));
    }

    /** Notes the media ports that a handset has opened for a dialog. */
    void onPortsOpened(String user, String callId, int port) {
        byPort.put(port, dialogOf(user, callId));
    }

    void onRecord(CallRecord record) {
        ObservedCall call = calls.get(record.attempt().callId());
        callsByServerName.put("call-" + record.attempt().id(), call);
        responseChecker.onRecord(call, record);
        partyChecker.onRecord(call);
    }

    void checkAtEnd() {
        responseChecker.checkAtEnd(calls.values());
    }

    /** Observes a SIP message that the server has {@code sent}, or else received. */
    void observe(boolean sent, String user, SipText message) {
        trace(sent, user, message::toString);
        responseChecker.onMessage(sent, message);
        ObservedDialog dialog = dialogOf(user, message.callId);
        if (message.status == 0 && requests.putIfAbsent(message.transaction(), message) == null) {
            formatChecker.onRequest(sent, dialog, message);
            if (sent) {
                onServerRequest(dialog, message);
            } else {
                onHandsetRequest(dialog, message);
            }
        } else if (message.status >= 200 && answered.add(message.transaction())) {
            formatChecker.onResponse(sent, dialog, requests.get(message.transaction()), message);
            if (sent) {
                onServerResponse(dialog, requests.get(message.transaction()), message);
            } else if (message.status == 200 && message.method.equals("INVITE")) {
                onHandsetAccept(dialog, requests.get(message.transaction()), message);
            }
        }
    }

    /** Observes a datagram to or from a handset's media port. */
    void observe(boolean sent, int port, byte[] packet) {
        ObservedDialog dialog = byPort.get(HandsetMedia.audioPortOf(port));
        trace(sent, dialog.user, () -> Packets.describe(packet) + " (" + port + ")");
        if (Packets.isSessionControl(packet)) {
            onSessionControl(dialog, Packets.sessionControl(packet));
        } else if (dialog.leg == null) {
            context.require(
                    !sent || !Packets.isSpeech(packet),
                    Rule.SPEECH,
                    () -> dialog.user + " is in no call, and hears " + Packets.speaker(packet));
        } else if (!Packets.isSpeech(packet)) {
            if (sent) {
                partyChecker.onFloorMessage(dialog.leg, Packets.subtype(packet));
            }
        } else if (sent) {
            partyChecker.onSpeechRelayed(dialog.leg, Packets.speaker(packet), Packets.step(packet));
            formatChecker.onSpeechRelayed(byPort.get(Packets.sourcePort(packet)), dialog, packet);
        } else {
            partyChecker.onSpeechReceived(dialog.leg);
        }
    }

    private void trace(boolean sent, String user, Supplier<String> what) {
        context.trace(() -> String.format("%-5s %s server  %s", user, sent ? "<-" : "->", what.get()));
    }

    private ObservedDialog dialogOf(String user, String callId) {
        return dialogs.computeIfAbsent(callId, first -> new ObservedDialog(user));
    }

    private ObservedCall callNamed(String uri) {
        return callsByServerName.computeIfAbsent(
                SipText.nameIn(uri), name -> calls.get(requestOf.apply(name.substring("call-".length()))));
    }

    private void onHandsetRequest(ObservedDialog dialog, SipText request) {
        registrationChecker.onRequest(dialog.user, request);
        ObservedCall call = calls.get(request.callId);
        switch (request.method) {
            case "INVITE", "REFER" -> {
                if (!request.isInitial()) {
                    if (dialog.leg != null && request.element("emergency-ind").equals("true")) {
                        dialog.leg.call.everEmergency = true;
                    }
                } else if (call == null) {
                    dialog.isSession = request.method.equals("INVITE");
                } else {
                    call.requestedAt = context.now();
                    dialog.leg = call.caller;
                }
            }
            case "BYE" -> context.coverIf(dialog.byeSent, CoveragePoint.BYE_GLARE);
            case "CANCEL" ->
                context.coverIf(
                        call != null && request.isInitial() && call.caller.confirmedAt != SimulationContext.NEVER,
                        CoveragePoint.CANCEL_CROSSED_OUR_200);
            case "PUBLISH" -> oracle.onPublish(dialog.user, request);
            case "MESSAGE" -> oracle.onMessageFromUser(dialog.user, request);
            default -> {}
        }
    }

    private void onServerRequest(ObservedDialog dialog, SipText request) {
        switch (request.method) {
            case "INVITE" -> {
                if (request.isInitial()) {
                    onInvite(dialog, request);
                } else {
                    onReinvite(dialog, request);
                }
            }
            case "ACK" -> {
                if (!dialog.isSession && dialog.leg.isAccepted() && dialog.leg.confirmedAt == SimulationContext.NEVER) {
                    partyChecker.onConfirmed(dialog.leg, "");
                }
            }
            case "BYE" -> {
                dialog.byeSent = true;
                dialog.end(context.now());
            }
            case "CANCEL" -> dialog.cancelSent |= request.isInitial();
            case "MESSAGE" -> {
                oracle.onMessageToUser(dialog.user, request);
                Optional.ofNullable(FORWARDINGS.get(request.element("forwarding-reason")))
                        .ifPresent(context::cover);
            }
            default -> {}
        }
    }

    private void onInvite(ObservedDialog dialog, SipText invite) {
        ObservedLeg leg = callNamed(invite.contact()).addCallee(dialog.user);
        dialog.leg = leg;
        leg.signalledMode = invite.header("Priv-Answer-Mode").equals("Auto")
                ? Mode.FORCED
                : switch (invite.header("Answer-Mode")) {
                    case "Auto" -> Mode.AUTOMATIC;
                    case "Manual" -> Mode.MANUAL;
                    default -> Mode.NONE;
                };
        leg.showsAlias = !invite.element("functional-alias-URI").isEmpty();
        ObservedDialog replaced = dialogs.get(invite.header("Replaces").split(";", 2)[0]);
        if (replaced != null) {
            leg.replacesConsultation = leg.call.intent.is(CallIntent.Option.TRANSFERRED)
                    && replaced.leg != null
                    && replaced.leg.call.intent.is(CallIntent.Option.CONSULTING);
            leg.replacesSession = replaced.isSession && !leg.replacesConsultation;
        }
        oracle.checkInvitation(leg);
    }

    private void onReinvite(ObservedDialog dialog, SipText invite) {
        if (invite.isRingingReinvite()) {
            dialog.ringingReinvite = invite;
            dialog.reinviteAcceptedAtStep = Integer.MAX_VALUE;
        } else if (dialog.leg != null && invite.element("emergency-ind").equals("true")) {
            context.cover(CoveragePoint.EMERGENCY_UPGRADE);
            oracle.checkUpgrade(dialog.leg.call, SipText.nameIn(invite.element("mcptt-calling-user-id")));
        } else {
            context.coverIf(invite.element("emergency-ind").equals("false"), CoveragePoint.EMERGENCY_CANCEL);
        }
    }

    private void onHandsetAccept(ObservedDialog dialog, SipText invite, SipText success) {
        if (invite.isInitial()) {
            dialog.leg.acceptedAtStep = context.step();
            dialog.leg.takesFloorControl = success.port("application") != 0;
            context.coverIf(dialog.cancelSent, CoveragePoint.CANCEL_CROSSED_CALLEES_200);
        } else if (invite.equals(dialog.ringingReinvite)) {
            dialog.reinviteAcceptedAtStep = context.step();
        }
    }

    private void onServerResponse(ObservedDialog dialog, SipText request, SipText response) {
        registrationChecker.onResponse(dialog.user, request, response);
        boolean success = response.status == 200;
        if (request.isRequest("BYE") && success) {
            dialog.end(context.now());
        } else if (request.isRequest("INVITE") && !request.isInitial()) {
            context.coverIf(success, CoveragePoint.RE_INVITE_ACCEPTED);
            context.coverIf(response.status == 491, CoveragePoint.RE_INVITE_GLARE);
        } else if (request.isRequest("REFER") && success) {
            onReferAccepted(dialogs.get(request.header("Target-Dialog")), request.header("Refer-To"));
        } else if (request.isInitial() && dialog.leg != null && !request.isRequest("CANCEL")) {
            CoveragePoint.named("ANSWER_" + response.outcome()).ifPresent(context::cover);
            if (success) {
                partyChecker.onConfirmed(dialog.leg, SipText.nameIn(response.element("mcptt-called-party-id")));
            }
        }
    }

    /** Handles an accepted REFER, which either leaves the session's call or places the next one. */
    private void onReferAccepted(ObservedDialog session, String referTo) {
        if (session.leg == null) {
            return;
        }
        if (session.leg.call.equals(callsByServerName.get(SipText.nameIn(referTo)))) {
            session.end(context.now());
        } else {
            session.leg.mayHaveLeft = true;
        }
    }

    private void onSessionControl(ObservedDialog dialog, SessionMessage message) {
        if (message instanceof SessionMessage.Connect connect) {
            ObservedCall call = callNamed(connect.session().uri());
            if (dialog.leg == null || !dialog.leg.call.equals(call) || dialog.leg.endedAt != SimulationContext.NEVER) {
                dialog.end(context.now());
                onConnect(dialog, call, connect);
            }
        } else if (message instanceof SessionMessage.Disconnect disconnect) {
            if (dialog.leg != null
                    && dialog.leg.call.equals(callNamed(disconnect.session().uri()))) {
                dialog.end(context.now());
            }
        } else if (message instanceof SessionMessage.Acknowledgement acknowledgement
                && dialog.leg != null
                && !dialog.leg.isCaller()
                && acknowledgement.reasonCode() == SessionMessage.Acknowledgement.ACCEPTED) {
            // An Acknowledgement does not say which message it answers, so any that follows the Connect counts.
            dialog.leg.acceptedAtStep = Math.min(dialog.leg.acceptedAtStep, context.step());
        }
    }

    private void onConnect(ObservedDialog dialog, ObservedCall call, SessionMessage.Connect connect) {
        ObservedLeg leg = dialog.user.equals(call.caller.user) ? call.caller : call.addCallee(dialog.user);
        dialog.leg = leg;
        leg.inSession = true;
        if (!leg.isCaller()) {
            // A Connect that does not follow an accepted re-INVITE means automatic commencement.
            leg.acceptedAtStep = dialog.reinviteAcceptedAtStep;
            leg.signalledMode =
                    leg.isAccepted() && oracle.isAllowedMode(leg, Mode.MANUAL) ? Mode.MANUAL : Mode.AUTOMATIC;
            dialog.reinviteAcceptedAtStep = Integer.MAX_VALUE;
            oracle.checkInvitation(leg);
        }
        partyChecker.onConfirmed(leg, connect.invitedUser() == null ? "" : SipText.nameIn(connect.invitedUser()));
    }
}
