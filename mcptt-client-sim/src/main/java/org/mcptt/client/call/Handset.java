package org.mcptt.client.call;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.mcptt.client.access.Account;
import org.mcptt.client.access.Attachment;
import org.mcptt.client.access.ServiceAccess;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transport.Network;

/**
 * Implements the on-network MCPTT client: it owns the registration, the calls and the services, and dispatches incoming
 * SIP requests. Every method must run on the scheduler's thread, and none blocks.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Handset {
    private static final Duration BYE_CHECK_INTERVAL = Duration.ofMillis(10);
    private static final int MAX_BYE_CHECKS = 70;
    private static final Duration BYE_TIMEOUT = Duration.ofSeconds(1);

    final List<Service> services = new ArrayList<>();

    /** Holds the INVITE dialogs, early or confirmed, of the calls and of any pre-established session. */
    final List<Conversation> conversations = new ArrayList<>();

    private final Scheduler scheduler;
    private final ServiceAccess access;
    private final Equipment equipment;
    private final Consumer<Event> events;
    private final Attachment attachment;
    private final Messenger messenger;
    private final Map<String, Consumer<Message>> messages = new HashMap<>();
    private final List<Call> calls = new ArrayList<>();
    private CompletableFuture<Void> byeResponse = CompletableFuture.completedFuture(null);
    private int callCount;
    private boolean switchedOff;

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
        this.messenger = new Messenger(access, events);
        this.attachment = new Attachment(access, setting, this::onAttachment);
        services.add(new ReregistrationRetry(attachment));
        services.add(new OverloadRetry(scheduler));
        access.serve(this::onRequest);
    }

    public <S extends Service> S add(S service) {
        services.add(service);
        messages.putAll(service.messages());
        return service;
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    public ServiceAccess access() {
        return access;
    }

    public Equipment equipment() {
        return equipment;
    }

    public Attachment attachment() {
        return attachment;
    }

    public Messenger messenger() {
        return messenger;
    }

    /** Emits an event to the user. */
    public void tell(Event event) {
        events.accept(event);
    }

    /** Returns the calls that make the user busy, oldest first. Ignored calls are left out. */
    public List<Call> activeCalls() {
        return calls.stream().filter(call -> call.state() != Call.State.IGNORED).toList();
    }

    /** Starts a call. Throws {@link ClientException} if there is already an active call. */
    public void call(CallRequest request) {
        services.forEach(service -> service.makeRoom(request));
        last(activeCalls()).ifPresent(call -> {
            throw new ClientException("there is already a call with " + call.peer() + "; hang up first");
        });
        callBeside(request, call -> {});
    }

    /** Starts a call even if there are other calls. {@code prepare} receives the call before anything is sent. */
    public void callBeside(CallRequest request, Consumer<Call> prepare) {
        Call call = new Call(this, ++callCount, String.join(",", request.uris()), Call.State.CALLING);
        calls.add(call);
        prepare.accept(call);
        call.tell(Event.of(EventType.CALLING));
        call.dial(request);
    }

    Leg place(Call call, CallRequest request) {
        Extras extras = request.extras()
                .with(request.mode())
                .with(access.account().info().with(Element.SESSION_TYPE, "private"));
        for (Service service : services) {
            extras = service.dialling(request, extras);
        }
        for (Service service : services) {
            Optional<Leg> leg = service.carry(call, request, extras);
            if (leg.isPresent()) {
                return leg.get();
            }
        }
        return new OutgoingLeg(this, call).start(request, extras);
    }

    /**
     * Returns the newest call, which is the one that {@code hangup} ends. Throws {@link ClientException} if there is
     * none.
     */
    public Call current() {
        return latest().orElseThrow(() -> new ClientException("there is no call"));
    }

    /** Returns the {@link #current} call, or empty if it has already ended. */
    public Optional<Call> currentUnlessEnded() {
        return callCount == 0 ? Optional.of(current()) : latest();
    }

    /**
     * Ends the current call. The future completes when the BYE is answered, because until then the server may treat the
     * user as busy.
     */
    public CompletableFuture<Void> hangUp() {
        currentUnlessEnded().ifPresent(Call::hangUp);
        return byeResponse;
    }

    Runnable expectByeResponse() {
        CompletableFuture<Void> response = new CompletableFuture<>();
        byeResponse = response;
        Runnable done = () -> response.complete(null);
        scheduler.schedule(BYE_TIMEOUT, done);
        return done;
    }

    /** Returns the call that carries speech: the newest connected call, or else the {@link #current} one. */
    public Call speaking() {
        return last(connectedCalls()).orElseGet(this::current);
    }

    public List<Call> connectedCalls() {
        return calls.stream()
                .filter(call -> call.state() == Call.State.CONNECTED)
                .toList();
    }

    /** Returns the ringing call. Throws {@link ClientException} if there is none. */
    public Call ringing() {
        return latest().filter(Call::isRinging).orElseThrow(() -> new ClientException("no call is ringing"));
    }

    public Event status() {
        Event idle = Event.of(EventType.STATUS)
                .with("user", access.account().mcpttId())
                .with("server", access.account().server().toString())
                .with("registered", attachment.isAttached())
                .with("answer", attachment.setting().settingValue())
                .with("state", "idle");
        Event status = latest().map(call -> call.describe(idle)).orElse(idle);
        for (Service service : services) {
            status = service.describe(status);
        }
        return status;
    }

    /**
     * Hangs up, logs off and deregisters. If the server does not respond, {@code done} may run up to half a minute
     * later.
     */
    public void switchOff(Runnable done) {
        switchedOff = true;
        services.forEach(Service::switchOff);
        List.copyOf(calls).forEach(Call::hangUp);
        detachAfterByes(MAX_BYE_CHECKS, done);
    }

    boolean isSwitchedOff() {
        return switchedOff;
    }

    void removeCall(Call call) {
        calls.remove(call);
    }

    private void detachAfterByes(int checksLeft, Runnable done) {
        if (checksLeft > 0 && access.hasDialogs()) {
            scheduler.schedule(BYE_CHECK_INTERVAL, () -> detachAfterByes(checksLeft - 1, done));
        } else {
            attachment.detach(done);
        }
    }

    private Optional<Call> latest() {
        return last(activeCalls()).or(() -> last(calls));
    }

    private static Optional<Call> last(List<Call> among) {
        return among.stream().reduce((older, newer) -> newer);
    }

    private void onAttachment(Event event) {
        events.accept(event);
        if (event.type() == EventType.REGISTERED) {
            List.copyOf(conversations).forEach(Conversation::reregistered);
            services.forEach(Service::registered);
        }
    }

    private void onRequest(ServerTransaction transaction) {
        String method = transaction.request().method();
        if (!method.equals("INVITE") && !method.equals("MESSAGE")) {
            transaction.respond(SipResponse.of(method.equals("OPTIONS") ? 200 : 405)
                    .with("Allow", "INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, MESSAGE, NOTIFY, OPTIONS"));
        } else if (switchedOff) {
            transaction.respond(SipResponse.of(480));
        } else if (method.equals("INVITE")) {
            new IncomingInvites(this).onInvite(transaction);
        } else {
            onMessage(new Message(transaction));
        }
    }

    private void onMessage(Message message) {
        Consumer<Message> handler = messages.get(message.type());
        if (handler == null) {
            throw new BadMessageException(
                    488, "the MESSAGE has no request-type or response-type that this client knows");
        }
        handler.accept(message);
        message.acknowledge();
    }

    /**
     * Admits an incoming call on the leg that {@code legFactory} creates, or rejects it by passing a SIP status to
     * {@code refuse}.
     */
    public void take(Invitation invitation, Function<Call, Leg.Incoming> legFactory, IntConsumer refuse) {
        services.forEach(service -> service.invited(invitation));
        if (invitation.replacesUnknown()) {
            refuse.accept(481);
            missed(invitation, 481, "it was to replace a call that has ended");
        } else if (!invitation.overridden.containsAll(activeCalls())) {
            refuse.accept(486);
            missed(invitation, 486, "you were in another call");
        } else {
            Call call = new Call(this, ++callCount, invitation.caller(), Call.State.RINGING);
            calls.add(call);
            invitation.taken.forEach(action -> action.accept(call));
            call.onIncoming(legFactory.apply(call), invitation);
        }
    }

    void missed(Invitation invitation, int status, String reason) {
        tell(Event.of(EventType.MISSED)
                .with("peer", invitation.caller())
                .with("status", status)
                .with("reason", reason));
    }
}
