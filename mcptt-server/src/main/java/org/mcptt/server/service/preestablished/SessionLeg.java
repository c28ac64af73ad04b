package org.mcptt.server.service.preestablished;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Notice;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaTerms;
import org.mcptt.server.media.NegotiatedMedia;
import org.mcptt.server.media.OfferAnswer;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.sip.leg.SessionIdentity;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Scheduler;

/**
 * The base class of call legs that run over a pre-established session. A leg runs on the call's thread, and receives
 * events from the session's thread.
 */
abstract class SessionLeg implements Leg {
    /** This and the next constant are values of the Reason Cause field (TS 24.380 8.3.3). */
    private static final int BUSY = 0;

    private static final int MAXIMUM_DURATION = 8;

    final PreEstablishedSession session;
    final SessionMessage.SessionIdentity identity;
    private final Scheduler owner;
    private final LegContext context;

    /** True if the handset has accepted the call with a 200. A missing Acknowledgement then does not end the call. */
    boolean answeredBySip;

    private volatile boolean connectSent;

    private boolean released;

    SessionLeg(PreEstablishedSession session, Scheduler owner, LegContext context, CallAttempt attempt) {
        this.session = session;
        this.owner = owner;
        this.context = context;
        this.identity = new SessionMessage.SessionIdentity(
                SessionMessage.SessionIdentity.PRIVATE, SessionIdentity.atAddressOf(session.name.identity(), attempt));
    }

    /** Runs the task on the call's thread, unless the call has ended by then. */
    final void onCallThread(Runnable task) {
        owner.execute(() -> {
            if (context.isLive()) {
                task.run();
            }
        });
    }

    /** Sends Connect. {@code accepted} runs on the handset's Acknowledgement; any other outcome ends the call. */
    final void connect(SessionMessage.Connect connect, MediaPath.Ports ports, Runnable accepted) {
        connectSent = true;
        session.connect(
                ports,
                connect,
                code -> onCallThread(() -> {
                    if (code.isEmpty() && !answeredBySip) {
                        context.reportEnd(ReleaseCause.of(
                                Outcome.FAILED, context.partyName() + " never acknowledged the Connect"));
                    } else if (code.isEmpty() || code.get() == SessionMessage.Acknowledgement.ACCEPTED) {
                        accepted.run();
                    } else {
                        context.reportEnd(ReleaseCause.of(
                                Outcome.REJECTED,
                                context.partyName() + " refused the Connect with reason code " + code.get(),
                                code.get() == SessionMessage.Acknowledgement.BUSY
                                        ? SipResponse.of(486)
                                        : McpttWarning.DECLINED.response(agent())));
                    }
                }));
    }

    abstract String agent();

    /**
     * Returns whether the URI is this call's session identity. Any URI matches before Connect is sent, because the
     * handset cannot know the identity yet. It may be called from any thread.
     */
    final boolean isNamedBy(String uri) {
        return !connectSent || SessionIdentity.isSame(identity.uri(), uri);
    }

    /** Ends the call because the handset has left it. It may be called from any thread. */
    final CompletableFuture<Boolean> handsetLeft() {
        return CompletableFuture.supplyAsync(
                () -> {
                    context.reportEnd(
                            context.isConnected()
                                    ? ReleaseCause.of(Outcome.ENDED, context.partyName() + " hung up")
                                    : ReleaseCause.of(Outcome.CANCELLED, context.partyName() + " gave up"));
                    return true;
                },
                owner);
    }

    /** Ends the call because its pre-established session has ended. It may be called from any thread. */
    final void sessionEnded(Session.Ending how, Optional<SipRequest> bye) {
        onCallThread(() -> context.reportEnd(how, bye));
    }

    /**
     * Passes the handset's re-INVITE to the call, or just accepts it if the call is not connected. It is called on the
     * session's thread.
     */
    final void changing(SessionChange change) {
        SessionReinvite reinvite = new SessionReinvite(this, context, change);
        owner.execute(() -> {
            if (context.isLive() && context.isConnected()) {
                context.modificationRequested(reinvite);
            } else {
                session.run(() -> change.accept(Extras.NONE));
            }
        });
    }

    /** Updates the call's media with the session's current ports, direction and floor control parameters. */
    final void followSession() {
        NegotiatedMedia terms = session.terms();
        context.media()
                .follow(terms.describe(context.hasFloorControl() ? terms.floor().lasting() : null, Optional.empty()));
        context.replica().changed();
    }

    /** Makes the session's SDP keep to the call's media agreement, as it is now. */
    final void shareTerms() {
        shareTerms(context.offerAnswer().termsFor(context.party));
    }

    final void shareTerms(MediaTerms terms) {
        session.run(() -> session.offers.follow(
                terms,
                (offered, answer) -> onCallThread(() -> {
                    try {
                        context.offerAnswer().answered(context.party, offered, translate(answer));
                    } catch (BadMessageException unusable) {
                        context.reportEnd(Session.Ending.BAD_ANSWER, Optional.empty());
                    }
                })));
    }

    /** Returns the handset's SDP as the call sees it. */
    final Sdp translate(Sdp sdp) {
        return session.terms().translate(sdp, context.hasFloorControl());
    }

    @Override
    public final void attach(Leg.Events events) {
        context.attach(events);
    }

    @Override
    public final CompletableFuture<Recoverable.Ownership> checkOwnership() {
        return session.checkOwnership();
    }

    @Override
    public final CallState.LegState state() {
        return context.state(null, session.name.dialog());
    }

    @Override
    public final boolean isSettled() {
        return true;
    }

    @Override
    public final void freeSlot() {
        context.close();
    }

    /** Also relinquishes the pre-established session, which moves to another member together with its call. */
    @Override
    public final void relinquish() {
        released = true;
        context.close();
        session.run(session::relinquish);
    }

    @Override
    public final void probe() {
        session.probe();
    }

    @Override
    public final void reinvite(Notice notice) {
        shareTerms();
        session.run(() -> session.offers.reinvite(
                withinCall(notice),
                response -> onCallThread(() -> notice.finalResponse().accept(response))));
    }

    @Override
    public final Runnable propose(OfferAnswer.Proposal proposal, Notice notice) {
        AtomicReference<Runnable> withdraw = new AtomicReference<>(() -> {});
        session.run(() -> withdraw.set(session.offers.propose(
                proposal.terms(),
                withinCall(notice),
                answer -> onCallThread(() -> proposal.answered(translate(answer))),
                response -> onCallThread(() -> {
                    notice.finalResponse().accept(response);
                    shareTerms();
                }))));
        return () -> session.run(() -> requireNonNull(withdraw.get()).run());
    }

    /** In a pre-established session, a session type announces a new call (TS 24.379 11.1.1.2.2.2), so it is left out. */
    private static Extras withinCall(Notice notice) {
        return notice.extras().with(McpttInfo.Element.SESSION_TYPE, "");
    }

    @Override
    public final void sendInfo(McpttInfo info) {
        session.sendInfo(info);
    }

    @Override
    public void release(ReleaseCause cause) {
        if (released) {
            return;
        }
        released = true;
        context.close();
        boolean expired = cause.byeExtras()
                .info()
                .get(McpttInfo.Element.RELEASE_REASON)
                .equals(Optional.of("private-call-expiry"));
        boolean busy = !context.isConnected() && cause.response().status() == 486;
        session.release(new SessionMessage.Disconnect(
                identity, expired ? Integer.valueOf(MAXIMUM_DURATION) : busy ? Integer.valueOf(BUSY) : null));
    }
}
