package org.mcptt.client.service.session;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Invitation;
import org.mcptt.client.call.Leg;
import org.mcptt.client.call.Service;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.floor.ice.IceLite;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.time.Alarm;

/**
 * Maintains a pre-established session while the user wants one, and routes outgoing calls over it (TS 24.379 8).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class PreEstablished implements Service {
    private static final Duration REESTABLISH_DELAY = Duration.ofSeconds(2);

    private final Handset handset;
    private final Alarm renewal;
    private @Nullable PreEstablishedSession session;
    private boolean wanted;

    public PreEstablished(Handset handset) {
        this.handset = handset;
        this.renewal = new Alarm(handset.scheduler());
    }

    /** Loads the ICE classes in advance. This is slow, so it must not run on the handset's thread. */
    public static void preload() {
        IceLite.preload();
    }

    public void start() {
        if (wanted) {
            throw new ClientException("there is already a pre-established session");
        }
        wanted = true;
        establish();
    }

    /** Ends the session, together with any call on it. */
    public void end() {
        if (!wanted) {
            throw new ClientException("there is no pre-established session");
        }
        switchOff();
    }

    private void establish() {
        if (wanted
                && session == null
                && handset.attachment().isAttached()
                && handset.activeCalls().isEmpty()) {
            session = new PreEstablishedSession(handset, this::onEnded);
            session.start();
        }
    }

    /** Sets up a new session after one has ended, unless that one could not be established. */
    private void onEnded(Event event, PreEstablishedSession.Ending ending) {
        session = null;
        wanted &= ending != PreEstablishedSession.Ending.REFUSED;
        handset.tell(event);
        if (wanted) {
            renewal.set(
                    ending == PreEstablishedSession.Ending.LOST ? REESTABLISH_DELAY : Duration.ZERO, this::establish);
        }
    }

    /**
     * Places the call on the session if it is the only call. A second call needs information that only an INVITE and
     * its 200 can carry.
     */
    @Override
    public Optional<Leg> carry(Call call, CallRequest request, Extras extras) {
        return session != null && session.isIdle() && handset.activeCalls().size() == 1
                ? Optional.of(session.refer(call, request, extras))
                : Optional.empty();
    }

    @Override
    public void invited(Invitation invitation) {
        PreEstablishedSession replaced = session;
        if (replaced != null && replaced.dialog().filter(invitation::replaces).isPresent()) {
            invitation.allowReplaces();
            invitation.onTaken(call -> call.onOutcome(connected -> {
                if (connected) {
                    replaced.close("a call took its place");
                }
            }));
        }
    }

    @Override
    public void ended(Call call) {
        if (wanted && !renewal.isSet()) {
            renewal.set(Duration.ZERO, this::establish);
        }
    }

    @Override
    public void registered() {
        if (session != null) {
            session.probe();
        }
        establish();
    }

    @Override
    public void switchOff() {
        wanted = false;
        renewal.cancel();
        if (session != null) {
            session.close("you ended it");
        }
    }

    @Override
    public Event describe(Event status) {
        return status.with("session", !wanted ? null : session != null && session.isReady() ? "ready" : "pending");
    }
}
