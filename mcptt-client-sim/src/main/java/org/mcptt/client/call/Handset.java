package org.mcptt.client.call;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.mcptt.client.access.Account;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.access.ServiceAccess;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transport.Network;

/** One client's state: its attachment and its calls. Every method is for the scheduler's thread, and none blocks. */
public final class Handset {
    private static final Duration BYE_CHECK = Duration.ofMillis(10);
    private static final int BYE_CHECKS = 70;

    final Scheduler scheduler;
    final ServiceAccess access;
    final Equipment equipment;
    final Consumer<Event> events;

    private final Attachment attachment;
    private final List<Call> calls = new ArrayList<>();
    private int callCount;
    private boolean off;

    public Handset(
            Account account,
            AnswerMode setting,
            Network network,
            Scheduler scheduler,
            Equipment equipment,
            Consumer<Event> events) {
        this.scheduler = scheduler;
        this.equipment = equipment;
        this.events = events;
        this.access = new ServiceAccess(account, network, scheduler);
        this.attachment = new Attachment(access, setting, this::onAttachment);
        access.serve(this::onRequest);
    }

    public Attachment attachment() {
        return attachment;
    }

    public void call(String callee, Set<CallOption> options) {
        active().ifPresent(call -> {
            throw new ClientException("there is already a call with " + call.peer + "; hang up first");
        });
        OutgoingCall call = new OutgoingCall(this, ++callCount, callee, options);
        calls.add(call);
        call.start();
    }

    /** The call that commands are for. Throws {@link ClientException} if there is none. */
    public Call current() {
        return latest().orElseThrow(() -> new ClientException("there is no call"));
    }

    /** As {@link #current}, but empty if the other side was quicker to end it. */
    public Optional<Call> currentUnlessEnded() {
        return callCount == 0 ? Optional.of(current()) : latest();
    }

    /** Throws {@link ClientException} if no call waits for an answer. One that was ignored still does. */
    public IncomingCall ringing() {
        if (latest().orElse(null) instanceof IncomingCall call && call.state != Call.State.CONNECTED) {
            return call;
        }
        throw new ClientException("no call is ringing");
    }

    public Event status() {
        Event status = Event.of(EventType.STATUS)
                .with("user", access.account().mcpttId())
                .with("server", access.account().server().toString())
                .with("registered", attachment.isAttached())
                .with("answer", attachment.setting().settingValue())
                .with("state", "idle");
        return latest().map(call -> call.describe(status)).orElse(status);
    }

    /** Hangs up, logs off and deregisters. If the server is silent, {@code done} may take half a minute. */
    public void switchOff(Runnable done) {
        off = true;
        List.copyOf(calls).forEach(Call::hangUp);
        detachAfterByes(BYE_CHECKS, done);
    }

    void forget(Call call) {
        calls.remove(call);
    }

    private void detachAfterByes(int checksLeft, Runnable done) {
        if (checksLeft > 0 && access.hasDialogs()) {
            scheduler.schedule(BYE_CHECK, () -> detachAfterByes(checksLeft - 1, done));
        } else {
            attachment.detach(done);
        }
    }

    private Optional<Call> active() {
        return calls.stream().filter(call -> call.state != Call.State.IGNORED).reduce((older, newer) -> newer);
    }

    private Optional<Call> latest() {
        return active().or(() -> calls.stream().reduce((older, newer) -> newer));
    }

    private void onAttachment(Event event) {
        events.accept(event);
        if (event.type() == EventType.REGISTERED) {
            calls.forEach(Call::probe);
        }
    }

    private void onRequest(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        if (!request.method().equals("INVITE")) {
            transaction.respond(SipResponse.of(request.method().equals("OPTIONS") ? 200 : 405)
                    .with("Allow", "INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, OPTIONS"));
        } else if (off) {
            transaction.respond(SipResponse.of(480));
        } else {
            onInvite(transaction, IncomingCall.callerOf(request));
        }
    }

    private void onInvite(ServerTransaction transaction, String caller) {
        Event missed = Event.of(EventType.MISSED).with("peer", caller);
        if (active().isPresent()) {
            transaction.respond(SipResponse.of(486));
            events.accept(missed.with("status", 486).with("reason", "you were in another call"));
            return;
        }
        IncomingCall call;
        try {
            call = new IncomingCall(this, callCount + 1, transaction);
        } catch (BadMessageException unusable) {
            events.accept(missed.with("status", unusable.status()).with("reason", unusable.getMessage()));
            throw unusable;
        }
        callCount++;
        calls.add(call);
        call.start(attachment.setting());
    }
}
