package org.mcptt.server.sip;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.call.Seat;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.leg.Dialler;
import org.mcptt.server.media.Talker;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.DeferredLeg;
import org.mcptt.server.roles.Roles;
import org.mcptt.server.roles.Submission;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;

/** A request for a call: who is it, may they, where to and how, and then the call. */
public final class Switchboard {
    private final Senders senders;
    private final Roles roles;
    private final Occupancy occupancy;
    private final Dialler dialler;
    private final Calls calls;

    public Switchboard(Senders senders, Roles roles, Occupancy occupancy, Dialler dialler, Calls calls) {
        this.senders = senders;
        this.roles = roles;
        this.occupancy = occupancy;
        this.dialler = dialler;
        this.calls = calls;
    }

    public void connect(ServerTransaction transaction, Origin origin, Entrance entrance) {
        new SetUp(transaction, origin, entrance).run();
    }

    /** Gathers what it learns as it goes, so that a refusal's record says as much as was known. */
    private final class SetUp {
        private final ServerTransaction transaction;
        private final SipEndpoint endpoint;
        private final Origin origin;
        private final Entrance entrance;
        private Attempt attempt;
        private List<String> targets = List.of();
        private @Nullable CallerLeg caller;

        SetUp(ServerTransaction transaction, Origin origin, Entrance entrance) {
            this.transaction = transaction;
            this.endpoint = transaction.endpoint();
            this.origin = origin;
            this.entrance = entrance;
            this.attempt = new Attempt(
                    Tokens.next().substring(0, 12),
                    Serving.now(transaction),
                    origin instanceof Origin.Client client ? String.join(",", client.publicIdentities()) : "",
                    transaction.request().callId(),
                    new Particulars());
        }

        void run() {
            CalleeLeg callee;
            try {
                attempt.particulars().asked(Commencement.askedIn(entrance.invite()));
                Bodies bodies = Bodies.of(entrance.invite());
                callee = origin instanceof Origin.Client client
                        ? fromClient(client, bodies)
                        : fromPartner((Origin.Neighbour) origin, bodies);
            } catch (Refusal refusal) {
                refuse(Ending.refused(refusal, endpoint.agent()));
                return;
            } catch (BadMessageException fault) {
                refuse(Ending.of(Outcome.REFUSED, fault.getMessage(), fault.toResponse(endpoint.agent())));
                return;
            } catch (RuntimeException bug) {
                refuse(Ending.of(Outcome.REFUSED, "internal error", SipResponse.of(500)));
                throw bug;
            }
            calls.start(endpoint.scheduler(), endpoint.agent(), attempt, requireNonNull(caller), callee);
        }

        private CalleeLeg fromClient(Origin.Client client, Bodies bodies) {
            targets = entrance.targets(bodies);
            McpttInfo info = Serving.plainInfo(bodies);
            Senders.Sender sender = senders.of(client, info, attempt.started());
            User user = sender.user();
            identify(user.id());
            Talker talker = new Talker(user.id(), user.floorPriority(), client.address());
            CallRequest request = roles.originate(submit(Optional.of(sender), talker, bodies, info), user);
            Seat seat = occupancy
                    .take(sender.device().binding(), attempt, endpoint.scheduler(), request.callerLimit())
                    .orElseThrow(Occupancy::callerIsBusy);
            requireNonNull(caller).admit(Optional.of(seat));
            return DeferredLeg.after(request, seat.confirmed(), free -> {
                if (!free) {
                    throw Occupancy.callerIsBusy();
                }
                return roles.control(request);
            });
        }

        private CalleeLeg fromPartner(Origin.Neighbour neighbour, Bodies bodies) {
            McpttInfo info = Serving.plainInfo(bodies);
            identify(Serving.identity(info, McpttInfo.Element.CALLING_USER_ID).orElse(""));
            targets =
                    info
                            .get(McpttInfo.Element.REQUEST_URI)
                            .or(() -> info.get(McpttInfo.Element.CALLED_PARTY_ID))
                            .stream()
                            .toList();
            if (!Trust.hasFocus(transaction.request())) {
                throw McpttWarning.NO_FOCUS.because("a partner's INVITE lacks isfocus");
            }
            Talker talker = new Talker(Senders.partnersUser(neighbour, info), 255, null);
            CallRequest request = submit(Optional.empty(), talker, bodies, info);
            requireNonNull(caller).admit(Optional.empty());
            return roles.terminate(request);
        }

        private void identify(String callerId) {
            attempt = new Attempt(attempt.id(), attempt.started(), callerId, attempt.callId(), attempt.particulars());
        }

        private CallRequest submit(Optional<Senders.Sender> sender, Talker talker, Bodies bodies, McpttInfo info) {
            Entrance.Opened opened = entrance.open(attempt, bodies);
            caller = opened.leg();
            Submission submission = new Submission(
                    attempt,
                    sender.map(Senders.Sender::user),
                    sender.map(Senders.Sender::device),
                    entrance.invite(),
                    bodies,
                    info,
                    opened.offer(),
                    dialler.outbound(endpoint, talker));
            return roles.recognise(CallRequest.of(submission, targets));
        }

        private void refuse(Ending ending) {
            if (caller == null) {
                transaction.respond(ending.response());
            } else {
                caller.release(ending);
            }
            calls.record(
                    new CallRecord(attempt, Invitee.of(targets), ending, Serving.now(transaction), Optional.empty()));
        }
    }
}
