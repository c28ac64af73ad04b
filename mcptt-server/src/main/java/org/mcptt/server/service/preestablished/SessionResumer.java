package org.mcptt.server.service.preestablished;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.SessionMedia;
import org.mcptt.server.sip.flow.RemoteParties;
import org.mcptt.server.sip.flow.RemoteParty;
import org.mcptt.server.sip.leg.SessionIdentity;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Hop;

/** Rebuilds a pre-established session from its replica when this member takes it over from another. */
public record SessionResumer(
        String identity,
        SipStack stack,
        RemoteParties parties,
        PreEstablishedSessions sessions,
        MediaPolicy policy,
        MediaPlane plane,
        Duration probeAfter) {

    public void register(Replication replication) {
        replication.onTakeover(RecoverableSession.State.class, state -> {
            SipEndpoint endpoint = stack.endpointOf(state.session().dialog().callId());
            return CompletableFuture.runAsync(() -> resume(state, endpoint, replication), endpoint.scheduler());
        });
    }

    private void resume(RecoverableSession.State state, SipEndpoint endpoint, Replication replication) {
        Scheduler owner = endpoint.scheduler();
        Dialog dialog = state.session().dialog();
        Hop hop = dialog.flow().hop();
        String uri = endpoint.localFor(hop).uri(state.name());
        RemoteParty handset = parties.resumed(dialog, state.binding().userId(), state.binding(), owner);
        LocalParty local = handset.localParty(SessionIdentity.contact(uri)).asserting(identity);
        Optional<MediaPath> path = plane.open(owner, party -> state.media().address(), false, () -> {});
        if (path.isEmpty()) {
            state.session().dismiss(endpoint, local);
            return;
        }
        SessionMedia media = new SessionMedia(
                path.get(),
                policy,
                state.media(),
                state.shownByCall(),
                state.firstFloor(),
                state.session().local());
        media.trace(dialog.callId());
        PreEstablishedSession session = new PreEstablishedSession(
                owner, state.binding(), handset, new SessionName(uri, dialog), media, sessions::remove);
        sessions.add(session);
        session.start(state.session().resume(endpoint, local, session), probeAfter, replication);
        session.offerNewPorts();
    }
}
