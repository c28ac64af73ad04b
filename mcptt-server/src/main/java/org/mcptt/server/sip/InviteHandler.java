package org.mcptt.server.sip;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallPolicy;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.leg.Dialler;
import org.mcptt.server.leg.IncomingLeg;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.Talker;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.ControllingRole;
import org.mcptt.server.roles.Invitation;
import org.mcptt.server.roles.OriginatingRole;
import org.mcptt.server.roles.TerminatingRole;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.ServerTransaction;

/** An initial INVITE: who is it, may they, where to and how, and then the call. */
public final class InviteHandler implements Consumer<ServerTransaction> {
    /** The three functions of TS 24.379. */
    public record Roles(OriginatingRole originating, ControllingRole controlling, TerminatingRole terminating) {}

    private final String identity;
    private final Trust trust;
    private final Senders senders;
    private final Roles roles;
    private final MediaPolicy media;
    private final CallPolicy policy;
    private final Occupancy occupancy;
    private final Dialler dialler;
    private final Calls calls;

    public InviteHandler(
            String identity,
            Trust trust,
            Senders senders,
            Roles roles,
            MediaPolicy media,
            CallPolicy policy,
            Occupancy occupancy,
            Dialler dialler,
            Calls calls) {
        this.identity = identity;
        this.trust = trust;
        this.senders = senders;
        this.roles = roles;
        this.media = media;
        this.policy = policy;
        this.occupancy = occupancy;
        this.dialler = dialler;
        this.calls = calls;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        new SetUp(transaction, trust.origin(transaction.request(), transaction.source(), Serving.now(transaction)))
                .run();
    }

    /** Gathers what it learns as it goes, so that a refusal's record says as much as was known. */
    private final class SetUp {
        private final ServerTransaction transaction;
        private final SipRequest request;
        private final Origin origin;
        private final Instant now;
        private final String id = Tokens.next().substring(0, 8);
        private String callerId;
        private List<String> targets = List.of();
        private Optional<Occupancy.Seat> seat = Optional.empty();

        SetUp(ServerTransaction transaction, Origin origin) {
            this.transaction = transaction;
            this.request = transaction.request();
            this.origin = origin;
            this.now = Serving.now(transaction);
            this.callerId = origin instanceof Origin.Client client ? String.join(",", client.publicIdentities()) : "";
        }

        void run() {
            String agent = transaction.endpoint().agent();
            try {
                call().start();
            } catch (Refusal refusal) {
                refuse(refusal.reason(), refusal.response(agent));
            } catch (BadMessageException fault) {
                refuse(fault.getMessage(), fault.toResponse(agent));
            } catch (RuntimeException bug) {
                refuse("internal error", SipResponse.of(500));
                throw bug;
            }
        }

        private Call call() {
            Bodies bodies = Bodies.of(request);
            Invitation invitation = origin instanceof Origin.Client client
                    ? fromClient(client, bodies)
                    : fromPartner((Origin.Neighbour) origin, bodies);
            IncomingInvite invite = IncomingLeg.invite(transaction, attempt(), origin);
            Talker caller = new Talker(
                    callerId,
                    invitation.request().caller().map(User::floorPriority).orElse(255),
                    origin instanceof Origin.Client client ? client.address() : null);
            CalleeLeg callee = dialler.dial(transaction.endpoint(), attempt(), caller, invitation);
            return new Call(
                    transaction.endpoint().scheduler(),
                    policy,
                    calls,
                    attempt(),
                    new IncomingLeg(invite, identity, seat),
                    callee);
        }

        private Invitation fromClient(Origin.Client client, Bodies bodies) {
            targets = bodies.resourceList().map(ResourceList::entries).orElse(List.of());
            McpttInfo info = Serving.plainInfo(bodies);
            User caller = senders.user(client, info, now);
            callerId = caller.id();
            CallRequest call = callRequest(Optional.of(caller), info, bodies);
            roles.originating().check(call, caller);
            seat = Optional.of(occupancy
                    .take(callerId, policy.maxPerUser())
                    .orElseThrow(() -> McpttWarning.TOO_MANY_CALLS.because(
                            "the caller is in as many calls as calls.max-per-user allows")));
            return roles.controlling().invite(call, now);
        }

        private Invitation fromPartner(Origin.Neighbour neighbour, Bodies bodies) {
            McpttInfo info = Serving.plainInfo(bodies);
            callerId = Serving.identity(info, McpttInfo.Element.CALLING_USER_ID).orElse("");
            targets =
                    info
                            .get(McpttInfo.Element.REQUEST_URI)
                            .or(() -> info.get(McpttInfo.Element.CALLED_PARTY_ID))
                            .stream()
                            .toList();
            if (!Trust.hasFocus(request)) {
                throw McpttWarning.NO_FOCUS.because("a partner's INVITE lacks isfocus");
            }
            if (Uri.tryParse(callerId).isEmpty()
                    || neighbour.partners().stream().noneMatch(partner -> partner.owns(callerId))) {
                throw Refusal.explained(403, "the calling user does not belong to the partner system");
            }
            CallRequest call = callRequest(Optional.empty(), info, bodies);
            Invitation invitation = roles.terminating().invite(call, now);
            media.requireAcceptable(call.offer());
            return invitation;
        }

        private CallRequest callRequest(Optional<User> caller, McpttInfo info, Bodies bodies) {
            return new CallRequest(
                    callerId,
                    caller,
                    targets,
                    AnswerMode.of(request, "Answer-Mode"),
                    Commencement.askedIn(request),
                    info,
                    bodies.sdp());
        }

        private Attempt attempt() {
            return new Attempt(id, now, callerId, request.callId());
        }

        private void refuse(String reason, SipResponse response) {
            seat.ifPresent(Occupancy.Seat::leave);
            transaction.respond(response);
            Invitee invitee = new Invitee(String.join(",", targets), "", Commencement.UNSPECIFIED);
            calls.record(
                    new CallRecord(attempt(), invitee, Ending.of(Outcome.REFUSED, reason, response), Optional.empty()));
        }
    }
}
