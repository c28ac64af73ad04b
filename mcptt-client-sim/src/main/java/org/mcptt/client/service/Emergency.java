package org.mcptt.client.service;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Invitation;
import org.mcptt.client.call.Service;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.body.Position;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;

/**
 * The client's side of emergency private calls: set-up, pre-emption, upgrade and cancellation (TS 24.379 6.2.8.3,
 * 11.1.1.2.1.4, 11.1.1.2.1.5).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Emergency implements Service {
    /** The server replaces these priority values with its configured ones. */
    private static final Headers EMERGENCY_PRIORITY = Headers.of("Resource-Priority", "mcpttp.15");

    private static final Headers NORMAL_PRIORITY = Headers.of("Resource-Priority", "mcpttp.0");
    private static final int ALERT_REFUSED = 149;

    private final Handset handset;
    private final Set<Call> emergencies = new HashSet<>();
    private final Set<Call> alerts = new HashSet<>();
    private @Nullable Position position;

    public Emergency(Handset handset) {
        this.handset = handset;
    }

    /** Sets the location that later emergency alerts report. */
    public void locate(@Nullable Position here) {
        position = here;
    }

    public void upgrade(boolean alert) {
        Call call = handset.speaking();
        call.conversation()
                .reinvite(withEmergency(Extras.of(handset.access().account().info()), alert), response -> {
                    Refusal refusal = Refusal.of(response);
                    if (response.isSuccess()) {
                        boolean raised = alert && !Objects.equals(refusal.warning(), ALERT_REFUSED);
                        setEmergency(call, true);
                        setMembership(alerts, call, raised || alerts.contains(call));
                        call.tell(Event.of(EventType.EMERGENCY)
                                .with("by", "local")
                                .with("alert", raised));
                    } else {
                        call.tell(refusal.event("emergency"));
                    }
                });
    }

    /** Downgrades the emergency call to an ordinary call, and cancels the local user's alert if there is one. */
    public void cancel() {
        Call call = handset.speaking();
        if (!isEmergency(call)) {
            throw new ClientException("the call is not an emergency");
        }
        McpttInfo info = handset.access().account().info().with(Element.EMERGENCY_IND, false);
        Extras extras = Extras.of(alerts.contains(call) ? info.with(Element.ALERT_IND, false) : info);
        call.conversation().reinvite(extras.with(NORMAL_PRIORITY), response -> {
            if (response.isSuccess()) {
                setEmergency(call, false);
                call.tell(Event.of(EventType.EMERGENCY_CANCELLED).with("by", "local"));
            } else {
                call.tell(Refusal.of(response).event("emergency-cancel"));
            }
        });
    }

    @Override
    public void makeRoom(CallRequest request) {
        if (request.has(CallOption.EMERGENCY)) {
            ordinaryCalls().forEach(Emergency::preempt);
        }
    }

    @Override
    public Extras dialling(CallRequest request, Extras extras) {
        return request.has(CallOption.EMERGENCY) ? withEmergency(extras, request.has(CallOption.ALERT)) : extras;
    }

    @Override
    public void invited(Invitation invitation) {
        if (!invitation.info().isSet(Element.EMERGENCY_IND)) {
            return;
        }
        invitation.show("emergency", true);
        invitation.show("alert", invitation.info().isSet(Element.ALERT_IND));
        invitation.show(
                "location", invitation.request().map(Emergency::locationIn).orElse(null));
        // Accept an emergency call even if the dialog that it replaces has already ended.
        invitation.allowReplaces();
        List<Call> ordinary = ordinaryCalls();
        ordinary.forEach(invitation::override);
        invitation.onTaken(call -> {
            ordinary.forEach(Emergency::preempt);
            emergencies.add(call);
        });
    }

    @Override
    public void connected(Call call, McpttInfo answer) {
        setEmergency(call, isEmergency(call) || wasRequested(call, CallOption.EMERGENCY));
        setMembership(alerts, call, wasRequested(call, CallOption.ALERT));
    }

    @Override
    public boolean changing(Call call, SessionChange change) {
        McpttInfo info = Bodies.of(change.request()).mcpttInfo();
        if (info.get(Element.EMERGENCY_IND).isEmpty()) {
            return false;
        }
        boolean raised = info.isSet(Element.EMERGENCY_IND);
        if (change.accept(Extras.NONE) && (raised || isEmergency(call))) {
            setEmergency(call, raised);
            Event event = raised
                    ? Event.of(EventType.EMERGENCY)
                            .with("alert", info.isSet(Element.ALERT_IND))
                            .with("location", locationIn(change.request()))
                    : Event.of(EventType.EMERGENCY_CANCELLED);
            call.tell(event.with("by", "remote"));
        }
        return true;
    }

    /** Handles the INFO that follows warning 149, which gives the state of the alert. */
    @Override
    public void informed(Call call, McpttInfo info) {
        if (info.get(Element.ALERT_IND).isPresent()) {
            boolean stands = info.isSet(Element.ALERT_IND);
            setMembership(alerts, call, stands);
            call.tell(Event.of(EventType.REFUSED)
                    .with("request", stands ? "alert-cancel" : "alert")
                    .with("reason", stands ? "the alert still stands" : "the emergency goes on without the alert"));
        }
    }

    @Override
    public void ended(Call call) {
        emergencies.remove(call);
        alerts.remove(call);
    }

    @Override
    public Event describe(Event status) {
        return status.with("emergency", handset.activeCalls().stream().anyMatch(this::isEmergency) ? true : null);
    }

    private Extras withEmergency(Extras extras, boolean alert) {
        return extras.with(EMERGENCY_PRIORITY)
                .with(McpttInfo.EMPTY.with(Element.EMERGENCY_IND, true).with(Element.ALERT_IND, alert))
                .withParts(alert ? List.of(Position.emergencyReport(position)) : List.of());
    }

    private void setEmergency(Call call, boolean emergency) {
        // A call on a pre-established session may end before its re-INVITE is answered.
        if (call.state() == Call.State.CONNECTED) {
            setMembership(emergencies, call, emergency);
            setMembership(alerts, call, emergency && alerts.contains(call));
            call.media().emergency(emergency);
        }
    }

    private boolean isEmergency(Call call) {
        return emergencies.contains(call)
                || (call.state() == Call.State.CALLING && wasRequested(call, CallOption.EMERGENCY));
    }

    private List<Call> ordinaryCalls() {
        return handset.activeCalls().stream().filter(call -> !isEmergency(call)).toList();
    }

    private static void preempt(Call call) {
        call.hangUp(Call.ending("pre-empted", "it gave way to an emergency call"));
    }

    private static boolean wasRequested(Call call, CallOption option) {
        return call.request().filter(request -> request.has(option)).isPresent();
    }

    private static @Nullable String locationIn(SipRequest request) {
        return Position.in(request).map(Position::toString).orElse(null);
    }

    private static void setMembership(Set<Call> calls, Call call, boolean member) {
        if (member) {
            calls.add(call);
        } else {
            calls.remove(call);
        }
    }
}
