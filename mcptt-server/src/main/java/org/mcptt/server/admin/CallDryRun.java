package org.mcptt.server.admin;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CalleeLegDecorator;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.McpttFunctions;
import org.mcptt.server.call.setup.ReceivedCallRequest;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.call.setup.RoutingDecision;
import org.mcptt.server.call.setup.SetupCheck;
import org.mcptt.server.call.setup.SetupContext;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;

/**
 * The dry run behind {@code admin why}. It runs the real MCPTT functions and services on a simulated call, and reports
 * each check and the result. It has no side effects, because the services get a {@link DryRunContext} and no real leg
 * is created.
 */
public final class CallDryRun {
    /** One check and its result, which is {@code passed}, {@code waived} or {@code failed}. */
    public record Finding(String check, String result) {}

    /** The result of a dry run. The admin API's OpenAPI document describes each field. */
    public record Verdict(
            String caller,
            String callee,
            List<Finding> checks,
            boolean allowed,
            String status,
            String reason,
            String invited,
            String device,
            String mode,
            String modeReason) {}

    private final McpttFunctions functions;
    private final UserDirectory directory;
    private final Registry registry;
    private final Router router;
    private final ActiveCallIndex activeCalls;
    private final Sdp offer;

    public CallDryRun(
            McpttFunctions functions,
            UserDirectory directory,
            Registry registry,
            Router router,
            ActiveCallIndex activeCalls,
            MediaPolicy media) {
        this.functions = functions.decisionsOnly();
        this.directory = directory;
        this.registry = registry;
        this.router = router;
        this.activeCalls = activeCalls;
        this.offer = Sdp.of(
                media.addresses().get(0),
                List.of(),
                List.of(Media.speech(
                        9,
                        "RTP/AVP",
                        List.of(new Codec(96, media.codecs().get(0) + "/16000", "")),
                        List.of(),
                        List.of())));
    }

    public Verdict run(String callerId, String calleeId, CommencementMode mode, boolean emergency, Instant now) {
        DryRunContext context = new DryRunContext(now);
        McpttInfo info = emergency ? McpttInfo.EMPTY.with(McpttInfo.Element.EMERGENCY_IND, true) : McpttInfo.EMPTY;
        try {
            RoutingDecision decision = new SimulatedCaller(context, callerId, mode).callFollowingAlias(calleeId, info);
            return new Verdict(
                    callerId,
                    calleeId,
                    context.findings(),
                    true,
                    "",
                    "",
                    decision.calleeId(),
                    decision.local()
                            .map(local -> local.device().binding().name())
                            .orElse("the partner system decides"),
                    decision.commencement() == CommencementMode.UNSPECIFIED
                            ? ""
                            : decision.commencement().toString(),
                    decision.modeReason());
        } catch (Refusal refusal) {
            SipResponse response = refusal.response(context.agent());
            if (!ReleaseCause.redirects(response)
                    && context.findings().stream()
                            .noneMatch(finding -> finding.result().equals("failed"))) {
                context.checked("the services that the call uses allow it", SetupContext.Result.FAILED);
            }
            return new Verdict(
                    callerId,
                    calleeId,
                    context.findings(),
                    false,
                    McpttWarning.statusOf(response),
                    refusal.reason(),
                    "",
                    "",
                    "",
                    "");
        }
    }

    /** Takes the steps that {@code CallSetup} takes for a real call, but reserves no call slot and creates no real leg. */
    private final class SimulatedCaller {
        private final DryRunContext context;
        private final String callerId;
        private final CommencementMode mode;

        private @Nullable RoutingDecision decided;

        SimulatedCaller(DryRunContext context, String callerId, CommencementMode mode) {
            this.context = context;
            this.callerId = callerId;
            this.mode = mode;
        }

        /** Calls again if a 300 names the holder of an alias, as a client does. */
        RoutingDecision callFollowingAlias(String calleeId, McpttInfo info) {
            try {
                return call(calleeId, info);
            } catch (Refusal refusal) {
                SipResponse response = refusal.response(context.agent());
                if (response.status() != 300) {
                    throw refusal;
                }
                context.checked(refusal.reason() + ", and the client calls again", SetupContext.Result.PASSED);
                return call(
                        Bodies.readableInfo(response)
                                .get(McpttInfo.Element.REQUEST_URI)
                                .orElseThrow(),
                        info);
            }
        }

        private RoutingDecision call(String calleeId, McpttInfo info) {
            Instant now = context.now();
            Optional<User> caller = directory.user(callerId);
            Optional<Device> device = registry.devices(callerId, now).stream().reduce((earlier, later) -> later);
            SipRequest invite = SipRequest.of("INVITE", calleeId, mode.headers());
            CallAttempt attempt = new CallAttempt("", now, callerId, "", new CallAttributes());
            CallRequest request = CallRequest.of(
                    new ReceivedCallRequest(
                            attempt, caller, device, invite, Bodies.of(invite), info, Optional.of(offer)),
                    context,
                    List.of(calleeId));
            if (router.partnerOf(callerId).isPresent()) {
                context.checked("the caller's own rights, which the partner system checks", SetupContext.Result.WAIVED);
                functions.terminate(functions.recognise(request), this::decide);
                return requireNonNull(decided);
            }
            request.check("the caller is a user, and is registered", () -> {
                if (caller.isEmpty() || device.isEmpty()) {
                    throw McpttWarning.UNKNOWN_USER.because(
                            caller.isEmpty() ? "no user has the MCPTT ID " + callerId : "the caller is not registered");
                }
            });
            request = functions.originate(functions.recognise(request), caller.orElseThrow());
            request.check(
                    SetupCheck.CALL_LIMIT,
                    "the caller has room for another call",
                    () -> requireFreeSlot(callerId, ActiveCallIndex::callerIsBusy));
            functions.control(request, this::decide);
            return requireNonNull(decided);
        }

        private void requireFreeSlot(String userId, Supplier<Refusal> otherwise) {
            if (activeCalls.freeSlots(activeCalls
                            .slotsOf(List.of(userId), ActiveCallIndex.QUERY_TIMEOUT)
                            .join())
                    <= 0) {
                throw otherwise.get();
            }
        }

        /**
         * Takes the place of the leg factory. It checks that the callee is not busy, keeps the decision, and returns a
         * leg that does nothing.
         */
        private CalleeLeg decide(RoutingDecision decision) {
            if (decision.local().isPresent()) {
                decision.request()
                        .check(
                                SetupCheck.CALLEE_BUSY,
                                "the callee is not busy",
                                () -> requireFreeSlot(decision.calleeId(), ActiveCallIndex::calleeIsBusy));
            }
            decided = decision;
            return new CalleeLegDecorator(decision.request().calledParty()) {};
        }
    }
}
