package org.mcptt.server.sip.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Notice;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.SessionModification;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.media.ImplicitFloorRequest;
import org.mcptt.server.media.OfferAnswer;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.DeferredOffer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/**
 * The base class of the legs that have their own SIP dialog. It implements what they do alike once the session is
 * established: session modification, probing, replication and release.
 */
abstract class SipLeg implements Leg, Session.Listener {
    private final LegContext context;
    private @Nullable Session session;

    SipLeg(LegContext context) {
        this.context = context;
    }

    /** Ends a leg whose session is not established yet, by rejecting or cancelling its INVITE. */
    abstract void abandon(ReleaseCause cause);

    /** Returns a function that adds the cause's headers and mcptt-info to a BYE. */
    static UnaryOperator<SipRequest> byeDetails(ReleaseCause cause) {
        Extras extras = cause.byeExtras();
        return bye -> extras.info().values().isEmpty()
                ? bye.with(extras.headers())
                : bye.with(extras.headers()).withBody(extras.info().toBody());
    }

    final void established(Session established) {
        session = established;
    }

    final Session session() {
        return requireNonNull(session);
    }

    @Override
    public final void attach(Leg.Events events) {
        context.attach(events);
    }

    @Override
    public final void probe() {
        session().probe();
    }

    @Override
    public final CompletableFuture<Recoverable.Ownership> checkOwnership() {
        return LegContext.checkOwnership(session());
    }

    @Override
    public final CallState.LegState state() {
        return context.state(session().state(), session().dialog());
    }

    @Override
    public final boolean isSettled() {
        return session().isSettled();
    }

    @Override
    public final void freeSlot() {
        context.close();
    }

    @Override
    public final void relinquish() {
        context.close();
        session().letGo();
    }

    @Override
    public final void stateChanged() {
        context.replica().changed();
    }

    @Override
    public final boolean isInDoubt() {
        return context.replica().isOwnershipUncertain();
    }

    @Override
    public final void reinvite(Notice notice) {
        send(this::offer, notice);
    }

    @Override
    public final Runnable propose(OfferAnswer.Proposal proposal, Notice notice) {
        DeferredOffer offer = send(proposal::offer, notice);
        return () -> session().withdraw(offer);
    }

    @Override
    public final boolean solicitOffer(Consumer<Optional<SessionModification>> outcome) {
        return session()
                .solicitOffer(offer -> outcome.accept(offer.map(one -> new SolicitedModification(one, context))));
    }

    private DeferredOffer send(Supplier<Sdp> sdp, Notice notice) {
        return send(
                notice.requestsFloor() ? () -> ImplicitFloorRequest.addedTo(sdp.get()) : sdp,
                notice.extras(),
                DeferredOffer.Kind.DECLINABLE,
                notice.finalResponse());
    }

    /** Queues a re-INVITE. */
    final DeferredOffer send(
            Supplier<Sdp> sdp, Extras extras, DeferredOffer.Kind kind, Consumer<SipResponse> finalResponse) {
        DeferredOffer offer = new DeferredOffer(sdp, extras, kind, response -> {
            if (!response.isProvisional()) {
                finalResponse.accept(response);
            }
        });
        session().offer(offer);
        return offer;
    }

    @Override
    public final void sendInfo(McpttInfo info) {
        session().inform(info);
    }

    @Override
    public final void release(ReleaseCause cause) {
        context.close();
        if (session == null) {
            abandon(cause);
        } else {
            session.bye(byeDetails(cause));
            context.byeSent(session.closed());
        }
    }

    @Override
    public final void changing(SessionChange change) {
        context.modificationRequested(new SessionModification() {
            private boolean acceptsImplicitRequest;

            @Override
            public SipRequest request() {
                return change.request();
            }

            @Override
            public Optional<Sdp> offer() {
                return Bodies.of(change.request()).sdp();
            }

            @Override
            public void onWithdrawn(Runnable action) {
                change.onWithdrawn(action);
            }

            @Override
            public void acceptImplicitRequest() {
                acceptsImplicitRequest = true;
            }

            @Override
            public void accept(Extras extras, Runnable done) {
                context.media().acceptImplicitRequest(acceptsImplicitRequest);
                if (change.accept(extras)) {
                    done.run();
                }
            }

            @Override
            public void reject(SipResponse failure) {
                change.reject(failure);
            }
        });
    }

    @Override
    public final Sdp answer(Sdp offer) {
        return context.offerAnswer().answer(context.party, offer);
    }

    @Override
    public final Sdp offer() {
        return context.offerAnswer().offer(context.party);
    }

    @Override
    public final Sdp refresh(Sdp latest) {
        return context.offerAnswer().refresh(context.party, latest);
    }

    @Override
    public final void answered(Sdp answer) {
        context.offerAnswer().answered(context.party, answer);
    }

    @Override
    public final void ended(Session.Ending how, Optional<SipRequest> bye) {
        context.reportEnd(how, bye);
    }
}
