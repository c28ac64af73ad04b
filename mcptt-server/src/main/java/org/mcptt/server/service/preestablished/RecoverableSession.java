package org.mcptt.server.service.preestablished;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.media.MediaLeg;
import org.mcptt.server.media.MediaTerms;
import org.mcptt.server.media.SessionMedia;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.sdp.FloorParameters;

/** Adapts a pre-established session to {@link Recoverable}, so that another cluster member can take it over. */
record RecoverableSession(PreEstablishedSession session, SessionMedia media) implements Recoverable {

    /**
     * The session's replicated state.
     *
     * @param name the user part of the session's identity
     * @param shownByCall the terms of a call that the handset follows in place of the session's own, if any
     * @param firstFloor the floor control parameters with which the session was set up; null from an earlier release
     */
    @WireName("SessionChargeState")
    record State(
            Binding binding,
            String name,
            SessionState session,
            MediaLeg.State media,
            @Nullable MediaTerms shownByCall,
            @Nullable FloorParameters firstFloor) {}

    @Override
    public TakeoverPriority takeoverPriority() {
        return TakeoverPriority.SESSION;
    }

    @Override
    public Snapshot snapshot() {
        SessionState sip = session.session().state();
        return new Snapshot(
                List.of(),
                sip.dialog().flow().hop(),
                new State(
                        session.binding(),
                        Uri.parse(session.name.identity()).user(),
                        sip,
                        media.state(),
                        media.shownByCall(),
                        media.firstFloor()));
    }

    /** A session that is in a call is never settled, because it migrates together with that call. */
    @Override
    public boolean isSettled() {
        return session.isIdle() && session.session().isSettled();
    }

    @Override
    public CompletableFuture<Ownership> checkOwnership() {
        return session.checkOwnership();
    }

    @Override
    public Runnable relinquish() {
        session.relinquish();
        return () -> {};
    }
}
