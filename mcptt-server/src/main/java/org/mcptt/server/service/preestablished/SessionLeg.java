package org.mcptt.server.service.preestablished;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.SessionModification;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.NegotiatedMedia;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.sip.leg.SessionIdentity;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;

/** A party's leg over its pre-established session. It lives on the call's thread, and hears from the session's. */
abstract class SessionLeg implements Leg {
    /** Reason Cause (TS 24.380 8.3.3). */
    private static final int BUSY = 0;

    private static final int MAXIMUM_DURATION = 8;

    final PreEstablishedSession session;
    final SessionMessage.SessionIdentity identity;
    private final Scheduler owner;
    private final LegContext context;

    /** The handset has taken the call by a 200, so that a missing Acknowledgement proves nothing. */
    boolean answeredBySip;

    private volatile boolean announced;

    private boolean released;

    SessionLeg(PreEstablishedSession session, Scheduler owner, LegContext context, CallAttempt attempt) {
        this.session = session;
        this.owner = owner;
        this.context = context;
        this.identity = new SessionMessage.SessionIdentity(
                SessionMessage.SessionIdentity.PRIVATE, SessionIdentity.atAddressOf(session.name.identity(), attempt));
    }

    /** Runs on the call's thread, if the call is still on. */
    final void inCall(Runnable task) {
        owner.execute(() -> {
            if (context.isLive()) {
                task.run();
            }
        });
    }

    /** Sends Connect. {@code accepted} runs on the handset's Acknowledgement; any other outcome ends the call. */
    final void connect(CallMedia call, Party party, String warning, Runnable accepted) {
        announced = true;

        SessionMessage.Connect connect = new SessionMessage.Connect(
                identity,
                session.terms().streams(call.hasFloorControl()),
                warning.isEmpty() ? null : warning,
                null,
                party == Party.CALLER ? true : null,
                party == Party.CALLEE ? call.idOf(Party.CALLER) : null,
                party == Party.CALLER ? call.idOf(Party.CALLEE) : null,
                null);
        session.connect(
                call.leg(party).ports(),
                connect,
                code -> inCall(() -> {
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

    /** From any thread. Before Connect the handset cannot know the call's identity, and any will do. */
    final boolean isNamedBy(String uri) {
        return !announced || SessionIdentity.isSame(identity.uri(), uri);
    }

    /** From any thread. */
    final CompletableFuture<Boolean> left() {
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

    /** From any thread. */
    final void sessionEnded(Session.Ending how, Optional<SipRequest> bye) {
        inCall(() -> context.reportEnd(how, bye));
    }

    /** From the session's thread. */
    final void changing(SessionChange change) {
        owner.execute(() -> {
            if (context.isLive() && context.isConnected()) {
                context.modificationRequested(new SessionReinvite(change));
            } else {
                session.run(() -> change.accept(Extras.NONE));
            }
        });
    }

    /** Tells the call how the session's ports and terms are now. */
    final void followSession(NegotiatedMedia terms) {
        context.media()
                .answer(terms.describe(context.hasFloorControl() ? terms.floor().lasting() : null, Optional.empty()));
        context.replica().changed();
    }

    @Override
    public final void attach(Leg.Events events) {
        context.attach(events);
    }

    @Override
    public final CompletableFuture<Recoverable.Ownership> checkOwnership() {
        return session.ask();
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

    /** The session goes with its call. */
    @Override
    public final void relinquish() {
        released = true;
        context.close();
        session.run(session::letGo);
    }

    @Override
    public final void probe() {
        session.probe();
    }

    @Override
    public final void reinvite(Extras extras) {
        session.reinvite(extras);
    }

    @Override
    public final void sendInfo(McpttInfo info) {
        session.inform(info);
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

    /** A re-INVITE in the session, as the call sees it. */
    private final class SessionReinvite implements SessionModification {
        private final SessionChange change;

        SessionReinvite(SessionChange change) {
            this.change = change;
        }

        @Override
        public SipRequest request() {
            return change.request();
        }

        @Override
        public void accept(Extras extras, Runnable done) {
            session.run(() -> {
                if (change.accept(extras)) {
                    NegotiatedMedia terms = session.terms();
                    inCall(() -> {
                        followSession(terms);
                        done.run();
                    });
                }
            });
        }

        @Override
        public void reject(SipResponse failure) {
            session.run(() -> change.reject(failure));
        }
    }
}
