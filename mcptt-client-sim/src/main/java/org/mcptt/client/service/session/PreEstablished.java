package org.mcptt.client.service.session;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Handset;
import org.mcptt.client.call.Invitation;
import org.mcptt.client.call.Leg;
import org.mcptt.client.call.Service;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.floor.ice.IceLite;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.time.Alarm;

/**
 * Maintains a pre-established session while the user wants one, and routes outgoing calls over it (TS 24.379 8).
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class PreEstablished implements Service {
    private static final Duration REESTABLISH_DELAY = Duration.ofSeconds(2);
    private static final Duration MIN_RETRY_DELAY = Duration.ofSeconds(1);
    private static final Duration MAX_RETRY_DELAY = Duration.ofSeconds(8);

    /** A call whose session was lost waits this long for a new one, and is then placed with an INVITE. */
    private static final Duration REDIAL_TIMEOUT = Duration.ofSeconds(3);

    private static final Duration EMERGENCY_REDIAL_TIMEOUT = Duration.ofSeconds(1);

    private final Handset handset;
    private final Alarm renewal;
    /** Runs during the server's Retry-After, in which no session is set up. */
    private final Alarm retryAfter;

    private final Alarm redialTimer;
    private @Nullable PreEstablishedSession session;
    private Duration retryDelay = REESTABLISH_DELAY;
    private boolean wanted;

    /** Holds the latest call that was dialled, if it went over the session. */
    private @Nullable Call referred;

    /** Holds the call that waits for a new session. */
    private @Nullable Call waiting;

    private @Nullable Call redialled;

    public PreEstablished(Handset handset) {
        this.handset = handset;
        this.renewal = new Alarm(handset.scheduler());
        this.retryAfter = new Alarm(handset.scheduler());
        this.redialTimer = new Alarm(handset.scheduler());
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
                && !retryAfter.isSet()
                && handset.activeCalls().stream().allMatch(call -> call.equals(waiting))) {
            session = new PreEstablishedSession(handset, this::onReady, this::onEnded);
            session.start();
        }
    }

    private void onReady() {
        retryDelay = REESTABLISH_DELAY;
        redial();
    }

    /** Sets up a new session after one has ended, unless the server refused that one for good. */
    private void onEnded(Event event, PreEstablishedSession.Ending ending) {
        Optional<Duration> requested = Optional.ofNullable(session).flatMap(PreEstablishedSession::retryAfter);
        session = null;
        wanted &= ending != PreEstablishedSession.Ending.REFUSED;
        handset.tell(event);
        switch (ending) {
            case LOST -> renewal.set(waiting == null ? REESTABLISH_DELAY : Duration.ZERO, this::establish);
            case CLOSED -> renewal.set(Duration.ZERO, this::establish);
            case UNAVAILABLE -> {
                requested.ifPresentOrElse(
                        delay -> retryAfter.set(Collections.max(List.of(delay, MIN_RETRY_DELAY)), this::establish),
                        () -> renewal.set(retryDelay, this::establish));
                retryDelay = Collections.min(List.of(retryDelay.multipliedBy(2), MAX_RETRY_DELAY));
                redial();
            }
            case REFUSED, UNWANTED -> redial();
        }
    }

    /** Places a call again if its session ended before the server accepted it. The second time, it uses an INVITE. */
    @Override
    public boolean recovers(Call call, Event ending, McpttInfo info) {
        if (!call.equals(referred) || !ending.get("status").equals(String.valueOf(CallControl.NO_SUCH_SESSION))) {
            return false;
        }
        boolean emergency = call.request().orElseThrow().has(CallOption.EMERGENCY);
        waiting = call;
        redialTimer.set(
                call.equals(redialled) ? Duration.ZERO : emergency ? EMERGENCY_REDIAL_TIMEOUT : REDIAL_TIMEOUT,
                this::redial);
        redialled = call;
        return true;
    }

    private void redial() {
        Call call = waiting;
        waiting = null;
        redialTimer.cancel();
        if (call != null && call.state() == Call.State.CALLING) {
            call.dial(call.request().orElseThrow());
        }
    }

    /**
     * Places the call on the session if it is the only call. A second call needs information that only an INVITE and
     * its 200 can carry.
     */
    @Override
    public Optional<Leg> carry(Call call, CallRequest request, Extras extras) {
        if (session == null || !session.isIdle() || handset.activeCalls().size() != 1) {
            referred = null;
            return Optional.empty();
        }
        referred = call;
        return Optional.of(session.refer(call, request, extras));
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
        establish();
    }

    @Override
    public void switchOff() {
        wanted = false;
        renewal.cancel();
        retryAfter.cancel();
        if (session != null) {
            session.close("you ended it", PreEstablishedSession.Ending.UNWANTED);
        }
    }

    @Override
    public Event describe(Event status) {
        return status.with("session", !wanted ? null : session != null && session.isReady() ? "ready" : "pending");
    }
}
