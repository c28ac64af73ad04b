package org.mcptt.server.leg;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.trust.Origin;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.ServerTransaction;

/** The INVITE of a caller, or of a caller's system. */
public final class IncomingLeg extends SipLeg implements CallerLeg {
    private final IncomingInvite invite;
    private final Headers asserted;
    private Consumer<Ending> ended = ending -> {};
    private int lastProgress;

    /** With {@code identity} as our public service identity. */
    public IncomingLeg(IncomingInvite invite, String identity, Optional<Occupancy.Seat> seat) {
        super(Party.CALLER, seat);
        this.invite = invite;
        this.asserted = Headers.of("P-Asserted-Identity", "<" + identity + ">");
        invite.onWithdrawn(() -> report(Ending.of(Outcome.CANCELLED, "the caller gave up", SipResponse.of(487))));
    }

    /** Throws {@link BadMessageException} if no session could come of the INVITE. */
    public static IncomingInvite invite(ServerTransaction transaction, Attempt attempt, Origin origin) {
        return new IncomingInvite(
                transaction, new LocalParty(contact(transaction.source().local(), attempt.id()), origin.trusts()));
    }

    @Override
    public void onEnded(Consumer<Ending> listener) {
        ended = listener;
    }

    @Override
    public void progress(int status) {
        if (status != lastProgress) {
            lastProgress = status;
            invite.progress(SipResponse.of(status).with(asserted));
        }
    }

    @Override
    public void connect(Acceptance acceptance) {
        List<Body> others = acceptance.info().values().isEmpty()
                ? List.of()
                : List.of(acceptance.info().toBody());
        established(
                invite.accept(asserted.with(acceptance.headers()), acceptance.answer(), others, this),
                acceptance.media());
    }

    @Override
    void report(Ending ending) {
        ended.accept(ending);
    }

    @Override
    void abandon(Ending ending) {
        invite.reject(ending.response());
    }
}
