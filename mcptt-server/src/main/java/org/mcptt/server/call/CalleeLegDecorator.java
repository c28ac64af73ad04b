package org.mcptt.server.call;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;

/**
 * The base class for a wrapper around a {@link CalleeLeg}. It forwards the call's commands to the wrapped leg, and that
 * leg's events to the call. A subclass overrides those that it wants to change.
 */
public abstract class CalleeLegDecorator implements CalleeLeg, CalleeLeg.Events {
    private CalleeLeg inner;
    private CalleeLeg.@Nullable Events events;

    protected CalleeLegDecorator(CalleeLeg inner) {
        this.inner = inner;
    }

    /** Creates a decorator that has no inner leg yet. */
    protected CalleeLegDecorator(CalledParty calledParty) {
        this(new Placeholder(calledParty));
    }

    /** Returns whether the leg has been invited and not yet released. */
    protected final boolean isLive() {
        return events != null;
    }

    /** Releases the inner leg, and replaces it with a placeholder that keeps only its called party. */
    protected final void releaseInner(ReleaseCause cause) {
        inner.release(cause);
        inner = new Placeholder(inner.calledParty());
    }

    /** Replaces the placeholder with a leg that has been or will be invited. */
    protected final void setInner(CalleeLeg leg) {
        inner = leg;
    }

    /**
     * Replaces the placeholder with the leg that {@code createLeg} returns, and invites it. If {@code createLeg}
     * throws, this leg reports that it has ended, with the refusal as the cause.
     */
    protected final void inviteInstead(Supplier<CalleeLeg> createLeg, String agent) {
        try {
            inner = createLeg.get();
        } catch (Refusal refusal) {
            requireNonNull(events).ended(ReleaseCause.refused(refusal, agent));
            return;
        } catch (BadMessageException fault) {
            requireNonNull(events).ended(ReleaseCause.of(Outcome.REFUSED, fault.getMessage(), fault.toResponse(agent)));
            return;
        } catch (RuntimeException bug) {
            requireNonNull(events).ended(ReleaseCause.of(Outcome.FAILED, "internal error", SipResponse.of(500)));
            throw bug;
        }
        inner.invite(requireNonNull(events));
    }

    @Override
    public void invite(CalleeLeg.Events listener) {
        events = listener;
        inner.invite(this);
    }

    @Override
    public CalledParty calledParty() {
        return inner.calledParty();
    }

    @Override
    public void release(ReleaseCause cause) {
        events = null;
        inner.release(cause);
    }

    @Override
    public void progress(SipResponse provisional) {
        requireNonNull(events).progress(provisional);
    }

    @Override
    public void accepted(CalleeAnswer calleeAnswer) {
        requireNonNull(events).accepted(calleeAnswer);
    }

    @Override
    public void ended(ReleaseCause cause) {
        requireNonNull(events).ended(cause);
    }

    /** Stands in for the inner leg while there is none, and does nothing. */
    private record Placeholder(CalledParty calledParty) implements CalleeLeg {
        @Override
        public void invite(CalleeLeg.Events events) {}

        @Override
        public void release(ReleaseCause cause) {}
    }
}
