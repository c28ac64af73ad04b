package org.mcptt.server.preestablished;

import java.util.Optional;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.CallerLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Seat;
import org.mcptt.server.leg.Line;
import org.mcptt.server.leg.SessionIdentity;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Warning;
import org.mcptt.sip.transaction.ServerTransaction;

/** A caller who asked by REFER (TS 24.379 11.1.1.3.1.2), and learns the outcome from Connect or Disconnect. */
final class ReferringLeg extends SessionLeg implements CallerLeg {
    private final ServerTransaction refer;
    private final Line line;
    private final boolean toAlias;

    /** A call {@code toAlias} leaves the REFER open for its 300. */
    ReferringLeg(PreEstablishedSession session, ServerTransaction refer, Line line, Attempt attempt, boolean toAlias) {
        super(session, refer.endpoint().scheduler(), line, attempt);
        this.refer = refer;
        this.line = line;
        this.toAlias = toAlias;
    }

    static SipResponse accepted(PreEstablishedSession session) {
        return SipResponse.of(200)
                .with(Headers.of("Refer-Sub", "false", "Contact", SessionIdentity.contact(session.name.identity())));
    }

    @Override
    String agent() {
        return refer.endpoint().agent();
    }

    @Override
    public void admit(Optional<Seat> seat) {
        line.hold(seat);
        if (!toAlias) {
            session.calling();
            refer.respond(accepted(session));
        }
    }

    @Override
    public void progress(int status) {}

    @Override
    public void connect(Acceptance acceptance, Runnable ready) {
        line.connected(acceptance.media(), session.name.callId());
        String warning = SipResponse.of(200).with(acceptance.extras().headers()).warnings().stream()
                .map(Warning::text)
                .findFirst()
                .orElse("");
        if (acceptance.media().hasFloorControl()) {
            connect(acceptance.media(), Party.CALLER, warning, ready);
        } else {
            // The caller speaks as soon as it has the Connect, and its speech may overtake its Acknowledgement.
            ready.run();
            connect(acceptance.media(), Party.CALLER, warning, () -> {});
        }
    }

    @Override
    public void release(Ending ending) {
        super.release(ending);
        if (!refer.isAnswered()) {
            SipResponse response = ending.response();
            refer.respond(
                    response.status() == 300
                            ? response.with("Contact", SessionIdentity.contact(session.name.identity()))
                            : response);
        }
    }
}
