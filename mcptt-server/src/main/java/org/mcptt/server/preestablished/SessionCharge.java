package org.mcptt.server.preestablished;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.media.MediaLeg;
import org.mcptt.server.media.SessionMedia;
import org.mcptt.server.member.Charge;
import org.mcptt.server.registry.Binding;
import org.mcptt.server.state.WireName;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.message.Uri;

/** A pre-established session, as custody sees it. */
record SessionCharge(PreEstablishedSession session, SessionMedia media) implements Charge {

    /** With {@code name} as the user part of the session's identity. */
    @WireName("SessionChargeState")
    record State(Binding binding, String name, SessionState session, MediaLeg.State media) {}

    @Override
    public Rank rank() {
        return Rank.SESSION;
    }

    @Override
    public Description describe() {
        SessionState sip = session.session().state();
        return new Description(
                List.of(),
                sip.dialog().flow().hop(),
                new State(session.binding, Uri.parse(session.name.identity()).user(), sip, media.state()));
    }

    /** One that is in a call goes with its call. */
    @Override
    public boolean isSettled() {
        return session.isIdle() && session.session().isSettled();
    }

    @Override
    public CompletableFuture<Verdict> askPeers() {
        return session.ask();
    }

    @Override
    public Runnable letGo() {
        session.letGo();
        return () -> {};
    }
}
