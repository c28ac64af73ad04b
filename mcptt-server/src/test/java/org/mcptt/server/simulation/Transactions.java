package org.mcptt.server.simulation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A handset's SIP transactions (RFC 3261 17), which share no code with the server's. */
final class Transactions {
    private static final String COOKIE = "z9hG4bK";
    private static final int T1 = 500;
    private static final int T2 = 4000;
    private static final int TRANSACTION_TIMEOUT = 64 * T1;

    /** Early enough for the copy to arrive, however late, while the server remembers the first. */
    private static final int LAST_COPY = 28_000;

    private static final class Sent {
        final Sip request;
        final Consumer<Sip> listener;
        int status;

        Sent(Sip request, Consumer<Sip> listener) {
            this.request = request;
            this.listener = listener;
        }
    }

    private final Handset handset;
    private final Core core;
    private final Map<String, Sent> sent = new HashMap<>();

    /** The latest response to each request; null while there is none. */
    private final Map<String, Sip> served = new HashMap<>();

    private final Set<String> unacknowledged = new HashSet<>();
    private int tokens;

    Transactions(Handset handset, Core core) {
        this.handset = handset;
        this.core = core;
    }

    static String ownerOf(String branch) {
        return branch.substring(COOKIE.length(), branch.indexOf('-'));
    }

    String token() {
        return handset.name + "-" + ++tokens;
    }

    /** {@code rest} is further headers and the {@link Content}. */
    Sip request(String method, String uri, String from, String to, String callId, String sequence, String rest) {
        return request(method, uri, COOKIE + token(), from, to, callId, sequence, rest);
    }

    /** The CANCEL of an INVITE, or the ACK of its failure. */
    Sip companion(String method, Sip invite, String to) {
        return request(
                method,
                invite.uri(),
                invite.branch,
                invite.header("From"),
                to,
                invite.callId,
                invite.sequence,
                Content.NONE);
    }

    private Sip request(
            String method,
            String uri,
            String branch,
            String from,
            String to,
            String callId,
            String sequence,
            String rest) {
        return new Sip(method + " " + uri + " SIP/2.0\r\nVia: SIP/2.0/UDP " + Core.ADDRESS + ";branch=" + branch
                + "\r\nMax-Forwards: 69\r\nP-Asserted-Identity: <" + Sip.publicIdentity(handset.name) + ">"
                + headers(from, to, callId, sequence + " " + method) + rest);
    }

    private Sip response(Sip request, int status, String rest) {
        String to = request.header("To") + (request.isInitial() ? ";tag=" + handset.name : "");
        return new Sip("SIP/2.0 " + status + " Status\r\nVia: " + request.header("Via")
                + headers(request.header("From"), to, request.callId, request.header("CSeq")) + rest);
    }

    private String headers(String from, String to, String callId, String cseq) {
        return "\r\nFrom: " + from + "\r\nTo: " + to + "\r\nCall-ID: " + callId + "\r\nCSeq: " + cseq
                + "\r\nContact: <sip:" + handset.name + "@" + Core.ADDRESS + ">\r\n";
    }

    void send(Sip request) {
        send(request, response -> {});
    }

    /** The listener hears provisional responses and the first final one, or a 408; and every 200 to an INVITE. */
    void send(Sip request, Consumer<Sip> listener) {
        if (request.method.equals("ACK")) {
            core.send(handset, request);
            return;
        }
        Sent one = new Sent(request, listener);
        sent.put(request.transaction(), one);
        boolean invite = request.method.equals("INVITE");
        repeat(
                request,
                0,
                T1,
                invite ? TRANSACTION_TIMEOUT : T2,
                () -> one.status < (invite ? 100 : 200),
                () -> listener.accept(response(request, 408, Content.NONE)));
    }

    void respond(Sip request, int status) {
        respond(request, status, Content.NONE, () -> {});
    }

    void respond(Sip request, int status, String rest, Runnable withoutAck) {
        Sip response = response(request, status, rest);
        served.put(request.transaction(), response);
        if (status >= 200 && request.method.equals("INVITE")) {
            String key = request.callId + request.sequence;
            unacknowledged.add(key);
            repeat(response, 0, T1, T2, () -> unacknowledged.contains(key), withoutAck);
        } else {
            core.send(handset, response);
        }
    }

    private void repeat(Sip message, int elapsed, int wait, int longestWait, BooleanSupplier open, Runnable giveUp) {
        if (elapsed >= TRANSACTION_TIMEOUT) {
            giveUp.run();
            return;
        }
        if (elapsed <= LAST_COPY) {
            core.send(handset, message);
        }
        handset.after(wait, () -> {
            if (open.getAsBoolean()) {
                repeat(message, elapsed + wait, Math.min(2 * wait, longestWait), longestWait, open, giveUp);
            }
        });
    }

    void received(Sip message) {
        if (message.status > 0) {
            answered(sent.get(message.transaction()), message);
        } else if (message.method.equals("ACK")) {
            unacknowledged.remove(message.callId + message.sequence);
        } else if (!served.containsKey(message.transaction())) {
            served.put(message.transaction(), null);
            handset.onRequest(message);
        } else if (served.get(message.transaction()) != null) {
            core.send(handset, served.get(message.transaction()));
        }
    }

    private void answered(Sent one, Sip response) {
        boolean invite = response.method.equals("INVITE");
        if (invite && response.status >= 300) {
            send(companion("ACK", one.request, response.header("To")));
        }
        boolean news = one.status < 200 || (invite && response.status == 200);
        one.status = Math.max(one.status, response.status);
        if (news) {
            one.listener.accept(response);
        }
    }
}
