package org.mcptt.server.service.emergency;

import java.util.Optional;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.Notice;
import org.mcptt.server.call.SessionModification;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.ImplicitFloorRequest;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Handles the re-INVITEs that upgrade an established call to an emergency call, or cancel its emergency. */
record EmergencyUpgrades(String priority, String normalPriority, UserDirectory directory) {
    private static final Logger LOG = LoggerFactory.getLogger(EmergencyUpgrades.class);

    /**
     * Handles a re-INVITE that changes the emergency state, and returns false for any other. Handsets repeat their
     * indications in every re-INVITE, so an indication alone does not mean a change.
     */
    boolean handleModification(Call call, Party from, SessionModification modification) {
        Bodies bodies = Bodies.of(modification.request());
        McpttInfo info = bodies.mcpttInfo();
        EmergencyState state = new EmergencyState(call.attempt());
        Optional<User> user = directory.user(call.media().idOf(from));
        if (info.isSet(McpttInfo.Element.EMERGENCY_IND)) {
            boolean newAlert = info.isSet(McpttInfo.Element.ALERT_IND) && !state.hasAlert(EmergencyState.Alert.RAISED);
            boolean repeatsEmergency = call.priority().isEmergency()
                    && info.get(McpttInfo.Element.ALERT_IND).isEmpty();
            if (repeatsEmergency
                    || (call.priority().declaredBy().contains(from) && !newAlert)
                    || (call.priority().isEmergency()
                            && !EmergencyIndications.may(user, Right.EMERGENCY_PRIVATE_CALL))) {
                return false;
            }
            upgrade(call, from, modification, bodies, user);
            return true;
        }
        if (call.priority().isEmergency()
                && info.get(McpttInfo.Element.EMERGENCY_IND).isPresent()) {
            cancel(call, from, modification, info, user);
            return true;
        }
        return false;
    }

    private void upgrade(Call call, Party from, SessionModification modification, Bodies bodies, Optional<User> user) {
        McpttInfo info = bodies.mcpttInfo();
        requireAllowed(call, from, info, user);
        boolean alertChangeRequested = info.isSet(McpttInfo.Element.ALERT_IND);
        boolean alert = alertChangeRequested && EmergencyIndications.may(user, Right.ACTIVATE_EMERGENCY_ALERT);
        CallMedia media = call.media();
        // If a partner system controls the floor, our user's request goes to it, and its own user's is not our concern.
        boolean requestsFloor = media.hasFloorControl()
                && (media.isFloorControlServer() || from == Party.CALLEE)
                && modification.offer().filter(ImplicitFloorRequest::isIn).isPresent();
        if (requestsFloor) {
            modification.acceptImplicitRequest();
        }
        Optional<Notice> notice = Optional.of(new Notice(
                addressed(call, from, EmergencyIndications.declaring(priority, alert, bodies)),
                requestsFloor && !media.isFloorControlServer(),
                response -> {
                    if (!response.isSuccess()) {
                        LOG.warn("{}", refused(call, response).field("by", media.idOf(from.other())));
                    }
                }));
        call.modifier().accept(from, modification, response(call, alertChangeRequested && !alert), notice, () -> {
            EmergencyState state = new EmergencyState(call.attempt());
            if (alert || (alertChangeRequested && !state.hasAlert(EmergencyState.Alert.RAISED))) {
                state.alert(alert ? EmergencyState.Alert.RAISED : EmergencyState.Alert.REFUSED);
            }
            LOG.warn("{}", state.enter(from, call.media().idOf(from)));
            media.emergency(from, true);
            if (requestsFloor && media.isFloorControlServer()) {
                media.requestFloor(from);
            }
            if (alertChangeRequested && !alert) {
                call.leg(from).sendInfo(EmergencyIndications.of(true, false));
            }
        });
    }

    /** Throws a {@link Refusal} unless the upgrade is allowed. That is logged, because somebody has asked for help. */
    private static void requireAllowed(Call call, Party from, McpttInfo info, Optional<User> user) {
        try {
            if (info.get(McpttInfo.Element.ALERT_IND).isEmpty()) {
                throw McpttWarning.CONTRADICTION.because("the request has emergency-ind without alert-ind");
            }
            EmergencyIndications.requireNoImminentPeril(info);
            user.ifPresent(local -> EmergencyIndications.requireRight(
                    local, Optional.of(call.media().idOf(from.other()))));
        } catch (Refusal refusal) {
            LOG.warn(
                    "{}",
                    refused(call, refusal.response(call.agent()))
                            .ofKind("emergency upgrade refused")
                            .field("from", call.media().idOf(from))
                            .field("reason", refusal.reason()));
            throw refusal;
        }
    }

    private static LogLine refused(Call call, SipResponse response) {
        return new LogLine()
                .word("EMERGENCY")
                .field("call", call.attempt().id())
                .word("upgrade refused")
                .status(response);
    }

    private void cancel(Call call, Party from, SessionModification modification, McpttInfo info, Optional<User> user) {
        if (!EmergencyIndications.may(user, Right.CANCEL_PRIVATE_EMERGENCY_CALL)) {
            throw Refusal.withInfo(
                    403,
                    McpttInfo.EMPTY.with(McpttInfo.Element.EMERGENCY_IND, true),
                    "the user lacks the right " + Right.CANCEL_PRIVATE_EMERGENCY_CALL);
        }
        EmergencyState state = new EmergencyState(call.attempt());
        boolean alertChangeRequested = state.hasAlert(EmergencyState.Alert.RAISED)
                && info.get(McpttInfo.Element.ALERT_IND).isPresent()
                && !info.isSet(McpttInfo.Element.ALERT_IND);
        boolean cancelsAlert = alertChangeRequested && EmergencyIndications.may(user, Right.CANCEL_EMERGENCY_ALERT);
        McpttInfo cancelled = EmergencyIndications.of(false, false);
        Extras extras = Extras.of(cancelsAlert ? cancelled : cancelled.only(McpttInfo.Element.EMERGENCY_IND))
                .with(Headers.of("Resource-Priority", normalPriority));
        Optional<Notice> notice = Optional.of(new Notice(addressed(call, from, extras), false, response -> {}));
        call.modifier()
                .accept(from, modification, response(call, alertChangeRequested && !cancelsAlert), notice, () -> {
                    if (cancelsAlert) {
                        state.alert(EmergencyState.Alert.CANCELLED);
                    }
                    LOG.warn("{}", state.cancel(call.media().idOf(from)));
                    call.media().emergency(from, false);
                    call.media().emergency(from.other(), false);
                    if (alertChangeRequested && !cancelsAlert) {
                        call.leg(from).sendInfo(EmergencyIndications.of(false, true));
                    }
                });
    }

    private static Extras response(Call call, boolean infoFollows) {
        return infoFollows ? Extras.NONE.with(EmergencyIndications.infoPending(call.agent())) : Extras.NONE;
    }

    /** Adds what a client needs to read the mcptt-info. Once answered, a first-to-answer call is a private call too. */
    private static Extras addressed(Call call, Party from, Extras extras) {
        String recipientId = call.media().idOf(from.other());
        return extras.with(McpttInfo.Element.SESSION_TYPE, CallRequest.PRIVATE)
                .with(McpttInfo.Element.REQUEST_URI, recipientId)
                .with(McpttInfo.Element.CALLING_USER_ID, call.media().idOf(from))
                .with(McpttInfo.Element.CALLED_PARTY_ID, recipientId);
    }
}
