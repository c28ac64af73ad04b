package org.mcptt.server.service.preestablished;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.call.Priority;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.sip.CallSetup;
import org.mcptt.server.sip.Requests;
import org.mcptt.server.sip.SenderResolver;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.Referral;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * Handles the out-of-dialog REFER with which a handset places a call over its pre-established session, or leaves such a
 * call (TS 24.379 11.1.1.3.1.2, 11.1.3.2.1.2).
 */
public record ReferHandler(
        TrustPolicy trust, SenderResolver senders, PreEstablishedSessions sessions, CallSetup callSetup)
        implements Consumer<ServerTransaction> {
    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = transaction.endpoint().scheduler().now();
        RequestOrigin.Client client = trust.client(request, transaction.source(), now);
        String referTo = request.required("Refer-To");
        if (!Referral.isLeaving(request)) {
            call(transaction, client, now);
            return;
        }
        PreEstablishedSession session = sessions.targetOf(request, userOf(client, now));
        Requests.whenDone(
                transaction,
                session.leave(NameAddress.parse("Refer-To", referTo).uri().text()),
                released -> {
                    if (!released) {
                        throw Refusal.explained(481, "the session is not in that call");
                    }
                    transaction.respond(ReferringLeg.accepted(session));
                });
    }

    /** Starts the call. An emergency call first frees its session, which an incoming call may have just claimed. */
    private void call(ServerTransaction transaction, RequestOrigin.Client client, Instant now) {
        ReferOrigin origin = new ReferOrigin(transaction, sessions);
        Optional<PreEstablishedSession> inUse;
        try {
            User user = senders.resolve(client, McpttInfo.EMPTY, now).user();
            inUse = Optional.of(sessions.targetOf(transaction.request(), user.id()))
                    .filter(session -> !session.isIdle()
                            && user.may(Right.EMERGENCY_PRIVATE_CALL)
                            && Priority.requestedIn(Bodies.readableInfo(origin.invite()))
                                    .isEmergency());
        } catch (Refusal | BadMessageException reportedByCallSetup) {
            // Call set-up refuses the request for the same reason, and writes its CDR.
            inUse = Optional.empty();
        }
        inUse.ifPresentOrElse(
                session -> Requests.whenDone(transaction, session.releaseForEmergency(), unsent -> {
                    callSetup.start(transaction, client, origin);
                    // If the REFER was refused, the handset would otherwise believe that its previous call is still up.
                    unsent.ifPresent(session::disconnectIfIdle);
                }),
                () -> callSetup.start(transaction, client, origin));
    }

    /** Returns the sender of a REFER that leaves a call. For such a REFER, warning 141 is sent with a 403. */
    private String userOf(RequestOrigin.Client client, Instant now) {
        try {
            return senders.resolve(client, McpttInfo.EMPTY, now).user().id();
        } catch (Refusal unknown) {
            throw new Refusal(
                    unknown.reason(),
                    agent -> SipResponse.of(403).with(unknown.response(agent).headers()));
        }
    }
}
