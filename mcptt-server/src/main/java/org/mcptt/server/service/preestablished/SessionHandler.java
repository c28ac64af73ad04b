package org.mcptt.server.service.preestablished;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.media.MediaParty;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.SessionMedia;
import org.mcptt.server.sip.Requests;
import org.mcptt.server.sip.SenderResolver;
import org.mcptt.server.sip.flow.RemoteParties;
import org.mcptt.server.sip.flow.RemoteParty;
import org.mcptt.server.sip.leg.SessionIdentity;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * Handles the INVITE that sets up a pre-established session (TS 24.379 8.2.2), which {@link SessionRecogniser} has
 * recognised.
 *
 * @param identity the public service identity that we assert in the session
 */
public record SessionHandler(
        String identity,
        TrustPolicy trust,
        RemoteParties parties,
        SenderResolver senders,
        PreEstablishedSessions sessions,
        MediaPolicy policy,
        MediaPlane plane,
        Duration probeAfter,
        Replication replication)
        implements Consumer<ServerTransaction> {
    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Scheduler owner = transaction.endpoint().scheduler();
        RequestOrigin.Client client = trust.client(request, transaction.source(), owner.now());
        Bodies bodies = Bodies.of(request);
        SenderResolver.Sender sender = senders.resolve(client, Requests.plainInfo(bodies), owner.now());
        User user = sender.user();
        if (!user.may(Right.PRIVATE_CALL)
                && !user.may(Right.PRIVATE_CALL_PARTICIPATION)
                && !user.may(Right.EMERGENCY_PRIVATE_CALL)) {
            throw McpttWarning.FUNCTION_NOT_ALLOWED.because(
                    "the user may neither call nor be called, and so gets no pre-established session");
        }
        Sdp offer = bodies.sdp()
                .filter(sdp -> sdp.floorControl().isPresent())
                .orElseThrow(() ->
                        Refusal.explained(488, "a pre-established session needs an SDP offer with floor control"));
        policy.requireAcceptable(Optional.of(offer));
        String uri = transaction.source().local().uri("session-" + Tokens.next().substring(0, 8));
        RemoteParty handset = parties.sender(transaction, client, user.id());
        LocalParty local = handset.localParty(SessionIdentity.contact(uri)).asserting(identity);
        IncomingInvite invite = new IncomingInvite(transaction, local);
        MediaPath path = plane.open(owner, party -> offer.speech().flatMap(offer::address), false, () -> {})
                .orElseThrow(Refusal::noPorts);
        try {
            SessionMedia media = new SessionMedia(
                    path, policy, new MediaParty(user.id(), user.floorPriority(), client.address()), offer);
            media.trace(request.callId());
            PreEstablishedSession session = new PreEstablishedSession(
                    owner,
                    sender.device().binding(),
                    handset,
                    new SessionName(uri, invite.dialog()),
                    media,
                    sessions::remove);
            // Add the session before the 200 is sent, because the first REFER may arrive on another thread.
            sessions.add(session);
            session.start(
                    invite.accept(local.identityHeaders(), media.firstAnswer(), List.of(), session),
                    probeAfter,
                    replication);
        } catch (RuntimeException e) {
            path.close();
            throw e;
        }
    }
}
