package org.mcptt.sip.transaction;

import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.mcptt.sip.jain.Machines;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;

/** One thread's transactions and dialogs. Every method is for that thread alone. */
public final class SipEndpoint {

    private record DialogKey(String callId, String localTag) {}

    final Machines machines;
    final Sender sender;
    final Lingering lingering;

    // Concurrent only so that other threads can read their sizes.
    final Map<ServerTransaction.Key, ServerTransaction> served = new ConcurrentHashMap<>();
    final Map<String, ClientTransaction> sent = new ConcurrentHashMap<>();
    private final Map<DialogKey, DialogHandler> dialogs = new ConcurrentHashMap<>();

    /** The first INVITEs that have not failed, without their paths (RFC 3261 8.2.2.2). */
    final Set<String> invitations = new HashSet<>();

    /** The places of messages that another thread has read, and this one has yet to take. */
    final AtomicInteger handedOver = new AtomicInteger();

    /** The heap, in bytes, that refused requests hold while their copies are awaited. */
    int heldByRefusals;

    final LongAdder dropped;
    private final Backlog backlog;
    private final Network network;
    private final Scheduler scheduler;
    private final String agent;
    private final Shards shards;
    private final int index;
    private RequestHandler handler = transaction -> transaction.respond(SipResponse.of(503));

    SipEndpoint(Network network, Scheduler scheduler, String agent, LongAdder dropped, Shards shards, int index) {
        this.network = network;
        this.scheduler = scheduler;
        this.agent = agent;
        this.dropped = dropped;
        this.shards = shards;
        this.index = index;
        this.backlog = new Backlog(scheduler);
        this.lingering = new Lingering(scheduler);
        this.machines = new Machines(scheduler);
        this.sender = new Sender(network, scheduler);
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    /** Our name in Warning headers. */
    public String agent() {
        return agent;
    }

    /** The listening point to name in the Contact of a request to this hop. */
    public ListeningPoint localFor(Hop hop) {
        return network.localFor(hop);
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
     * further 2xx.
     */
    public ClientTransaction send(SipRequest request, Hop hop, Consumer<SipResponse> responses) {
        ClientTransaction transaction = new ClientTransaction(this, request, ClientTransaction.newBranch(), responses);
        transaction.start(hop);
        return transaction;
    }

    /** Sends the ACK of a 2xx, and returns the way to send it again. */
    public Runnable acknowledge(SipRequest ack, Hop hop) {
        Acknowledgement acknowledgement = new Acknowledgement(sender, ack, hop);
        acknowledgement.run();
        return acknowledgement;
    }

    /** Gives the requests that carry this Call-ID and To tag to a handler, in place of any other. */
    public void enter(String callId, String localTag, DialogHandler dialog) {
        dialogs.put(new DialogKey(callId, localTag), dialog);
    }

    public void leave(String callId, String localTag, DialogHandler dialog) {
        if (dialogs.remove(new DialogKey(callId, localTag), dialog)) {
            Object pin = shards.pinOf(callId);
            if (pin != null) {
                lingering.add(() -> shards.unpin(callId, pin));
            }
        }
    }

    /** Has the messages of a Call-ID that another process chose come here, until a while after its dialog is left. */
    public void adopt(String callId) {
        shards.pin(callId, index);
    }

    void serve(RequestHandler requests) {
        handler = requests;
    }

    int transactionCount() {
        return served.size() + sent.size();
    }

    int dialogCount() {
        return dialogs.size();
    }

    /** @param places what it takes in a {@link Backlog} */
    void received(MessageParser.Parsed parsed, Link source, int places) {
        SipMessage message = parsed.message();
        try {
            if (parsed.fault() != null) {
                throw parsed.fault();
            }
            Validation.requireReadable(message);
        } catch (BadMessageException fault) {
            dropped.increment();
            if (message instanceof SipRequest request && !request.method().equals("ACK")) {
                respondStatelessly(request, source, fault.toResponse(agent));
            }
            return;
        }
        if (message instanceof SipResponse response) {
            onResponse(response);
        } else if (message instanceof SipRequest request) {
            if (request.method().equals("ACK")) {
                onAck(request, source);
            } else {
                onRequest(request, source, places);
            }
        }
    }

    private void onResponse(SipResponse response) {
        ClientTransaction transaction = sent.get(ClientTransaction.key(
                response.topVia().branch(), response.cseq().method()));
        if (transaction == null) {
            dropped.increment();
        } else {
            transaction.received(response);
        }
    }

    private void onAck(SipRequest ack, Link source) {
        ServerTransaction invite = served.get(ServerTransaction.Key.of(ack, "INVITE"));
        if (invite != null && invite.absorbsAck()) {
            return;
        }
        DialogHandler dialog = dialogs.get(new DialogKey(ack.callId(), ack.to().tag()));
        if (dialog != null && dialog.trusts(source)) {
            dialog.onAck(ack);
        } else if (dialog == null
                && invite == null
                && Tokens.isShapedLikeOne(ack.to().tag())) {
            // The tag of a stateless response, as in overload, has another shape.
            handler.stray(ack, source, () -> {});
        }
    }

    private void onRequest(SipRequest request, Link source, int places) {
        ServerTransaction.Key key = ServerTransaction.Key.of(request, request.method());
        ServerTransaction known = served.get(key);
        if (known != null) {
            known.requestRepeated(request, source);
            return;
        }
        Optional<SipResponse> screened = handler.screen(request, source);
        if (screened.isPresent()) {
            respondStatelessly(request, source, screened.get());
        } else if (request.method().equals("CANCEL")) {
            onCancel(key, request, source, places);
        } else if (request.to().tag().isEmpty() && handler.isStray(request, source)) {
            handler.stray(request, source, () -> {
                if (!served.containsKey(key)) {
                    onInitial(key, request, source, places);
                }
            });
        } else if (request.to().tag().isEmpty()) {
            onInitial(key, request, source, places);
        } else {
            DialogHandler dialog =
                    dialogs.get(new DialogKey(request.callId(), request.to().tag()));
            if (dialog == null) {
                stray(request, source);
            } else if (!dialog.trusts(source)) {
                respondStatelessly(request, source, SipResponse.of(403));
            } else {
                serve(
                        new ServerTransaction(
                                this, key, request, source, request.to().tag()),
                        dialog::onRequest);
            }
        }
    }

    private void onInitial(ServerTransaction.Key key, SipRequest request, Link source, int places) {
        Backlog.Job job = new Backlog.Job() {
            @Override
            public int places() {
                return places;
            }

            @Override
            public void serve() {
                SipEndpoint.this.serve(
                        new ServerTransaction(SipEndpoint.this, key, request, source, Tokens.next()),
                        handler::onRequest);
            }

            @Override
            public void shed() {
                respondStatelessly(request, source, handler.shed(request));
            }
        };
        handler.triage(request, source).ifPresentOrElse(triage -> backlog.add(key, triage, job), job::serve);
    }

    /** RFC 3261 9.2. */
    private void onCancel(ServerTransaction.Key key, SipRequest cancel, Link source, int places) {
        ServerTransaction.Key cancelled = ServerTransaction.Key.of(cancel, "INVITE");
        if (backlog.follow(cancelled, () -> onRequest(cancel, source, places))) {
            return;
        }
        ServerTransaction invite = served.get(cancelled);
        if (invite == null) {
            stray(cancel, source);
            return;
        }
        if (!invite.source().remote().getAddress().equals(source.remote().getAddress())) {
            respondStatelessly(cancel, source, SipResponse.of(403));
            return;
        }
        new ServerTransaction(this, key, cancel, source, invite.localTag()).respond(SipResponse.of(200));
        invite.cancelled();
    }

    private void stray(SipRequest request, Link source) {
        handler.stray(request, source, () -> respondStatelessly(request, source, SipResponse.of(481)));
    }

    /** Whether it belongs to a dialog or a transaction of this endpoint's. */
    boolean knows(SipRequest request) {
        String method = request.method();
        return dialogs.containsKey(new DialogKey(request.callId(), request.to().tag()))
                || served.containsKey(ServerTransaction.Key.of(
                        request, method.equals("ACK") || method.equals("CANCEL") ? "INVITE" : method));
    }

    private void serve(ServerTransaction transaction, Consumer<ServerTransaction> service) {
        transaction.attempt(() -> {
            Validation.requireServable(transaction.request());
            transaction.requireUnmerged();
            service.accept(transaction);
        });
        transaction.sendTryingIfSilent();
    }

    private void respondStatelessly(SipRequest request, Link source, SipResponse response) {
        // RFC 3261 8.2.7: a repeated request must get the same tag.
        String tag = Integer.toHexString(request.headers().lines("Via").hashCode());
        byte[] octets = Responses.to(request, source, tag, response).encode();
        try {
            sender.respond(octets, Hop.back(request.topVia(), source), source);
        } catch (BadMessageException noVia) {
            source.send(octets);
        }
    }
}
