package org.mcptt.server.emergency;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.server.alias.Activations;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Change;
import org.mcptt.server.call.Dismissal;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Place;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.member.Waiting;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.Check;
import org.mcptt.server.roles.DeferredLeg;
import org.mcptt.server.roles.Invitation;
import org.mcptt.server.roles.Service;
import org.mcptt.server.roles.Step;
import org.mcptt.server.user.Directory;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.time.Scheduler;

/** A call that is an emergency from the start. The one right is enough for it, and it gets through to a busy callee. */
public final class Emergency implements Service {

    /** How long the INVITE waits for the handset to answer the BYE. */
    private static final Duration LONGEST_EVICTION = Duration.ofMillis(200);

    private final String priority;
    private final Activations activations;
    private final Occupancy occupancy;
    private final Upgrades upgrades;

    /** With the Resource-Priority value of an emergency. */
    public Emergency(String priority, Directory directory, Occupancy occupancy, Activations activations) {
        this.activations = activations;
        this.priority = priority;
        this.occupancy = occupancy;
        this.upgrades = new Upgrades(priority, directory);
    }

    /** From any thread. */
    public static boolean isOn(Attempt attempt) {
        return new EmergencyState(attempt).isOn();
    }

    /** Those of the two who are in the emergency state. */
    public static <T> Stream<T> declarers(Attempt attempt, T caller, T callee) {
        return Stream.of(Party.values())
                .filter(new EmergencyState(attempt)::isIn)
                .map(party -> party == Party.CALLER ? caller : callee);
    }

    @Override
    public CallRequest recognise(CallRequest request) {
        Optional<User> caller = request.caller();
        if (!request.info().isSet(McpttInfo.Element.EMERGENCY_IND)) {
            if (request.submission().message().headers().lists("Resource-Priority", priority)) {
                caller.ifPresent(user -> Indications.requireRight(user, Optional.empty()));
            }
            return request;
        }
        boolean asked = request.info().isSet(McpttInfo.Element.ALERT_IND);
        boolean alert = asked && Indications.may(caller, Right.ACTIVATE_EMERGENCY_ALERT);
        EmergencyState state = new EmergencyState(request.submission().attempt());
        if (asked) {
            state.alert(alert ? EmergencyState.Alert.RAISED : EmergencyState.Alert.REFUSED);
        }
        // Also if it is then refused: somebody has asked for help.
        if (!request.isRehearsal()) {
            state.enter(Party.CALLER, request.callerId());
        }
        Indications.requireNoImminentPeril(request.info());
        caller.ifPresent(user -> request.check(
                "the caller may make emergency calls", () -> Indications.requireRight(user, Optional.empty())));
        Extras declared =
                Indications.declaring(priority, alert, request.submission().bodies());
        return request.waiving(
                        Check.CALLING_RIGHT,
                        Check.MODE_RIGHT,
                        Check.MAY_CALL,
                        Check.CALL_LIMIT,
                        Check.SETTING,
                        Check.MAY_BE_CALLED,
                        Check.CALLEE_BUSY)
                .asking(allowedMode(request))
                .telling(request.onward()
                        .with(declared.headers())
                        .with(declared.info())
                        .withParts(declared.parts()));
    }

    /** A mode without its right costs the caller the mode, not the call. */
    private static Commencement allowedMode(CallRequest request) {
        Optional<User> caller = request.caller();
        boolean automatic = Indications.may(caller, Right.AUTOMATIC_COMMENCEMENT);
        return switch (request.asked()) {
            case FORCED ->
                Indications.may(caller, Right.FORCE_AUTO_ANSWER)
                        ? Commencement.FORCED
                        : automatic ? Commencement.AUTOMATIC : Commencement.UNSPECIFIED;
            case AUTOMATIC -> automatic ? Commencement.AUTOMATIC : Commencement.UNSPECIFIED;
            case MANUAL, FORCED_MANUAL, UNSPECIFIED -> request.asked();
        };
    }

    @Override
    public CalleeLeg controlling(CallRequest request, Step next) {
        if (request.isEmergency()) {
            String target = request.target();
            request.caller()
                    .ifPresent(user -> request.check(
                            Check.RECIPIENTS,
                            "the callee is among the caller's emergency recipients",
                            () -> Indications.requireRight(
                                    user,
                                    Optional.of(user.emergencyRecipients().stream()
                                            .filter(aliasId -> activations.holds(target, aliasId))
                                            .findFirst()
                                            .orElse(target)))));
        }
        return next.invite(request);
    }

    /** The callee's oldest ordinary calls make room, and have their BYE before our INVITE. */
    @Override
    public CalleeLeg dialling(Invitation invitation, Supplier<CalleeLeg> next, Step anew) {
        CallRequest request = invitation.request();
        if (!request.isEmergency() || invitation.local().isEmpty() || request.isRehearsal()) {
            return next.get();
        }
        Scheduler owner = request.courier().owner();
        Dismissal dismissal = new Dismissal(
                "pre-empted by the emergency call "
                        + request.submission().attempt().id(),
                true);
        CompletableFuture<Boolean> room = Waiting.on(
                        owner, occupancy.placesOf(List.of(invitation.calleeId()), Occupancy.URGENT_PATIENCE))
                .thenCompose(places -> evict(places, dismissal, owner));
        return DeferredLeg.after(request, room, done -> next.get());
    }

    private CompletableFuture<Boolean> evict(List<Place> places, Dismissal dismissal, Scheduler owner) {
        CompletableFuture<?>[] evictions = places.stream()
                .filter(place -> !isOn(place.attempt()))
                .limit(Math.max(0, 1 - occupancy.room(places)))
                .map(place -> occupancy.evict(place, dismissal))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture<Boolean> room = CompletableFuture.allOf(evictions).handle((none, failure) -> true);
        if (!room.isDone()) {
            owner.schedule(LONGEST_EVICTION, () -> room.complete(false));
        }
        return room;
    }

    @Override
    public Acceptance answered(Call call, Acceptance acceptance) {
        EmergencyState state = new EmergencyState(call.attempt());
        if (state.isOn()) {
            call.media().emergency(Party.CALLER, true);
        }
        return state.hasAlert(EmergencyState.Alert.REFUSED)
                ? acceptance.with(Indications.infoPending(call.agent()))
                : acceptance;
    }

    @Override
    public void connected(Call call) {
        if (new EmergencyState(call.attempt()).hasAlert(EmergencyState.Alert.REFUSED)) {
            call.leg(Party.CALLER).inform(Indications.of(true, false));
        }
    }

    @Override
    public void resumed(Call call) {
        declarers(call.attempt(), Party.CALLER, Party.CALLEE)
                .forEach(party -> call.media().emergency(party, true));
    }

    @Override
    public boolean isUrgent(Attempt attempt) {
        return isOn(attempt);
    }

    @Override
    public boolean changing(Call call, Party from, Change change) {
        return upgrades.changing(call, from, change);
    }
}
