package org.mcptt.server.service.preestablished;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.NegotiatedMedia;
import org.mcptt.server.media.SessionMedia;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.sip.leg.LegSelector;
import org.mcptt.server.sip.leg.SessionIdentity;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Offer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** One session, and the call that uses it if one does. Methods without a modifier may be called from any thread. */
final class PreEstablishedSession implements Session.Listener {
    final Binding binding;
    final SessionName name;
    private final Scheduler owner;
    private final SessionMedia media;
    private final CallControl control;

    private final Consumer<PreEstablishedSession> gone;
    private final Alarm watch;
    private final AtomicReference<@Nullable SessionLeg> user = new AtomicReference<>();
    private volatile boolean closed;

    /** An Acknowledgement does not say what it answers, so no Connect may follow a Disconnect that lacks its own. */
    private volatile boolean disconnecting;

    /** Whether the handset believes that it is in a call, or placing one. */
    private boolean inCall;

    private final PendingOffers changes = new PendingOffers();

    private @Nullable Offer ringing;
    private @Nullable Session accepted;
    private Replication.Handle replica = Replication.Handle.NONE;

    /** Done unless the handset has yet to accept the ports of the member that took the session over. */
    private CompletableFuture<Void> announced = CompletableFuture.completedFuture(null);

    PreEstablishedSession(
            Scheduler owner,
            Binding binding,
            SessionName name,
            SessionMedia media,
            Consumer<PreEstablishedSession> gone) {
        this.owner = owner;
        this.binding = binding;
        this.name = name;
        this.media = media;
        this.gone = gone;
        this.control = new CallControl(owner, media);
        this.watch = new Alarm(owner);
    }

    /** On the session's thread, once the INVITE is answered. */
    void start(Session established, Duration probeAfter, Replication replication) {
        accepted = established;
        replica = replication.replicate(name.dialog().localTag(), owner, new RecoverableSession(this, media));
        watchForSilence(probeAfter);
    }

    /** On the session's thread, once it has been taken over. */
    void announce() {
        announced = new CompletableFuture<>();
        session().offer(new Offer(media.offer(), Extras.NONE, false, response -> {
            if (response.isSuccess()) {
                announced.complete(null);
            } else if (!response.isProvisional()) {
                end();
            }
        }));
    }

    /** The call that it was in has been taken over too. */
    void rejoin(MediaPath.Ports call, Runnable done) {
        run(() -> {
            inCall = true;
            media.attach(call);
            var unused = announced.thenRun(done);
        });
    }

    /** On the session's thread. */
    void letGo() {
        media.closeAfterMigration();
        session().letGo();
        ended(Session.Ending.PEER_GONE, Optional.empty());
    }

    /** On the session's thread. */
    Session session() {
        return requireNonNull(accepted);
    }

    CompletableFuture<Recoverable.Ownership> ask() {
        return CompletableFuture.completedFuture(this)
                .thenComposeAsync(same -> LegContext.checkOwnership(session()), owner);
    }

    /** A handset that restarted has left its session behind, and calls must not go there. */
    private void watchForSilence(Duration after) {
        long since = owner.nanoTime();
        watch.set(after, () -> {
            watchForSilence(after);
            if (user.get() == null && !media.hasReceivedSince(since)) {
                session().probe();
            }
        });
    }

    NegotiatedMedia terms() {
        return media.terms();
    }

    LegSelector.ReplacingSession replaced() {
        return new LegSelector.ReplacingSession(name.replaces(), this::end);
    }

    boolean isIdle() {
        return user.get() == null && !disconnecting;
    }

    /** False if another call has it, or if it is over. */
    boolean claim(SessionLeg leg) {
        return user.compareAndSet(null, leg) && !closed;
    }

    /** For a call to the handset. */
    boolean claimIdle(SessionLeg leg) {
        if (claim(leg) && !disconnecting) {
            return true;
        }
        user.compareAndSet(leg, null);
        return false;
    }

    /** The handset's REFER has been accepted. */
    void calling() {
        run(() -> {
            stopControl();
            inCall = true;
        });
    }

    void connect(MediaPath.Ports call, SessionMessage.Connect connect, Consumer<Optional<Integer>> result) {
        run(() -> {
            stopControl();
            inCall = true;
            media.attach(call);
            control.send(connect, code -> {
                if (code.isEmpty()) {
                    session().probe();
                }
                result.accept(code);
            });
        });
    }

    /** Invites by re-INVITE. {@code disconnect} is for an answer that crosses our CANCEL. */
    void ring(Extras extras, SessionMessage.Disconnect disconnect, Consumer<SipResponse> responses) {
        run(() -> {
            AtomicReference<@Nullable Offer> self = new AtomicReference<>();
            Offer offer = new Offer(media.offer(), extras, true, response -> {
                if (ringing != null && ringing.equals(self.get())) {
                    inCall = response.isSuccess();
                    ringing = response.isProvisional() ? ringing : null;
                    responses.accept(response);
                } else if (response.isSuccess() && user.get() == null) {
                    disconnect(disconnect);
                }
            });
            self.set(offer);
            ringing = offer;
            session().offer(offer);
        });
    }

    void reinvite(Extras extras) {
        run(() -> changes.make(session(), media.offer(), extras));
    }

    void inform(McpttInfo info) {
        run(() -> session().inform(info));
    }

    void probe() {
        run(() -> session().probe());
    }

    /** The handset leaves its call. Completes, once that is released, with whether there was one. */
    CompletableFuture<Boolean> leave(String callIdentity) {
        return CompletableFuture.completedFuture(callIdentity)
                .thenComposeAsync(
                        named -> {
                            SessionLeg leg = user.get();
                            if (leg == null
                                    || !(leg.isNamedBy(named) || SessionIdentity.isSame(name.identity(), named))) {
                                return CompletableFuture.completedFuture(false);
                            }
                            inCall = false;
                            return leg.left();
                        },
                        owner);
    }

    /** Ends the session's call for an emergency. Completes, once that is released, with its Disconnect, which is not sent. */
    CompletableFuture<Optional<SessionMessage.Disconnect>> vacate() {
        Optional<SessionMessage.Disconnect> unsent =
                Optional.ofNullable(user.get()).map(leg -> new SessionMessage.Disconnect(leg.identity, null));
        return leave(name.identity()).thenApply(left -> unsent.filter(any -> left));
    }

    /** Sends it after all, unless the handset has had news of another call. */
    void disconnectIfIdle(SessionMessage.Disconnect disconnect) {
        run(() -> {
            if (isIdle()) {
                disconnect(disconnect);
            }
        });
    }

    /** The call is over. The handset's next REFER may come before the session's thread has seen to it. */
    void release(SessionMessage.Disconnect disconnect) {
        disconnecting = true;
        run(() -> {
            control.stop();
            media.detach();
            if (ringing != null) {
                session().withdraw(ringing);
                ringing = null;
            }
            changes.withdrawAll(session());
            if (inCall) {
                disconnect(disconnect);
            } else {
                disconnecting = false;
            }
            if (media.isOnHold()) {
                session().offer(media.offer());
            }
        });
        user.set(null);
    }

    /** Ends the session with a BYE. */
    void end() {
        run(() -> replica.whenOwned(() -> {
            session().bye();
            ended(Session.Ending.PEER_GONE, Optional.empty());
        }));
    }

    void run(Runnable task) {
        owner.execute(() -> {
            if (!closed) {
                task.run();
            }
        });
    }

    private void disconnect(SessionMessage.Disconnect disconnect) {
        inCall = false;
        disconnecting = true;
        control.send(disconnect, code -> disconnecting = false);
    }

    private void stopControl() {
        control.stop();
        disconnecting = false;
    }

    @Override
    public void changing(SessionChange change) {
        SessionLeg leg = user.get();
        if (leg == null) {
            change.accept(Extras.NONE);
        } else {
            leg.changing(change);
        }
    }

    @Override
    public void stateChanged() {
        replica.changed();
    }

    @Override
    public boolean isInDoubt() {
        return replica.isOwnershipUncertain();
    }

    @Override
    public Sdp answer(Sdp offer) {
        return media.answer(offer);
    }

    @Override
    public Sdp offer() {
        return media.offer();
    }

    @Override
    public void answered(Sdp answer) {
        media.answered(answer);
    }

    @Override
    public void ended(Session.Ending how, Optional<SipRequest> bye) {
        closed = true;
        replica.ended();
        watch.cancel();
        control.stop();
        media.close();
        gone.accept(this);
        SessionLeg leg = user.get();
        if (leg != null) {
            leg.sessionEnded(how, bye);
        }
    }
}
