package org.mcptt.server.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Change;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Leg;
import org.mcptt.server.member.Charge;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Offer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/** What both legs do once they have a session of their own. */
abstract class SipLeg implements Leg, Session.Listener {
    private final Line line;
    private @Nullable Session session;

    SipLeg(Line line) {
        this.line = line;
    }

    /** Ends a leg that has no session yet. */
    abstract void abandon(Ending ending);

    static UnaryOperator<SipRequest> farewell(Ending ending) {
        Extras extras = ending.farewell();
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
        line.attach(events);
    }

    @Override
    public final void probe() {
        session().probe();
    }

    @Override
    public final CompletableFuture<Charge.Verdict> ask() {
        return Line.ask(session());
    }

    @Override
    public final CallState.LegState state() {
        return line.state(session().state(), session().dialog());
    }

    @Override
    public final boolean isSettled() {
        return session().isSettled();
    }

    @Override
    public final void leave() {
        line.close();
    }

    @Override
    public final void letGo() {
        line.close();
        session().letGo();
    }

    @Override
    public final void stateChanged() {
        line.custody().changed();
    }

    @Override
    public final boolean isInDoubt() {
        return line.custody().isInDoubt();
    }

    @Override
    public final void reinvite(Extras extras) {
        session().offer(new Offer(offer(), extras, false, response -> {}));
    }

    @Override
    public final void inform(McpttInfo info) {
        session().inform(info);
    }

    @Override
    public final void release(Ending ending) {
        line.close();
        if (session == null) {
            abandon(ending);
        } else {
            session.bye(farewell(ending));
            line.leaving(session.closed());
        }
    }

    @Override
    public final void changing(SessionChange change) {
        line.changing(new Change() {
            @Override
            public SipRequest request() {
                return change.request();
            }

            @Override
            public void accept(Extras extras, Runnable done) {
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
        return line.media().answer(offer);
    }

    @Override
    public final Sdp offer() {
        return line.media().offer();
    }

    @Override
    public final void answered(Sdp answer) {
        line.media().answered(answer);
    }

    @Override
    public final void ended(Session.Ending how, Optional<SipRequest> bye) {
        line.report(how, bye);
    }
}
