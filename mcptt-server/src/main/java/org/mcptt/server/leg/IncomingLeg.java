package org.mcptt.server.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.Seat;
import org.mcptt.server.trust.Origin;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.ServerTransaction;

/** The INVITE of a caller, or of a caller's system. */
public final class IncomingLeg extends SipLeg implements CallerLeg {
    private final Line line;

    private final Headers asserted;
    private @Nullable IncomingInvite invite;
    private int lastProgress;

    private IncomingLeg(Line line, IncomingInvite invite, String identity) {
        super(line);
        this.line = line;
        this.invite = invite;
        this.asserted = Headers.of("P-Asserted-Identity", "<" + identity + ">");
        invite.onWithdrawn(() -> line.report(Ending.of(Outcome.CANCELLED, "the caller gave up", SipResponse.of(487))));
    }

    /** With {@code identity} as our public service identity. Throws {@link BadMessageException} if no session could come of it. */
    public static CallerLeg of(ServerTransaction transaction, Attempt attempt, Origin origin, String identity) {
        String contact =
                SessionIdentity.contact(SessionIdentity.of(transaction.source().local(), attempt));
        return new IncomingLeg(
                new Line(Party.CALLER),
                new IncomingInvite(transaction, new LocalParty(contact, origin.trusts())),
                identity);
    }

    @Override
    public void admit(Optional<Seat> seat) {
        line.hold(seat);
    }

    @Override
    public void progress(int status) {
        if (status != lastProgress || status == 181) {
            lastProgress = status;
            requireNonNull(invite).progress(SipResponse.of(status).with(asserted));
        }
    }

    @Override
    public void connect(Acceptance acceptance, Runnable ready) {
        Extras extras = acceptance.extras();
        IncomingInvite waiting = requireNonNull(invite);
        line.connected(acceptance.media(), waiting.request().callId());
        line.media().trace(waiting.request().callId());
        established(waiting.accept(asserted.with(extras.headers()), acceptance.answer(), extras.bodies(), this));
        invite = null;
        ready.run();
    }

    @Override
    void abandon(Ending ending) {
        requireNonNull(invite).reject(ending.response());
    }
}
