package org.mcptt.server.admin;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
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
import org.mcptt.server.call.setup.Destination;
import org.mcptt.server.call.setup.McpttFunctions;
import org.mcptt.server.call.setup.OutOfDialogSender;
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
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Scheduler;

/** Runs the roles and services on a call that nobody has placed, and says what they did. Nothing is sent or changed. */
public final class CallDryRun {
    /** One check, and whether it {@code passed}, was {@code waived} or {@code failed}. */
    public record Finding(String check, String result) {}

    /** The admin API's description says what each part means. */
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
        this.functions = functions;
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

    public Verdict run(String callerId, String calleeId, CommencementMode asked, boolean emergency, Instant now) {
        Stage stage = new Stage(callerId, asked, now);
        McpttInfo info = emergency ? McpttInfo.EMPTY.with(McpttInfo.Element.EMERGENCY_IND, true) : McpttInfo.EMPTY;
        try {
            RoutingDecision decision = stage.callFollowingAlias(calleeId, info);
            return new Verdict(
                    callerId,
                    calleeId,
                    stage.findings,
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
            SipResponse response = refusal.response(stage.agent());
            if (!ReleaseCause.redirects(response)
                    && stage.findings.stream()
                            .noneMatch(finding -> finding.result().equals("failed"))) {
                stage.checked("the services that the call uses allow it", SetupContext.Result.FAILED);
            }
            return new Verdict(
                    callerId,
                    calleeId,
                    stage.findings,
                    false,
                    McpttWarning.statusOf(response),
                    refusal.reason(),
                    "",
                    "",
                    "",
                    "");
        }
    }

    /** Stands in for everything that a call can reach. */
    private final class Stage implements SetupContext, OutOfDialogSender, Scheduler {
        private final List<Finding> findings = new ArrayList<>();
        private final String callerId;
        private final CommencementMode asked;
        private final Instant now;
        private @Nullable RoutingDecision dialled;

        Stage(String callerId, CommencementMode asked, Instant now) {
            this.callerId = callerId;
            this.asked = asked;
            this.now = now;
        }

        /** As a client does after a 300. */
        RoutingDecision callFollowingAlias(String calleeId, McpttInfo info) {
            try {
                return call(calleeId, info);
            } catch (Refusal refusal) {
                SipResponse response = refusal.response(agent());
                if (response.status() != 300) {
                    throw refusal;
                }
                checked(refusal.reason() + ", and the client calls again", Result.PASSED);
                return call(
                        Bodies.readableInfo(response)
                                .get(McpttInfo.Element.REQUEST_URI)
                                .orElseThrow(),
                        info);
            }
        }

        private RoutingDecision call(String calleeId, McpttInfo info) {
            Optional<User> caller = directory.user(callerId);
            Optional<Device> device = registry.devices(callerId, now).stream().reduce((earlier, later) -> later);
            SipRequest invite = SipRequest.of("INVITE", calleeId, asked.headers());
            CallAttempt attempt = new CallAttempt("", now, callerId, "", new CallAttributes());
            CallRequest request = CallRequest.of(
                    new ReceivedCallRequest(
                            attempt, caller, device, invite, Bodies.of(invite), info, Optional.of(offer)),
                    this,
                    List.of(calleeId));
            if (router.partnerOf(callerId).isPresent()) {
                checked("the caller's own rights, which the partner system checks", Result.WAIVED);
                functions.terminate(functions.recognise(request), this::dial);
                return requireNonNull(dialled);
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
                    () -> requireRoom(callerId, ActiveCallIndex::callerIsBusy));
            functions.control(request, this::dial);
            return requireNonNull(dialled);
        }

        private void requireRoom(String userId, Supplier<Refusal> otherwise) {
            if (activeCalls.freeSlots(activeCalls
                            .slotsOf(List.of(userId), ActiveCallIndex.QUERY_TIMEOUT)
                            .join())
                    <= 0) {
                throw otherwise.get();
            }
        }

        private CalleeLeg dial(RoutingDecision decision) {
            if (decision.local().isPresent()) {
                decision.request()
                        .check(
                                SetupCheck.CALLEE_BUSY,
                                "the callee is not busy",
                                () -> requireRoom(decision.calleeId(), ActiveCallIndex::calleeIsBusy));
            }
            dialled = decision;
            return new CalleeLegDecorator(decision.request().calledParty()) {};
        }

        @Override
        public void checked(String check, Result result) {
            findings.add(new Finding(check, result.name().toLowerCase(Locale.ROOT)));
        }

        @Override
        public boolean isDryRun() {
            return true;
        }

        @Override
        public OutOfDialogSender sender() {
            return this;
        }

        @Override
        public Scheduler owner() {
            return this;
        }

        @Override
        public String agent() {
            return "rehearsal";
        }

        @Override
        public CompletableFuture<SipResponse> send(Destination destination, McpttInfo info) {
            return new CompletableFuture<>();
        }

        @Override
        public CompletableFuture<Optional<AliasPresence>> fetch(
                org.mcptt.server.identity.trust.Partner partner, McpttInfo info) {
            return CompletableFuture.failedFuture(
                    Refusal.bare(480, "only a real call asks " + partner.domain() + " who holds its alias"));
        }

        @Override
        public Instant now() {
            return now;
        }

        @Override
        public long nanoTime() {
            return 0;
        }

        @Override
        public Scheduler.Timer schedule(Duration delay, Runnable task) {
            return () -> {};
        }

        @Override
        public void dispatch(Runnable task) {}

        @Override
        public void execute(Runnable task) {}
    }
}
