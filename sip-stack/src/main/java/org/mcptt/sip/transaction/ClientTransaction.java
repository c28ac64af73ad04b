package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.message.SIPRequest;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.sip.SipException;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;

/**
 * A request that we send, and its responses (RFC 3261 17.1). JAIN-SIP holds the request, retransmits it, times it out, and
 * acknowledges a failed INVITE. If the request may go to several servers, this stands for a {@link Failover}, which has one
 * transaction for each.
 */
public final class ClientTransaction {
    private static final String MAGIC_COOKIE = "z9hG4bK";

    private final SipEndpoint endpoint;
    private final String branch;
    private final String method;
    private final Alarm cancelTimeout;
    private Consumer<SipResponse> responses;

    /** Null until a link is ready, and again in the Accepted state, which JAIN-SIP does not have. */
    private @Nullable JainClientTransaction jain;

    private @Nullable Failover failover;
    private int status;
    private boolean cancelled;

    ClientTransaction(SipEndpoint endpoint, String method, String branch, Consumer<SipResponse> responses) {
        this.endpoint = endpoint;
        this.branch = branch;
        this.method = method;
        this.responses = responses;
        this.cancelTimeout = new Alarm(endpoint.scheduler());
    }

    /** The branch is ours and not JAIN-SIP's, so that a seeded test can repeat it. */
    static String newBranch() {
        return MAGIC_COOKIE + Tokens.next();
    }

    /** The id in JAIN-SIP's table. It is what JAIN-SIP itself gives to a CANCEL that it builds. */
    static String id(String branch, String method) {
        String token = branch.startsWith(MAGIC_COOKIE) ? branch.substring(MAGIC_COOKIE.length()) : branch;
        return TransactionKey.ID_PREFIX + token + (method.equals("CANCEL") ? ":cancel" : "");
    }

    /** Whether any response has come, even a 100. */
    public boolean isHeard() {
        return failover != null ? failover.isHeard() : status > 0;
    }

    /** Whether no server has responded yet, but several are being tried. Silence then needs no timeout of the caller's. */
    public boolean isFailingOver() {
        return failover != null && failover.isFailingOver();
    }

    /** Returns the flow through the server that is responding, given the flow that the request was sent on. */
    public Flow flow(Flow first) {
        Target target = failover == null ? null : failover.chosenTarget();
        return target == null ? first : target.flow(first);
    }

    /**
     * Sets the handler for a 2xx to an INVITE from a server that was given up for another. It gets the flow through that
     * server. Without one, such a 2xx is passed on after the final response, like that of a further fork.
     */
    public void onLateSuccess(Flow first, BiConsumer<SipResponse, Flow> handler) {
        if (failover != null) {
            failover.onLateSuccess((response, target) -> handler.accept(response, target.flow(first)));
        }
    }

    /**
     * Cancels an INVITE, as soon as a provisional response allows it (RFC 3261 9.1). A final response still follows, and
     * may be a 2xx.
     */
    public void cancel() {
        if (failover != null) {
            failover.cancel();
        } else if (!cancelled) {
            cancelled = true;
            if (status > 0 && status < 200) {
                sendCancel();
            }
        }
    }

    void start(SipRequest request, Hop hop, @Nullable Flow flow) {
        Targets targets = endpoint.selector.select(request, hop, flow);
        if (targets == null) {
            endpoint.sender.send(request, branch, hop, this::sendOn, cause -> fail(503, cause));
        } else {
            failover = new Failover(endpoint, request, hop, targets, responses);
            failover.start();
        }
    }

    /** Sends the request to this one server, and then runs {@code sent}. */
    void startAt(SipRequest request, Target target, Runnable sent) {
        Sender.Ready ready = (link, addressed) -> {
            try {
                sendOn(link, addressed);
            } finally {
                sent.run();
            }
        };
        endpoint.sender.sendNow(request, branch, target, ready, cause -> fail(503, cause));
    }

    /** Sends the request no more. An INVITE is still cancelled if a provisional response comes. */
    void abandon() {
        cancel();
        if (jain != null && status < 200) {
            if (isInvite()) {
                jain.stopRetransmitting();
            } else {
                jain.remove();
            }
        }
    }

    void sendOn(Link link, SipRequest addressed) {
        if (cancelled) {
            fail(487, "cancelled before it was sent");
            return;
        }
        try {
            run(JainRequest.toSend(addressed, id(branch, method)), endpoint.stack.channelFor(link));
        } catch (BadMessageException unusable) {
            endpoint.scheduler().execute(() -> fail(400, "not sent: " + unusable.getMessage()));
        }
    }

    private void run(SIPRequest request, LinkChannel channel) {
        request.setMessageChannel(channel);
        try {
            jain = (JainClientTransaction) endpoint.stack.provider().getNewClientTransaction(request);
            jain.setApplicationData(this);
            jain.sendRequest();
        } catch (SipException e) {
            throw new IllegalStateException("JAIN-SIP refused to send a " + method, e);
        }
    }

    /** RFC 3261 17.1.3. JAIN-SIP compares the branch in any letter case, and does not compare the method. */
    boolean matches(SipResponse response) {
        return response.topVia().branch().equals(branch)
                && response.cseq().method().equals(method);
    }

    /** Takes a response from the network. */
    void receive(SipResponse response, Link source) {
        if (isInvite() && status >= 200 && response.isSuccess()) {
            // Each further 2xx needs an ACK from the dialog (RFC 6026 7.2).
            responses.accept(response);
        } else if (jain != null
                && (!(channel().link instanceof RedirectableRequest.AllLinks links)
                        || links.accepts(response, source))) {
            endpoint.stack.channelFor(source).processMessage(new JainResponse(response, jain.getTransactionId()));
        }
    }

    /** Takes a response that JAIN-SIP has found to be no retransmission of the final one. */
    void onResponse(SipResponse response) {
        JainClientTransaction running = requireNonNull(jain);
        boolean first = status == 0;
        status = response.status();
        Consumer<SipResponse> listener = responses;
        if (response.isProvisional()) {
            if (cancelled && first) {
                sendCancel();
            }
        } else if (isInvite()) {
            cancelTimeout.cancel();
            running.discardRequestContent();
            if (response.isSuccess()) {
                jain = null;
                running.remove();
                running.cleanUp();
                endpoint.transactions.keepAccepted(running.getTransactionId(), this);
            }
        } else {
            // The listener may refer to a whole call, which must not stay in memory during timer K.
            responses = late -> {};
        }
        listener.accept(response);
    }

    void onTimeout() {
        fail(408, "no response from " + Addresses.text(channel().link.remote()));
    }

    private void sendCancel() {
        // JAIN-SIP builds a CANCEL only for an INVITE. For any other request it would have no effect (RFC 3261 9.1).
        if (isInvite()) {
            try {
                SIPRequest cancel = (SIPRequest) requireNonNull(jain).createCancel();
                new ClientTransaction(endpoint, "CANCEL", branch, ignored -> {}).run(cancel, channel());
            } catch (SipException e) {
                throw new IllegalStateException("JAIN-SIP refused to build a CANCEL", e);
            }
            cancelTimeout.set(SipTimers.PATIENCE, () -> fail(408, "no final response came after CANCEL"));
        }
    }

    private LinkChannel channel() {
        return (LinkChannel) requireNonNull(jain).getMessageChannel();
    }

    /** Ends the transaction with a response that is made here (RFC 3261 8.1.3.1). */
    void fail(int localStatus, String cause) {
        cancelTimeout.cancel();
        if (jain != null) {
            jain.remove();
        }
        if (status < 200) {
            status = localStatus;
            responses.accept(SipResponse.local(localStatus, cause));
        }
    }

    private boolean isInvite() {
        return method.equals("INVITE");
    }
}
