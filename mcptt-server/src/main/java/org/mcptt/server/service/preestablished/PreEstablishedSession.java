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
import org.mcptt.server.sip.flow.RemoteParty;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.sip.leg.LegSelector;
import org.mcptt.server.sip.leg.SessionIdentity;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.DeferredOffer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * One pre-established session: its SIP dialog, its media, and the leg of the call that is using it, if any.
 * Package-private methods may be called from any thread unless their comment says otherwise.
 */
final class PreEstablishedSession implements Session.Listener {
    final SessionName name;
    private final Binding firstBinding;
    private final RemoteParty handset;

    /** Use it on the session's thread. */
    final SessionOffers offers;

    private final Scheduler owner;
    private final SessionMedia media;
    private final CallControl control;

    private final Consumer<PreEstablishedSession> onEnded;
    private final Alarm silenceTimer;
    private final AtomicReference<@Nullable SessionLeg> currentLeg = new AtomicReference<>();
    private volatile boolean closed;

    /**
     * True while a Disconnect awaits its Acknowledgement. No Connect may be sent meanwhile, because an Acknowledgement
     * does not say which message it answers.
     */
    private volatile boolean disconnecting;

    /** Whether the handset believes that it is in a call or is placing one. */
    private boolean inCall;

    private @Nullable DeferredOffer ringing;
    private @Nullable Session sipSession;
    private Replication.Handle replica = Replication.Handle.NONE;

    /** Complete, except after a takeover until the handset has accepted this member's media ports. */
    private CompletableFuture<Void> newPortsAccepted = CompletableFuture.completedFuture(null);

    PreEstablishedSession(
            Scheduler owner,
            Binding binding,
            RemoteParty handset,
            SessionName name,
            SessionMedia media,
            Consumer<PreEstablishedSession> onEnded) {
        this.owner = owner;
        this.firstBinding = binding;
        this.handset = handset;
        this.name = name;
        this.media = media;
        this.onEnded = onEnded;
        this.offers = new SessionOffers(media, this::session, this::end);
        this.control = new CallControl(owner, media);
        this.silenceTimer = new Alarm(owner);
    }

    /** Returns the device's binding, which changes if the device registers another contact. */
    Binding binding() {
        return handset.binding(firstBinding);
    }

    /** Starts replication and the check for silence. Call it on the session's thread, once the INVITE is answered. */
    void start(Session established, Duration probeAfter, Replication replication) {
        sipSession = established;
        handset.onAddressChanged(media::signalledFrom);
        replica = replication.replicate(name.dialog().localTag(), owner, new RecoverableSession(this, media));
        watchForSilence(probeAfter);
    }

    /** Offers this member's media ports by re-INVITE. Call it on the session's thread, after a takeover. */
    void offerNewPorts() {
        newPortsAccepted = new CompletableFuture<>();
        session().offer(new DeferredOffer(media::offerUnchanged, Extras.NONE, DeferredOffer.Kind.ROUTINE, response -> {
            if (response.isSuccess()) {
                newPortsAccepted.complete(null);
            } else if (!response.isProvisional()) {
                end();
            }
        }));
    }

    /**
     * Reattaches the session to its call after both have been taken over. {@code done} runs once the handset has
     * accepted the new media ports.
     */
    void rejoin(MediaPath.Ports call, Runnable done) {
        run(() -> {
            inCall = true;
            media.attach(call);
            var unused = newPortsAccepted.thenRun(done);
        });
    }

    /** Frees the session without a BYE, so that another member can own it. Call it on the session's thread. */
    void relinquish() {
        media.closeAfterMigration();
        session().letGo();
        ended(Session.Ending.PEER_GONE, Optional.empty());
    }

    /** Returns the SIP session. Call it on the session's thread. */
    Session session() {
        return requireNonNull(sipSession);
    }

    CompletableFuture<Recoverable.Ownership> checkOwnership() {
        return CompletableFuture.completedFuture(this)
                .thenComposeAsync(same -> LegContext.checkOwnership(session()), owner);
    }

    /**
     * Probes an idle session whose media has been silent. A handset that has restarted no longer knows its session, and
     * calls must not be sent over it.
     */
    private void watchForSilence(Duration after) {
        long since = owner.nanoTime();
        silenceTimer.set(after, () -> {
            watchForSilence(after);
            if (currentLeg.get() == null && !media.hasReceivedSince(since)) {
                session().probe();
            }
        });
    }

    boolean hasImplicitRequest() {
        return media.firstFloor().implicitRequest();
    }

    NegotiatedMedia terms() {
        return media.terms();
    }

    LegSelector.ReplacingSession asReplacement() {
        return new LegSelector.ReplacingSession(name.replaces(), this::end);
    }

    boolean isIdle() {
        return currentLeg.get() == null && !disconnecting && !offers.isRestoring();
    }

    /** Reserves the session for a leg. Returns false if another call is using the session, or if it has ended. */
    boolean claim(SessionLeg leg) {
        return currentLeg.compareAndSet(null, leg) && !closed;
    }

    /**
     * Reserves the session for a call to the handset. Unlike {@link #claim}, it fails while a Disconnect is pending.
     */
    boolean claimIdle(SessionLeg leg) {
        if (claim(leg) && !disconnecting) {
            return true;
        }
        currentLeg.compareAndSet(leg, null);
        return false;
    }

    /** Records that the handset's REFER has been accepted, so that the handset is now placing a call. */
    void referAccepted() {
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

    /** Rings the handset by re-INVITE. {@code disconnect} is sent if the handset's answer crosses our CANCEL. */
    void ring(Extras extras, SessionMessage.Disconnect disconnect, Consumer<SipResponse> responses) {
        run(() -> {
            AtomicReference<@Nullable DeferredOffer> self = new AtomicReference<>();
            DeferredOffer offer = new DeferredOffer(offers::current, extras, DeferredOffer.Kind.RINGING, response -> {
                if (ringing != null && ringing.equals(self.get())) {
                    inCall = response.isSuccess();
                    ringing = response.isProvisional() ? ringing : null;
                    responses.accept(response);
                } else if (response.isSuccess() && currentLeg.get() == null) {
                    disconnect(disconnect);
                }
            });
            self.set(offer);
            ringing = offer;
            session().offer(offer);
        });
    }

    void sendInfo(McpttInfo info) {
        run(() -> session().inform(info));
    }

    void probe() {
        run(() -> session().probe());
    }

    /**
     * Ends the named call because the handset leaves it. The future completes with true once the call is released, or
     * with false if the session is not in that call.
     */
    CompletableFuture<Boolean> leave(String callIdentity) {
        return CompletableFuture.completedFuture(callIdentity)
                .thenComposeAsync(
                        named -> {
                            SessionLeg leg = currentLeg.get();
                            if (leg == null
                                    || !(leg.isNamedBy(named) || SessionIdentity.isSame(name.identity(), named))) {
                                return CompletableFuture.completedFuture(false);
                            }
                            inCall = false;
                            return leg.handsetLeft();
                        },
                        owner);
    }

    /**
     * Ends the session's current call to free it for an emergency call. Once the call is released, the future completes
     * with its Disconnect, which has not been sent.
     */
    CompletableFuture<Optional<SessionMessage.Disconnect>> releaseForEmergency() {
        Optional<SessionMessage.Disconnect> unsent =
                Optional.ofNullable(currentLeg.get()).map(leg -> new SessionMessage.Disconnect(leg.identity, null));
        return leave(name.identity()).thenApply(released -> unsent.filter(any -> released));
    }

    /** Sends the Disconnect from {@link #releaseForEmergency}, unless another call has claimed the session since. */
    void disconnectIfIdle(SessionMessage.Disconnect disconnect) {
        run(() -> {
            if (isIdle()) {
                disconnect(disconnect);
            }
        });
    }

    /**
     * Detaches the session from its call, which has ended. The session can be claimed at once, because the handset's
     * next REFER may arrive before the session's thread has done the clean-up.
     */
    void release(SessionMessage.Disconnect disconnect) {
        disconnecting = true;
        run(() -> {
            control.stop();
            media.detach();
            if (ringing != null) {
                session().withdraw(ringing);
                ringing = null;
            }
            if (inCall) {
                disconnect(disconnect);
            } else {
                disconnecting = false;
            }
            offers.callEnded();
        });
        currentLeg.set(null);
    }

    /** Ends the session with a BYE. */
    void end() {
        run(() -> replica.whenOwned(() -> {
            session().bye();
            ended(Session.Ending.PEER_GONE, Optional.empty());
        }));
    }

    /** Runs the task on the session's thread, unless the session has ended by then. */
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
        SessionLeg leg = currentLeg.get();
        if (leg == null) {
            change.accept(Extras.NONE);
        } else {
            Bodies.of(change.request()).sdp().ifPresent(media::requireAcceptable);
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
        return offers.current();
    }

    @Override
    public Sdp refresh(Sdp latest) {
        return offers.refresh(latest);
    }

    @Override
    public void answered(Sdp answer) {
        offers.answered(answer);
        run(offers::restoreIfNeeded);
    }

    @Override
    public void ended(Session.Ending how, Optional<SipRequest> bye) {
        closed = true;
        replica.ended();
        silenceTimer.cancel();
        control.stop();
        media.close();
        onEnded.accept(this);
        SessionLeg leg = currentLeg.get();
        if (leg != null) {
            leg.sessionEnded(how, bye);
        }
    }
}
