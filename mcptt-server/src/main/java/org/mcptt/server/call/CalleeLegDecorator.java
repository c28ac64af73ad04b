package org.mcptt.server.call;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;

/** A leg around another, which passes everything on in both directions until a subclass says otherwise. */
public abstract class CalleeLegDecorator implements CalleeLeg, CalleeLeg.Events {
    private CalleeLeg inner;
    private CalleeLeg.@Nullable Events events;

    protected CalleeLegDecorator(CalleeLeg inner) {
        this.inner = inner;
    }

    /** Around nothing, so far. */
    protected CalleeLegDecorator(CalledParty calledParty) {
        this(new Vacant(calledParty));
    }

    /** Whether the leg has been invited and not yet released. */
    protected final boolean isLive() {
        return events != null;
    }

    /** Releases the inner leg, and keeps only its name. */
    protected final void releaseInner(ReleaseCause cause) {
        inner.release(cause);
        inner = new Vacant(inner.calledParty());
    }

    /** Takes on, in place of a vacated one, a leg that has been or will be invited. */
    protected final void setInner(CalleeLeg leg) {
        inner = leg;
    }

    /** Invites what {@code dialling} gives in place of a vacated leg, or ends with its refusal. */
    protected final void inviteInstead(Supplier<CalleeLeg> dialling, String agent) {
        try {
            inner = dialling.get();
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
    public void progress(int status) {
        requireNonNull(events).progress(status);
    }

    @Override
    public void accepted(CalleeAnswer calleeAnswer) {
        requireNonNull(events).accepted(calleeAnswer);
    }

    @Override
    public void ended(ReleaseCause cause) {
        requireNonNull(events).ended(cause);
    }

    private record Vacant(CalledParty calledParty) implements CalleeLeg {
        @Override
        public void invite(CalleeLeg.Events events) {}

        @Override
        public void release(ReleaseCause cause) {}
    }
}
