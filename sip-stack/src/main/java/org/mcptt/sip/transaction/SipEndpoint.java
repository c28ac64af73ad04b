package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;

/** One thread's share of the SIP traffic: a JAIN-SIP stack for its transactions, and its dialogs. Only that thread may use it. */
public final class SipEndpoint {

    private record DialogKey(String callId, String localTag) {}

    final JainStack stack;
    final Transactions transactions;
    final Sender sender;
    final TargetSelector selector;
    final HopHealth health;

    /** The size, in {@linkplain AdmissionQueue#slots slots}, of the messages that wait for this thread to take them. */
    final AtomicInteger pendingSlots = new AtomicInteger();

    final LongAdder dropped;

    /** This is concurrent only so that other threads can read its size. */
    private final Map<DialogKey, DialogHandler> dialogs = new ConcurrentHashMap<>();

    private final RequestAdmission admission;
    private final BatchTimer batchTimer;
    private final Network network;
    private final Scheduler scheduler;
    private final String agent;
    private final Shards shards;
    private final int index;

    SipEndpoint(
            Network network,
            Scheduler scheduler,
            String agent,
            LongAdder dropped,
            Shards shards,
            int index,
            HopHealth health,
            Map<String, List<Uri>> alternativeRoutes) {
        this.network = network;
        this.scheduler = scheduler;
        this.agent = agent;
        this.dropped = dropped;
        this.shards = shards;
        this.index = index;
        this.sender = new Sender(network, scheduler);
        this.batchTimer = new BatchTimer(scheduler, SipTimers.PATIENCE);
        this.health = health;
        this.selector = new TargetSelector(network, scheduler, batchTimer, health, alternativeRoutes);
        this.admission = new RequestAdmission(this, new AdmissionQueue(scheduler));
        this.stack = new JainStack(scheduler, new TransactionListener(scheduler, admission::dispatch));
        this.transactions = new Transactions(stack, batchTimer);
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    /** Our name in Warning headers. */
    public String agent() {
        return agent;
    }

    /** The listening point to name in the Contact of a request to this hop. For a name, it has the transport and IP version that DNS last gave. */
    public ListeningPoint localFor(Hop hop) {
        return network.localFor(selector.likelyServer(hop));
    }

    /** A Call-ID whose messages will come to this endpoint. */
    public String newCallId() {
        String callId;
        do {
            callId = Tokens.next();
        } while (shards.of(callId) != index);
        return callId;
    }

    /**
     * Sends a request that has no Via yet. The handler, never called from within this method, gets each provisional
     * response and one final one, which may be {@linkplain SipResponse#isLocal local}. For an INVITE it also gets every
     * further 2xx. If the hop is a name, or its route has {@linkplain SipStack#addAlternativeRoutes alternatives}, the
     * request fails over from one server to the next (RFC 3263 4.3).
     */
    public ClientTransaction send(SipRequest request, Hop hop, Consumer<SipResponse> responses) {
        return send(request, hop, null, responses);
    }

    /** Sends a request within a dialog. Of the servers behind a name, the one on the dialog's flow is tried first. */
    public ClientTransaction send(SipRequest request, Hop hop, @Nullable Flow flow, Consumer<SipResponse> responses) {
        ClientTransaction transaction =
                new ClientTransaction(this, request.method(), ClientTransaction.newBranch(), responses);
        transaction.start(request, hop, flow);
        return transaction;
    }

    /** Sends the ACK of a 2xx, and returns a task that sends it again. */
    public Runnable acknowledge(SipRequest ack, Hop hop) {
        return acknowledge(ack, hop, null);
    }

    /** Sends the ACK of a 2xx in a dialog with this flow, and returns a task that sends it again. */
    public Runnable acknowledge(SipRequest ack, Hop hop, @Nullable Flow flow) {
        Acknowledgement acknowledgement = new Acknowledgement(this, ack, hop, flow);
        acknowledgement.run();
        return acknowledgement;
    }

    /** Registers a dialog: requests with this Call-ID and To tag go to the handler, which replaces any earlier one. */
    public void enter(String callId, String localTag, DialogHandler dialog) {
        dialogs.put(new DialogKey(callId, localTag), dialog);
    }

    /** Removes a dialog, unless another handler has replaced this one. */
    public void leave(String callId, String localTag, DialogHandler dialog) {
        if (dialogs.remove(new DialogKey(callId, localTag), dialog)) {
            Object pin = shards.pinOf(callId);
            if (pin != null) {
                batchTimer.add(() -> shards.unpin(callId, pin));
            }
        }
    }

    /** Directs the messages of a Call-ID to this endpoint, for a dialog taken over from another process. It lasts until 32 s after {@link #leave}. */
    public void adopt(String callId) {
        shards.pin(callId, index);
    }

    /** Opens a link. {@code opened} may run at once, but {@code unreachable}, which gets the cause, never does. */
    void open(Hop hop, Consumer<Link> opened, Consumer<String> unreachable) {
        var unused = network.open(hop).whenComplete((link, failure) -> {
            if (failure == null) {
                scheduler.dispatch(() -> opened.accept(link));
            } else {
                Throwable cause = requireNonNullElse(failure.getCause(), failure);
                scheduler.execute(() -> unreachable.accept(String.valueOf(cause.getMessage())));
            }
        });
    }

    void setHandler(RequestHandler requests) {
        admission.setHandler(requests);
    }

    int dialogCount() {
        return dialogs.size();
    }

    @Nullable
    DialogHandler dialogOf(SipRequest request) {
        return dialogs.get(new DialogKey(request.callId(), request.to().tag()));
    }

    /** Whether the request belongs to a dialog or a transaction of this endpoint. */
    boolean knows(SipRequest request) {
        TransactionKey key =
                request.method().equals("CANCEL") ? TransactionKey.cancelledBy(request) : TransactionKey.of(request);
        return dialogOf(request) != null || transactions.server(key) != null;
    }

    /** @param slots what the message would take in the {@link AdmissionQueue} */
    void received(MessageParser.Parsed parsed, Link source, int slots) {
        SipMessage message = parsed.message();
        try {
            if (parsed.fault() != null) {
                throw parsed.fault();
            }
            Validation.requireReadable(message);
        } catch (BadMessageException fault) {
            dropped.increment();
            if (message instanceof SipRequest request && !request.method().equals("ACK")) {
                admission.respondStatelessly(request, source, fault.toResponse(agent));
            }
            return;
        }
        if (message instanceof SipRequest request) {
            admission.admit(request, source, slots);
        } else if (message instanceof SipResponse response) {
            received(response, source);
        }
    }

    /** A stray response is dropped here, because JAIN-SIP would scan its whole table for it. */
    private void received(SipResponse response, Link source) {
        ClientTransaction transaction = transactions.client(
                ClientTransaction.id(response.topVia().branch(), response.cseq().method()));
        if (transaction != null && transaction.matches(response)) {
            transaction.receive(response, source);
        } else {
            dropped.increment();
        }
    }

    /** JAIN-SIP gives the request to its transaction, or to {@link RequestAdmission#dispatch} if it is new. */
    void passToStack(SipRequest request, TransactionKey key, Link source) {
        stack.channelFor(source).processMessage(JainRequest.received(request, key, source));
    }
}
