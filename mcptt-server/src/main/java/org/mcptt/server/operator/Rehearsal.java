package org.mcptt.server.operator;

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
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.OuterLeg;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.registry.Device;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.Check;
import org.mcptt.server.roles.Invitation;
import org.mcptt.server.roles.Outbound;
import org.mcptt.server.roles.Roles;
import org.mcptt.server.roles.Submission;
import org.mcptt.server.routing.Courier;
import org.mcptt.server.routing.Destination;
import org.mcptt.server.routing.Router;
import org.mcptt.server.user.Directory;
import org.mcptt.server.user.User;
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
public final class Rehearsal {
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

    private final Roles roles;
    private final Directory directory;
    private final Registry registry;
    private final Router router;
    private final Occupancy occupancy;
    private final Sdp offer;

    public Rehearsal(
            Roles roles,
            Directory directory,
            Registry registry,
            Router router,
            Occupancy occupancy,
            MediaPolicy media) {
        this.roles = roles;
        this.directory = directory;
        this.registry = registry;
        this.router = router;
        this.occupancy = occupancy;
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

    public Verdict run(String callerId, String calleeId, Commencement asked, boolean emergency, Instant now) {
        Stage stage = new Stage(callerId, asked, now);
        McpttInfo info = emergency ? McpttInfo.EMPTY.with(McpttInfo.Element.EMERGENCY_IND, true) : McpttInfo.EMPTY;
        try {
            Invitation invitation = stage.callFollowingAlias(calleeId, info);
            return new Verdict(
                    callerId,
                    calleeId,
                    stage.findings,
                    true,
                    "",
                    "",
                    invitation.calleeId(),
                    invitation
                            .local()
                            .map(local -> local.device().binding().name())
                            .orElse("the partner system decides"),
                    invitation.commencement() == Commencement.UNSPECIFIED
                            ? ""
                            : invitation.commencement().toString(),
                    invitation.modeReason());
        } catch (Refusal refusal) {
            SipResponse response = refusal.response(stage.agent());
            if (!Ending.redirects(response)
                    && stage.findings.stream()
                            .noneMatch(finding -> finding.result().equals("failed"))) {
                stage.witness("the services that the call uses allow it", Outbound.Result.FAILED);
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
    private final class Stage implements Outbound, Courier, Scheduler {
        private final List<Finding> findings = new ArrayList<>();
        private final String callerId;
        private final Commencement asked;
        private final Instant now;
        private @Nullable Invitation dialled;

        Stage(String callerId, Commencement asked, Instant now) {
            this.callerId = callerId;
            this.asked = asked;
            this.now = now;
        }

        /** As a client does after a 300. */
        Invitation callFollowingAlias(String calleeId, McpttInfo info) {
            try {
                return call(calleeId, info);
            } catch (Refusal refusal) {
                SipResponse response = refusal.response(agent());
                if (response.status() != 300) {
                    throw refusal;
                }
                witness(refusal.reason() + ", and the client calls again", Result.PASSED);
                return call(
                        Bodies.readableInfo(response)
                                .get(McpttInfo.Element.REQUEST_URI)
                                .orElseThrow(),
                        info);
            }
        }

        private Invitation call(String calleeId, McpttInfo info) {
            Optional<User> caller = directory.user(callerId);
            Optional<Device> device = registry.devices(callerId, now).stream().reduce((earlier, later) -> later);
            SipRequest invite = SipRequest.of("INVITE", calleeId, asked.headers());
            Attempt attempt = new Attempt("", now, callerId, "", new Particulars());
            CallRequest request = CallRequest.of(
                    new Submission(attempt, caller, device, invite, Bodies.of(invite), info, Optional.of(offer), this),
                    List.of(calleeId));
            if (router.partnerOf(callerId).isPresent()) {
                witness("the caller's own rights, which the partner system checks", Result.WAIVED);
                roles.terminate(roles.recognise(request));
                return requireNonNull(dialled);
            }
            request.check("the caller is a user, and is registered", () -> {
                if (caller.isEmpty() || device.isEmpty()) {
                    throw McpttWarning.UNKNOWN_USER.because(
                            caller.isEmpty() ? "no user has the MCPTT ID " + callerId : "the caller is not registered");
                }
            });
            request = roles.originate(roles.recognise(request), caller.orElseThrow());
            request.check(
                    Check.CALL_LIMIT,
                    "the caller has room for another call",
                    () -> requireRoom(callerId, Occupancy::callerIsBusy));
            roles.control(request);
            return requireNonNull(dialled);
        }

        private void requireRoom(String userId, Supplier<Refusal> otherwise) {
            if (occupancy.room(occupancy
                            .placesOf(List.of(userId), Occupancy.PATIENCE)
                            .join())
                    <= 0) {
                throw otherwise.get();
            }
        }

        @Override
        public CalleeLeg dial(Invitation invitation) {
            if (invitation.local().isPresent()) {
                invitation
                        .request()
                        .check(
                                Check.CALLEE_BUSY,
                                "the callee is not busy",
                                () -> requireRoom(invitation.calleeId(), Occupancy::calleeIsBusy));
            }
            dialled = invitation;
            return new OuterLeg(invitation.request().invitee()) {};
        }

        @Override
        public void witness(String check, Result result) {
            findings.add(new Finding(check, result.name().toLowerCase(Locale.ROOT)));
        }

        @Override
        public boolean isRehearsal() {
            return true;
        }

        @Override
        public Courier courier() {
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
                org.mcptt.server.trust.Partner partner, McpttInfo info) {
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
