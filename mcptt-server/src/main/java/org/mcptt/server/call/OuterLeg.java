package org.mcptt.server.call;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;

/** A leg around another, which passes everything on in both directions until a subclass says otherwise. */
public abstract class OuterLeg implements CalleeLeg, CalleeLeg.Events {
    private CalleeLeg inner;
    private CalleeLeg.@Nullable Events events;

    protected OuterLeg(CalleeLeg inner) {
        this.inner = inner;
    }

    /** Around nothing, so far. */
    protected OuterLeg(Invitee invitee) {
        this(new Vacant(invitee));
    }

    /** Whether the leg has been invited and not yet released. */
    protected final boolean isLive() {
        return events != null;
    }

    /** Releases the inner leg, and keeps only its name. */
    protected final void vacate(Ending ending) {
        inner.release(ending);
        inner = new Vacant(inner.invitee());
    }

    /** Takes on, in place of a vacated one, a leg that has been or will be invited. */
    protected final void adopt(CalleeLeg leg) {
        inner = leg;
    }

    /** Invites what {@code dialling} gives in place of a vacated leg, or ends with its refusal. */
    protected final void proceed(Supplier<CalleeLeg> dialling, String agent) {
        try {
            inner = dialling.get();
        } catch (Refusal refusal) {
            requireNonNull(events).ended(Ending.refused(refusal, agent));
            return;
        } catch (BadMessageException fault) {
            requireNonNull(events).ended(Ending.of(Outcome.REFUSED, fault.getMessage(), fault.toResponse(agent)));
            return;
        } catch (RuntimeException bug) {
            requireNonNull(events).ended(Ending.of(Outcome.FAILED, "internal error", SipResponse.of(500)));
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
    public Invitee invitee() {
        return inner.invitee();
    }

    @Override
    public void release(Ending ending) {
        events = null;
        inner.release(ending);
    }

    @Override
    public void progress(int status) {
        requireNonNull(events).progress(status);
    }

    @Override
    public void accepted(Acceptance acceptance) {
        requireNonNull(events).accepted(acceptance);
    }

    @Override
    public void ended(Ending ending) {
        requireNonNull(events).ended(ending);
    }

    private record Vacant(Invitee invitee) implements CalleeLeg {
        @Override
        public void invite(CalleeLeg.Events events) {}

        @Override
        public void release(Ending ending) {}
    }
}
