package org.mcptt.server.sip;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.CallSlot;
import org.mcptt.server.call.CalledParty;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.ChargingId;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.DeferredLeg;
import org.mcptt.server.call.setup.McpttFunctions;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.call.setup.ReceivedCallRequest;
import org.mcptt.server.call.setup.SetupContext;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.media.MediaParty;
import org.mcptt.server.sip.leg.CalleeLegFactory;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;

/**
 * Sets up a call from its first request. It identifies the caller, runs the {@link McpttFunctions}, which authorise and
 * route the call, and reserves the caller's call slot. It then starts the call in {@link Calls}, or refuses it and
 * writes its call detail record (CDR).
 */
public final class CallSetup {
    private final SenderResolver senders;
    private final McpttFunctions functions;
    private final ActiveCallIndex activeCalls;
    private final CalleeLegFactory legFactory;
    private final Function<SipEndpoint, OutOfDialogSender> outOfDialogSenders;
    private final Calls calls;

    public CallSetup(
            SenderResolver senders,
            McpttFunctions functions,
            ActiveCallIndex activeCalls,
            CalleeLegFactory legFactory,
            Function<SipEndpoint, OutOfDialogSender> outOfDialogSenders,
            Calls calls) {
        this.outOfDialogSenders = outOfDialogSenders;
        this.senders = senders;
        this.functions = functions;
        this.activeCalls = activeCalls;
        this.legFactory = legFactory;
        this.calls = calls;
    }

    /** Sets up one call, or refuses it. Must be called on the transaction's thread. */
    public void start(ServerTransaction transaction, RequestOrigin origin, CallOrigin callOrigin) {
        new PendingCall(transaction, origin, callOrigin).run();
    }

    /**
     * The set-up of one call. It keeps what it has learnt so far in fields, so that the CDR of a refused call is as
     * complete as possible.
     */
    private final class PendingCall {
        private final ServerTransaction transaction;
        private final SipEndpoint endpoint;
        private final RequestOrigin origin;
        private final CallOrigin callOrigin;
        private CallAttempt attempt;
        private List<String> targets = List.of();
        private @Nullable CallerLeg caller;

        PendingCall(ServerTransaction transaction, RequestOrigin origin, CallOrigin callOrigin) {
            this.transaction = transaction;
            this.endpoint = transaction.endpoint();
            this.origin = origin;
            this.callOrigin = callOrigin;
            this.attempt = new CallAttempt(
                    Tokens.next().substring(0, 12),
                    Requests.now(transaction),
                    origin instanceof RequestOrigin.Client client ? String.join(",", client.publicIdentities()) : "",
                    transaction.request().callId(),
                    new CallAttributes());
            // Only a core or a partner is believed. A handset could name the identifier of somebody else's call.
            if (!(origin instanceof RequestOrigin.Client client) || client.address() == null) {
                ChargingId.in(transaction.request()).ifPresent(attempt.attributes()::chargingId);
            }
        }

        void run() {
            CalleeLeg callee;
            try {
                attempt.attributes().requestedMode(CommencementMode.requestedIn(callOrigin.invite()));
                Bodies bodies = Bodies.of(callOrigin.invite());
                callee = origin instanceof RequestOrigin.Client client
                        ? fromClient(client, bodies)
                        : fromPartner((RequestOrigin.PartnerSystem) origin, bodies);
            } catch (Refusal refusal) {
                refuse(ReleaseCause.refused(refusal, endpoint.agent()));
                return;
            } catch (BadMessageException fault) {
                refuse(ReleaseCause.of(Outcome.REFUSED, fault.getMessage(), fault.toResponse(endpoint.agent())));
                return;
            } catch (RuntimeException bug) {
                refuse(ReleaseCause.of(Outcome.REFUSED, "internal error", SipResponse.of(500)));
                throw bug;
            }
            calls.start(endpoint.scheduler(), endpoint.agent(), attempt, requireNonNull(caller), callee);
        }

        /** Handles a call from one of our own users, which starts at the originating participating function. */
        private CalleeLeg fromClient(RequestOrigin.Client client, Bodies bodies) {
            targets = callOrigin.targets(bodies);
            McpttInfo info = Requests.plainInfo(bodies);
            SenderResolver.Sender sender = senders.resolve(client, info, attempt.started());
            User user = sender.user();
            setCallerId(user.id());
            MediaParty callerMedia = new MediaParty(user.id(), user.floorPriority(), client.address());
            CallRequest request = functions.originate(toCallRequest(Optional.of(sender), bodies, info), user);
            CallSlot slot = activeCalls
                    .reserve(sender.device().binding(), attempt, endpoint.scheduler(), request.callerLimit())
                    .orElseThrow(ActiveCallIndex::callerIsBusy);
            requireNonNull(caller).admit(Optional.of(slot));
            return DeferredLeg.after(request, slot.confirmed(), admitted -> {
                if (!admitted) {
                    throw ActiveCallIndex.callerIsBusy();
                }
                return functions.control(request, decision -> legFactory.create(decision, endpoint, callerMedia));
            });
        }

        /** Handles a call from a partner system, for which we are only the terminating participating function. */
        private CalleeLeg fromPartner(RequestOrigin.PartnerSystem partnerSystem, Bodies bodies) {
            McpttInfo info = Requests.plainInfo(bodies);
            setCallerId(
                    Requests.identity(info, McpttInfo.Element.CALLING_USER_ID).orElse(""));
            targets =
                    info
                            .get(McpttInfo.Element.REQUEST_URI)
                            .or(() -> info.get(McpttInfo.Element.CALLED_PARTY_ID))
                            .stream()
                            .toList();
            if (!TrustPolicy.hasFocus(transaction.request())) {
                throw McpttWarning.NO_FOCUS.because("a partner's INVITE lacks isfocus");
            }
            MediaParty callerMedia = new MediaParty(SenderResolver.partnerUserId(partnerSystem, info), 255, null);
            CallRequest request = toCallRequest(Optional.empty(), bodies, info);
            requireNonNull(caller).admit(Optional.empty());
            return functions.terminate(request, decision -> legFactory.create(decision, endpoint, callerMedia));
        }

        private void setCallerId(String callerId) {
            attempt =
                    new CallAttempt(attempt.id(), attempt.started(), callerId, attempt.callId(), attempt.attributes());
        }

        /** Opens the caller's leg, builds the call request, and lets the services recognise it. */
        private CallRequest toCallRequest(Optional<SenderResolver.Sender> sender, Bodies bodies, McpttInfo info) {
            CallOrigin.Opened opened = callOrigin.open(attempt, bodies);
            caller = opened.leg();
            ReceivedCallRequest received = new ReceivedCallRequest(
                    attempt,
                    sender.map(SenderResolver.Sender::user),
                    sender.map(SenderResolver.Sender::device),
                    callOrigin.invite(),
                    bodies,
                    info,
                    opened.offer());
            SetupContext context = new SipSetupContext(outOfDialogSenders.apply(endpoint));
            return functions.recognise(CallRequest.of(received, context, targets));
        }

        private void refuse(ReleaseCause cause) {
            if (caller == null) {
                transaction.respond(cause.response());
            } else {
                caller.release(cause);
            }
            calls.record(new CallRecord(
                    attempt, CalledParty.of(targets), cause, Requests.now(transaction), Optional.empty()));
        }
    }
}
