package org.mcptt.server.simulation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A handset's SIP transactions (RFC 3261 17), which share no code with the server's. */
final class HandsetTransactions {
    private static final String COOKIE = "z9hG4bK";
    private static final int T1 = 500;
    private static final int T2 = 4000;
    private static final int TRANSACTION_TIMEOUT = 64 * T1;

    /** No retransmission is sent after this, so that even a delayed one finds the server's transaction alive. */
    private static final int LAST_RETRANSMISSION_MS = 28_000;

    private static final class ClientTransaction {
        final SipText request;
        final Consumer<SipText> listener;
        int status;

        ClientTransaction(SipText request, Consumer<SipText> listener) {
            this.request = request;
            this.listener = listener;
        }
    }

    private final Handset handset;
    private final SimulatedCore core;
    private final Map<String, ClientTransaction> sent = new HashMap<>();

    /** The latest response to each received request, or null while there is none. */
    private final Map<String, SipText> lastResponses = new HashMap<>();

    private final Set<String> unacknowledged = new HashSet<>();
    private int tokens;

    HandsetTransactions(Handset handset, SimulatedCore core) {
        this.handset = handset;
        this.core = core;
    }

    static String ownerOf(String branch) {
        return branch.substring(COOKIE.length(), branch.indexOf('-'));
    }

    String token() {
        return handset.name + "-" + ++tokens;
    }

    /** Builds a request. {@code rest} holds any further headers and the {@link MessageContent}. */
    SipText request(String method, String uri, String from, String to, String callId, String sequence, String rest) {
        return request(method, uri, COOKIE + token(), from, to, callId, sequence, rest);
    }

    /** Builds the CANCEL of an INVITE, or the ACK of its failure response. */
    SipText cancelOrAck(String method, SipText invite, String to) {
        return request(
                method,
                invite.uri(),
                invite.branch,
                invite.header("From"),
                to,
                invite.callId,
                invite.sequence,
                MessageContent.NONE);
    }

    private SipText request(
            String method,
            String uri,
            String branch,
            String from,
            String to,
            String callId,
            String sequence,
            String rest) {
        return new SipText(method + " " + uri + " SIP/2.0\r\nVia: SIP/2.0/UDP " + SimulatedCore.ADDRESS + ";branch="
                + branch
                + "\r\nMax-Forwards: 69\r\nP-Asserted-Identity: <" + handset.registration.assertedIdentity() + ">"
                + headers(from, to, callId, sequence + " " + method) + rest);
    }

    private SipText response(SipText request, int status, String rest) {
        String to = request.header("To") + (request.isInitial() ? ";tag=" + handset.name : "");
        return new SipText("SIP/2.0 " + status + " Status\r\nVia: " + request.header("Via")
                + headers(request.header("From"), to, request.callId, request.header("CSeq")) + rest);
    }

    private String headers(String from, String to, String callId, String cseq) {
        return "\r\nFrom: " + from + "\r\nTo: " + to + "\r\nCall-ID: " + callId + "\r\nCSeq: " + cseq
                + "\r\nContact: <sip:" + handset.name + "@" + SimulatedCore.ADDRESS + ">\r\n";
    }

    void send(SipText request) {
        send(request, response -> {});
    }

    /**
     * Sends a request. The listener gets the provisional responses, the first final response (or a 408 on timeout), and
     * every 200 to an INVITE.
     */
    void send(SipText request, Consumer<SipText> listener) {
        if (request.method.equals("ACK")) {
            core.send(handset, request);
            return;
        }
        ClientTransaction transaction = new ClientTransaction(request, listener);
        sent.put(request.transaction(), transaction);
        boolean invite = request.method.equals("INVITE");
        retransmit(
                request,
                0,
                T1,
                invite ? TRANSACTION_TIMEOUT : T2,
                () -> transaction.status < (invite ? 100 : 200),
                () -> listener.accept(response(request, 408, MessageContent.NONE)));
    }

    void respond(SipText request, int status) {
        respond(request, status, MessageContent.NONE, () -> {});
    }

    void respond(SipText request, int status, String rest, Runnable onAckTimeout) {
        SipText response = response(request, status, rest);
        lastResponses.put(request.transaction(), response);
        if (status >= 200 && request.method.equals("INVITE")) {
            String key = request.callId + request.sequence;
            unacknowledged.add(key);
            retransmit(response, 0, T1, T2, () -> unacknowledged.contains(key), onAckTimeout);
        } else {
            core.send(handset, response);
        }
    }

    private void retransmit(
            SipText message, int elapsed, int wait, int maxWait, BooleanSupplier open, Runnable onTimeout) {
        if (elapsed >= TRANSACTION_TIMEOUT) {
            onTimeout.run();
            return;
        }
        if (elapsed <= LAST_RETRANSMISSION_MS) {
            core.send(handset, message);
        }
        handset.after(wait, () -> {
            if (open.getAsBoolean()) {
                retransmit(message, elapsed + wait, Math.min(2 * wait, maxWait), maxWait, open, onTimeout);
            }
        });
    }

    void received(SipText message) {
        if (message.status > 0) {
            onResponse(sent.get(message.transaction()), message);
        } else if (message.method.equals("ACK")) {
            unacknowledged.remove(message.callId + message.sequence);
        } else if (!lastResponses.containsKey(message.transaction())) {
            lastResponses.put(message.transaction(), null);
            handset.onRequest(message);
        } else if (lastResponses.get(message.transaction()) != null) {
            core.send(handset, lastResponses.get(message.transaction()));
        }
    }

    private void onResponse(ClientTransaction transaction, SipText response) {
        boolean invite = response.method.equals("INVITE");
        if (invite && response.status >= 300) {
            send(cancelOrAck("ACK", transaction.request, response.header("To")));
        }
        boolean deliver = transaction.status < 200 || (invite && response.status == 200);
        transaction.status = Math.max(transaction.status, response.status);
        if (deliver) {
            transaction.listener.accept(response);
        }
    }
}
