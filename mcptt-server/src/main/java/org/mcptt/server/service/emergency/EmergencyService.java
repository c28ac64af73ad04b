package org.mcptt.server.service.emergency;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallSlotState;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.ForcedRelease;
import org.mcptt.server.call.SessionModification;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.call.setup.DeferredLeg;
import org.mcptt.server.call.setup.RoutingDecision;
import org.mcptt.server.call.setup.SetupCheck;
import org.mcptt.server.call.setup.SetupStep;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.service.alias.AliasActivations;
import org.mcptt.server.support.Futures;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.time.Scheduler;

/**
 * Sets up emergency calls. The emergency right is the only right that such a call needs, and it pre-empts the ordinary
 * calls of a busy callee. {@link EmergencyUpgrades} handles an emergency that begins or ends during a call.
 */
public final class EmergencyService implements CallService {

    /** How long the emergency INVITE waits for the handset to answer the BYE of a pre-empted call. */
    private static final Duration PREEMPTION_TIMEOUT = Duration.ofMillis(200);

    private final String priority;
    private final AliasActivations activations;
    private final ActiveCallIndex activeCalls;
    private final EmergencyUpgrades upgrades;

    /** The Resource-Priority value is {@code priority} in an emergency, and {@code normalPriority} once it is cancelled. */
    public EmergencyService(
            String priority,
            String normalPriority,
            UserDirectory directory,
            ActiveCallIndex activeCalls,
            AliasActivations activations) {
        this.activations = activations;
        this.priority = priority;
        this.activeCalls = activeCalls;
        this.upgrades = new EmergencyUpgrades(priority, normalPriority, directory);
    }

    @Override
    public CallRequest recognise(CallRequest request) {
        Optional<User> caller = request.caller();
        if (!request.priority().isEmergency()) {
            if (request.received().message().headers().lists("Resource-Priority", priority)) {
                caller.ifPresent(user -> EmergencyIndications.requireRight(user, Optional.empty()));
            }
            return request;
        }
        boolean alertRequested = request.info().isSet(McpttInfo.Element.ALERT_IND);
        boolean alert = alertRequested && EmergencyIndications.may(caller, Right.ACTIVATE_EMERGENCY_ALERT);
        EmergencyState state = new EmergencyState(request.received().attempt());
        if (alertRequested) {
            state.alert(alert ? EmergencyState.Alert.RAISED : EmergencyState.Alert.REFUSED);
        }
        // The emergency is logged even if the call is then refused, because somebody has asked for help.
        request.context().warn(state.enter(Party.CALLER, request.callerId()));
        EmergencyIndications.requireNoImminentPeril(request.info());
        caller.ifPresent(user -> request.check(
                "the caller may make emergency calls",
                () -> EmergencyIndications.requireRight(user, Optional.empty())));
        Extras declared = EmergencyIndications.declaring(
                priority, alert, request.received().bodies());
        return request.waiving(
                        SetupCheck.CALLING_RIGHT,
                        SetupCheck.MODE_RIGHT,
                        SetupCheck.MAY_CALL,
                        SetupCheck.CALL_LIMIT,
                        SetupCheck.SETTING,
                        SetupCheck.MAY_BE_CALLED,
                        SetupCheck.CALLEE_BUSY)
                .withRequestedMode(allowedMode(request))
                .withOnward(request.onward()
                        .with(declared.headers())
                        .with(declared.info())
                        .withParts(declared.parts()));
    }

    /**
     * Returns the commencement mode to use. If the caller has no right to the requested mode, the call goes on with a
     * weaker one and is not refused.
     */
    private static CommencementMode allowedMode(CallRequest request) {
        Optional<User> caller = request.caller();
        boolean automatic = EmergencyIndications.may(caller, Right.AUTOMATIC_COMMENCEMENT);
        return switch (request.requestedMode()) {
            case FORCED ->
                EmergencyIndications.may(caller, Right.FORCE_AUTO_ANSWER)
                        ? CommencementMode.FORCED
                        : automatic ? CommencementMode.AUTOMATIC : CommencementMode.UNSPECIFIED;
            case AUTOMATIC -> automatic ? CommencementMode.AUTOMATIC : CommencementMode.UNSPECIFIED;
            case MANUAL, FORCED_MANUAL, UNSPECIFIED -> request.requestedMode();
        };
    }

    @Override
    public CalleeLeg controlling(CallRequest request, SetupStep next) {
        if (request.priority().isEmergency()) {
            String target = request.target();
            request.caller()
                    .ifPresent(user -> request.check(
                            SetupCheck.RECIPIENTS,
                            "the callee is among the caller's emergency recipients",
                            () -> EmergencyIndications.requireRight(
                                    user,
                                    Optional.of(user.emergencyRecipients().stream()
                                            .filter(aliasId -> activations.holds(target, aliasId))
                                            .findFirst()
                                            .orElse(target)))));
        }
        return next.invite(request);
    }

    /** Pre-empts the callee's oldest ordinary calls if it has no free slot. Their BYE is sent before the INVITE. */
    @Override
    public CalleeLeg creatingLeg(RoutingDecision decision, Supplier<CalleeLeg> next, SetupStep controlling) {
        CallRequest request = decision.request();
        if (!request.priority().isEmergency() || decision.local().isEmpty()) {
            return next.get();
        }
        Scheduler owner = request.owner();
        ForcedRelease forcedRelease = new ForcedRelease(
                "pre-empted by the emergency call "
                        + request.received().attempt().id(),
                true);
        CompletableFuture<Boolean> slotFreed = Futures.completeOn(
                        owner,
                        activeCalls.slotsOf(List.of(decision.calleeId()), ActiveCallIndex.EMERGENCY_QUERY_TIMEOUT))
                .thenCompose(slots -> preempt(slots, forcedRelease, owner));
        return DeferredLeg.after(request, slotFreed, done -> next.get());
    }

    private CompletableFuture<Boolean> preempt(
            List<CallSlotState> slots, ForcedRelease forcedRelease, Scheduler owner) {
        CompletableFuture<?>[] releases = slots.stream()
                .filter(slot -> !slot.attempt().priority().isEmergency())
                .limit(Math.max(0, 1 - activeCalls.freeSlots(slots)))
                .map(slot -> activeCalls.forceRelease(slot, forcedRelease))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture<Boolean> slotFreed = CompletableFuture.allOf(releases).handle((none, failure) -> true);
        if (!slotFreed.isDone()) {
            owner.schedule(PREEMPTION_TIMEOUT, () -> slotFreed.complete(false));
        }
        return slotFreed;
    }

    @Override
    public CalleeAnswer answered(Call call, CalleeAnswer calleeAnswer) {
        EmergencyState state = new EmergencyState(call.attempt());
        if (call.priority().isEmergency()) {
            call.media().emergency(Party.CALLER, true);
        }
        return state.hasAlert(EmergencyState.Alert.REFUSED)
                ? calleeAnswer.with(EmergencyIndications.infoPending(call.agent()))
                : calleeAnswer;
    }

    @Override
    public void connected(Call call) {
        if (new EmergencyState(call.attempt()).hasAlert(EmergencyState.Alert.REFUSED)) {
            call.leg(Party.CALLER).sendInfo(EmergencyIndications.of(true, false));
        }
    }

    @Override
    public void resumed(Call call) {
        call.priority()
                .declarers(Party.CALLER, Party.CALLEE)
                .forEach(party -> call.media().emergency(party, true));
    }

    @Override
    public boolean handleModification(Call call, Party from, SessionModification modification) {
        return upgrades.handleModification(call, from, modification);
    }
}
